//! The relations of `library(clpfd)`, as arithmetic wherever their variables are integers.
//!
//! ```text
//! M #= N - 1      ( integer(N) -> M is N - 1 ; '$fd_equal'(M, N - 1) )
//! ```

use super::body::Body;
use super::constructs::system;
use crate::common::term::{Term, distinct_variables};

/// Each relation, its comparison, its built-in, and whether that takes the sides the other way.
const RELATIONS: &[(&str, &str, &str, bool)] = &[
    ("#=", "=:=", "$fd_equal", false),
    ("#\\=", "=\\=", "$fd_unequal", false),
    ("#<", "<", "$fd_less", false),
    ("#=<", "=<", "$fd_at_most", false),
    ("#>", ">", "$fd_less", true),
    ("#>=", ">=", "$fd_at_most", true),
];

pub(super) fn either(condition: Term, then: Term, otherwise: Term) -> Term {
    Term::apply(";", [Term::apply("->", [condition, then]), otherwise])
}

pub(super) fn is_relation(name: &str) -> bool {
    RELATIONS.iter().any(|entry| entry.0 == name)
}

/// The goals that `name` stands for, if it is one of the relations.
pub(super) fn expand_relation(body: &mut Body, name: &str, arguments: &[Term]) -> Option<Term> {
    let &(_, comparison, builtin, is_reversed) = RELATIONS.iter().find(|entry| entry.0 == name)?;
    let [left, right] = arguments else { return None };
    let sides = if is_reversed { [right, left] } else { [left, right] };
    let general = system(builtin, sides.map(Term::clone));
    let defines = |result: &Term, value: &Term| {
        name == "#="
            && result.as_var().is_some_and(|var| value.variables().all(|other| other != var))
    };
    let is_new = |term: &Term| term.as_var().is_some_and(|var| body.is_new(var));
    let definition = [(left, right), (right, left)]
        .into_iter()
        .find(|(result, value)| defines(result, value) && !is_new(value));

    let inputs = definition.map_or(vec![left, right], |(_, value)| vec![value]);
    let variables = distinct_variables(inputs.iter().copied());
    if variables.iter().any(|&var| body.is_new(var)) {
        return Some(general);
    }
    let mut guards = variables.into_iter().map(|var| system("integer", [Term::Var(var)])).collect();
    let values = inputs.iter().map(|input| evaluable(input, &mut guards)).collect();
    let Some::<Vec<Term>>(values) = values else { return Some(general) };
    let quick = match definition {
        None => system(comparison, values),
        Some((result, _)) if is_new(result) => system("is", [result.clone(), values[0].clone()]),
        Some((result, _)) => {
            // The result may turn out to be an expression, which does not unify with its value.
            let value = body.new_variable("Value");
            let both = || [result.clone(), value.clone()];
            let is_simple = |test| system(test, [result.clone()]);
            let known = either(is_simple("integer"), system("==", both()), system(builtin, both()));
            let assign = either(is_simple("var"), system("=", both()), known);
            Term::apply(",", [system("is", [value.clone(), values[0].clone()]), assign])
        }
    };
    Some(if guards.is_empty() {
        quick
    } else {
        either(Term::conjunction(guards.into_iter()), quick, general)
    })
}

/// The comparison that a relation is for all integers, if it is one.
pub(super) fn as_comparison(name: &str, sides: &[Term]) -> Option<Term> {
    let comparison = RELATIONS.iter().find(|entry| entry.0 == name && sides.len() == 2)?.1;
    let mut guards = Vec::new();
    let values: Vec<Term> =
        sides.iter().map(|side| evaluable(side, &mut guards)).collect::<Option<_>>()?;
    guards.is_empty().then(|| system(comparison, values))
}

/// An expression as `is/2` takes it. What must hold for the two to agree is added to `guards`.
fn evaluable(term: &Term, guards: &mut Vec<Term>) -> Option<Term> {
    let (name, operands) = match term {
        Term::Var(_) | Term::Int(_) => return Some(term.clone()),
        _ => term.shape()?,
    };
    let operands: Vec<Term> =
        operands.iter().map(|operand| evaluable(operand, guards)).collect::<Option<_>>()?;
    match (name, &operands[..]) {
        ("#" | "?", [inner]) if term.arguments()[0].arguments().is_empty() => {
            return Some(inner.clone());
        }
        ("-" | "abs" | "\\", [_])
        | ("+" | "-" | "*" | "min" | "max" | "/\\" | "\\/" | "xor" | "<<" | ">>", [_, _])
        | ("//" | "div" | "mod" | "rem" | "^", [_, Term::Int(1..)]) => {}
        ("//" | "div" | "mod" | "rem", [_, divisor]) => {
            guards.push(system("=\\=", [divisor.clone(), Term::Int(0)]));
        }
        ("^", [_, exponent]) => guards.push(system(">=", [exponent.clone(), Term::Int(0)])),
        _ => return None,
    }
    Some(Term::apply(name, operands))
}
