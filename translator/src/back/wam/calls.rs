//! Lowering a call of a predicate.

use prolog_rt::__translator::{Effects, Instruction};

use super::state::{Slot, State, Value};
use super::{Activation, Expr, Lowering, Stmt};
use crate::common::term::Term;
use crate::front::normalise::PredicateId;
use crate::middle::analyse::{Scheme, VersionId};

/// A goal that calls a predicate.
#[derive(Clone, Copy)]
pub(super) struct CallSite<'g> {
    pub activation: Activation,
    /// Its position among the goals of the clause.
    pub index: usize,
    pub predicate: PredicateId,
    /// The version that it calls, if it calls compiled code.
    pub callee: Option<VersionId>,
    pub arguments: &'g [Term],
}

impl Lowering<'_, '_> {
    /// Lowers goal `index` of a clause. The state is dead if that has also ended the function.
    pub(super) fn call(
        &mut self,
        state: &mut State,
        activation: Activation,
        index: usize,
        predicate: PredicateId,
        arguments: &[Term],
    ) {
        let facts = &self.version_of(activation.version).clauses[activation.clause];
        let callee = facts.goals[index].callee;
        let site = CallSite { activation, index, predicate, callee, arguments };
        let is_last = self.is_last_goal(activation, index);
        let callee_is_native = callee.is_some_and(|callee| self.version_of(callee).is_native());
        let is_tail = is_last && !(callee_is_native && state.is_pending());
        match callee {
            Some(callee)
                if is_tail
                    && callee_is_native == self.is_native
                    && self.plan.program[predicate].is_construct() =>
            {
                self.wake(state, activation, index);
                self.continue_in(state, callee, arguments);
            }
            Some(callee) if callee_is_native => self.call_native(state, site, callee, is_tail),
            _ => self.call_blocks(state, site),
        }
    }

    /// Goals that cannot be reached count too: recursion that never returns to them must run out
    /// of stack, as it does in the source, and not become a loop without end.
    pub(super) fn is_last_goal(&self, activation: Activation, index: usize) -> bool {
        index + 1 == self.clauses_of(activation.version)[activation.clause].goals.len()
    }

    /// Lowers a control construct at the end of a clause in place of its call.
    fn continue_in(&mut self, state: &mut State, construct: VersionId, arguments: &[Term]) {
        let mut arguments = arguments.to_vec();
        if !self.is_native {
            self.leave_choice(state);
            self.hold_outside_frame(state, &mut arguments);
        } else if self.is_mutable() {
            // If each branch built its own, one would not see what `nb_setarg/3` did in another.
            for argument in &arguments {
                if matches!(state.shape(argument), Some(Term::Compound(..))) {
                    self.cell(state, argument);
                }
            }
        }
        self.select(state.clone(), construct, &arguments);
        state.is_dead = true;
    }

    /// Builds every argument and drops the frame.
    fn hold_outside_frame(&mut self, state: &mut State, arguments: &mut [Term]) {
        let cells = self.cells(state, arguments);
        for (argument, cell) in arguments.iter_mut().zip(cells) {
            let kept =
                if cell.effects().contains(Effects::READS_FRAME) { self.keep(cell) } else { cell };
            match state.value_mut(argument) {
                Some(value) => value.cell = Some(kept),
                None => *argument = state.hold(Value::nonvar(kept, state.kind(argument))),
            }
        }
        if state.frame.take().is_some() {
            self.run(Instruction::PopFrame, []);
        }
    }

    fn call_native(&mut self, state: &mut State, site: CallSite, id: VersionId, is_tail: bool) {
        let CallSite { activation, index, arguments, .. } = site;
        let callee = self.version_of(id);
        let results: Vec<Term> =
            callee.outputs().map(|position| arguments[position].clone()).collect();
        let repeats =
            is_tail && id == self.version && self.is_native && self.can_repeat(state, &results);
        let goal = &self.clauses_of(activation.version)[activation.clause].goals[index];
        // A loop polls by itself, but by then it has called the definition that it had.
        if !repeats || goal.fallback.is_some() {
            self.wake(state, activation, index);
        }
        let (before, mut inputs) = (state.clone(), Vec::new());
        self.speculatively(
            |this| {
                inputs.extend(callee.inputs().map(|position| {
                    this.passed(state, &arguments[position], callee.entry[position])
                }))
            },
            |this| this.bail_out_at(&before, activation, index, &[]),
        );
        if repeats {
            return self.repeat_native(state, inputs, &results);
        }
        let summary = self.inherit_summary(id);
        if summary.may(Effects::BINDS) {
            self.prepare_to_bind(state);
            state.forget_arguments();
        } else if summary.may(Effects::ALLOCATES)
            && callee.call_pattern.scheme == Scheme::FirstAnswer
        {
            self.take_mark(state);
        }
        let only_raises = summary.may(Effects::THROWS) && !summary.may(Effects::BAILS_OUT);
        let site = only_raises.then(|| self.site(state, activation, index));
        if only_raises {
            self.unit.linker.note_call(id, site.filter(|_| self.is_native));
        }
        let call = Expr::Native(id, inputs);
        if is_tail && self.returns_same(state, id, &results) {
            state.is_dead = true;
            self.summary.succeeds |= summary.succeeds;
            return self.emit(Stmt::Return(call));
        }
        let otherwise = if summary.may(Effects::BAILS_OUT) {
            let bailout = self.body(|this| {
                if is_tail && results.iter().all(|result| state.as_fresh(result).is_some()) {
                    this.bail_out_in_tail_call(state, &results);
                } else {
                    this.bail_out_at(state, activation, index + 1, &results);
                }
            });
            [vec![Stmt::when(Expr::of(Instruction::IsUnwinding, []), bailout)], self.failure(state)]
                .concat()
        } else if let Some(site) = site {
            let rethrow = Stmt::Return(Expr::of(Instruction::Rethrow, [Expr::Link(site as usize)]));
            let raising = if self.is_native { self.unwinding() } else { vec![rethrow] };
            self.failure_or_raising(state, raising)
        } else {
            self.failure(state)
        };
        if !summary.succeeds {
            state.is_dead = true;
            return self.code.extend([Stmt::Do(call)].into_iter().chain(otherwise));
        }
        let locals: Vec<_> = results.iter().map(|_| self.local(None)).collect();
        self.emit(Stmt::LetElse(locals.clone(), call, otherwise));
        let outer = self.bail.take();
        for ((result, local), position) in results.iter().zip(locals).zip(callee.outputs()) {
            let value = Value::passed(Expr::Local(local), callee.exit_kind(position));
            match state.as_fresh(result) {
                Some(var) => state.set(var, Slot::Held(value)),
                None => {
                    let value = state.hold(value);
                    self.unify(state, result, &value);
                }
            }
        }
        self.bail = outer;
        self.poll_after_recursion(state, activation, index, id);
    }
}
