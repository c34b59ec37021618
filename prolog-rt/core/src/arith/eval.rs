//! The evaluator: a walk over an expression with its own stacks.

use std::cmp::Ordering;

use super::Number;
use super::functions::{Function, find_function};
use super::inline::int;
use super::on_heap::integer_on_heap;
use super::quick::Quick;
use crate::machine::{Context, Exception, Fallible, traverse};
use crate::term::{Cell, Compound, Functor, Stack, View, known};

/// The depth at which an expression is checked for a cycle.
const SUSPICIOUS_DEPTH: usize = 1 << 12;

/// The value of an expression, as a term.
#[inline]
pub fn eval(m: &mut Context, expression: Cell) -> Fallible<Cell> {
    let expression = expression.deref();
    if expression.is_number() {
        return Ok(expression);
    }
    match Quick::of(m, expression) {
        Some(value) => Ok(value.to_term(m)),
        None => eval_any(m, expression),
    }
}

#[inline(never)]
fn eval_any(m: &mut Context, expression: Cell) -> Fallible<Cell> {
    if let Some(value) = integer_on_heap(m, expression) {
        return Ok(value);
    }
    let value = evaluate(m, expression)?;
    m.new_number(&value)
}

/// Evaluates two expressions and compares them. Not-a-number has no order.
#[inline]
pub fn eval_compare(m: &mut Context, left: Cell, right: Cell) -> Fallible<Option<Ordering>> {
    match Quick::of(m, left).and_then(|left| left.compare(Quick::of(m, right)?)) {
        Some(order) => Ok(Some(order)),
        None => compare_any(m, left, right),
    }
}

#[inline(never)]
fn compare_any(m: &mut Context, left: Cell, right: Cell) -> Fallible<Option<Ordering>> {
    let left = evaluate(m, left)?;
    Ok(left.compare(&evaluate(m, right)?))
}

/// The value of an expression.
#[inline]
pub(super) fn evaluate(m: &mut Context, expression: Cell) -> Fallible<Number> {
    match small_value(expression.deref()) {
        Some(value) => Ok(Number::Int(value)),
        None => evaluate_any(m, expression),
    }
}

#[inline(never)]
fn evaluate_any(m: &mut Context, expression: Cell) -> Fallible<Number> {
    // The order shows only in which error is raised. SWI-Prolog starts from the right.
    let from_right = !m.flags().iso;
    let operand = |term: Compound, done: usize| {
        term.arg(if from_right { term.arity() - 1 - done } else { done }).deref()
    };
    let mut open = Stack::<(Compound, usize)>::new();
    let mut values = Stack::<Number>::new();
    let mut may_be_cyclic = true;
    // Shared subterms can make the work, and the values that wait, far larger than the term.
    // Each is held to what fits under the stack limit.
    let (mut operations_left, mut held_words) = (m.stack_limit() / size_of::<Cell>(), 0);
    let mut next = expression.deref();
    loop {
        let mut value = if let Some(value) = small_value(next) {
            Number::Int(value)
        } else if let Some(term) = next.as_compound().filter(|_| has_operands(next)) {
            if open.len() == SUSPICIOUS_DEPTH
                && std::mem::take(&mut may_be_cyclic)
                && traverse::is_cyclic(m, expression)
            {
                return Err(m.type_error("expression", expression));
            }
            if !from_right {
                function(m, term.functor())?;
            }
            operations_left -= 1;
            if operations_left == 0 {
                return Err(m.stack_overflow());
            }
            open.push((term, 0));
            next = operand(term, 0);
            continue;
        } else if let Some(number) = Number::of(next) {
            number
        } else {
            evaluate_leaf(m, next)?
        };
        loop {
            let Some((term, done)) = open.last_mut() else { return Ok(value) };
            *done += 1;
            if *done < term.arity() {
                if matches!(value, Number::Big(_) | Number::Rational(_)) {
                    held_words = hold(m, &values, held_words + value.owned_words())?;
                }
                values.push(value);
                next = operand(*term, *done);
                break;
            }
            let functor = term.functor();
            open.pop();
            let mut earlier = || values.pop().expect("each operand has left a value");
            let result = match function(m, functor)? {
                Function::Constant(function) => function(m),
                Function::Unary(function) => function(m, value),
                Function::Binary(function) if from_right => function(m, value, earlier()),
                Function::Binary(function) => function(m, earlier(), value),
                Function::Ternary(function) => match (earlier(), earlier()) {
                    (second, third) if from_right => function(m, value, second, third),
                    (second, first) => function(m, first, second, value),
                },
            };
            value = result.map_err(|error| raised_by_function(m, error, functor))?;
        }
    }
}

