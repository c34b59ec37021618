//! The attributes of variables.
//!
//! An attributed variable is two heap words: its own cell, then `att(Module, Value, More)` ending
//! in `[]`. A chain is never changed in place, so one that has been handed out stays as it was.

use rustc_hash::FxHashSet;

use super::builtins;
use crate::machine::{Fallible, Machine, Outcome};
use crate::term::{Cell, Tag, known};

builtins! {
    /// Term is a variable with attributes.
    ext semidet Pure "attvar"(In) => attvar;
    /// Gives Variable the attribute Value of Module, until backtracking.
    ext semidet State "put_attr"(Any, In, Any) => put_attr;
    /// Variable has the attribute Value of Module.
    ext semidet State "get_attr"(In, In, Any) => get_attr;
    /// Removes the attribute of Module, if Variable has one.
    ext semidet State "del_attr"(Any, In) => del_attr;
    /// Variable has attributes, which are `att(Module, Value, More)` ending in `[]`.
    ext semidet State "get_attrs"(In, Bound) => get_attrs;
    /// Replaces all attributes of Variable.
    ext semidet State "put_attrs"(Any, Any) => put_attrs;
    /// Removes all attributes of Variable.
    ext semidet State "del_attrs"(Any) => del_attrs;
}

fn attvar(_: &mut Machine, [term]: [Cell; 1]) -> Outcome {
    Ok(term.is_attvar())
}

pub(crate) fn put_attr(m: &mut Machine, [variable, module, value]: [Cell; 3]) -> Outcome {
    m.expect_atom(module)?;
    expect_variable(m, variable)?;
    let (earlier, later) = split_at(variable.attributes(), module);
    let entry = m.new_compound(known::ATT, &[module, value, later]);
    let chain = prepend(m, &earlier, entry);
    set_chain(m, variable, chain);
    Ok(true)
}

fn get_attr(m: &mut Machine, [variable, module, value]: [Cell; 3]) -> Outcome {
    if !variable.is_attvar() {
        return Ok(false);
    }
    m.expect_atom(module)?;
    let mut chain = variable.attributes();
    while let Some([owner, found, more]) = link(chain) {
        if owner == module {
            return Ok(m.unify(value, found));
        }
        chain = more;
    }
    Ok(false)
}

fn del_attr(m: &mut Machine, [variable, module]: [Cell; 2]) -> Outcome {
    m.expect_atom(module)?;
    if variable.is_attvar() {
        let (earlier, later) = split_at(variable.attributes(), module);
        let chain = prepend(m, &earlier, later);
        set_chain(m, variable, chain);
    }
    Ok(true)
}

fn get_attrs(m: &mut Machine, [variable, attributes]: [Cell; 2]) -> Outcome {
    Ok(variable.is_attvar() && m.unify(attributes, variable.attributes()))
}

fn put_attrs(m: &mut Machine, [variable, attributes]: [Cell; 2]) -> Outcome {
    expect_variable(m, variable)?;
    let (mut chain, mut met) = (attributes, FxHashSet::default());
    while let Some([module, _, more]) = link(chain).filter(|_| met.insert(chain)) {
        m.expect_atom(module)?;
        chain = more;
    }
    if chain != Cell::NIL {
        return Err(m.expected("attributes", chain));
    }
    set_chain(m, variable, attributes);
    Ok(true)
}

fn del_attrs(m: &mut Machine, [variable]: [Cell; 1]) -> Outcome {
    if variable.is_attvar() {
        set_chain(m, variable, Cell::NIL);
    }
    Ok(true)
}

fn expect_variable(m: &mut Machine, term: Cell) -> Fallible<()> {
    if term.is_var() { Ok(()) } else { Err(m.uninstantiation_error(term)) }
}

/// The dereferenced module, value and rest of a chain that is not empty.
#[inline]
fn link(chain: Cell) -> Option<[Cell; 3]> {
    chain.args_of(known::ATT).map(|parts| parts.map(Cell::deref))
}

/// The modules and values before the attribute of `module`, and the chain after it.
#[inline]
fn split_at(mut chain: Cell, module: Cell) -> (Vec<[Cell; 2]>, Cell) {
    let mut earlier = Vec::new();
    while let Some([owner, value, more]) = link(chain) {
        if owner == module {
            return (earlier, more);
        }
        earlier.push([owner, value]);
        chain = more;
    }
    (earlier, Cell::NIL)
}

#[inline]
fn prepend(m: &mut Machine, earlier: &[[Cell; 2]], chain: Cell) -> Cell {
    let add =
        |more, &[module, value]: &[Cell; 2]| m.new_compound(known::ATT, &[module, value, more]);
    earlier.iter().rfold(chain, add)
}

/// Gives a dereferenced variable its attributes. Without any, it is a plain variable.
fn set_chain(m: &mut Machine, variable: Cell, chain: Cell) {
    note_residue(m, variable);
    let word = variable.address();
    // SAFETY: a variable is a heap word, and an attributed one is two.
    unsafe {
        if variable.is_attvar() {
            m.assign(word.add(1), chain);
            if chain == Cell::NIL {
                m.assign(word, Cell::pointer(Tag::Var, word));
            }
        } else if chain != Cell::NIL {
            let words = m.allocate_checked(2);
            let attributed = Cell::pointer(Tag::AttVar, words);
            words.cast::<[Cell; 2]>().write([attributed, chain]);
            m.bind_plain(variable, attributed);
            m.has_attvars = true;
        }
    }
}

/// Adds a variable to the list that `call_residue_vars/2` keeps in a global, while that runs.
#[inline]
fn note_residue(m: &mut Machine, variable: Cell) {
    if let Some(word) = m.globals.get(&known::RESIDUE).map(|word| word.address()) {
        // SAFETY: the word of a global is on the heap.
        unsafe {
            let noted = *word;
            if noted != Cell::UNSET && noted.deref().is_list() {
                let longer = m.new_cons(variable, noted);
                m.assign(word, longer);
            }
        }
    }
}
