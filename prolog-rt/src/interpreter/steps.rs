//! Running one clause.

use std::cmp::Ordering;

use super::body::{Action, Body, FAIL, Rest};
use super::clauses::Others;
use super::template::{Instance, Word};
use crate::database::{Clause, Predicate, Target};
use crate::machine::{Fallible, Machine, Mark, Outcome};
use crate::term::{Cell, known};

/// How a clause was left.
#[derive(Clone, Copy)]
pub(super) enum Exit {
    Proceed,
    Fail,
    /// The arguments are in the registers.
    Call(Predicate),
}

impl Machine {
    /// Unifies the head with the registers and runs the body as far as its steps go.
    ///
    /// `others` is settled unless the clause fails first.
    ///
    /// # Safety
    /// The block contract. `instance` is a fresh one of the clause's template.
    #[inline(always)]
    pub(super) unsafe fn run_clause(
        &mut self,
        clause: &Clause,
        instance: Instance,
        arity: usize,
        others: &mut Others,
    ) -> Fallible<Exit> {
        for index in 0..arity {
            // SAFETY: no predicate with clauses has more arguments than there are registers.
            let argument = unsafe { *self.a.get_unchecked(index) };
            if !instance.unify(self, instance.word(index), argument) {
                return Ok(Exit::Fail);
            }
        }
        // SAFETY: the caller's promise. A step that can erase the clause finds it held.
        unsafe {
            let Some(body) = &clause.body else {
                others.keep(self, arity);
                return Ok(Exit::Proceed);
            };
            let _held = body.has_effects.then(|| clause.hold());
            self.run_steps(clause, body, instance, arity, others)
        }
    }

    #[inline(always)]
    unsafe fn run_steps(
        &mut self,
        clause: &Clause,
        body: &Body,
        instance: Instance,
        arity: usize,
        others: &mut Others,
    ) -> Fallible<Exit> {
        let barrier = self.level();
        let mut attempt: Option<Mark> = None;
        let mut position = 0;
        // SAFETY: jumps stay within the steps, and each path ends in one that leaves. The only
        // choice point newer than the barrier is the clause's own. An attempt sets no variable.
        unsafe {
            let rest = loop {
                if position == 0 && self.has_woken() {
                    break Rest::WHOLE_BODY;
                }
                let step = body.steps.get_unchecked(position);
                position += 1;
                let succeeded = match &step.action {
                    Action::Neck => {
                        others.keep(self, arity);
                        continue;
                    }
                    Action::Cut => {
                        others.discard();
                        self.set_choice(Machine::choice_at(barrier));
                        continue;
                    }
                    Action::Call { goal, predicate } => {
                        instance.load_arguments(self, *goal, predicate.arity());
                        self.push_rest(clause, body, instance, step.after, barrier);
                        return Ok(Exit::Call(*predicate));
                    }
                    Action::Leave => break step.after,
                    Action::Jump(target) => {
                        position = *target as usize;
                        continue;
                    }
                    Action::Attempt(variables) => {
                        variables.iter().for_each(|&variable| _ = instance.build(self, variable));
                        attempt = Some(self.mark());
                        continue;
                    }
                    Action::Commit => {
                        attempt.take().into_iter().for_each(|mark| self.commit(mark));
                        continue;
                    }
                    Action::Undo => {
                        attempt.take().into_iter().for_each(|mark| self.undo(mark));
                        continue;
                    }
                    Action::Fail => false,
                    Action::Unify(pattern, other) => self.unify_words(instance, *pattern, *other),
                    Action::Level(level) => instance.unify(self, *level, barrier),
                    Action::Test(test, term) => test(instance.build(self, *term).deref()),
                    Action::Identical(left, right, wanted) => {
                        let left = instance.build(self, *left);
                        let right = instance.build(self, *right);
                        self.identical(left, right) == *wanted
                    }
                    Action::Evaluate { result, source, expression } => {
                        let value = match expression.evaluate(self, instance) {
                            Some(value) => value,
                            None => self.evaluate_word(instance, *source)?,
                        };
                        instance.unify(self, *result, value)
                    }
                    Action::Compare { goal, accepts, sides, predicate } => {
                        match sides[0].compare(&sides[1], instance) {
                            Some(order) => is_accepted(order, *accepts),
                            None => self.compare_words(instance, *goal, *accepts, *predicate)?,
                        }
                    }
                    Action::Builtin { goal, predicate, before } => {
                        let Target::Semidet(function) = predicate.target.get() else {
                            break *before;
                        };
                        instance.load_arguments(self, *goal, predicate.arity());
                        self.tick();
                        function(self).map_err(|error| self.raised_in(*predicate, error))?
                    }
                };
                if !succeeded {
                    if step.otherwise == FAIL {
                        return Ok(Exit::Fail);
                    }
                    position = step.otherwise as usize;
                } else if self.has_woken() {
                    break step.after;
                }
            };
            if let Some(mark) = attempt {
                self.undo(mark);
            }
            others.keep(self, arity);
            self.push_rest(clause, body, instance, rest, barrier);
        }
        Ok(Exit::Proceed)
    }

    /// Makes the goals in `rest` the continuation.
    #[inline(always)]
    unsafe fn push_rest(
        &mut self,
        clause: &Clause,
        body: &Body,
        instance: Instance,
        rest: Rest,
        barrier: Cell,
    ) {
        let Some(&(first, mut rest)) = body.rests.get(rest.0 as usize) else { return };
        let mut goals = instance.build(self, first);
        while let Some(&(next, after)) = body.rests.get(rest.0 as usize) {
            let next = instance.build(self, next);
            (goals, rest) = (self.new_compound(known::COMMA, &[goals, next]), after);
        }
        // SAFETY: the block contract.
        unsafe { self.push_goal(goals, barrier, clause.owner.module) };
    }

    #[inline(always)]
    fn unify_words(&mut self, instance: Instance, pattern: Word, other: Word) -> bool {
        // A new variable takes the other side as its value, unless that side contains it.
        if other.is_variable() && instance.value(other) == Cell::UNSET {
            let term = instance.build(self, pattern);
            return instance.unify(self, other, term);
        }
        let term = instance.build(self, other);
        instance.unify(self, pattern, term)
    }

    #[inline(never)]
    fn evaluate_word(&mut self, instance: Instance, expression: Word) -> Fallible<Cell> {
        let expression = instance.build(self, expression);
        self.eval(expression).map_err(|error| self.raised_by(error, "is", 2))
    }

    #[inline(never)]
    fn compare_words(
        &mut self,
        instance: Instance,
        goal: Word,
        accepts: u8,
        predicate: Predicate,
    ) -> Outcome {
        let goal = instance.build(self, goal);
        let order = self.eval_compare(goal.arguments()[0], goal.arguments()[1]);
        Ok(match order.map_err(|error| self.raised_in(predicate, error))? {
            Some(order) => is_accepted(order, accepts),
            // Not-a-number differs from everything.
            None => is_accepted(Ordering::Less, accepts) && is_accepted(Ordering::Greater, accepts),
        })
    }
}

#[inline(always)]
fn is_accepted(order: Ordering, accepts: u8) -> bool {
    accepts >> (order as i8 + 1) & 1 == 1
}
