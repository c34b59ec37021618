//! The predicates that call tabled goals.

use super::calls::{call_moded, call_plain};
use super::delays::{delays, set_delays};
use super::schedule::negate;
use crate::database::Meaning;
use crate::interface::builtins;
use crate::interpreter::block;
use crate::machine::{Fallible, Machine, Next};
use crate::term::{Cell, known};

builtins! {
    for Machine;

    /// The tabled Goal has no answer, by the well-founded semantics.
    ext control Calls "tnot"(In) => block!(tnot);
    /// Old is the list of delayed literals, which New replaces until backtracking.
    ext semidet State "$swap_delays"(Any, In) => |m: &mut Machine, [old, new]: [Cell; 2]| {
        let list = delays(m)?;
        set_delays(m, new).map(|()| m.unify(old, list))
    };
    /// Answers Goal of Module from its table, which Clauses fills and which may be incremental.
    ext control Calls "$tabled"(Any, In, Any, In) => block!(call_plain);
    /// The same after a list of Modes, which aggregate some variables of Goal.
    ext control Calls "$tabled"(Any, Any, In, Any, In) => block!(call_moded);
}

unsafe fn tnot(m: &mut Machine, [goal]: [Cell; 1]) -> Fallible<Next> {
    let (module, _, functor) = m.callable_in(known::USER, goal)?;
    if !matches!(m.meaning(module, functor)?, Meaning::Defined(found) if found.is_tabled.get()) {
        let indicator = m.indicator(functor);
        return Err(m.permission_error("tnot", "non_tabled_procedure", indicator));
    }
    // SAFETY: the block contract.
    unsafe { negate(m, goal) }
}
