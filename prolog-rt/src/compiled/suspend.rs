//! Turning the Rust stack of native functions into frames and choice points.
//!
//! A function that cannot go on records the predicate that would run the rest of it, with its live
//! values, and returns. So does each caller. The block at the bottom then replays the records.
//!
//! A suspended function has not computed its outputs, so it gets fresh variables for them. They
//! are the last arguments of its own record and the next to last of its caller's.

use std::mem::take;
use std::ptr::NonNull;

use super::Hole;
use crate::machine::{Choice, Exception, Frame, Machine, Mark, Next, Point, TrailEntry};
use crate::term::Cell;

/// The state of a machine between the start of an unwinding and its replay.
#[derive(Default)]
pub(crate) struct Suspension {
    is_unwinding: bool,
    /// If set, the records are not wanted.
    exception: Option<Exception>,
    /// Innermost first.
    records: Vec<Record>,
    /// Those of each record in turn.
    arguments: Vec<Cell>,
    outputs: Vec<Cell>,
}

/// A live value of a function that suspends.
#[derive(Clone, Copy)]
pub enum Held {
    /// A term.
    Term(Cell),
    /// An unboxed integer.
    Int(i64),
    /// An unboxed float.
    Float(f64),
}

impl From<Cell> for Held {
    #[inline(always)]
    fn from(cell: Cell) -> Held {
        Held::Term(cell)
    }
}

struct Record {
    predicate: u32,
    arity: u32,
    /// For the later clauses of the function recorded just before: the trail's top at their start.
    choice: Option<NonNull<TrailEntry>>,
}

/// The frame of one of these holds the predicate, and as many arguments as its index says. A
/// recursion that is millions deep leaves one at each level.
static RESUME_FEW: [Point; 7] =
    [few::<0>(), few::<1>(), few::<2>(), few::<3>(), few::<4>(), few::<5>(), few::<6>()];

/// Both hold a count, the predicate and its arguments.
static RESUME: Point = Point::counted(resume).with_header(2);
static RESUME_CHOICE: Point = Point::counted(resume_choice);

/// Unifies an output with the variable that it is for.
static DELIVER: Point = Point::with_first(deliver, 2);

impl Machine {
    /// Whether a native function must suspend rather than recurse.
    #[inline(always)]
    pub fn stack_is_low(&self) -> bool {
        crate::os::stack::pointer() < self.stack_floor
    }

    /// Whether a callee's `None` means that it has suspended or raised an exception, not failed.
    #[inline(always)]
    pub fn is_unwinding(&self) -> bool {
        self.suspension.is_unwinding
    }

    /// Starts to unwind with a ball.
    #[cold]
    #[inline(never)]
    pub fn raise(&mut self, ball: Cell) {
        let is_unbound = ball.deref().is_var();
        self.suspension.exception =
            Some(if is_unbound { self.instantiation_error() } else { Exception(ball) });
        self.suspension.is_unwinding = true;
    }

    /// Starts to unwind as a callee does that has nothing left to do.
    pub(super) fn suspend_caller(&mut self) {
        self.suspension.is_unwinding = true;
    }

    /// Records the rest of a function that has `outputs` results.
    #[cold]
    #[inline(never)]
    pub fn suspend(&mut self, predicate: u32, live: &[Cell], outputs: usize) {
        self.record_rest(predicate, live, outputs);
    }

    /// [`Machine::suspend`] for a function that holds unboxed numbers.
    #[cold]
    #[inline(never)]
    pub fn suspend_unboxed(&mut self, predicate: u32, live: &[Held], outputs: usize) {
        self.record_rest(predicate, live, outputs);
    }

    #[inline(always)]
    fn record_rest<T: Copy + Into<Held>>(&mut self, predicate: u32, live: &[T], outputs: usize) {
        self.suspension.is_unwinding = true;
        if self.suspension.exception.is_some() {
            return;
        }
        // A deep recursion comes here at each level, where loops would cost more than their work.
        match (live, self.suspension.outputs.len(), outputs) {
            (&[], 1, 1) => self.record_few::<T, 0>(predicate, []),
            (&[first], 1, 1) => self.record_few(predicate, [first]),
            (&[first, second], 1, 1) => self.record_few(predicate, [first, second]),
            _ => self.record_any(predicate, live, outputs),
        }
    }