/// Raises a resource error if the waiting `values` take too much. `estimate` counts some that
/// have gone, and is corrected when it matters.
#[inline(never)]
fn hold(m: &mut Context, values: &[Number], estimate: usize) -> Fallible<usize> {
    let most = m.stack_limit() / size_of::<Cell>();
    if estimate <= 2 * most {
        return Ok(estimate);
    }
    let words = values.iter().map(Number::owned_words).sum();
    if words > most { Err(m.stack_overflow()) } else { Ok(words) }
}

/// The value of a term that is not a number and has no operands.
fn evaluate_leaf(m: &mut Context, term: Cell) -> Fallible<Number> {
    let name = match term.view() {
        View::Atom(known::NIL) if !m.flags().iso => {
            return Err(m.type_error("evaluable", term));
        }
        View::Atom(name) => name,
        View::String(text) => {
            return only_character(&text).ok_or_else(|| m.type_error("[]", term));
        }
        View::Compound(list) if term.is_list() => return evaluate_list(m, term, list),
        View::Compound(empty) => empty.name(),
        _ => return Err(m.instantiation_error()),
    };
    match find_function(&m.text(name), 0) {
        Some(Function::Constant(function)) => function(m),
        _ if term.is_compound() => Err(m.type_error("evaluable", term)),
        _ => Err(not_evaluable(m, Functor::new(name, 0))),
    }
}

/// `"a"` read as codes or characters is the code of its one character.
fn evaluate_list(m: &mut Context, term: Cell, list: Compound) -> Fallible<Number> {
    let code = match list.arg(0).view() {
        View::Small(code @ 0..=0x10_ffff) => Some(Number::Int(code)),
        View::Atom(name) => only_character(&m.text(name)),
        _ => None,
    };
    match (code, list.arg(1).deref()) {
        (Some(code), Cell::NIL) => Ok(code),
        _ if m.flags().iso => Err(not_evaluable(m, list.functor())),
        (None, _) => Err(m.expected("character", list.arg(0))),
        _ => Err(m.type_error("[]", term)),
    }
}

#[inline]
fn function(m: &mut Context, functor: Functor) -> Fallible<Function> {
    find_function(&m.text(functor.name()), functor.arity()).ok_or_else(|| not_evaluable(m, functor))
}

#[cold]
fn not_evaluable(m: &mut Context, functor: Functor) -> Exception {
    let indicator = m.indicator(functor);
    m.type_error("evaluable", indicator)
}

#[cold]
fn raised_by_function(m: &mut Context, error: Exception, functor: Functor) -> Exception {
    let name = m.text(functor.name());
    m.raised_by(error, &name, functor.arity())
}

/// The value of a small integer, or of a sum, difference or product of two, which need no stacks.
#[inline(always)]
fn small_value(term: Cell) -> Option<i64> {
    if term.is_small() {
        return term.as_small();
    }
    let term = term.as_compound().filter(|term| term.arity() == 2)?;
    let (left, right) = (term.arg(0).deref().as_small()?, term.arg(1).deref().as_small()?);
    match term.name() {
        known::PLUS => int::add(left, right),
        known::MINUS => int::sub(left, right),
        known::STAR => int::mul(left, right),
        _ => None,
    }
}

#[inline(always)]
fn has_operands(term: Cell) -> bool {
    term.is_struct() && term.as_compound().is_some_and(|term| term.arity() > 0)
}

fn only_character(text: &str) -> Option<Number> {
    text.parse::<char>().ok().map(|character| Number::Int(character as i64))
}
