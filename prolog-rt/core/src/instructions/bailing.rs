//! Leaving compiled code, by an exception or a [bail-out](crate::bailout).

use super::Hole;
use crate::bailout::{self, LiveValue};
use crate::machine::{Exception, Machine, Mark, Next};
use crate::term::Cell;

instructions! { bailing:
    impl Machine {
        /// Whether a callee's `None` means a bail-out or an exception, and not failure.
        IsUnwinding = fn is_unwinding(&self) -> bool [] {
            self.unwinding.is_unwinding
        }

        /// Starts to unwind with a ball, from a site of the image.
        Raise = #[cold] #[inline(never)] fn raise(&mut self, ball: Cell, site: u32) [THROWS] {
            let is_unbound = ball.deref().is_var();
            let exception = if is_unbound { self.instantiation_error() } else { Exception(ball) };
            self.unwinding.raise(exception, Some(site));
        }

        /// Records the rest of a function that has `outputs` results.
        BailOut = #[cold] #[inline(never)]
        fn bail_out(&mut self, predicate: u32, live: &[Cell], outputs: usize) [BAILS_OUT] {
            bailout::record_rest(self, predicate, live, outputs);
        }

        /// [`Machine::bail_out`] for a function that holds unboxed numbers.
        BailOutUnboxed = #[cold] #[inline(never)]
        fn bail_out_unboxed(&mut self, predicate: u32, live: &[LiveValue], outputs: usize)
            [BAILS_OUT]
        {
            bailout::record_rest(self, predicate, live, outputs);
        }

        /// [`Machine::bail_out`] if a callee has started to unwind, and says whether it has.
        Unwinds = fn unwinds<const N: usize>(
            &mut self, predicate: u32, live: [Cell; N], outputs: usize
        ) -> bool [BAILS_OUT] {
            let is_unwinding = self.is_unwinding();
            if is_unwinding {
                // A copy keeps the values out of memory until here.
                self.bail_out(predicate, &{ live }, outputs);
            }
            is_unwinding
        }

        /// Leaves the rest of a block to a predicate of the image.
        Leave = #[cold] #[inline(never)]
        unsafe fn leave_to(&mut self, predicate: u32, live: &[Cell]) -> Next [ALL] {
            // SAFETY: the caller is a block, and no predicate has more arguments than there are
            // registers.
            unsafe {
                if self.is_unwinding() {
                    self.bail_out(predicate, live, 0);
                    return self.replay();
                }
                self.a.iter_mut().zip(live).for_each(|(register, &cell)| *register = cell);
                self.call_linked(predicate)
            }
        }

        /// The same for a block that has a frame.
        LeaveFrame = #[cold] #[inline(never)]
        unsafe fn leave_frame_to(&mut self, predicate: u32, live: &[Cell]) -> Next [ALL] {
            // SAFETY: the caller owns the frame.
            unsafe {
                self.pop_frame();
                self.leave_to(predicate, live)
            }
        }

        /// Records the clauses that the function has yet to try.
        RecordChoice = #[cold] #[inline(never)]
        fn record_choice(&mut self, predicate: u32, live: &[Cell], mark: Option<Mark>) [BAILS_OUT] {
            let trail_top = mark.map_or(self.trail_top, |mark| mark.trail_top);
            self.unwinding.record_choice(predicate, live, trail_top);
        }

        /// What stands for an output of the callee that has bailed out.
        PendingOutput = fn pending_output(&self, index: usize) -> Cell [] {
            self.unwinding.outputs.get(index).copied().unwrap_or(Cell::NIL)
        }

        /// Says what stands for the outputs of a function that needs no record.
        SetPendingOutputs = #[cold] #[inline(never)]
        fn set_pending_outputs(&mut self, outputs: &[Cell]) [BAILS_OUT] {
            outputs.clone_into(&mut self.unwinding.outputs);
        }

        /// Makes an output the end of a term that a loop has been building.
        FillWithPendingOutput = #[cold] #[inline(never)]
        unsafe fn fill_with_pending_output(&mut self, index: usize, start: Hole, hole: Hole)
            [BAILS_OUT, FILLS]
        {
            if let Some(output) = self.unwinding.outputs.get_mut(index) {
                // SAFETY: `hole` is the only unset place of the term at `start`.
                unsafe {
                    hole.fill(*output);
                    *output = start.get();
                }
            }
        }

        /// Ends an unwinding: throws its exception, or pushes its records and runs the innermost.
        Replay = #[cold] #[inline(never)] unsafe fn replay(&mut self) -> Next [ALL] {
            // SAFETY: the machine is between blocks.
            unsafe { bailout::replay(self) }
        }

        /// [`Machine::replay`] for a block at a `site`, whose callee has raised an exception.
        Rethrow = #[cold] #[inline(never)] unsafe fn rethrow(&mut self, site: u32) -> Next [ALL] {
            self.unwinding.pass(site);
            // SAFETY: the machine is between blocks.
            unsafe { self.replay() }
        }

        /// Ends a call from the interpreter whose outputs were for the fresh `variables`.
        FailOrReplayInto = #[inline(never)]
        unsafe fn fail_or_replay_into(&mut self, variables: &[Cell]) -> Next [ALL] {
            if !self.is_unwinding() {
                return self.fail();
            }
            // SAFETY: the caller is the block at the bottom.
            unsafe {
                bailout::deliver_outputs(self, variables);
                self.replay()
            }
        }
    }

    impl LiveValue {
        LiveTerm = fn Term(term: Cell) -> LiveValue [];
        LiveInt = fn Int(value: i64) -> LiveValue [];
        LiveFloat = fn Float(value: f64) -> LiveValue [];
    }
}