    /// [`Machine::record_any`] where the function and its callee have one output each.
    #[inline(never)]
    fn record_few<T: Into<Held>, const N: usize>(&mut self, predicate: u32, live: [T; N]) {
        let live = live.map(|value| self.boxed(value.into()));
        let own = self.new_var();
        let Suspension { arguments, outputs, records, .. } = &mut self.suspension;
        let inner = std::mem::replace(&mut outputs[0], own);
        arguments.extend_from_slice(&live);
        arguments.extend_from_slice(&[inner, own]);
        records.push(Record { predicate, arity: N as u32 + 2, choice: None });
    }

    #[inline(never)]
    fn record_any<T: Copy + Into<Held>>(&mut self, predicate: u32, live: &[T], outputs: usize) {
        let arity = (live.len() + self.suspension.outputs.len() + outputs) as u32;
        for &value in live {
            let cell = self.boxed(value.into());
            self.suspension.arguments.push(cell);
        }
        // They are too few for a call of `memcpy`.
        for &output in &self.suspension.outputs {
            self.suspension.arguments.push(output);
        }
        self.suspension.outputs.clear();
        for _ in 0..outputs {
            let output = self.new_var();
            self.suspension.outputs.push(output);
            self.suspension.arguments.push(output);
        }
        self.suspension.records.push(Record { predicate, arity, choice: None });
    }

    #[inline(always)]
    fn boxed(&mut self, value: Held) -> Cell {
        match value {
            Held::Term(cell) => cell,
            Held::Int(value) => self.new_int(value),
            Held::Float(value) => self.new_float(value),
        }
    }

    /// Records the clauses that the function has yet to try.
    #[cold]
    #[inline(never)]
    pub fn suspend_choice(&mut self, predicate: u32, live: &[Cell], mark: Option<Mark>) {
        let choice = NonNull::new(mark.map_or(self.trail_top, |mark| mark.trail_top));
        let Suspension { arguments, outputs, records, .. } = &mut self.suspension;
        arguments.extend(live.iter().chain(&*outputs));
        records.push(Record { predicate, arity: (live.len() + outputs.len()) as u32, choice });
    }

    /// What stands for an output of the callee that has suspended.
    pub fn suspended_output(&self, index: usize) -> Cell {
        self.suspension.outputs.get(index).copied().unwrap_or(Cell::NIL)
    }

    /// Says what stands for the outputs of a function that needs no record.
    #[cold]
    #[inline(never)]
    pub fn set_suspended_outputs(&mut self, outputs: &[Cell]) {
        outputs.clone_into(&mut self.suspension.outputs);
    }

    /// Makes an output the end of a term that a loop has been building.
    #[cold]
    #[inline(never)]
    pub unsafe fn suspend_in_place(&mut self, index: usize, start: Hole, hole: Hole) {
        if let Some(output) = self.suspension.outputs.get_mut(index) {
            // SAFETY: `hole` is the only unset place of the term at `start`.
            unsafe {
                hole.fill(*output);
                *output = start.get();
            }
        }
    }

    /// Ends an unwinding: throws its exception, or pushes its records and runs the innermost.
    #[cold]
    #[inline(never)]
    pub unsafe fn replay(&mut self) -> Next {
        self.suspension.is_unwinding = false;
        self.suspension.outputs.clear();
        let exception = self.suspension.exception.take();
        let mut records = take(&mut self.suspension.records);
        let mut arguments = take(&mut self.suspension.arguments);
        if exception.is_none() {
            // SAFETY: the machine is between blocks.
            unsafe { self.push_records(&records, &arguments) };
        }
        records.clear();
        arguments.clear();
        (self.suspension.records, self.suspension.arguments) = (records, arguments);
        // SAFETY: the machine is between blocks.
        exception.map_or(self.proceed(), |exception| unsafe { self.throw(exception) })
    }

    /// Pushes a frame or a choice point for each record, the outermost first.
    unsafe fn push_records(&mut self, records: &[Record], mut arguments: &[Cell]) {
        let mut level = self.level();
        for record in records.iter().rev() {
            let own;
            (arguments, own) = arguments.split_at(arguments.len() - record.arity as usize);
            // SAFETY: the caller's promise.
            unsafe { self.push_record(record, own, level) };
            // A function's level lies under the choice point of its later clauses.
            if record.choice.is_none() {
                level = self.level();
            }
        }
    }

