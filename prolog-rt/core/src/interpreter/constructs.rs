//! The control built-ins that only arrange calls and cuts.
//!
//! Every function here is a [`Handler`](super::points::Handler) under the block contract. Its
//! goals are qualified unless they are meant for `user`.

use super::{alternative, continuation};
use crate::interface::new_goal;
use crate::machine::{Fallible, MAX_PREDICATE_ARITY, Machine, Next, Point};
use crate::term::{Cell, known};

pub(crate) static SUCCEED: Point = alternative!(succeed);
pub(super) static CUT_AND_FAIL: Point = continuation!(CUT_AND_FAIL, cut_and_fail);
static CUT_AND_SUCCEED: Point = continuation!(CUT_AND_SUCCEED, cut_and_succeed);
static CHECK_EACH: Point = continuation!(CHECK_EACH, check_each);
static COUNTEREXAMPLE: Point = alternative!(cut_and_fail);
static NEXT_ITEM: Point = alternative!(unify_each);

/// The else branch of `*->` in bytecode. Its slot is bound once the condition has had an answer.
pub(crate) static SOFT_BRANCH: Point = alternative!(soft_branch);

fn soft_branch(m: &mut Machine, [found]: [Cell; 1]) -> Fallible<Next> {
    Ok(m.proceed_if(found.deref().is_var()))
}

fn succeed(m: &mut Machine, []: [Cell; 0]) -> Fallible<Next> {
    Ok(m.proceed())
}

pub(crate) unsafe fn cut_and_fail(m: &mut Machine, [level]: [Cell; 1]) -> Fallible<Next> {
    // SAFETY: the block contract.
    unsafe { m.cut(level) }?;
    Ok(m.fail())
}

unsafe fn cut_and_succeed(m: &mut Machine, [level]: [Cell; 1]) -> Fallible<Next> {
    // SAFETY: the block contract.
    unsafe { m.cut(level) }?;
    Ok(m.proceed())
}

/// `'$cut'/1`.
pub(crate) unsafe fn cut_to(m: &mut Machine, [level]: [Cell; 1]) -> Fallible<Next> {
    if !level.is_small() {
        return Err(m.expected("integer", level));
    }
    m.levels_are_suspect = true;
    // SAFETY: the block contract.
    unsafe { cut_and_succeed(m, [level]) }
}

/// A control construct that is called as a predicate, with `N` arguments.
pub(crate) unsafe fn construct<const N: usize>(
    m: &mut Machine,
    arguments: [Cell; N],
) -> Fallible<Next> {
    let callee = m.callee();
    let goal = new_goal(m, callee.functor.name(), &arguments);
    // SAFETY: the block contract.
    unsafe { m.call_goal(callee.module, goal) }
}

/// `once/1`.
pub(crate) unsafe fn once(m: &mut Machine, [goal]: [Cell; 1]) -> Fallible<Next> {
    // SAFETY: the block contract.
    unsafe {
        m.push_continuation(&CUT_AND_SUCCEED, [m.level()]);
        m.call_argument(goal)
    }
}

/// `ignore/1`.
pub(crate) unsafe fn ignore(m: &mut Machine, [goal]: [Cell; 1]) -> Fallible<Next> {
    // SAFETY: the block contract.
    unsafe { attempt(m, goal, &CUT_AND_SUCCEED, m.level()) }
}

/// `not/1`.
pub(crate) unsafe fn not(m: &mut Machine, [goal]: [Cell; 1]) -> Fallible<Next> {
    // SAFETY: the block contract.
    unsafe { attempt(m, goal, &CUT_AND_FAIL, m.level().of_condition()) }
}

/// Calls a goal, and succeeds if it fails. If not, `after` is given `level`, the present one.
pub(crate) unsafe fn attempt(
    m: &mut Machine,
    goal: Cell,
    after: &'static Point,
    level: Cell,
) -> Fallible<Next> {
    // SAFETY: the block contract.
    unsafe {
        m.push_choice(&SUCCEED, []);
        m.push_continuation(after, [level]);
        m.call_argument(goal)
    }
}

/// `forall/2`.
pub(crate) unsafe fn forall(m: &mut Machine, [generator, test]: [Cell; 2]) -> Fallible<Next> {
    let level = m.level().of_condition();
    // SAFETY: the block contract.
    unsafe {
        m.push_choice(&SUCCEED, []);
        m.push_continuation(&CHECK_EACH, [test, level]);
        m.call_argument(generator)
    }
}

unsafe fn check_each(m: &mut Machine, [test, outer]: [Cell; 2]) -> Fallible<Next> {
    let level = m.level().of_condition();
    // SAFETY: the block contract.
    unsafe {
        m.push_choice(&COUNTEREXAMPLE, [outer]);
        m.push_continuation(&CUT_AND_FAIL, [level]);
        m.call_argument(test)
    }
}

/// `apply/2`.
pub(crate) unsafe fn apply(m: &mut Machine, [closure, extra]: [Cell; 2]) -> Fallible<Next> {
    let mut arguments = m.expect_list(extra)?;
    if arguments.len() >= MAX_PREDICATE_ARITY {
        return Err(m.representation_error("max_procedure_arity"));
    }
    arguments.insert(0, closure);
    let goal = m.new_compound(known::CALL, &arguments);
    // SAFETY: the block contract.
    unsafe { m.call_argument(goal) }
}

/// Unifies a term with each item of a proper list in turn.
pub(super) unsafe fn unify_each(m: &mut Machine, [term, items]: [Cell; 2]) -> Fallible<Next> {
    let Some((item, rest)) = items.deref().as_cons() else {
        return Ok(m.fail());
    };
    if rest.deref() != Cell::NIL {
        // SAFETY: the block contract.
        unsafe { m.push_choice(&NEXT_ITEM, [term, rest]) };
    }
    let unified = m.unify(term, item);
    Ok(m.proceed_if(unified))
}

impl Machine {
    /// Calls a goal that a built-in was given. Errors in it are not the built-in's own.
    ///
    /// # Safety
    /// The block contract.
    #[inline(always)]
    pub(crate) unsafe fn call_argument(&mut self, goal: Cell) -> Fallible<Next> {
        // SAFETY: the caller's promise.
        unsafe {
            let result = self.call_goal(known::USER, goal);
            Ok(self.or_throw(result))
        }
    }
}
