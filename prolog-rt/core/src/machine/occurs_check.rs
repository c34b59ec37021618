//! The flag `occurs_check`, which a program that leaves it off does not pay for.
//!
//! | What unifies | Checks because |
//! |---|---|
//! | Compiled code | It does not: it goes stale when the flag is first set |
//! | Bytecode | Its handlers are replaced by ones that leave all binding of terms to the next row |
//! | [`Machine::unify`], and a template | It tests [`Machine::checks_occurrences`] |

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::traverse::unify_unless_cyclic;
use super::{Context, Machine, cold};
use crate::flags::OccursCheck;
use crate::program::Premise;
use crate::term::{Cell, known};

/// Whether any engine of the process has ever set the flag. It is quicker to read than the flag.
static HAS_BEEN_SET: AtomicBool = AtomicBool::new(false);

impl Machine {
    /// Whether unification must make no cyclic term.
    #[inline(always)]
    pub(crate) fn checks_occurrences(&self) -> bool {
        HAS_BEEN_SET.load(Relaxed) && {
            cold();
            self.flags().occurs_check != OccursCheck::Off
        }
    }

    /// [`Machine::unify`] while the flag is set. An error is raised as a woken goal would be run.
    #[cold]
    #[inline(never)]
    pub(crate) fn unify_checking_occurrences(&mut self, left: Cell, right: Cell) -> bool {
        match unify_unless_cyclic(self, left, right) {
            Ok(()) => true,
            Err(Some([variable, term])) if self.flags().occurs_check == OccursCheck::Raise => {
                let hook = [self.atom("$attvars"), variable, Cell::NIL];
                let attributes = self.new_compound(known::ATT, &hook);
                self.note_attvars(true);
                self.queue_hooks(attributes, term);
                true
            }
            Err(_) => false,
        }
    }

    /// [`Machine::unify`] for a caller that will undo it, and so would miss an error.
    pub(super) fn unify_on_trial(&mut self, left: Cell, right: Cell) -> bool {
        match self.checks_occurrences() {
            true => unify_unless_cyclic(self, left, right).is_ok(),
            false => self.unify(left, right),
        }
    }
}

impl Context {
    /// Sets the flag. The world of a program that may do so is open.
    pub fn set_occurs_check(&mut self, check: OccursCheck) {
        self.flags_mut().occurs_check = check;
        if check != OccursCheck::Off {
            HAS_BEEN_SET.store(true, Relaxed);
            self.support().emulator.iter().for_each(|it| it.heed_occurs_check());
            self.0.take_back(Premise::NO_OCCURS_CHECK);
        }
    }
}
