//! Native functions: their entry, their loop and their results.
//!
//! ```text
//! app([], L, L).                          fn app(m, mut a: Cell, l: Cell) -> Option<Cell> {
//! app([H|T], L, [H|R]) :- app(T, L, R).       loop {
//!                                                 if a.is_list() {
//!                                                     let pair = m.cons(a.head(), UNSET);
//!                                                     hole.fill(pair);
//!                                                     (a, hole) = (a.tail(), pair.tail_hole());
//!                                                     continue;
//!                                                 } ...
//! ```

use std::collections::BTreeSet;

use prolog_rt::__translator::{Effects, Instruction};

use super::build::Gap;
use super::state::{Slot, State, Value};
use super::{Activation, Expr, Function, Local, Lowering, Stmt, Unit};
use crate::common::kind::Kind;
use crate::common::term::Term;
use crate::middle::analyse::VersionId;

/// Words that a function may allocate after a recursive call returns, without a poll.
const UNPOLLED_WORDS: usize = 24;

/// The effects of an instruction that matter to the callers of its function.
const NOTED: Effects = Effects::of(&[Effects::ALLOCATES, Effects::THROWS, Effects::BAILS_OUT]);

/// What a native function may do, itself or through its callees.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Summary {
    /// Which of [`NOTED`] its code has, and whether it binds a variable that its caller can see.
    pub effects: Effects,
    pub succeeds: bool,
    /// Whether it calls itself as a loop, and whether it recurses in any other way.
    pub loops: bool,
    pub recurses: bool,
    /// The outputs that its loop builds in place.
    pub holes: BTreeSet<usize>,
}

impl Summary {
    pub(super) fn may(&self, effects: Effects) -> bool {
        self.effects.intersects(effects)
    }

    /// Takes on the effects of an instruction.
    pub(super) fn note(&mut self, expression: &Expr) {
        if let Expr::Instruction(instruction, _) = expression {
            self.effects |= instruction.effects() & NOTED;
        }
        expression.operands().iter().for_each(|operand| self.note(operand));
    }

    /// What either may do.
    #[must_use]
    pub fn join(&self, other: &Summary) -> Summary {
        Summary {
            effects: self.effects | other.effects,
            succeeds: self.succeeds | other.succeeds,
            loops: self.loops | other.loops,
            recurses: self.recurses | other.recurses,
            holes: &self.holes | &other.holes,
        }
    }
}

/// A result of the function that is being lowered.
#[derive(Clone)]
pub(super) struct Output {
    pub term: Term,
    kind: Kind,
    /// If it is built in place: where it starts, and where its next part goes.
    holes: Option<(Local, Local)>,
}

/// Lowers a native version, given what is known so far of its summary and its callees'.
pub fn lower_native(unit: &mut Unit, id: VersionId) -> (Function, Summary) {
    let known = unit.summaries.get(&id).cloned().unwrap_or_default();
    let mut lowering = Lowering::new(unit, id, true);
    let code = lowering.body(|this| this.native_entry(&known));
    let summary = lowering.summary.clone();
    (lowering.finish(code), summary)
}

impl Lowering<'_, '_> {
    fn native_entry(&mut self, known: &Summary) {
        let version = self.version_of(self.version);
        let mut state = State::new();
        let mut arguments = Vec::new();
        for (position, &kind) in version.entry.iter().enumerate() {
            arguments.push(if version.is_output(position) {
                let term = state.add(Slot::Fresh);
                let holes =
                    known.holes.contains(&self.outputs.len()).then(|| self.start_in_place());
                self.outputs.push(Output {
                    term: term.clone(),
                    kind: version.exit_kind(position),
                    holes,
                });
                term
            } else {
                let local = self.parameter_local(position);
                self.function.parameters.push((local, kind));
                state.hold(Value::passed(Expr::Local(local), kind))
            });
        }
        let label = self.label("again");
        self.repeat =
            Some((label, self.function.parameters.iter().map(|(local, _)| *local).collect()));
        let code = self.body(|this| {
            let repeats = known.loops || known.recurses;
            let polls_heap = repeats && known.may(Effects::ALLOCATES | Effects::BINDS);
            // A poll of the heap also sees that the fuel has run out.
            let polls_fuel = this.unit.is_metered && repeats && !polls_heap;
            if this.unit.is_metered && !polls_fuel {
                this.run(Instruction::Tick, []);
            }
            let polls = [
                (polls_fuel, Instruction::RunsOut),
                (known.recurses, Instruction::StackIsLow),
                (polls_heap, Instruction::MustPause),
            ];
            let polls =
                polls.into_iter().filter(|(needed, _)| *needed).map(|(_, test)| Expr::of(test, []));
            if let Some(must_stop) = polls.reduce(|one, other| one.infix("||", other)) {
                let bailout =
                    this.body(|this| this.bail_out_before(&state, this.version, 0, &arguments));
                this.emit(Stmt::when(must_stop, bailout));
            }
            this.select(state, this.version, &arguments);
        });
        self.emit(Stmt::Loop(label, code));
    }

