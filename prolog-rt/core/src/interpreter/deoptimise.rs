//! Taking back what compiled code has assumed.
//!
//! When an assumption breaks, all the code that rests on it is *stale* for the rest of the engine's
//! life, and the interpreter runs the clauses that the image has for it. Those test each assumption
//! again, so they still call whatever compiled code is not stale.
//!
//! | Stale code that | Is left because |
//! |---|---|
//! | Is called from now on | The call looks its target up again |
//! | Waits in a frame or a choice point | Its [`Point`] is replaced by one that interprets |
//! | Waits in a captured continuation | The same happens when that is called |
//! | Is running | It bails out after the built-in that broke the assumption |
//!
//! So code that is not stale tests nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::gc::for_each_live;
use crate::interface::builtins;
use crate::machine::{Block, Choice, Frame, Machine, Next, Outcome, Point};
use crate::program::Premise;
use crate::term::Cell;

builtins! {
    for Machine;

    /// What compiled code has assumed under this number still holds.
    ext semidet Pure "$assumed"(In) => assumed;
}

/// What an engine knows about its stale code.
#[derive(Default)]
pub struct Staleness {
    stale: FxHashSet<Premise>,
    /// The replacement of each stale point, by that point's address.
    replacements: FxHashMap<usize, Box<Point>>,
}

impl Staleness {
    pub fn for_another_thread(&self) -> Staleness {
        Staleness { stale: self.stale.clone(), replacements: FxHashMap::default() }
    }

    /// A number that rises whenever an assumption breaks.
    #[inline]
    pub fn epoch(&self) -> usize {
        self.stale.len()
    }

    #[inline]
    fn holds(&self, premise: Premise) -> bool {
        self.stale.is_empty() || !self.stale.contains(&premise)
    }

    /// The point itself, or if it is stale, one that has the same slots and runs `block`.
    fn current(&mut self, point: &'static Point, block: Block) -> &'static Point {
        let fallback = point.fallback().filter(|_| !point.falls_back());
        if fallback.is_none_or(|predicate| self.holds(Premise::of_predicate(predicate))) {
            return point;
        }
        let replacement = (self.replacements.entry(std::ptr::from_ref(point).addr()))
            .or_insert_with(|| Box::new(point.falling_back(block)));
        let replacement: *const Point = &**replacement;
        // SAFETY: the box lives as long as the engine, and so does all that can hold a point.
        unsafe { &*replacement }
    }
}

impl Machine {
    /// Makes all the code stale that rests on an assumption which no longer holds.
    #[cold]
    pub fn deoptimise(&mut self, broken: Premise) {
        let (program, stale) = (self.engine.program, &mut self.engine.thread.staleness.stale);
        if stale.contains(&broken) || program.dependents(broken).next().is_none() {
            return;
        }
        let mut pending = vec![broken];
        while let Some(premise) = pending.pop() {
            if stale.insert(premise) {
                pending.extend(program.dependents(premise));
            }
        }
        self.engine.shared.database.forget_all_targets();
        let mut staleness = std::mem::take(&mut self.engine.thread.staleness);
        self.replace_stale_points(&mut staleness);
        for other in self.waiting_machines() {
            // SAFETY: only the machine that has the engine runs, and nothing borrows the others.
            unsafe { (*other).replace_stale_points(&mut staleness) };
        }
        self.engine.thread.staleness = staleness;
    }

    /// The compiled code of a predicate of the image, unless it has none or that is stale.
    #[inline]
    pub(crate) fn compiled_entry(&self, predicate: u32) -> Option<Block> {
        let is_valid = self.engine.thread.staleness.holds(Premise::of_predicate(predicate));
        self.engine.program.entry(predicate).filter(|_| is_valid)
    }

    /// The point to return to, for a frame that was captured with `point`.
    pub(super) fn current_continuation(&mut self, point: &'static Point) -> &'static Point {
        self.engine.thread.staleness.current(point, interpret_frame)
    }

    /// [`Machine::interrupt`] for the compiled code of a predicate of the image, which is not
    /// entered again if it has become stale by then.
    ///
    /// # Safety
    /// The caller is that code, has the arguments in the registers, and returns the result.
    #[cold]
    #[inline(never)]
    pub unsafe fn interrupt_linked(&mut self, predicate: u32) -> Next {
        let callee = self.linked_predicate(predicate);
        self.control.callee = Some(callee);
        // SAFETY: the caller's promise.
        unsafe { self.interrupt(super::call::call_callee, callee.arity()) }
    }

    fn replace_stale_points(&mut self, staleness: &mut Staleness) {
        // A query that has not started yet may hold a stale entry, which polls first.
        self.request_interrupt();
        self.continuation = staleness.current(self.continuation, interpret_frame);
        let (end, mut met) = (self.memory.stack.end, FxHashSet::default());
        let (mut choice, mut frames) = (self.choice, vec![self.frame]);
        // SAFETY: both chains lead through initialised headers to the end of the stack. A point's
        // replacement reads the same slots.
        unsafe {
            while choice.cast() < end {
                (*choice).alternative = staleness.current((*choice).alternative, interpret_choice);
                (*choice).continuation = staleness.current((*choice).continuation, interpret_frame);
                frames.push((*choice).frame);
                choice = (*choice).previous;
            }
            for mut frame in frames {
                while frame.cast() < end && met.insert(frame) {
                    (*frame).continuation =
                        staleness.current((*frame).continuation, interpret_frame);
                    frame = (*frame).previous;
                }
            }
        }
    }

    /// Puts the live slots of a replaced point in the registers, and gives its predicate.
    ///
    /// # Safety
    /// `point` describes `slots`.
    unsafe fn load_fallback(&mut self, slots: *mut Cell, point: &Point) -> u32 {
        let mut registers = self.a.iter_mut();
        // SAFETY: the caller's promise.
        unsafe {
            for_each_live(slots, point, |slot| {
                *registers.next().expect("a compiled clause has few variables") = *slot;
            });
        }
        point.fallback().expect("only a point with a fallback is replaced")
    }
}

/// The block of a replaced continuation.
unsafe fn interpret_frame(m: &mut Machine) -> Next {
    // SAFETY: a continuation is entered with its own point and frame.
    unsafe {
        let predicate = m.load_fallback(Frame::slots(m.frame), m.continuation);
        m.pop_frame();
        m.call_linked(predicate)
    }
}

/// The block of a replaced alternative.
unsafe fn interpret_choice(m: &mut Machine) -> Next {
    // SAFETY: an alternative is entered with its own choice point as the newest.
    unsafe {
        m.restore();
        let predicate = m.load_fallback(Choice::slots(m.choice), (*m.choice).alternative);
        m.pop_choice();
        m.call_linked(predicate)
    }
}

fn assumed(m: &mut Machine, [premise]: [Cell; 1]) -> Outcome {
    let premise = Premise(m.expect_clamped(premise)? as u32);
    Ok(m.engine.thread.staleness.holds(premise))
}
