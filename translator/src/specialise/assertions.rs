//! The numeric signatures that Ciao assertions give.
//!
//! They choose representations and prove nothing: a call that breaks one runs in the interpreter.

use std::collections::HashMap;

use prolog_rt::__translator::{Declaration, Diagnostic, Severity};

use crate::analyse::{Kind, NumericSignature};
use crate::normalise::{Origin, PredicateId, Program};
use crate::term::Term;

pub(super) fn numeric_signatures(
    program: &Program,
    declarations: &[Declaration],
    diagnostics: &mut Vec<Diagnostic>,
) -> HashMap<PredicateId, Vec<NumericSignature>> {
    let mut signatures: HashMap<PredicateId, Vec<NumericSignature>> = HashMap::new();
    for declaration in declarations {
        let term = Term::from_flat(&declaration.term);
        let Some(("pred", [.., body])) = term.shape() else { continue };
        let assertion = match Assertion::read(body) {
            Ok(assertion) => assertion,
            Err(message) => {
                let place = Some(declaration.place.clone());
                diagnostics.push(Diagnostic {
                    severity: Severity::Error,
                    message,
                    place,
                    help: None,
                });
                continue;
            }
        };
        let is_named = |predicate: &crate::normalise::Predicate| {
            let name = &predicate.name;
            matches!(predicate.origin, Origin::Source(_))
                && (&name.module, &*name.name, name.arity)
                    == (&declaration.module, assertion.name, assertion.call.len())
        };
        if let (Some(index), Some(signature)) =
            (program.predicates.iter().position(is_named), assertion.signature())
        {
            signatures.entry(PredicateId(index)).or_default().push(signature);
        }
    }
    signatures
}

/// The names of the properties that hold of each argument.
struct Assertion<'a> {
    name: &'a str,
    call: Vec<Vec<&'a str>>,
    success: Vec<Vec<&'a str>>,
}

/// The operands of `term` if it has that operator, or else `term` alone.
fn split<'a>(term: &'a Term, operator: &str) -> (&'a Term, Option<&'a Term>) {
    match term.shape() {
        Some((name, [left, right])) if name == operator => (left, Some(right)),
        _ => (term, None),
    }
}

fn without_comment(field: &Term) -> &Term {
    split(split(field, "#").0, "+").0
}

impl<'a> Assertion<'a> {
    fn read(body: &'a Term) -> Result<Assertion<'a>, String> {
        let (before, success) = split(body, "=>");
        let (head, call) = split(without_comment(before), ":");
        let (name, parameters, arity) = match head.shape() {
            Some(("/", [Term::Atom(name), Term::Int(arity @ 0..=1024)])) => {
                (&**name, &[][..], *arity as usize)
            }
            Some((name, parameters)) => (name, parameters, parameters.len()),
            None => return Err("an assertion starts with the predicate that it describes".into()),
        };
        let mut assertion =
            Assertion { name, call: vec![Vec::new(); arity], success: vec![Vec::new(); arity] };
        for (position, parameter) in parameters.iter().enumerate() {
            match parameter.shape() {
                Some(("+" | "++", [.., Term::Atom(property)])) => {
                    assertion.call[position].push(property)
                }
                Some(("-" | "--", [.., Term::Atom(property)])) => {
                    assertion.success[position].push(property)
                }
                _ => {}
            }
        }
        for (field, properties) in [(call, &mut assertion.call), (success, &mut assertion.success)]
        {
            if let Some(field) = field {
                read_field(without_comment(field), parameters, properties)?;
            }
        }
        Ok(assertion)
    }

    fn signature(&self) -> Option<NumericSignature> {
        let kind = |properties: &[&str]| {
            properties.iter().find_map(|property| match *property {
                "int" | "integer" | "nnegint" => Some(Kind::Int),
                "flt" | "float" => Some(Kind::Float),
                _ => None,
            })
        };
        let argument = |(call, success): (&Vec<&str>, &Vec<&str>)| {
            kind(call).map(|kind| (false, kind)).or(kind(success).map(|kind| (true, kind)))
        };
        self.call.iter().zip(&self.success).map(argument).collect()
    }
}

fn read_field<'a>(
    field: &'a Term,
    parameters: &[Term],
    properties: &mut [Vec<&'a str>],
) -> Result<(), String> {
    if !field.is_ground() && split(field, "*").1.is_none() {
        for (property, operands) in field.subterms().filter_map(Term::shape) {
            let describes = |parameter: &Term| matches!(operands, [only @ Term::Var(_)] if parameter.subterms().any(|term| term == only));
            if let Some(position) = parameters.iter().position(describes) {
                properties[position].push(property);
            }
        }
        return Ok(());
    }
    if matches!(field.shape(), Some(("true" | "[]", []))) {
        return Ok(());
    }
    let (mut factors, mut rest) = (Vec::new(), field);
    while let (more, Some(last)) = split(rest, "*") {
        factors.push(last);
        rest = more;
    }
    factors.push(rest);
    if factors.len() != properties.len() {
        return Err(format!(
            "this assertion gives {} types for {} arguments",
            factors.len(),
            properties.len()
        ));
    }
    for (factor, properties) in factors.into_iter().rev().zip(properties) {
        let simple = matches!(factor.shape(), Some((_, []) | ("{}", [_])));
        properties.extend(
            factor.subterms().filter_map(Term::shape).filter(|_| simple).map(|(name, _)| name),
        );
    }
    Ok(())
}
