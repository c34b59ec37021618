//! Checking, in a debug build, that an instruction does no more than its effects say.

use super::instructions::Opcode;
use crate::machine::{Choice, Effects, Frame, Machine};
use crate::term::Cell;

/// What shows of a machine's changes from one instruction to the next.
#[derive(Clone, Copy)]
pub(super) struct Observed {
    heap_top: *mut Cell,
    woken: Cell,
    frame: *mut Frame,
    choice: *mut Choice,
}

impl Observed {
    #[inline]
    pub fn of(m: &Machine) -> Observed {
        // SAFETY: it is the first word of the heap.
        let woken = unsafe { *m.woken };
        Observed { heap_top: m.heap_top, woken, frame: m.frame, choice: m.choice }
    }

    /// Panics if the machine has changed since in a way that `effects` do not allow.
    #[inline]
    pub fn check(self, m: &Machine, opcode: Opcode, effects: Effects) {
        const BUILDS: Effects =
            Effects::of(&[Effects::ALLOCATES, Effects::WAKES, Effects::RUNS_QUERY]);
        let now = Observed::of(m);
        let holds = (now.heap_top == self.heap_top || effects.intersects(BUILDS))
            && (now.woken == self.woken || effects.contains(Effects::WAKES))
            && (now.frame == self.frame || effects.contains(Effects::CHANGES_FRAME))
            && (now.choice == self.choice || effects.contains(Effects::CHANGES_CHOICE));
        assert!(holds, "{opcode:?} does more than {effects:?}");
    }
}
