//! Unification in bytecode. With `QUICK`, it binds plain variables and compares constants.

use super::control::fail_unless;
use super::generate::{Step, rarely};
use crate::machine::Machine;
use crate::term::Cell;

#[inline(always)]
pub(super) fn unify<const QUICK: bool>(m: &mut Machine, left: Cell, right: Cell) -> Step {
    if !QUICK {
        return fail_unless(m.unify(left, right));
    }
    let (left, right) = (left.deref(), right.deref());
    // Of two plain variables, the younger is bound.
    let (variable, value) = if right.is_plain_var()
        && !(left.is_plain_var() && left.address() >= right.address())
    {
        (right, left)
    } else if left == right {
        return Ok(());
    } else if left.is_plain_var() {
        (left, right)
    } else {
        if left.is_attvar() || right.is_attvar() || left.is_pointer() && left.tag() == right.tag() {
            rarely::<QUICK>()?;
        }
        return fail_unless(false);
    };
    // SAFETY: it is dereferenced and a plain variable.
    unsafe { m.bind_plain(variable, value) };
    Ok(())
}

#[inline(always)]
pub(super) fn unify_constant<const QUICK: bool>(
    m: &mut Machine,
    term: Cell,
    constant: Cell,
) -> Step {
    let term = term.deref();
    if !term.is_var() {
        return fail_unless(term == constant);
    } else if !term.is_plain_var() {
        rarely::<QUICK>()?;
    }
    // SAFETY: it is dereferenced and a variable.
    unsafe { m.bind(term, constant) };
    Ok(())
}
