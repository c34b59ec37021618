//! Collecting on request. That takes a block, since no caller may hold a cell across it.

use super::block;
use crate::interface::builtins;
use crate::machine::{Fallible, Machine, Next};
use crate::term::Cell;

builtins! {
    /// Collects the heap's garbage now.
    ext control State "garbage_collect"() => block!(garbage_collect);
    /// Frees the atoms that nothing refers to.
    ext control State "garbage_collect_atoms"() => block!(garbage_collect_atoms);
}

fn garbage_collect(m: &mut Machine, []: [Cell; 0]) -> Fallible<Next> {
    m.collect_now(0).map(|()| m.proceed())
}

fn garbage_collect_atoms(m: &mut Machine, []: [Cell; 0]) -> Fallible<Next> {
    m.engine.shared.atoms.due_bytes = 0;
    garbage_collect(m, [])
}
