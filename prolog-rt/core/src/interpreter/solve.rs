//! The solver, which runs a body that is a term on the heap.
//!
//! Its frames and choice points hold a goal, the level that a cut in it goes back to, and a module.

use super::clauses::call_clauses;
use super::constructs::{CUT_AND_FAIL, SUCCEED};
use super::{alternative, continuation};
use crate::database::conversion::{
    AND, BAR, CUT, IF_THEN, LEVEL, NOT, OR, QUALIFIED, SOFT_IF_THEN, TRUE, UNIFY, is_construct,
};
use crate::database::{Predicate, Target};
use crate::dialect::Dialect;
use crate::interface::Effect;
use crate::machine::{Fallible, MAX_PREDICATE_ARITY, Machine, Next, Point};
use crate::term::{Atom, Cell, Functor, known};

const IS: Functor = Functor::new(known::IS, 2);

pub(super) static GOALS: Point = continuation!(GOALS, solve_slots);
pub(super) static THEN: Point = continuation!(THEN, then);
pub(super) static SOFT_THEN: Point = continuation!(SOFT_THEN, soft_then);
static ELSE: Point = alternative!(solve_slots);
pub(super) static SOFT_ELSE: Point = alternative!(soft_else);

#[inline(always)]
unsafe fn solve_slots(m: &mut Machine, [goal, barrier, module]: [Cell; 3]) -> Fallible<Next> {
    // SAFETY: the block contract.
    unsafe { m.solve(goal, barrier, module.as_atom().unwrap_or(known::USER)) }
}

unsafe fn then(m: &mut Machine, [goal, barrier, module, level]: [Cell; 4]) -> Fallible<Next> {
    // SAFETY: the block contract.
    unsafe {
        m.cut(level)?;
        solve_slots(m, [goal, barrier, module])
    }
}

/// `found` is a variable that the else branch shares. It is bound for good by the first answer.
unsafe fn soft_then(m: &mut Machine, [goal, barrier, module, found]: [Cell; 4]) -> Fallible<Next> {
    // SAFETY: the block contract.
    unsafe {
        m.commit_softly(&SOFT_ELSE, 3, found);
        solve_slots(m, [goal, barrier, module])
    }
}

unsafe fn soft_else(m: &mut Machine, [goal, barrier, module, found]: [Cell; 4]) -> Fallible<Next> {
    if !found.deref().is_var() {
        return Ok(m.fail());
    }
    // SAFETY: the block contract.
    unsafe { solve_slots(m, [goal, barrier, module]) }
}

impl Machine {
    /// `call/1`.
    ///
    /// # Safety
    /// The block contract.
    #[inline]
    pub(crate) unsafe fn call_goal(&mut self, module: Atom, goal: Cell) -> Fallible<Next> {
        let (module, goal, functor) = self.callable_in(module, goal)?;
        // One call of a predicate that has been called before needs nothing of the solver.
        if !known::includes(functor.name())
            && !self.must_pause()
            && let Some(callee) = self.engine.shared.database.find(module, functor)
        {
            match callee.target.get() {
                Target::Compiled(entry) => {
                    self.load_arguments(goal);
                    return Ok(Next::to(entry));
                }
                Target::Clauses(definition) => {
                    self.load_arguments(goal);
                    // SAFETY: the caller's promise, and the arguments are in the registers.
                    return Ok(unsafe { call_clauses(self, callee, definition) });
                }
                _ => {}
            }
        }
        let goal = self.convert_body(goal)?;
        // SAFETY: the caller's promise.
        unsafe { self.solve(goal, self.level().of_condition(), module) }
    }

    /// Disables the else branch of `*->`, whose choice point has the variable `found` in a `slot`.
    ///
    /// # Safety
    /// A choice point with this `alternative` has that slot.
    pub(crate) unsafe fn commit_softly(&mut self, alternative: &Point, slot: usize, found: Cell) {
        // SAFETY: the caller's promise. A plain variable is a word of the heap.
        unsafe {
            if std::ptr::eq((*self.choice).alternative, alternative) && self.saved(slot) == found {
                self.pop_choice();
            } else if found.deref().is_plain_var() {
                self.assign_permanently(found.deref().address(), Cell::NIL);
            }
        }
    }

    /// Makes a converted body the continuation.
    ///
    /// # Safety
    /// `continuation` describes the current frame.
    #[inline(always)]
    pub(super) unsafe fn push_goal(&mut self, goal: Cell, barrier: Cell, module: Atom) {
        // SAFETY: the caller's promise.
        unsafe { self.push_continuation(&GOALS, [goal, barrier, Cell::atom(module)]) }
    }

