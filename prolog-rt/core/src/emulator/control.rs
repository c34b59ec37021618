//! Calling, returning, unifying, cutting and backtracking in bytecode.
//!
//! An `unsafe` function here is part of an instruction's meaning, and says where to go on.

use std::ptr;

use super::dispatch::emulate;
use super::generate::{Exit, Step, jump, rarely, require, select};
use super::instructions::{Fail, Opcode};
use super::operands::address_in;
use super::selection;
use crate::database::{Address, Clause, Predicate, Target};
use crate::interface::Code;
use crate::interpreter::backtrace::Raiser;
use crate::interpreter::clauses::{copy_cells, match_clause};
use crate::interpreter::constructs::SUCCEED;
use crate::machine::{Choice, Exception, Frame, Live, Machine, Next, Point};
use crate::term::{Cell, Stack};

/// Code that backtracks.
pub(super) const FAIL: Address = ptr::from_ref(&const { Fail::new() }).cast();

const LEAVE: Address = ptr::from_ref(&Opcode::Leave).cast();

/// Its slots are their count, the rest of a list of clauses, and the arguments.
// SAFETY: this is the alternative of the newest choice point, which `backtrack` knows.
static NEXT_CLAUSE: Point = Point::counted(|m| unsafe { emulate(m, FAIL) });

/// A point that is `offset` words into the code of a clause, and goes on right after itself.
pub(crate) fn point_in_code(live: Live, offset: u32) -> Point {
    Point::in_bytecode(resume, live, offset)
}

unsafe fn resume(m: &mut Machine) -> Next {
    // SAFETY: a continuation is entered with its own point and frame.
    unsafe {
        if m.must_pause() {
            return m.interrupt_return(m.continuation);
        }
        emulate(m, ptr::from_ref(m.continuation).add(1).cast())
    }
}

#[inline(always)]
pub(super) unsafe fn point_before(code: Address) -> &'static Point {
    // SAFETY: the caller knows that one stands there. It lasts while any stack points at it.
    unsafe { &*code.cast::<Point>().sub(1) }
}

#[inline(always)]
pub(super) fn fail_unless(holds: bool) -> Step {
    require(holds, || Exit::Fail)
}

#[inline(always)]
pub(super) fn unify<const QUICK: bool>(m: &mut Machine, left: Cell, right: Cell) -> Step {
    fail_unless(match QUICK {
        true => m.unify_at_once(left, right).ok_or(Exit::Rare)?,
        false => m.unify(left, right),
    })
}

#[inline(always)]
pub(super) fn unify_constant<const QUICK: bool>(
    m: &mut Machine,
    term: Cell,
    constant: Cell,
) -> Step {
    fail_unless(match QUICK {
        true => m.unify_constant_at_once(term, constant).ok_or(Exit::Rare)?,
        false => m.unify_constant(term, constant),
    })
}

#[inline(always)]
fn leave(m: &mut Machine, next: Next) -> Address {
    m.control.next = next;
    LEAVE
}

#[cold]
pub(super) unsafe fn throw(m: &mut Machine, exception: Exception) -> Address {
    // SAFETY: the emulator is the rest of a block, and leaves at once.
    let next = unsafe { m.throw(exception) };
    leave(m, next)
}

#[inline(always)]
pub(super) fn proceed(m: &mut Machine) -> Address {
    if m.continuation.is_in_bytecode() && !m.must_pause() {
        return ptr::from_ref(m.continuation).wrapping_add(1).cast();
    }
    leave(m, m.proceed())
}

/// `caller` is the start of the clause's code if this is its last call, and else null.
#[inline(always)]
pub(super) unsafe fn call<const QUICK: bool>(
    m: &mut Machine,
    callee: Predicate,
    caller: Address,
) -> Step {
    let code = callee.code.get();
    if !QUICK || code.is_null() || m.must_pause() || m.fuel <= 0 {
        rarely::<QUICK>()?;
        // SAFETY: the arguments are in the registers.
        return jump(unsafe { call_by_target(m, callee, caller) });
    }
    m.fuel -= 1;
    m.control.barrier = m.choice;
    select(code)
}

