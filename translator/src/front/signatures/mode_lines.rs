//! PlDoc's mode lines and `:- mode` declarations.
//!
//! ```text
//! %! fib(+N:integer, -F:integer) is det.
//! :- mode fib(+, -), append(+list, +list, -list).
//! ```

use prolog_rt::__translator::PredicateName;

use super::{Answers, Argument, Direction, Reader, Signature, Type, operands, slips, split};
use crate::common::term::Term;

pub(super) fn read_comment(reader: &mut Reader, mode: &Term) -> Option<(PredicateName, Signature)> {
    let (predicate, mut signature) = read_mode(reader, mode)?;
    signature.documentation = reader.declaration.comment.clone();
    Some((predicate, signature))
}

pub(super) fn read_declaration(
    reader: &mut Reader,
    modes: &Term,
) -> Vec<(PredicateName, Signature)> {
    let modes = modes.as_list().unwrap_or_else(|| operands(modes, ","));
    modes.into_iter().filter_map(|mode| read_mode(reader, mode)).collect()
}

/// `[Module:]Head[//] [is Determinism]`.
fn read_mode(reader: &mut Reader, mode: &Term) -> Option<(PredicateName, Signature)> {
    let (mut head, determinism) = split(mode, "is");
    let (mut module, mut is_grammar) = (None, false);
    let (name, parameters) = loop {
        match head.shape()? {
            ("//", [inner]) => (head, is_grammar) = (inner, true),
            (":", [Term::Atom(qualifier), inner]) => (head, module) = (inner, Some(qualifier)),
            plain => break plain,
        }
    };
    let mut signature = Signature::unknown(0, reader.declaration.place.clone());
    signature.arguments =
        parameters.iter().map(|it| argument(reader, it)).collect::<Option<_>>()?;
    if is_grammar {
        let state = |name: &str, direction| Argument::new(Some(name.into()), direction, Type::Any);
        signature
            .arguments
            .extend([state("List", Direction::Input), state("Rest", Direction::Output)]);
    }
    if let Some(Term::Atom(word)) = determinism {
        signature.answers = Answers::of_word(word);
    }
    slips::check_predicate(reader, name, signature.arguments.len());
    let mut predicate = reader.predicate(name, signature.arguments.len());
    predicate.module = module.cloned().unwrap_or(predicate.module);
    Some((predicate, signature))
}

/// `Mark`, or `[Mark]Name[:Type]`, or `Mark Type`. A repeated argument has no fixed place.
fn argument(reader: &mut Reader, parameter: &Term) -> Option<Argument> {
    let (marked, outer_type) = split(parameter, ":");
    let (direction, rest) = match marked.shape() {
        Some((mark, [])) => (Direction::of_mark(mark)?, None),
        Some((mark, [rest])) => (Direction::of_mark(mark)?, Some(rest)),
        _ => (marked.as_var().map(|_| Direction::Either)?, Some(marked)),
    };
    let (name, inner_type) = match rest.map(|rest| split(rest, ":")) {
        Some((name @ Term::Var(_), of_type)) => (reader.name_of(name), of_type),
        _ => (None, rest),
    };
    let written = outer_type.or(inner_type).inspect(|it| slips::check_type(reader, it));
    let of_type = written.map_or(Type::Any, |it| reader.vocabulary.type_of(it));
    Some(Argument::new(name, direction, of_type))
}
