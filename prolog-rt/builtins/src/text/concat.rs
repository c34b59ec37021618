//! Joining text, and taking it apart the same way.

use std::fmt::Write as _;

use prolog_rt_core::interface::{Answer, TextForm, builtins};
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::{Cell, ListShape};
use prolog_rt_core::text::{Accept, text_of, try_text_of};

use super::{operand_text, unify_or_match};

builtins! {
    /// atom_concat/3 when at least one of the parts is given.
    ext semidet Pure "$atom_concat"(Ground, Ground, Ground) =>
        |m, arguments| concat(m, arguments, TextForm::Atom);
    /// atom_concat/3 when neither part is given.
    ext nondet Pure "$atom_splits"(Ground, Ground, In) =>
        |m, arguments, offset| splits(m, arguments, offset, TextForm::Atom);
    /// string_concat/3 when at least one of the parts is given.
    ext semidet Pure "$string_concat"(Ground, Ground, Ground) =>
        |m, arguments| concat(m, arguments, TextForm::String);
    /// string_concat/3 when neither part is given.
    ext nondet Pure "$string_splits"(Ground, Ground, In) =>
        |m, arguments, offset| splits(m, arguments, offset, TextForm::String);
    /// Atom is the text of two atomic terms, joined.
    ext semidet Pure "atomic_concat"(In, In, Ground) => atomic_concat;
    /// Atom is the text of a list of atomic terms, joined.
    ext semidet Pure "atomic_list_concat"(In, Ground) =>
        |m, [list, atom]: [Cell; 2]| join(m, list, "", atom, TextForm::Atom);
    /// Atom is a list of atomic terms joined by Separator; or the list is Atom split at it.
    ext semidet Pure "atomic_list_concat"(Ground, In, Ground) => atomic_list_concat;
    /// String is the text of a list of atomic terms, joined.
    ext semidet Pure "atomics_to_string"(In, Ground) =>
        |m, [list, string]: [Cell; 2]| join(m, list, "", string, TextForm::String);
    /// String is a list of atomic terms joined by Separator.
    ext semidet Pure "atomics_to_string"(In, In, Ground) => atomics_to_string;
}

fn public_name(form: TextForm) -> &'static str {
    if form == TextForm::Atom { "atom_concat" } else { "string_concat" }
}

fn concat(m: &mut Context, arguments: [Cell; 3], form: TextForm) -> Outcome {
    complete_third(m, arguments, form).map_err(|error| m.raised_by(error, public_name(form), 3))
}

/// Finds or checks one of the three arguments from the other two.
fn complete_third(m: &mut Context, [left, right, whole]: [Cell; 3], form: TextForm) -> Outcome {
    if !left.is_var() && !right.is_var() {
        let left = operand_text(m, left, form, Accept::ATOMIC)?;
        let right = operand_text(m, right, form, Accept::ATOMIC)?;
        m.reserve_text(left.len() + right.len())?;
        let mut joined = String::with_capacity(left.len() + right.len());
        joined.extend([&*left, &*right]);
        return unify_or_match(m, whole, &joined, form);
    }
    let (known, unknown) = if left.is_var() { (right, left) } else { (left, right) };
    let known = operand_text(m, known, form, Accept::ATOMIC)?;
    let whole = operand_text(m, whole, form, Accept::ATOMIC)?;
    let rest =
        if left.is_var() { whole.strip_suffix(&*known) } else { whole.strip_prefix(&*known) };
    rest.map_or(Ok(false), |rest| m.unify_text(unknown, rest, form))
}

fn splits(
    m: &mut Context,
    [left, right, whole]: [Cell; 3],
    offset: u64,
    form: TextForm,
) -> Fallible<Answer> {
    let whole = operand_text(m, whole, form, Accept::ATOMIC)
        .map_err(|error| m.raised_by(error, public_name(form), 3))?;
    let (before, after) = whole.split_at_checked(offset as usize).unwrap_or((&whole, ""));
    let found = m.unify_text(left, before, form)? && m.unify_text(right, after, form)?;
    let next = after.chars().next().map(|character| offset + character.len_utf8() as u64);
    Ok(Answer { found, next })
}

fn atomic_concat(m: &mut Context, [left, right, atom]: [Cell; 3]) -> Outcome {
    let list = m.new_list(&[left, right]);
    join(m, list, "", atom, TextForm::Atom)
}

fn atomics_to_string(m: &mut Context, [list, separator, string]: [Cell; 3]) -> Outcome {
    let separator = text_of(m, separator, Accept::ANY)?;
    join(m, list, &separator, string, TextForm::String)
}

fn join(m: &mut Context, list: Cell, separator: &str, whole: Cell, form: TextForm) -> Outcome {
    let text = joined(m, list, separator)?.ok_or_else(|| m.instantiation_error())?;
    m.unify_text(whole, &text, form)
}

/// The items of a list with `separator` between them, unless the list is incomplete.
fn joined(m: &mut Context, list: Cell, separator: &str) -> Fallible<Option<String>> {
    let shape = ListShape::of(list);
    let mut text = String::with_capacity(64);
    for (index, item) in list.list_items().take(shape.length).enumerate() {
        if index > 0 {
            text.push_str(separator);
        }
        if let Some(value) = item.as_small() {
            let _ = write!(text, "{value}");
        } else if let Some(part) = try_text_of(m, item, Accept::ATOMIC) {
            text.push_str(&part);
        } else if item.is_var() {
            return Ok(None);
        } else {
            return Err(m.type_error("text", item));
        }
        m.reserve_text(text.len())?;
    }
    match shape.tail {
        Cell::NIL => Ok(Some(text)),
        tail if tail.is_var() => Ok(None),
        tail => Err(m.type_error("list", tail)),
    }
}

fn atomic_list_concat(m: &mut Context, [list, separator, atom]: [Cell; 3]) -> Outcome {
    let between =
        try_text_of(m, separator, Accept::ATOMIC).ok_or_else(|| m.expected("text", separator))?;
    if let Some(text) = joined(m, list, &between)? {
        return m.unify_text(atom, &text, TextForm::Atom);
    }
    let whole = text_of(m, atom, Accept::ATOMIC)?;
    if between.is_empty() {
        return Err(m.domain_error("non_empty_atom", separator));
    }
    let mut parts = Vec::new();
    for part in whole.split(&*between) {
        parts.push(m.atom(part));
        m.reserve(2 * parts.len())?;
    }
    m.unify_list(list, &parts, Cell::NIL)
}