    /// A local named after the variable that some clause has for an argument.
    pub(super) fn parameter_local(&mut self, position: usize) -> Local {
        let names = self
            .clauses_of(self.version)
            .iter()
            .filter_map(|clause| clause.names[clause.head[position].as_var()?.index()].clone());
        let name = names.into_iter().find(|name| !name.starts_with('_'));
        self.local(name.or_else(|| Some(format!("arg{}", position + 1).into())))
    }

    fn start_in_place(&mut self) -> (Local, Local) {
        let [root, start, hole] =
            ["root", "start", "hole"].map(|name| self.local(Some(name.into())));
        self.emit(Stmt::Let(root, Expr::Unset));
        self.emit(Stmt::Let(start, Expr::of(Instruction::HoleAt, [Expr::Address(root)])));
        self.emit(Stmt::Let(hole, Expr::Local(start)));
        (start, hole)
    }

    /// Takes on what a callee may do, and returns that.
    pub(super) fn inherit_summary(&mut self, callee: VersionId) -> Summary {
        let theirs = self.unit.summaries.get(&callee).cloned().unwrap_or_default();
        let recurses = self.is_in_own_cycle(callee);
        self.summary = self.summary.join(&Summary {
            succeeds: false,
            loops: false,
            recurses,
            holes: BTreeSet::new(),
            ..theirs.clone()
        });
        theirs
    }

    pub(super) fn is_in_own_cycle(&self, callee: VersionId) -> bool {
        let cycle = self.unit.cycles[self.version.0];
        cycle.is_some() && cycle == self.unit.cycles[callee.0]
    }

    /// Polls if the rest of the clause builds so much that returning from deep recursion could
    /// use up the heap's slack.
    pub(super) fn poll_after_recursion(
        &mut self,
        state: &State,
        activation: Activation,
        index: usize,
        callee: VersionId,
    ) {
        let rest = &self.clauses_of(activation.version)[activation.clause].goals[index + 1..];
        let unbuilt = state
            .slots
            .iter()
            .filter_map(|slot| if let Slot::Lazy(term) = slot { Some(term) } else { None });
        let terms = rest.iter().flat_map(|goal| &goal.arguments).chain(unbuilt);
        let words: usize = terms.filter(|term| term.as_var().is_none()).map(Term::size).sum();
        if self.is_native && self.is_in_own_cycle(callee) && words > UNPOLLED_WORDS {
            let bailout = self.body(|this| this.bail_out_at(state, activation, index + 1, &[]));
            self.emit(Stmt::when(Expr::of(Instruction::MustPause, []), bailout));
        }
    }

    /// Returns from a native function at the end of a clause.
    pub(super) fn give_outputs(&mut self, state: &mut State, activation: Activation) {
        let end = self.clauses_of(activation.version)[activation.clause].goals.len();
        // Otherwise the caller runs the woken goals.
        if state.is_pending() {
            self.wake(state, activation, end);
        }
        let (before, outputs) = (state.clone(), self.outputs.clone());
        let mut values = Vec::new();
        self.speculatively(
            |this| {
                values.extend(
                    outputs.iter().map(|output| this.passed(state, &output.term, output.kind)),
                )
            },
            |this| this.bail_out_at(&before, activation, end, &[]),
        );
        self.commit(state);
        for (value, output) in values.iter_mut().zip(&outputs) {
            if let Some((start, hole)) = output.holes {
                self.emit(Stmt::Do(Expr::Local(hole).call(Instruction::Fill, [value.clone()])));
                *value = Expr::Local(start).call(Instruction::Get, []);
            }
        }
        self.summary.succeeds = true;
        self.emit(Stmt::Return(Expr::Some(values)));
    }