    #[inline(always)]
    unsafe fn push_record(&mut self, record: &Record, arguments: &[Cell], level: Cell) {
        let count = arguments.len();
        // SAFETY: the slots are written at once, and the stack's slack exceeds the Rust stack that
        // the records come from. The newest heap top keeps every argument.
        unsafe {
            let counted = |slots: *mut Cell| {
                slots.write(Cell::small(count as i64 + 1));
                slots.add(1)
            };
            let slots = if let Some(trail_top) = record.choice {
                let slots = self.push_unfilled_choice(&RESUME_CHOICE, count + 2);
                (*self.choice).trail_top = trail_top.as_ptr();
                counted(slots)
            } else if let Some(point) = RESUME_FEW.get(count) {
                self.push_frame(count + 1);
                self.return_to(point);
                Frame::slots(self.frame)
            } else {
                self.push_frame(count + 2);
                self.return_to(&RESUME);
                counted(Frame::slots(self.frame))
            };
            slots.write(Cell::small(record.predicate.into()));
            for (index, &cell) in arguments.iter().enumerate() {
                let cell = match cell {
                    Cell::OWN_LEVEL => level,
                    Cell::OWN_CONDITION => level.of_condition(),
                    _ => cell,
                };
                // A volatile write keeps this short loop from being vectorised.
                slots.add(1 + index).write_volatile(cell);
            }
        }
    }

    /// Ends a call from the interpreter whose outputs were for the fresh `variables`.
    #[inline(never)]
    pub unsafe fn fail_or_replay_into(&mut self, variables: &[Cell]) -> Next {
        if !self.is_unwinding() {
            return self.fail();
        }
        let outputs = take(&mut self.suspension.outputs);
        // A binding made now would be undone by backtracking into a recorded choice point.
        let has_choice = self.suspension.records.iter().any(|record| record.choice.is_some());
        for (&variable, &output) in variables
            .iter()
            .zip(&outputs)
            .filter(|_| self.suspension.exception.is_none())
            .collect::<Vec<_>>()
        {
            if has_choice {
                // SAFETY: the frame is the one that `deliver` reads.
                unsafe { self.push_continuation(&DELIVER, [variable, output]) };
            } else {
                self.unify(variable, output);
            }
        }
        // SAFETY: the caller is the block at the bottom.
        unsafe { self.replay() }
    }

    /// Loads the registers from a record's slots and returns its predicate.
    unsafe fn load_record(&mut self, slots: *const Cell) -> u32 {
        // SAFETY: `replay` has written the slots.
        unsafe {
            let count = (*slots).small_value() as usize - 1;
            self.a[..count].copy_from_slice(std::slice::from_raw_parts(slots.add(2), count));
            (*slots.add(1)).small_value() as u32
        }
    }
}

const fn few<const N: usize>() -> Point {
    Point::with_first(resume_few::<N>, 1 + N as u16).with_header(1)
}

unsafe fn resume_few<const N: usize>(m: &mut Machine) -> Next {
    // SAFETY: the frame is a record with `N` arguments.
    unsafe {
        let predicate = m.slot(0).small_value() as u32;
        (0..N).for_each(|index| m.a[index] = m.slot(1 + index));
        m.pop_frame();
        m.compiled_entry(predicate).map_or_else(|| m.call_linked(predicate), Next::to)
    }
}

unsafe fn resume(m: &mut Machine) -> Next {
    // SAFETY: the frame is a record.
    unsafe {
        let predicate = m.load_record(Frame::slots(m.frame));
        m.pop_frame();
        m.call_linked(predicate)
    }
}

unsafe fn resume_choice(m: &mut Machine) -> Next {
    // SAFETY: the choice point is a record.
    unsafe {
        m.restore();
        let predicate = m.load_record(Choice::slots(m.choice));
        m.pop_choice();
        m.call_linked(predicate)
    }
}

unsafe fn deliver(m: &mut Machine) -> Next {
    // SAFETY: the frame holds a variable and its value.
    unsafe {
        let unified = m.unify(m.slot(0), m.slot(1));
        m.pop_frame();
        m.proceed_if(unified)
    }
}
