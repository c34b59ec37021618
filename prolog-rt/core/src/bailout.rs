//! Bailing out: turning the Rust stack of native functions into frames and choice points.
//!
//! A function that cannot go on records the predicate that would run the rest of it, with its live
//! values, and returns. So does each caller. The block at the bottom then replays the records.
//!
//! A function that bails out has not computed its outputs, so it gets fresh variables for them.
//! They are the last arguments of its own record and the next to last of its caller's.

use std::mem::take;
use std::ptr::NonNull;

use crate::interpreter::backtrace::{MOST_CLAUSES, Raiser};
use crate::machine::{Choice, Exception, Fallible, Frame, Machine, Next, Point, TrailEntry};
use crate::term::Cell;

/// The state of a machine between the start of an unwinding and its replay.
#[derive(Default)]
pub(crate) struct Unwinding {
    pub is_unwinding: bool,
    /// If set, the records are not wanted.
    exception: Option<Exception>,
    /// The first sites that the exception has passed, or predicates that have them.
    passed: [u32; MOST_CLAUSES],
    passed_count: usize,
    /// Innermost first.
    records: Vec<Record>,
    /// Those of each record in turn.
    arguments: Vec<Cell>,
    /// What stands for the outputs of the function recorded last.
    pub outputs: Vec<Cell>,
}

/// A live value of a function that bails out.
#[derive(Clone, Copy)]
pub enum LiveValue {
    /// A term.
    Term(Cell),
    /// An unboxed integer.
    Int(i64),
    /// An unboxed float.
    Float(f64),
}

