//! Lowering a decision tree.

use std::rc::Rc;

use prolog_rt::__translator::Instruction;

use super::state::{Alternative, Later, Seen, Slot, State, Value};
use super::switch::number_case;
use super::{Activation, BlockId, Code, Expr, Label, Lowering, Stmt};
use crate::common::kind::Kind;
use crate::common::term::{Key, Term};
use crate::middle::analyse::VersionId;
use crate::middle::specialise::{Attempt, Check, Commit, Path, Switch, Tree, runs_in_line};

/// The weight up to which the start of a clause is worth repeating in several blocks.
const COPY_BUDGET: usize = 48;

/// A last clause up to this weight is compiled behind the one before it as well as in its own
/// block, so that a choice point is only pushed once that one has matched.
const LIGHT_CLAUSE: usize = 20;

/// A call whose clause is being selected.
pub(super) struct Call<'c> {
    pub version: VersionId,
    pub arguments: &'c [Term],
    /// Holds the newest choice point at the call.
    pub level: Term,
}

/// The later clauses of enclosing nodes, and the label to break to for them.
#[derive(Clone, Default)]
struct Outer {
    clauses: Vec<usize>,
    label: Option<Label>,
}

impl Lowering<'_, '_> {
    /// Selects a clause of a version and runs it. Control does not come back.
    pub(super) fn select(&mut self, mut state: State, version: VersionId, arguments: &[Term]) {
        let level = self.take_level(version, Instruction::Level);
        let level = state.hold(Value::nonvar(level, Kind::Ground));
        state.clean_levels.extend(level.as_var());
        let selection = &self.plan.selections[&version];
        let has_no_code = self.unit.oversized.contains(&version) && version == self.version;
        if has_no_code {
            return self.bail_out_before(&state, version, 0, arguments);
        }
        self.allow_for_wakeups(&state, version, arguments);
        self.tree(state, &Call { version, arguments, level }, &selection.tree, &Outer::default());
    }

    /// Hands a call to the interpreter if a clause that the tree skips could wake a goal.
    fn allow_for_wakeups(&mut self, state: &State, version: VersionId, arguments: &[Term]) {
        if !self.plan.program.uses_attributes {
            return;
        }
        let mut tests = Vec::new();
        let selection = &self.plan.selections[&version];
        let result = selection.skipped_result.and_then(|(position, depth)| {
            let held = state.value(&arguments[position]).filter(|it| it.number.is_none())?;
            Some((position, held.cell.clone()?, depth))
        });
        for (&position, &depth) in &selection.skipped_bindings {
            // Of a term that is yet to be built, the parts that are held.
            let held = state.leaves(&arguments[position]).into_iter().map(Term::Var);
            let values =
                held.filter_map(|leaf| state.value(&leaf).filter(|it| it.number.is_none()));
            for cell in values.filter_map(|value| value.cell.clone()) {
                tests.push(match result.clone().filter(|result| result.0 != position) {
                    Some((_, result, depth)) => {
                        Expr::of(Instruction::MayWakeBeside, [cell, Expr::Index(depth), result])
                    }
                    None => Expr::of(Instruction::MayHaveAttvar, [cell, Expr::Index(depth)]),
                });
            }
        }
        if let Some(test) = tests.into_iter().reduce(|one, other| one.infix("||", other)) {
            let interpret = self.body(|this| this.bail_out_before(state, version, 0, arguments));
            let then = vec![Stmt::when(test, interpret)];
            self.emit(Stmt::when(Expr::of(Instruction::HasAttvars, []), then));
        }
    }

    /// The level of a version's cuts, which a block reads with `reader`.
    pub(super) fn take_level(&mut self, version: VersionId, reader: Instruction) -> Expr {
        let predicate = &self.plan.program[self.plan.analysis[version].call_pattern.predicate];
        if self.is_native {
            return if predicate.has_conditions { Expr::OwnCondition } else { Expr::OwnLevel };
        }
        let level = self.keep(Expr::of(reader, []));
        match predicate.has_conditions {
            true => self.keep(level.call(Instruction::OfCondition, [])),
            false => level,
        }
    }

    fn tree(&mut self, mut state: State, call: &Call, tree: &Tree, outer: &Outer) {
        match tree {
            Tree::Fail => match outer.label {
                Some(label) => self.emit(Stmt::Break(label)),
                None => self.fail(&mut state),
            },
            Tree::Try(attempt) => self.attempt(state, call, attempt, outer),
            Tree::Switch(switch) => self.switch(state, call, switch, outer),
            Tree::Else { first, second, second_clauses } => {
                let label = self.label("next");
                let inner = Outer {
                    clauses: [&second_clauses[..], &outer.clauses].concat(),
                    label: Some(label),
                };
                let first = self.branch(&state, call, first, &inner, |_, _| {});
                self.emit(Stmt::Labelled(label, first));
                self.tree(state, call, second, outer);
            }
        }
    }

