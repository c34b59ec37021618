//! Frames, choice points, polls and calls.
//!
//! An exception makes the machine unwind, so that the ordinary result is only a `bool` or an `Option`.

use crate::bailout::raise_from;
use crate::interface::{Builtin, Code};
use crate::machine::{Block, Choice, Frame, Machine, Mark, Next, Outcome, Point};
use crate::term::Cell;

/// A built-in with at most one answer.
pub struct Semidet {
    function: fn(&mut Machine) -> Outcome,
    name: &'static str,
    arity: usize,
}

impl Semidet {
    /// # Panics
    /// If the built-in can have several answers.
    pub const fn of(builtin: Builtin) -> Semidet {
        match builtin.code {
            Code::Semidet(function) => {
                Semidet { function, name: builtin.name, arity: builtin.arity() }
            }
            _ => panic!("compiled code calls only built-ins with at most one answer"),
        }
    }
}

instructions! { control:
    // Frames.
    impl Machine {
        PushFrame = unsafe fn push_frame(&mut self, slots: usize) [CHANGES_FRAME, READS_CHOICE];
        PopFrame = unsafe fn pop_frame(&mut self) [CHANGES_FRAME];
        Slot = unsafe fn slot(&self, index: usize) -> Cell [READS_FRAME];
        SetSlot = unsafe fn set_slot(&mut self, index: usize, value: Cell) [CHANGES_FRAME];
        ReturnTo = unsafe fn return_to(&mut self, point: &'static Point) [CHANGES_FRAME];
        Proceed = fn proceed(&self) -> Next [READS_FRAME];

        /// Writes the slots from `first` on.
        SetSlots = unsafe fn set_slots<const N: usize>(&mut self, first: usize, values: [Cell; N])
            [CHANGES_FRAME]
        {
            // SAFETY: the caller owns the frame.
            unsafe { Frame::slots(self.frame).add(first).cast::<[Cell; N]>().write(values) }
        }
    }

    // Choice points, and the marks that stand in for them.
    impl Machine {
        PushChoice = unsafe fn push_choice<const N: usize>(
            &mut self, alternative: &'static Point, slots: [Cell; N]
        ) [CHANGES_CHOICE, READS_FRAME];
        Fail = fn fail(&self) -> Next [FAILS, READS_CHOICE];
        Restore = unsafe fn restore(&mut self) [CHANGES_CHOICE, CHANGES_FRAME];
        Saved = unsafe fn saved(&self, index: usize) -> Cell [READS_CHOICE];
        Retry = unsafe fn retry(&mut self, alternative: &'static Point) [CHANGES_CHOICE];
        PopChoice = unsafe fn pop_choice(&mut self) [CHANGES_CHOICE];
        Mark = fn mark(&mut self) -> Mark [CHANGES_CHOICE];
        Commit = fn commit(&mut self, mark: Mark) [CHANGES_CHOICE];
        Undo = unsafe fn undo(&mut self, mark: Mark) [CHANGES_CHOICE];

        /// The first `N` slots of the newest choice point.
        SavedSlots = unsafe fn all_saved<const N: usize>(&self) -> [Cell; N] [READS_CHOICE] {
            // SAFETY: the caller owns the choice point.
            unsafe { Choice::slots(self.choice).cast::<[Cell; N]>().read() }
        }

        /// Ends an attempt by pushing the choice point that it has stood in for.
        PushChoiceAt = unsafe fn push_choice_at<const N: usize>(
            &mut self,
            mark: Mark,
            alternative: &'static Point,
            slots: [Cell; N],
        ) [CHANGES_CHOICE, READS_FRAME] {
            let heap_top = self.trail_below;
            // SAFETY: the slots are older than the mark, and the trail holds every change since.
            unsafe {
                self.push_choice(alternative, slots);
                (*self.choice).heap_top = heap_top;
                (*self.choice).trail_top = mark.trail_top;
            }
            self.trail_below = heap_top;
        }

        /// Does the work of [`Machine::pop_choice`] and [`Machine::push_choice`] for a choice point
        /// of `N` slots, if nothing has changed since [`Machine::restore`].
        ReuseChoice = unsafe fn reuse_choice<const N: usize>(
            &mut self,
            alternative: &'static Point,
            slots: [Cell; N],
        ) [CHANGES_CHOICE] {
            // SAFETY: the caller owns the choice point, which has `N` slots.
            unsafe {
                (*self.choice).alternative = alternative;
                (*self.choice).heap_top = self.heap_top;
                Choice::slots(self.choice).cast::<[Cell; N]>().write(slots);
            }
        }
    }

    // Cuts.
    impl Cell {
        OfCondition = fn of_condition(self) -> Cell [];
    }
    impl Machine {
        Level = fn level(&self) -> Cell [READS_CHOICE];
        LevelBelow = unsafe fn level_below(&self) -> Cell [READS_CHOICE];

        /// Cuts back to a level. False if a clean-up handler raises an exception.
        CutTo = unsafe fn cut_to(&mut self, level: Cell) -> bool
            [CHANGES_CHOICE, BINDS, THROWS, RUNS_QUERY, CHANGES_REGISTERS]
        {
            // SAFETY: the level is one that this clause or its caller has taken.
            match unsafe { self.cut(level.deref()) } {
                Ok(()) => true,
                Err(exception) => {
                    self.unwinding.raise(exception, None);
                    false
                }
            }
        }

        /// [`Machine::cut_to`] for code that a clean-up handler may make stale. It then bails out.
        CutOrBailOut = unsafe fn cut_or_bail_out(&mut self, level: Cell) -> bool
            [CHANGES_CHOICE, BINDS, THROWS, RUNS_QUERY, CHANGES_REGISTERS, BAILS_OUT]
        {
            let epoch = self.engine.thread.staleness.epoch();
            // SAFETY: the caller's promise.
            let goes_on = unsafe { self.cut_to(level) } && self.engine.thread.staleness.epoch() == epoch;
            if !goes_on {
                self.unwinding.start();
            }
            goes_on
        }
    }

    // Polls.
    impl Machine {
        Tick = fn tick(&mut self) [COUNTS];
        MustPause = fn must_pause(&self) -> bool [];

        /// [`Machine::tick`] for code that is soon followed by one, which then sees the fuel run out.
        Count = fn count(&mut self) [COUNTS] {
            self.fuel -= 1;
        }

        /// [`Machine::tick`], and whether that has requested an interrupt.
        RunsOut = fn runs_out(&mut self) -> bool [COUNTS] {
            self.fuel -= 1;
            self.fuel < 0 && self.run_out_of_fuel()
        }
        Interrupt = unsafe fn interrupt(&mut self, block: Block, arity: usize) -> Next [ALL];
        InterruptLinked = unsafe fn interrupt_linked(&mut self, predicate: u32) -> Next [ALL];
        InterruptReturn =
        unsafe fn interrupt_return(&mut self, point: &'static Point) -> Next [ALL];

        /// Whether a native function must bail out rather than recurse.
        StackIsLow = fn stack_is_low(&self) -> bool [] {
            crate::os::stack::pointer() < self.stack_floor
        }
    }

    // Calls.
    impl Machine {
        CallLinked = unsafe fn call_linked(&mut self, index: u32) -> Next [ALL];

        /// Puts the arguments of a call in the registers.
        Pass = unsafe fn pass<const N: usize>(&mut self, arguments: [Cell; N]) [CHANGES_REGISTERS] {
            // SAFETY: no predicate has more arguments than there are registers.
            unsafe { (&raw mut self.a).cast::<[Cell; N]>().write(arguments) }
        }

        /// Runs a built-in at a site of the image. False if it fails or raises an exception.
        CallBuiltin = fn call_builtin<const N: usize>(
            &mut self,
            builtin: &Semidet,
            arguments: [Cell; N],
            site: u32,
        ) -> bool [ALLOCATES, BINDS, WAKES, FAILS, THROWS, RUNS_QUERY, CHANGES_REGISTERS] {
            // SAFETY: a built-in has few arguments.
            unsafe { self.pass(arguments) };
            run_semidet(self, builtin, site)
        }

        /// [`Machine::call_builtin`] for one that may make the running code stale. If it does, it
        /// bails out as a native function would. The predicate `failure` of the image only fails.
        CallBuiltinOrBailOut = fn call_builtin_or_bail_out<const N: usize>(
            &mut self,
            builtin: &Semidet,
            arguments: [Cell; N],
            failure: u32,
        ) -> bool
            [ALLOCATES, BINDS, WAKES, FAILS, THROWS, RUNS_QUERY, CHANGES_REGISTERS, BAILS_OUT]
        {
            let epoch = self.engine.thread.staleness.epoch();
            // The record that follows an exception has the site.
            let succeeded = self.call_builtin(builtin, arguments, failure);
            if self.engine.thread.staleness.epoch() == epoch {
                return succeeded;
            }
            if succeeded {
                self.unwinding.start()
            } else {
                self.bail_out(failure, &[], 0)
            }
            false
        }
    }
}

#[inline(never)]
fn run_semidet(m: &mut Machine, builtin: &Semidet, site: u32) -> bool {
    // An outcome is written byte by byte, so copying it whole would stall the processor.
    (builtin.function)(m).unwrap_or_else(|exception| {
        raise_from(m, exception, builtin.name, builtin.arity, site);
        false
    })
}