    /// Whether a callee's results are this function's, as they are.
    pub(super) fn returns_same(&self, state: &State, callee: VersionId, results: &[Term]) -> bool {
        let callee = self.version_of(callee);
        let kinds = callee.outputs().map(|position| callee.exit_kind(position));
        let is_same = |(output, (result, kind)): (&Output, (&Term, Kind))| {
            let same_type = output.kind == kind || !output.kind.is_number() && !kind.is_number();
            let var = state.as_fresh(result);
            same_type
                && output.holes.is_none()
                && var.is_some()
                && var == state.as_fresh(&output.term)
        };
        self.is_native
            && self.outputs.len() == results.len()
            && self.outputs.iter().zip(results.iter().zip(kinds)).all(is_same)
    }

    /// Whether a last call of this very version can be a loop: each of its results is the
    /// function's own, or has one place inside it.
    pub(super) fn can_repeat(&mut self, state: &State, results: &[Term]) -> bool {
        let Some(results) =
            results.iter().map(|result| state.as_fresh(result)).collect::<Option<Vec<_>>>()
        else {
            return false;
        };
        let mut holes = BTreeSet::new();
        for (index, output) in self.outputs.iter().enumerate() {
            let mut inside = state.leaves(&output.term);
            inside.retain(|var| results.contains(var));
            if inside != [results[index]] {
                return false;
            }
            if state.as_fresh(&output.term).is_none() {
                holes.insert(index);
            }
        }
        if holes.iter().any(|&index| self.outputs[index].kind.is_number()) {
            return false;
        }
        self.summary.holes.extend(holes);
        self.summary.loops = true;
        true
    }

    pub(super) fn repeat_native(&mut self, state: &mut State, inputs: Vec<Expr>, results: &[Term]) {
        let (label, parameters) = self.repeat.clone().expect("a native function is a loop");
        let mut assignments: Vec<(Local, Expr)> = parameters.into_iter().zip(inputs).collect();
        for (output, result) in self.outputs.clone().iter().zip(results) {
            // The first trial run has no holes yet.
            let (Some((_, hole)), Some(var), None) =
                (output.holes, state.as_fresh(result), state.as_fresh(&output.term))
            else {
                continue;
            };
            let mut gap = Gap { var, hole: None };
            let part = self.cell_with_gap(state, &output.term, Some(&mut gap));
            self.emit(Stmt::Do(Expr::Local(hole).call(Instruction::Fill, [part])));
            assignments.extend(gap.hole.map(|next| (hole, next)));
        }
        self.code.extend([Stmt::Assign(assignments), Stmt::Continue(label)]);
        state.is_dead = true;
    }

    /// Bails out after a last call has, without a record: a loop must not pile them up.
    pub(super) fn bail_out_in_tail_call(&mut self, state: &State, results: &[Term]) {
        let mut state = state.clone();
        if self.is_native {
            for (index, result) in results.iter().enumerate() {
                let cell = self.keep(Expr::of(Instruction::PendingOutput, [Expr::Index(index)]));
                let var = state.as_fresh(result).expect("the caller has checked");
                state.set(var, Slot::Held(Value::cell(cell, Kind::Loose)));
            }
            let terms: Vec<Term> = self.outputs.iter().map(|output| output.term.clone()).collect();
            let cells = self.cells(&mut state, &terms);
            self.run(Instruction::SetPendingOutputs, [Expr::Slice(cells)]);
        }
        self.finish_bailout(&state);
    }

    /// Puts the outputs of a bail-out into the terms that the loop has built so far.
    pub(super) fn hand_over_holes(&mut self) {
        for (index, output) in self.outputs.clone().into_iter().enumerate() {
            if let Some((start, hole)) = output.holes {
                self.run(
                    Instruction::FillWithPendingOutput,
                    [Expr::Index(index), Expr::Local(start), Expr::Local(hole)],
                );
            }
        }
    }
}