    fn branch(
        &mut self,
        state: &State,
        call: &Call,
        tree: &Tree,
        outer: &Outer,
        learn: impl FnOnce(&mut Self, &mut State),
    ) -> Code {
        let mut state = state.clone();
        self.body(|this| {
            learn(this, &mut state);
            this.tree(state, call, tree, outer);
        })
    }

    fn switch(&mut self, mut state: State, call: &Call, switch: &Switch, outer: &Outer) {
        let term =
            term_at(&state, call, &switch.path).expect("the switches above have opened the path");
        if let Some(key) = state.shape(&term).and_then(|shape| shape.key()) {
            let case = switch.cases.iter().find(|(own, _)| *own == key);
            return self.tree(state, call, case.map_or(&switch.default, |(_, tree)| tree), outer);
        }
        let number = state.value(&term).and_then(|value| value.number.clone());
        let cell = number.is_none().then(|| self.dereferenced(&mut state, &term));
        let can_have = |key| number.as_ref().is_none_or(|it| number_case(it.0, key).is_some());
        let mut cases = Vec::new();
        for (key, tree) in switch.cases.iter().filter(|(key, _)| can_have(key)) {
            let code = self.branch(&state, call, tree, outer, |this, state| match key {
                Key::Compound(functor, arity) => drop(this.open(state, &term, functor, *arity)),
                _ => state.see(&term, Seen::Shape(key.term(|_| unreachable!("it is atomic")))),
            });
            cases.push((key, code));
        }
        match (&cell, number) {
            (Some(cell), _) => self.switch_on_cell(cell, cases),
            (_, Some((kind, number))) => self.switch_on_number(kind, number, cases),
            (None, None) => unreachable!("a value is boxed or unboxed"),
        }
        if let Some(cell) = cell.filter(|_| !state.is_nonvar(&term)) {
            let unbound = match &switch.unbound {
                Some(tree) => self.branch(&state, call, tree, outer, |_, state| {
                    state.see(&term, Seen::Unbound(state.bindings))
                }),
                None => self.body(|this| {
                    this.bail_out_before(&state, call.version, switch.first_clause, call.arguments)
                }),
            };
            self.emit(Stmt::when(cell.call(Instruction::IsVar, []), unbound));
            state.see(&term, Seen::Nonvar);
        }
        self.tree(state, call, &switch.default, outer);
    }

    fn attempt(&mut self, mut state: State, call: &Call, attempt: &Attempt, outer: &Outer) {
        let later = [&attempt.rest[..], &outer.clauses].concat();
        let is_lazy = match (&attempt.commit, &later[..]) {
            (Commit::Late, [last]) => {
                self.start_weight(call.version, *last) <= LIGHT_CLAUSE
                    && !self.is_compact()
                    && self.may_not_match(&state, call, attempt)
            }
            (Commit::Late, _) => later.is_empty(),
            _ => true,
        };
        let is_copied = self.is_native
            || matches!(attempt.commit, Commit::Guard { .. })
            || self.may_copy(call.version, attempt.clause)
            || attempt.needs_otherwise;
        self.prepare_look_ahead(&mut state, call, &later, &attempt.untested);
        if !is_lazy || !is_copied {
            if !later.is_empty() {
                let next = BlockId::Retry(call.version, later);
                let saved = self.cells(&mut state, call.arguments);
                self.run(Instruction::PushChoice, [Expr::Point(next.clone()), Expr::Array(saved)]);
                state.alternative = Alternative::Kept(next);
                state.clean_levels = Vec::from_iter(call.level.as_var());
            }
            return self.copy_or_share(state, call, attempt.clause, is_copied);
        }
        if later.is_empty() {
            return self.clause(state, call, attempt.clause, &Commit::Cut);
        }
        // Dereferenced here, an argument serves the later clauses too.
        for (argument, pattern) in
            call.arguments.iter().zip(&self.clauses_of(call.version)[attempt.clause].head)
        {
            if pattern.key().is_some()
                && state.value(argument).is_some_and(|value| value.number.is_none())
            {
                self.dereferenced(&mut state, argument);
            }
        }
        let label = self.label("next");
        let later = Later {
            version: call.version,
            clauses: later,
            arguments: call.arguments.to_vec(),
            state: state.clone(),
        };
        let alternative = Alternative::Pending { later: Rc::new(later), label, mark: None };
        let first = State { alternative, ..state.clone() };
        let code = self.body(|this| this.clause(first, call, attempt.clause, &attempt.commit));
        self.emit(Stmt::Labelled(label, code));
        self.tree(state, call, &attempt.otherwise, outer);
    }