impl From<Cell> for LiveValue {
    #[inline(always)]
    fn from(cell: Cell) -> LiveValue {
        LiveValue::Term(cell)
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

impl Unwinding {
    /// Starts to unwind as a callee does that has nothing left to do.
    pub fn start(&mut self) {
        self.is_unwinding = true;
    }

    /// Starts to unwind with an exception, from a site if that is known.
    pub fn raise(&mut self, exception: Exception, site: Option<u32>) {
        (self.is_unwinding, self.exception, self.passed_count) = (true, Some(exception), 0);
        site.into_iter().for_each(|site| self.pass(site));
    }

    /// Notes that the exception passes a site.
    #[inline]
    pub fn pass(&mut self, site: u32) {
        if let Some(place) = self.passed.get_mut(self.passed_count) {
            *place = site;
            self.passed_count += 1;
        }
    }

    /// What the last exception has passed, innermost first.
    pub fn passed(&self) -> &[u32] {
        &self.passed[..self.passed_count]
    }

    /// Records the later clauses of the function recorded last, which start at `trail_top`.
    #[inline]
    pub fn record_choice(&mut self, predicate: u32, live: &[Cell], trail_top: *mut TrailEntry) {
        let arity = (live.len() + self.outputs.len()) as u32;
        self.arguments.extend(live.iter().chain(&self.outputs));
        self.records.push(Record { predicate, arity, choice: NonNull::new(trail_top) });
    }
}

/// The value, or else starts to unwind with the exception, as raised by the built-in `name/arity`
/// in evaluating a `literal`.
#[inline(always)]
pub(crate) fn or_raise<T>(
    m: &mut Machine,
    result: Fallible<T>,
    name: &str,
    arity: usize,
    literal: u32,
) -> Option<T> {
    let raise = |exception| {
        let site = m.engine.program.site_of_literal(literal);
        raise_from(m, exception, name, arity, site);
    };
    result.map_err(raise).ok()
}

#[cold]
#[inline(never)]
pub(crate) fn raise_from(
    m: &mut Machine,
    exception: Exception,
    name: &str,
    arity: usize,
    site: u32,
) {
    let exception = m.raised_by(exception, name, arity);
    m.unwinding.raise(exception, Some(site));
}

/// Records the rest of a function that has `outputs` results.
#[inline(always)]
pub(crate) fn record_rest<T: Copy + Into<LiveValue>>(
    m: &mut Machine,
    predicate: u32,
    live: &[T],
    outputs: usize,
) {
    m.unwinding.is_unwinding = true;
    if m.unwinding.exception.is_some() {
        return m.unwinding.pass(predicate);
    }
    // A deep recursion comes here at each level, where loops would cost more than their work.
    match (live, m.unwinding.outputs.len(), outputs) {
        (&[], 1, 1) => record_few::<T, 0>(m, predicate, []),
        (&[first], 1, 1) => record_few(m, predicate, [first]),
        (&[first, second], 1, 1) => record_few(m, predicate, [first, second]),
        _ => record_any(m, predicate, live, outputs),
    }
}

/// [`record_any`] where the function and its callee have one output each.
#[inline(never)]
fn record_few<T: Into<LiveValue>, const N: usize>(m: &mut Machine, predicate: u32, live: [T; N]) {
    let live = live.map(|value| boxed(m, value.into()));
    let own = m.new_var();
    let Unwinding { arguments, outputs, records, .. } = &mut m.unwinding;
    let inner = std::mem::replace(&mut outputs[0], own);
    arguments.extend_from_slice(&live);
    arguments.extend_from_slice(&[inner, own]);
    records.push(Record { predicate, arity: N as u32 + 2, choice: None });
}

#[inline(never)]
fn record_any<T: Copy + Into<LiveValue>>(
    m: &mut Machine,
    predicate: u32,
    live: &[T],
    outputs: usize,
) {
    let arity = (live.len() + m.unwinding.outputs.len() + outputs) as u32;
    for &value in live {
        let cell = boxed(m, value.into());
        m.unwinding.arguments.push(cell);
    }
    // They are too few for a call of `memcpy`.
    for &output in &m.unwinding.outputs {
        m.unwinding.arguments.push(output);
    }
    m.unwinding.outputs.clear();
    for _ in 0..outputs {
        let output = m.new_var();
        m.unwinding.outputs.push(output);
        m.unwinding.arguments.push(output);
    }
    m.unwinding.records.push(Record { predicate, arity, choice: None });
}

#[inline(always)]
fn boxed(m: &mut Machine, value: LiveValue) -> Cell {
    match value {
        LiveValue::Term(cell) => cell,
        LiveValue::Int(value) => m.new_int(value),
        LiveValue::Float(value) => m.new_float(value),
    }
}

/// Ends an unwinding: throws its exception, or pushes its records and runs the innermost.
///
/// # Safety
/// The machine is between blocks.
#[inline(always)]
pub(crate) unsafe fn replay(m: &mut Machine) -> Next {
    m.unwinding.is_unwinding = false;
    m.unwinding.outputs.clear();
    let exception = m.unwinding.exception.take();
    let mut records = take(&mut m.unwinding.records);
    let mut arguments = take(&mut m.unwinding.arguments);
    if exception.is_none() {
        // SAFETY: the machine is between blocks.
        unsafe { push_records(m, &records, &arguments) };
    }
    records.clear();
    arguments.clear();
    (m.unwinding.records, m.unwinding.arguments) = (records, arguments);
    // SAFETY: the machine is between blocks.
    exception.map_or(m.proceed(), |exception| unsafe { m.throw_by(Raiser::Compiled, exception) })
}

/// Pushes a frame or a choice point for each record, the outermost first.
unsafe fn push_records(m: &mut Machine, records: &[Record], mut arguments: &[Cell]) {
    let mut level = m.level();
    for record in records.iter().rev() {
        let own;
        (arguments, own) = arguments.split_at(arguments.len() - record.arity as usize);
        // SAFETY: the caller's promise.
        unsafe { push_record(m, record, own, level) };
        // A function's level lies under the choice point of its later clauses.
        if record.choice.is_none() {
            level = m.level();
        }
    }
}

#[inline(always)]
unsafe fn push_record(m: &mut Machine, record: &Record, arguments: &[Cell], level: Cell) {
    let count = arguments.len();
    // SAFETY: the slots are written at once, and the stack's slack exceeds the Rust stack that
    // the records come from. The newest heap top keeps every argument.
    unsafe {
        let counted = |slots: *mut Cell| {
            slots.write(Cell::small(count as i64 + 1));
            slots.add(1)
        };
        let slots = if let Some(trail_top) = record.choice {
            let slots = m.push_unfilled_choice(&RESUME_CHOICE, count + 2);
            (*m.choice).trail_top = trail_top.as_ptr();
            counted(slots)
        } else if let Some(point) = RESUME_FEW.get(count) {
            m.push_frame(count + 1);
            m.return_to(point);
            Frame::slots(m.frame)
        } else {
            m.push_frame(count + 2);
            m.return_to(&RESUME);
            counted(Frame::slots(m.frame))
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

/// Unifies the outputs of the outermost record with the fresh `variables`, now or after it has run.
///
/// # Safety
/// The caller is the block at the bottom, and replays next.
pub(crate) unsafe fn deliver_outputs(m: &mut Machine, variables: &[Cell]) {
    let outputs = take(&mut m.unwinding.outputs);
    if m.unwinding.exception.is_some() {
        return;
    }
    // A binding made now would be undone by backtracking into a recorded choice point.
    let has_choice = m.unwinding.records.iter().any(|record| record.choice.is_some());
    for (&variable, &output) in variables.iter().zip(&outputs) {
        if has_choice {
            // SAFETY: the frame is the one that `deliver` reads.
            unsafe { m.push_continuation(&DELIVER, [variable, output]) };
        } else {
            m.unify(variable, output);
        }
    }
}

/// The slot of its frame that holds the predicate, if a point is that of a record.
pub(crate) fn slot_of_predicate(point: &Point) -> Option<usize> {
    let is_few = RESUME_FEW.as_ptr_range().contains(&std::ptr::from_ref(point));
    is_few.then_some(0).or(std::ptr::eq(point, &RESUME).then_some(1))
}

/// Loads the registers from a record's slots and returns its predicate.
unsafe fn load_record(m: &mut Machine, slots: *const Cell) -> u32 {
    // SAFETY: `replay` has written the slots.
    unsafe {
        let count = (*slots).small_value() as usize - 1;
        m.a[..count].copy_from_slice(std::slice::from_raw_parts(slots.add(2), count));
        (*slots.add(1)).small_value() as u32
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
        let predicate = load_record(m, Frame::slots(m.frame));
        m.pop_frame();
        m.call_linked(predicate)
    }
}

unsafe fn resume_choice(m: &mut Machine) -> Next {
    // SAFETY: the choice point is a record.
    unsafe {
        m.restore();
        let predicate = load_record(m, Choice::slots(m.choice));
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
