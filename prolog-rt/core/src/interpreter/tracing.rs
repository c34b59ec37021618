//! The machine's half of the tracer, whose ports and commands are in `library/system/tracer.pl`.
//!
//! Tracing shares the detour that counting depth takes, so calls pay nothing while it is off.

use crate::database::{Predicate, Role};
use crate::interface::{builtins, new_goal};
use crate::machine::{Machine, Next, Outcome};
use crate::term::{Cell, Functor, known};

builtins! {
    for Machine;

    /// Turns tracing on or off.
    ext semidet Settings "$set_tracing"(In) => set_tracing;
    /// Tracing is on.
    ext semidet State "$is_tracing"() =>
        |m: &mut Machine, []: [Cell; 0]| Ok(m.control.is_tracing);
    /// A call of the goal is handed to the tracer.
    ext semidet State "$is_traced"(In) => is_traced;
}

impl Machine {
    pub(super) fn is_traced(&self, definition: Predicate) -> bool {
        self.control.is_tracing
            && definition.role.get() == Role::Own
            && !definition.is_transparent()
            && !self.engine.shared.database.is_library(definition.module)
    }

    /// Has the tracer make the call whose arguments are in the registers.
    #[cold]
    pub(super) fn hand_to_tracer(&mut self, definition: Predicate) -> Next {
        let arguments = self.a[..definition.arity()].to_vec();
        let goal = new_goal(self, definition.functor.name(), &arguments);
        self.a[0] = self.qualified(definition.module, goal);
        let (module, name) = (self.intern("$tracer"), self.intern("$traced"));
        let tracer = self.predicate(module, Functor::new(name, 1));
        self.go_to(tracer)
    }
}

fn set_tracing(m: &mut Machine, [is_on]: [Cell; 1]) -> Outcome {
    m.control.is_tracing = is_on == Cell::atom(known::TRUE);
    m.count_depth(m.control.is_tracing || !m.control.depths.is_empty());
    Ok(true)
}

fn is_traced(m: &mut Machine, [goal]: [Cell; 1]) -> Outcome {
    let (module, _, functor) = m.callable_in(known::USER, goal)?;
    Ok(m.visible_predicate(module, functor).is_some_and(|found| m.is_traced(found)))
}