    /// Whether a clause can fail before its first call of blocks, as far as is cheap to see.
    fn may_not_match(&self, state: &State, call: &Call, attempt: &Attempt) -> bool {
        let clause = &self.clauses_of(call.version)[attempt.clause];
        let is_tested = |(argument, pattern): (&Term, &Term)| {
            let occurrences = |var| {
                clause.head.iter().flat_map(Term::variables).filter(|other| *other == var).count()
            };
            state.kind(argument) != Kind::Loose
                && state.shape(argument).is_none()
                && pattern.as_var().is_none_or(|var| occurrences(var) > 1)
        };
        self.goals_in_line(call.version, attempt.clause) > 0
            || call.arguments.iter().zip(&clause.head).any(is_tested)
    }

    /// The number of goals before a clause's first call of blocks.
    fn goals_in_line(&self, version: VersionId, index: usize) -> usize {
        let goals = self.clauses_of(version)[index]
            .goals
            .iter()
            .zip(&self.version_of(version).clauses[index].goals);
        goals
            .take_while(|(goal, facts)| runs_in_line(&self.plan.analysis, goal, facts.callee))
            .count()
    }

    /// The weight of a clause up to and with its first call of blocks.
    fn start_weight(&self, version: VersionId, index: usize) -> usize {
        let clause = &self.clauses_of(version)[index];
        clause.weight((self.goals_in_line(version, index) + 1).min(clause.goals.len()))
    }

    /// Counts one more copy of the start of a clause, if there is room for it.
    pub(super) fn may_copy(&mut self, version: VersionId, index: usize) -> bool {
        let fitting = COPY_BUDGET / self.start_weight(version, index).max(1);
        let most = fitting.clamp(2, if self.is_compact() { 2 } else { 4 });
        let copies = self.unit.copies.entry((version, index)).or_default();
        *copies += 1;
        *copies <= most
    }

    pub(super) fn copy_or_share(
        &mut self,
        mut state: State,
        call: &Call,
        index: usize,
        is_copied: bool,
    ) {
        if is_copied {
            return self.clause(state, call, index, &Commit::Late);
        }
        let registers =
            self.cells(&mut state, &[call.arguments, std::slice::from_ref(&call.level)].concat());
        self.look_ahead(&mut state);
        self.set_registers(registers);
        self.emit(Stmt::Jump(BlockId::Clause(call.version, index)));
    }

    /// Unifies the head of a clause and runs its body.
    pub(super) fn clause(&mut self, mut state: State, call: &Call, index: usize, commit: &Commit) {
        let clause = &self.clauses_of(call.version)[index];
        self.function.places.push(clause.place.clone());
        let before = state.clone();
        let base = state.add_variables(clause.names.len());
        let (commits_after, checks) = match commit {
            Commit::Guard { goal, checks } => (Some(*goal), &checks[..]),
            _ => (None, &[][..]),
        };
        let activation = Activation { version: call.version, clause: index, base, commits_after };
        state.set(crate::common::term::Var(base + clause.level.0), Slot::Lazy(call.level.clone()));
        let head: Vec<Term> = clause.head.iter().map(|pattern| activation.term(pattern)).collect();
        // Bailing out starts the clause again, which would repeat the later ones if a choice point
        // holds them.
        let may_bail =
            !matches!(state.alternative, Alternative::Kept(_)) && !before.clean_levels.is_empty();
        self.speculatively(
            |this| {
                this.bail = this.bail.filter(|_| may_bail);
                checks.iter().for_each(|(path, check)| this.check(&mut state, call, path, *check));
                // What selection has read may change if an earlier clause has run `nb_setarg/3`.
                if index > 0 && this.is_mutable() {
                    state.forget_arguments();
                }
                if !matches!(state.alternative, Alternative::Outside) && !this.is_compact() {
                    this.reject_early(&mut state, call.arguments, &head);
                }
                this.unify_all(&mut state, call.arguments.iter().zip(&head).collect());
            },
            |this| this.bail_out_before(&before, call.version, index, call.arguments),
        );
        self.goals(state, activation, 0);
    }

    fn check(&mut self, state: &mut State, call: &Call, path: &Path, check: Check) {
        let term = term_at(state, call, path).expect("the switches above have opened the path");
        let is_number = state.value(&term).is_some_and(|value| value.number.is_some());
        if !is_number {
            let cell = self.dereferenced(state, &term);
            let passes = if check == Check::Atomic {
                cell.call(Instruction::IsAtomic, [])
            } else {
                cell.call(Instruction::IsVar, []).negated()
            };
            self.emit(Stmt::unless(passes, self.bail_out()));
            if !state.is_nonvar(&term) {
                state.see(&term, Seen::Nonvar);
            }
        }
    }
}

pub(super) fn term_at(state: &State, call: &Call, path: &Path) -> Option<Term> {
    let inner =
        |term: Term, &position: &usize| state.shape(&term)?.arguments().get(position).cloned();
    path[1..].iter().try_fold(call.arguments[path[0]].clone(), inner)
}