/// Runs in place what the emulator can, and leaves for the rest.
#[inline(never)]
unsafe fn call_by_target(m: &mut Machine, mut callee: Predicate, caller: Address) -> Address {
    let mut target = callee.target.get();
    // SAFETY: the arguments are in the registers, and the continuation describes the frame.
    unsafe {
        let next = loop {
            let outcome = match target {
                _ if m.must_pause() => break m.go_to(callee),
                Target::Clauses(definition) => return selection::enter(m, callee, definition),
                Target::Semidet(function) => {
                    m.tick();
                    holding(m, caller, function)
                }
                Target::Closure => match m.open_closure(callee) {
                    Ok(opened) => {
                        (callee, target) = (opened, opened.target.get());
                        continue;
                    }
                    Err(exception) => Err(exception),
                },
                Target::Qualifying => {
                    target = m.qualify_arguments(callee);
                    continue;
                }
                Target::Nondet => break m.call_nondet(callee),
                Target::Control(block) => break m.enter_control(callee, block),
                Target::Compiled(entry) => break Next::to(entry),
                Target::Deeper(definition) => break m.call_deeper(definition),
                Target::Indirect(_) => break m.go_to(callee),
                Target::Unresolved => match holding(m, caller, |m| m.resolve(callee)) {
                    Ok(Target::Compiled(entry)) => break Next::to(entry),
                    Ok(found) => {
                        target = found;
                        continue;
                    }
                    Err(exception) => break m.throw_by(raiser(caller), exception),
                },
            };
            match outcome {
                Ok(true) => return proceed(m),
                Ok(false) => return FAIL,
                Err(exception) => {
                    let exception = m.raised_in(callee, exception);
                    break m.throw_by(raiser(caller), exception);
                }
            }
        };
        leave(m, next)
    }
}

/// Keeps code that no frame points at from being freed, so that a backtrace can name its clause.
#[inline(always)]
fn holding<T>(m: &mut Machine, code: Address, work: impl FnOnce(&mut Machine) -> T) -> T {
    m.control.held_code.push(code);
    let result = work(m);
    m.control.held_code.pop();
    result
}

fn raiser(caller: Address) -> Raiser {
    match caller.is_null() {
        true => Raiser::Callee,
        false => Raiser::Clause { code: caller, has_frame: false },
    }
}

/// Where an instruction that calls a built-in ends in the code of its clause, and whether that has a frame.
#[derive(Clone, Copy)]
pub(crate) struct Position(u16);

impl Position {
    /// One that is too far from the start names no clause.
    pub fn new(words: usize, has_frame: bool) -> Position {
        Position(u16::try_from(words << 1 | usize::from(has_frame)).unwrap_or(0))
    }

    fn raiser(self, next: Address) -> Raiser {
        let (code, has_frame) = (next.wrapping_sub((self.0 >> 1).into()), self.0 & 1 != 0);
        if self.0 == 0 { Raiser::Callee } else { Raiser::Clause { code, has_frame } }
    }
}

/// Pushes a choice point for all but the first of a list of clauses, and gives that.
#[inline(always)]
pub(super) unsafe fn try_clauses(m: &mut Machine, arity: usize, list: Address) -> Address {
    // SAFETY: every slot is written, and the list has at least two clauses.
    unsafe {
        let slots = m.push_unfilled_choice(&NEXT_CLAUSE, 2 + arity);
        slots.write(Cell::small(1 + arity as i64));
        slots.add(1).write(Cell::of_address(list.add(1)));
        copy_cells(m.a.as_ptr(), slots.add(2), arity);
        address_in(list)
    }
}

#[inline(always)]
pub(super) unsafe fn backtrack<const QUICK: bool>(m: &mut Machine) -> Step {
    // SAFETY: each alternative has the slots that it was pushed with.
    unsafe {
        let (choice, alternative) = (m.choice, (*m.choice).alternative);
        jump(if ptr::eq(alternative, &NEXT_CLAUSE) {
            m.restore();
            let slots = Choice::slots(choice);
            let list: Address = (*slots.add(1)).to_address();
            copy_cells(slots.add(2), m.a.as_mut_ptr(), (*slots).small_value() as usize - 1);
            m.control.barrier = (*choice).previous;
            if address_in(list.add(1)).is_null() {
                m.pop_choice();
            } else {
                slots.add(1).write(Cell::of_address(list.add(1)));
            }
            address_in(list)
        } else if ptr::eq(alternative, &SUCCEED) {
            m.restore();
            m.pop_choice();
            proceed(m)
        } else if ptr::eq(alternative, &selection::NEXT_CANDIDATE) {
            rarely::<QUICK>()?;
            selection::next_candidate(m)
        } else {
            leave(m, m.fail())
        })
    }
}

