//! The attributes of variables.
//!
//! An attributed variable is two heap words: its own cell, then `att(Module, Value, More)` ending
//! in `[]`. A chain is never changed in place, and a program gives and gets only copies of one. So
//! each link holds its module and the next link directly, and a chain always ends.

#![forbid(unsafe_code)]

use crate::machine::{Context, Fallible, replace_attributes};
use crate::term::{Cell, Stack, known};

/// Gives a dereferenced variable the attribute of `module`, or with `None` takes that away.
#[inline]
pub fn set_attribute(m: &mut Context, variable: Cell, module: Cell, value: Option<Cell>) {
    let mut earlier = Stack::new();
    let later = split_at(variable.attributes(), Some(module), &mut earlier);
    let rest = value.map_or(later, |value| m.new_compound(known::ATT, &[module, value, later]));
    let chain = prepend(m, &earlier, rest);
    set_chain(m, variable, chain);
}

/// The dereferenced module, value and rest of a chain that is not empty.
#[inline]
pub fn link(chain: Cell) -> Option<[Cell; 3]> {
    chain.args_of(known::ATT).map(|parts| parts.map(Cell::deref))
}

/// A copy of the links of a chain, with the same values.
pub fn copy_chain(m: &mut Context, chain: Cell) -> Fallible<Cell> {
    let mut all = Stack::new();
    split_at(chain, None, &mut all);
    m.reserve(4 * all.len())?;
    Ok(prepend(m, &all, Cell::NIL))
}

/// The chain after the attribute of any `module`. The modules and values before it go to `earlier`.
#[inline]
fn split_at(mut chain: Cell, module: Option<Cell>, earlier: &mut Stack<[Cell; 2]>) -> Cell {
    while let Some([owner, value, more]) = link(chain) {
        if Some(owner) == module {
            return more;
        }
        earlier.push([owner, value]);
        chain = more;
    }
    Cell::NIL
}

#[inline]
fn prepend(m: &mut Context, earlier: &[[Cell; 2]], chain: Cell) -> Cell {
    let add =
        |more, &[module, value]: &[Cell; 2]| m.new_compound(known::ATT, &[module, value, more]);
    earlier.iter().rfold(chain, add)
}

/// Gives a dereferenced variable its attributes. Without any, it is a plain variable.
pub fn set_chain(m: &mut Context, variable: Cell, chain: Cell) {
    note_residue(m, variable);
    replace_attributes(m, variable, chain);
}

/// Adds a variable to the list that `call_residue_vars/2` keeps in a global, while that runs.
#[inline]
fn note_residue(m: &mut Context, variable: Cell) {
    if let Some(word) = m.globals().word_with_value(known::RESIDUE)
        && word.get().deref().is_list()
    {
        let longer = m.new_cons(variable, word.get());
        word.assign(m, longer);
    }
}
