//! What the analysis takes from the signatures that the program declares.
//!
//! They choose representations and prove nothing: a call that breaks one runs in the interpreter.

use std::collections::HashMap;

use crate::common::kind::Kind;
use crate::front::normalise::{Origin, PredicateId, Program};
use crate::front::signatures::{Argument, Direction, Signature, Signatures};
use crate::middle::analyse::NumericSignature;

/// Expects an argument to be bound if it is an input in every signature of its predicate.
pub(super) fn add_hints(program: &mut Program, signatures: &Signatures) {
    let hint = |argument: &Argument| match argument.direction {
        Direction::Input => Kind::of_type(&argument.of_type).clamp(Kind::Ground, Kind::Bound),
        _ => Kind::Loose,
    };
    for predicate in &mut program.predicates {
        if let (Origin::Source(_), Some(all)) =
            (&predicate.origin, signatures.by_predicate.get(&predicate.name))
        {
            let at = |position: usize| {
                all.iter().map(|signature| hint(&signature.arguments[position])).max()
            };
            predicate.hints = (0..predicate.name.arity).filter_map(at).collect();
        }
    }
}

pub(super) fn numeric_signatures(
    program: &Program,
    signatures: &Signatures,
) -> HashMap<PredicateId, Vec<NumericSignature>> {
    let predicates = program.predicates.iter().enumerate();
    let sources = predicates.filter(|(_, predicate)| matches!(predicate.origin, Origin::Source(_)));
    let declared = sources.filter_map(|(index, predicate)| {
        let all = signatures.by_predicate.get(&predicate.name)?;
        let numeric: Vec<NumericSignature> = all.iter().filter_map(numeric).collect();
        (!numeric.is_empty()).then_some((PredicateId(index), numeric))
    });
    declared.collect()
}

fn numeric(signature: &Signature) -> Option<NumericSignature> {
    let argument = |argument: &Argument| {
        let kind = Some(Kind::of_type(&argument.of_type)).filter(|kind| kind.is_number())?;
        let is_output = argument.direction == Direction::Output;
        (argument.direction != Direction::Either).then_some((is_output, kind))
    };
    signature.arguments.iter().map(argument).collect()
}
