//! Running one clause.

use std::cmp::Ordering;

use super::clauses::{LOCAL_VARIABLES, Others};
use crate::database::body::{Action, Body, FAIL, Rest};
use crate::database::{Clause, Predicate, Target};
use crate::machine::{Fallible, Machine, Mark, Outcome};
use crate::template::{Instance, Word};
use crate::term::{Cell, known};

/// How a clause was left.
#[derive(Clone, Copy)]
pub(super) enum Exit {
    Proceed,
    Fail,
    /// The arguments are in the registers.
    Call(Predicate),
    /// The clauses of this predicate are to run next, and the arguments are in the spare room.
    Enter(Predicate),
}

impl Machine {
    /// Unifies the head with the arguments and runs the body as far as its steps go.
    ///
    /// `others` is settled unless the clause fails first.
    ///
    /// # Safety
    /// The block contract. `instance` is a fresh one of the clause's template, and `spare` has
    /// room for [`LOCAL_VARIABLES`] cells.
    #[inline(always)]
    pub(super) unsafe fn run_clause(
        &mut self,
        clause: &Clause,
        instance: Instance,
        arity: usize,
        others: &mut Others,
        spare: *mut Cell,
    ) -> Fallible<Exit> {
        if !instance.unify_head(self, arity) {
            return Ok(Exit::Fail);
        }
        // SAFETY: the caller's promise.
        unsafe {
            let Some(body) = &clause.body else {
                others.keep(self, instance, arity);
                return Ok(Exit::Proceed);
            };
            let barrier = self.level();
            if let Some((goal, callee, after)) = body.first_call {
                others.keep(self, instance, arity);
                let exit = self.prepare_first_call(instance, goal, callee, spare);
                self.push_rest(clause, body, instance, after, barrier);
                return Ok(exit);
            }
            self.run_steps(clause, body, instance, arity, others, spare)
        }
    }

    #[inline(always)]
    unsafe fn prepare_first_call(
        &mut self,
        instance: Instance,
        goal: Word,
        callee: Predicate,
        spare: *mut Cell,
    ) -> Exit {
        let arity = callee.arity();
        match callee.target.get() {
            Target::Clauses(definition) if arity <= LOCAL_VARIABLES && !self.must_pause() => {
                // SAFETY: the arguments fit.
                let put =
                    |_: &mut Machine, index, argument| unsafe { spare.add(index).write(argument) };
                instance.build_arguments(self, goal, arity, put);
                Exit::Enter(definition)
            }
            _ => {
                instance.load_arguments(self, goal, arity);
                Exit::Call(callee)
            }
        }
    }

    #[inline(never)]
    unsafe fn run_steps(
        &mut self,
        clause: &Clause,
        body: &Body,
        instance: Instance,
        arity: usize,
        others: &mut Others,
        spare: *mut Cell,
    ) -> Fallible<Exit> {
        let barrier = self.level();
        let mut attempt: Option<Mark> = None;
        let mut next = body.steps.as_ptr();
        let mut rest = Rest::WHOLE_BODY;
        // SAFETY: jumps stay within the steps, and each path ends in one that leaves. The only
        // choice point newer than the barrier is the clause's own. An attempt sets no variable.
        // A step that can erase the clause finds it held.
        unsafe {
            let _held = body.has_effects.then(|| clause.hold());
            'steps: while !self.has_woken() {
                // This loop is left after each step that can bind a variable.
                rest = loop {
                    let step = &*next;
                    next = next.add(1);
                    let (succeeded, binds) = match &step.action {
                        Action::Neck => {
                            others.keep(self, instance, arity);
                            continue;
                        }
                        Action::Cut => {
                            others.discard();
                            self.set_choice(Machine::choice_at(barrier));
                            continue;
                        }
                        Action::Call { goal, predicate } => {
                            let exit = self.prepare_first_call(instance, *goal, *predicate, spare);
                            self.push_rest(clause, body, instance, step.after, barrier);
                            return Ok(exit);
                        }
                        Action::Leave => {
                            rest = step.after;
                            break 'steps;
                        }
                        Action::Jump(target) => {
                            next = body.steps.as_ptr().add(*target as usize);
                            continue;
                        }
                        Action::Attempt(variables) => {
                            variables
                                .iter()
                                .for_each(|&variable| _ = instance.build(self, variable));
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
                        Action::Fail => (false, false),
                        Action::Test(test, term) => {
                            (test(instance.build(self, *term).deref()), false)
                        }
                        Action::Identical(left, right, wanted) => {
                            let left = instance.build(self, *left);
                            let right = instance.build(self, *right);
                            (self.identical(left, right) == *wanted, false)
                        }
                        Action::Compare { goal, accepts, sides, predicate } => {
                            match sides[0].compare(&sides[1], instance) {
                                Some(order) => (is_accepted(order, *accepts), false),
                                None => (
                                    self.compare_words(instance, *goal, *accepts, *predicate)?,
                                    false,
                                ),
                            }
                        }
                        Action::Unify(pattern, other) => {
                            (self.unify_words(instance, *pattern, *other), true)
                        }
                        Action::Level(level) => {
                            (instance.unify(self, *level, body.cut_level(barrier)), true)
                        }
                        Action::Evaluate { result, source, expression } => {
                            let value = match expression.evaluate(self, instance) {
                                Some(value) => value,
                                None => self.evaluate_word(instance, *source)?,
                            };
                            (instance.unify(self, *result, value), true)
                        }
                        Action::Builtin { goal, predicate, before } => {
                            let Target::Semidet(function) = predicate.target.get() else {
                                rest = *before;
                                break 'steps;
                            };
                            instance.load_arguments(self, *goal, predicate.arity());
                            self.tick();
                            (
                                function(self)
                                    .map_err(|error| self.raised_in(*predicate, error))?,
                                true,
                            )
                        }
                    };
                    if !succeeded {
                        if step.otherwise == FAIL {
                            return Ok(Exit::Fail);
                        }
                        next = body.steps.as_ptr().add(step.otherwise as usize);
                    } else if binds {
                        break step.after;
                    }
                };
            }
            if let Some(mark) = attempt {
                self.undo(mark);
            }
            others.keep(self, instance, arity);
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
        if rest != Rest::NOTHING {
            // SAFETY: the block contract.
            unsafe { self.push_goals(clause, body, instance, rest, barrier) };
        }
    }

    #[inline(never)]
    unsafe fn push_goals(
        &mut self,
        clause: &Clause,
        body: &Body,
        instance: Instance,
        rest: Rest,
        barrier: Cell,
    ) {
        let (first, mut rest) = body.rests[rest.0 as usize];
        let build = |m: &mut Machine, goal| match m.engine.updates_for_good {
            true => m.build_with_fresh_literals(clause, instance, goal),
            false => instance.build(m, goal),
        };
        let mut goals = build(self, first);
        while let Some(&(next, after)) = body.rests.get(rest.0 as usize) {
            let next = build(self, next);
            (goals, rest) = (self.new_compound(known::COMMA, &[goals, next]), after);
        }
        // SAFETY: the block contract.
        unsafe { self.push_goal(goals, body.cut_level(barrier), clause.owner.module) };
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
        (self.support().evaluator().value)(self, expression)
            .map_err(|error| self.raised_by(error, "is", 2))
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
        let order =
            (self.support().evaluator().compare)(self, goal.arguments()[0], goal.arguments()[1]);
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