    /// Runs a converted body up to its first real call.
    unsafe fn solve(
        &mut self,
        mut goal: Cell,
        mut barrier: Cell,
        mut module: Atom,
    ) -> Fallible<Next> {
        // SAFETY: the block contract. Cells are held only across built-ins and clean-up handlers,
        // which leave them in place.
        unsafe {
            while !self.must_pause() {
                goal = goal.deref();
                let mut rest = None;
                if goal.has_functor(AND) {
                    (goal, rest) = (goal.arg(0).deref(), Some(goal.arg(1)));
                }
                let Some(functor) = goal.callable_functor() else {
                    return Err(self.not_callable(goal));
                };
                // Each plain goal counts, since `setarg/3` can make a loop of a converted body.
                let succeeded = match known::includes(functor.name()).then_some(functor) {
                    Some(IS) => {
                        self.tick();
                        let value = (self.support().evaluator().value)(self, goal.arg(1));
                        let value = value.map_err(|error| self.raised_by(error, "is", 2))?;
                        match value.is_small() {
                            true => self.unify_constant(goal.arg(0), value),
                            false => self.unify(goal.arg(0), value),
                        }
                    }
                    Some(UNIFY) => self.ticked().unify(goal.arg(0), goal.arg(1)),
                    Some(TRUE) => {
                        self.tick();
                        true
                    }
                    Some(CUT) => self.ticked().cut(barrier).map(|()| true)?,
                    Some(LEVEL) => self.ticked().unify(goal.arg(0), barrier),
                    Some(_) if is_construct(functor) => {
                        rest.into_iter().for_each(|rest| self.push_goal(rest, barrier, module));
                        match self.enter_construct(goal, functor, &mut barrier, &mut module)? {
                            Some(first) => goal = first,
                            None => return Ok(self.fail()),
                        }
                        continue;
                    }
                    _ => {
                        let callee = self.prepare_call(goal, functor, module)?;
                        let target = callee.target.get();
                        let Target::Semidet(function) = target else {
                            rest.into_iter().for_each(|rest| self.push_goal(rest, barrier, module));
                            return Ok(match target {
                                Target::Clauses(definition) => {
                                    call_clauses(self, callee, definition)
                                }
                                _ => self.call_predicate(callee),
                            });
                        };
                        self.tick();
                        function(self).map_err(|error| self.raised_in(callee, error))?
                    }
                };
                match rest {
                    Some(rest) if succeeded => goal = rest,
                    _ => return Ok(self.proceed_if(succeeded)),
                }
            }
            self.push_goal(goal, barrier, module);
        }
        Ok(self.proceed())
    }

    #[inline(always)]
    fn ticked(&mut self) -> &mut Machine {
        self.tick();
        self
    }

    /// Puts the arguments of a goal in the registers and finds its predicate.
    #[inline(always)]
    fn prepare_call(&mut self, goal: Cell, functor: Functor, module: Atom) -> Fallible<Predicate> {
        if functor.arity() > MAX_PREDICATE_ARITY {
            return Err(self.representation_error("max_procedure_arity"));
        }
        self.load_arguments(goal);
        self.called_predicate(module, functor)
    }

    /// Pushes what a construct needs. Gives the goal to run next, or none to fail.
    #[inline]
    unsafe fn enter_construct(
        &mut self,
        goal: Cell,
        functor: Functor,
        barrier: &mut Cell,
        module: &mut Atom,
    ) -> Fallible<Option<Cell>> {
        let (outer, context) = (*barrier, Cell::atom(*module));
        // SAFETY: the block contract. Each functor is tested before its arguments are read.
        unsafe {
            let (mut first, mut otherwise) = (goal, None);
            match functor {
                AND => return Ok(Some(goal)),
                QUALIFIED => {
                    self.tick();
                    let qualifier = goal.arg(0).deref().as_atom();
                    let qualifier = qualifier.ok_or_else(|| self.not_callable(goal))?;
                    *module = self.inner_module(*module, qualifier);
                    return Ok(Some(goal.arg(1)));
                }
                NOT => {
                    let level = self.level().of_condition();
                    let negated = match self.engine.thread.dialect {
                        Dialect::Swi => goal.arg(0),
                        Dialect::Iso => self.convert_body(goal.arg(0))?,
                    };
                    self.push_choice(&SUCCEED, []);
                    self.push_continuation(&CUT_AND_FAIL, [level]);
                    *barrier = self.level().of_condition();
                    return Ok(Some(negated));
                }
                OR | BAR => (first, otherwise) = (goal.arg(0).deref(), Some(goal.arg(1))),
                _ => {}
            }
            if first.has_functor(IF_THEN) {
                if let Some(holds) = self.test_in_line(first.arg(0).deref(), *module)? {
                    return Ok(if holds { Some(first.arg(1)) } else { otherwise });
                }
                let level = self.level().of_condition();
                if let Some(otherwise) = otherwise {
                    self.push_choice(&ELSE, [otherwise, outer, context]);
                }
                self.push_continuation(&THEN, [first.arg(1), outer, context, level]);
            } else if first.has_functor(SOFT_IF_THEN) {
                if let Some(otherwise) = otherwise {
                    let found = self.new_var();
                    self.push_choice(&SOFT_ELSE, [otherwise, outer, context, found]);
                    self.push_continuation(&SOFT_THEN, [first.arg(1), outer, context, found]);
                } else {
                    self.push_goal(first.arg(1), outer, *module);
                }
            } else {
                self.push_choice(&ELSE, [goal.arg(1), outer, context]);
                return Ok(Some(first));
            }
            *barrier = self.level().of_condition();
            Ok(Some(first.arg(0)))
        }
    }

    /// Decides a condition without a choice point, if it is one pure built-in that wakes nothing.
    #[inline(always)]
    fn test_in_line(&mut self, condition: Cell, module: Atom) -> Fallible<Option<bool>> {
        let Some(functor) = condition.callable_functor().filter(|&it| !is_construct(it)) else {
            return Ok(None);
        };
        let Some(callee) = self.engine.shared.database.find(module, functor) else {
            return Ok(None);
        };
        let (Target::Semidet(function), Some(Effect::Pure)) =
            (callee.target.get(), callee.builtin.map(|builtin| builtin.effect))
        else {
            return Ok(None);
        };
        self.load_arguments(condition);
        self.tick();
        let mark = self.mark();
        let holds = function(self).map_err(|error| self.raised_in(callee, error))?;
        if holds && !self.has_woken() {
            self.commit(mark);
            return Ok(Some(true));
        }
        // SAFETY: the mark was taken above, and nothing made since is kept.
        unsafe { self.undo(mark) };
        Ok((!holds).then_some(false))
    }
}