#[inline(always)]
pub(super) unsafe fn cut<const QUICK: bool>(
    m: &mut Machine,
    level: Cell,
    registers: u16,
    next: Address,
) -> Step {
    // SAFETY: the level is the clause's own.
    unsafe {
        if m.cut_quickly(level) {
            return Ok(());
        }
        rarely::<QUICK>()?;
        keeping(m, registers, next, |m| m.cut(level)).or_else(|exception| jump(throw(m, exception)))
    }
}

/// Runs what may start a query in the middle of a clause, whose code goes on at `next`.
#[inline(never)]
fn keeping<T>(
    m: &mut Machine,
    registers: u16,
    next: Address,
    work: impl FnOnce(&mut Machine) -> T,
) -> T {
    // A fixed number are copied in line, and are nearly always enough.
    const USUAL: usize = 12;
    let (usual, barrier): ([Cell; USUAL], _) =
        (std::array::from_fn(|it| m.a[it]), m.control.barrier);
    let others = m.a.get(USUAL..registers.into()).map(Stack::from_slice);
    m.control.held_code.push(next);
    let result = work(m);
    m.control.held_code.pop();
    m.a[..USUAL].copy_from_slice(&usual);
    others.iter().for_each(|others| m.a[USUAL..][..others.len()].copy_from_slice(others));
    m.control.barrier = barrier;
    result
}

/// Says whether a pure built-in succeeds. Only the hooks of attributed variables make one run a query.
#[inline(never)]
pub(super) unsafe fn run_builtin(
    m: &mut Machine,
    callee: Predicate,
    [first, second, third]: [Cell; 3],
    registers: u16,
    position: Position,
    next: Address,
) -> Result<bool, Exit> {
    let Some(Code::Semidet(function)) = callee.builtin.map(|builtin| builtin.code) else {
        unreachable!("only a built-in with at most one answer is run in line");
    };
    let mut raised = None;
    let mut run = |m: &mut Machine| {
        let kept = [m.a[0], m.a[1], m.a[2]];
        (m.a[0], m.a[1], m.a[2]) = (first, second, third);
        let outcome = function(m);
        [m.a[0], m.a[1], m.a[2]] = kept;
        // An outcome is written byte by byte, so copying it whole would stall the processor.
        outcome.unwrap_or_else(|exception| {
            raised = Some(exception);
            false
        })
    };
    m.tick();
    let succeeded = if m.has_attvars {
        keeping(m, registers, next, run)
    } else {
        m.control.has_lost_registers = false;
        let succeeded = run(m);
        assert!(!m.control.has_lost_registers || raised.is_some(), "a pure built-in runs no goal");
        succeeded
    };
    let Some(exception) = raised else { return Ok(succeeded) };
    let exception = m.raised_in(callee, exception);
    // SAFETY: this is part of an instruction.
    let handler = unsafe { m.throw_by(position.raiser(next), exception) };
    Err(Exit::Jump(leave(m, handler)))
}

/// Replaces the current frame by one of `slots` that starts with the same `kept`.
#[cold]
pub(super) unsafe fn copy_frame(m: &mut Machine, kept: usize, slots: usize) {
    let old = m.frame;
    // SAFETY: the new frame is pushed beyond the old, and takes its place in the chain.
    unsafe {
        m.push_frame(slots);
        m.frame.copy_from_nonoverlapping(old, 1);
        Frame::slots(m.frame).copy_from_nonoverlapping(Frame::slots(old), kept);
    }
}

/// Matches the head of a clause from its terms, and leaves any body to the solver.
#[inline(always)]
pub(super) unsafe fn solve_clause(m: &mut Machine, clause: &Clause) -> Address {
    // SAFETY: the arguments are in the registers, and the continuation describes the frame.
    unsafe {
        match match_clause(m, clause) {
            Ok(true) => proceed(m),
            Ok(false) => FAIL,
            Err(exception) => throw(m, exception),
        }
    }
}
