//! Unification, as far as possible at translation time.
//!
//! A term is matched against a compound pattern in two streams:
//!
//! ```text
//! if t.is_list() { x = t.head(); ... }                     // read
//! else if t.is_var() { m.bind(t, m.cons(...)); x = ... }   // write
//! else { fail }
//! ```
//!
//! Where the term is expected to be bound, only the first is compiled. Compact code has only the
//! first too, and binds a variable to a term of new variables before it reads that.

use prolog_rt::__translator::Instruction;

use super::build::{argument_of, constant};
use super::order::changes_bindings;
use super::state::{Seen, Slot, State, Value};
use super::{Expr, Local, Lowering, Stmt};
use crate::common::kind::Kind;
use crate::common::term::{Functor, Term, Var};

/// A larger pattern is matched in one stream, to bound the code.
const LARGEST_TWO_STREAM_PATTERN: usize = 32;

/// The same for a ground pattern, which costs nothing to build.
const LARGEST_GROUND_PATTERN: usize = 3;

impl Lowering<'_, '_> {
    pub(super) fn unify(&mut self, state: &mut State, left: &Term, right: &Term) {
        let (left, right) = (state.resolve(left), state.resolve(right));
        if left == right || state.is_dead {
            return;
        }
        for (one, other) in [(&right, &left), (&left, &right)] {
            if let Some(var) = state.as_fresh(one) {
                if !state.leaves(other).contains(&var) {
                    return state.set(var, Slot::Lazy(other.clone()));
                }
                self.cell(state, one);
            }
        }
        if self.is_mutable() {
            state.name_arguments(&left);
            state.name_arguments(&right);
        }
        match (state.shape(&left), state.shape(&right)) {
            (Some(one), Some(other)) => {
                // Terms that share their parts would otherwise be walked exponentially often.
                let named = left.as_var().zip(right.as_var());
                if named.is_none_or(|pair| !state.unified.contains(&pair)) {
                    state.unified.extend(named);
                    self.unify_shapes(state, &one, &other);
                }
            }
            (None, Some(shape)) => self.unify_with_shape(state, &left, &right, &shape),
            (Some(shape), None) => self.unify_with_shape(state, &right, &left, &shape),
            (None, None) => self.unify_values(state, &left, &right),
        }
    }

    fn unify_shapes(&mut self, state: &mut State, left: &Term, right: &Term) {
        if left.key() != right.key() {
            return self.fail(state);
        }
        self.unify_all(state, left.arguments().iter().zip(right.arguments()).collect());
    }

    /// Unifies several pairs. Those that only test come first, since they can still bail out.
    pub(super) fn unify_all(&mut self, state: &mut State, pairs: Vec<(&Term, &Term)>) {
        let only_tests = |term| state.value(term).is_some_and(|value| value.kind.is_bound());
        let mut order: Vec<usize> = (0..pairs.len()).collect();
        order.sort_by_key(|&index| !only_tests(pairs[index].0) && !only_tests(pairs[index].1));
        let may_bail = self.plan.is_specialised && self.bail.is_some();
        if self.plan.program.uses_attributes && changes_bindings(state, &pairs, &order, may_bail) {
            order.sort();
        }
        for index in order {
            self.unify(state, pairs[index].0, pairs[index].1);
        }
    }

    /// Fails at once if an argument cannot match the top of its pattern, where an earlier argument
    /// would otherwise be bound for nothing.
    pub(super) fn reject_early(
        &mut self,
        state: &mut State,
        arguments: &[Term],
        patterns: &[Term],
    ) {
        let (mut may_have_bound, mut seen) = (false, Vec::new());
        for (argument, pattern) in arguments.iter().zip(patterns) {
            let is_held = state.value(argument).is_some_and(|value| value.number.is_none());
            let is_tested = self.assumes_nonvar(state, argument) || state.is_unbound(argument);
            if may_have_bound
                && is_held
                && !is_tested
                && matches!(pattern, Term::Atom(_) | Term::Int(_) | Term::Compound(..))
            {
                let cell = self.dereferenced(state, argument);
                self.require(state, may_match(&cell, pattern));
            }
            let is_repeated = pattern.variables().any(|var| seen.contains(&var));
            may_have_bound |= is_held && (is_repeated || pattern.key().is_some() && !is_tested);
            seen.extend(pattern.variables());
        }
    }

    fn unify_with_shape(&mut self, state: &mut State, term: &Term, other: &Term, shape: &Term) {
        let number = state.value(term).and_then(|value| value.number.clone());
        match (shape, number) {
            (Term::Int(value), Some((Kind::Int, number))) => {
                self.require(state, number.infix("==", Expr::Int(*value)))
            }
            (Term::Int(_) | Term::Atom(_) | Term::Compound(..), Some(_)) => self.fail(state),
            (Term::Int(_) | Term::Atom(_), None) => self.unify_constant(state, term, shape),
            // A named term keeps its identity.
            (Term::Compound(functor, _), None) if other.as_var().is_none() => {
                self.unify_pattern(state, term, shape, functor)
            }
            _ => self.unify_values(state, term, other),
        }
    }

    /// Whether to compile only the case that a term is not a variable.
    fn assumes_nonvar(&self, state: &State, term: &Term) -> bool {
        state.is_nonvar(term) || self.speculates(Kind::is_bound, state.kind(term))
    }

    /// Fails unless `test` holds of a dereferenced cell, or bails out if that is a variable.
    fn require_of(&mut self, state: &mut State, term: &Term, cell: &Expr, test: Expr) {
        let mut otherwise = self.failure(state);
        if !state.is_nonvar(term) {
            otherwise.insert(0, Stmt::when(cell.call(Instruction::IsVar, []), self.bail_out()));
        }
        self.emit(Stmt::unless(test, otherwise));
    }

    fn unify_constant(&mut self, state: &mut State, term: &Term, value: &Term) {
        let expected = constant(value).expect("an atom or a small integer");
        if self.assumes_nonvar(state, term) {
            let cell = self.dereferenced(state, term);
            self.require_of(state, term, &cell, cell.clone().infix("==", expected));
        } else {
            let (cell, is_unbound) = (self.cell(state, term), state.is_unbound(term));
            self.prepare_to_bind(state);
            if is_unbound {
                self.bind(cell, expected);
            } else {
                let unify = self
                    .waking_or_plain(Instruction::UnifyConstant, Instruction::UnifyPlainConstant);
                self.require(state, Expr::of(unify, [cell, expected]));
            }
        }
        if let Some(var) = term.as_var() {
            state.set(var, Slot::Lazy(value.clone()));
        }
    }

    fn unify_values(&mut self, state: &mut State, left: &Term, right: &Term) {
        let number = |term| state.value(term).and_then(|value| value.number.clone());
        if let (Some((Kind::Int, one)), Some((Kind::Int, other))) = (number(left), number(right)) {
            return self.require(state, one.infix("==", other));
        }
        let kinds = [state.kind(left), state.kind(right)];
        if self.speculates(Kind::is_ground, kinds[0].max(kinds[1])) {
            let cells = [left, right].map(|side| self.cell_to_compare(state, side));
            let matched =
                self.keep_some(Expr::of(Instruction::MatchValues, cells), self.bail_out());
            return self.require(state, matched);
        }
        let cells = self.cells(state, &[left.clone(), right.clone()]);
        let into_variable = [(left, right, 0), (right, left, 1)]
            .into_iter()
            .find(|(variable, value, _)| state.is_unbound(variable) && state.is_nonvar(value));
        self.prepare_to_bind(state);
        match into_variable {
            Some((.., side)) => self.bind(cells[side].clone(), cells[1 - side].clone()),
            None if self.is_hot()
                || kinds.contains(&Kind::Loose) && self.is_native && !self.is_compact() =>
            {
                // The runtime tries to bind its first operand first.
                let side = usize::from(kinds[1] > kinds[0]);
                self.require(
                    state,
                    Expr::of(
                        Instruction::UnifyInLine,
                        [cells[side].clone(), cells[1 - side].clone()],
                    ),
                );
            }
            None => self.require(state, Expr::of(Instruction::Unify, cells)),
        }
    }

    fn unify_pattern(&mut self, state: &mut State, term: &Term, pattern: &Term, functor: &Functor) {
        let arity = pattern.arguments().len();
        if let Some(Value { seen: Seen::Top(key), .. }) = state.value(term) {
            if Some(key) != pattern.key().as_ref() {
                return self.fail(state);
            }
            let shape = self.open(state, term, functor, arity);
            return self.unify_shapes(state, &shape, pattern);
        }
        let largest =
            if pattern.is_ground() { LARGEST_GROUND_PATTERN } else { LARGEST_TWO_STREAM_PATTERN };
        let (is_large, assumes_nonvar) =
            (pattern.size() > largest, self.assumes_nonvar(state, term));
        let names_parts = pattern.variables().any(|var| state.as_fresh(&Term::Var(var)).is_some());
        if is_large && !names_parts {
            return self.unify_values(state, term, pattern);
        }
        if (is_large || self.is_compact()) && !assumes_nonvar && !state.is_unbound(term) {
            return self.get_and_read(state, term, pattern, functor);
        }
        let cell = self.dereferenced(state, term);
        let test = has_functor(&cell, functor, arity);
        if assumes_nonvar {
            self.require_of(state, term, &cell, test);
            let shape = self.open(state, term, functor, arity);
            return self.unify_shapes(state, &shape, pattern);
        }
        if state.is_unbound(term) {
            self.prepare_to_bind(state);
            return self.write_stream(state, &cell, pattern);
        }
        self.prepare_to_bind(state);
        let results = self.declare_results(state, pattern);
        let read = self.stream(state, &results, |this, state| {
            let shape = this.open(state, term, functor, arity);
            this.unify_shapes(state, &shape, pattern);
        });
        let write =
            self.stream(state, &results, |this, state| this.write_stream(state, &cell, pattern));
        let unbound = Stmt::If(cell.call(Instruction::IsVar, []), write, self.failure(state));
        self.emit(Stmt::If(test, read, vec![unbound]));
        let kind = state.kind(term).inner();
        for (var, local) in results {
            state.set(var, Slot::Held(Value::cell(Expr::Local(local), kind)));
        }
        state.see(term, Seen::Nothing);
        // The streams have counted their own bindings from here.
        state.bindings += pattern.size() as u32 + 1;
    }

    fn write_stream(&mut self, state: &mut State, variable: &Expr, pattern: &Term) {
        let built = self.cell(state, pattern);
        self.bind(variable.clone(), built);
    }

    fn bind(&mut self, variable: Expr, value: Expr) {
        self.run(
            self.waking_or_plain(Instruction::Bind, Instruction::BindPlain),
            [variable, value],
        );
    }

    /// Matches a pattern in one stream: a variable first gets a term of new variables.
    fn get_and_read(&mut self, state: &mut State, term: &Term, pattern: &Term, functor: &Functor) {
        let (cell, arity) = (self.cell(state, term), pattern.arguments().len());
        self.prepare_to_bind(state);
        let get = match functor {
            Functor::Cons => Expr::of(Instruction::GetList, [cell]),
            Functor::Named(name) => {
                Expr::of(Instruction::GetStructure, [cell, Expr::Functor(name.clone(), arity)])
            }
        };
        let found = self.keep_some(get, self.failure(state));
        state.value_mut(term).expect("any other term has a shape or is fresh").cell = Some(found);
        let shape = self.open(state, term, functor, arity);
        self.unify_shapes(state, &shape, pattern);
    }

    /// Declares a local for each variable that the pattern sets, after building what it shares.
    fn declare_results(&mut self, state: &mut State, pattern: &Term) -> Vec<(Var, Local)> {
        for var in pattern.variables() {
            let term = state.resolve(&Term::Var(var));
            if matches!(state.slot(&term), Some(Slot::Lazy(_))) {
                self.cell(state, &term);
            }
        }
        let mut fresh: Vec<Var> =
            pattern.variables().filter_map(|var| state.as_fresh(&Term::Var(var))).collect();
        fresh.sort();
        fresh.dedup();
        let declare = |var| {
            let local = self.local(None);
            self.emit(Stmt::Declare(local));
            (var, local)
        };
        fresh.into_iter().map(declare).collect()
    }

    fn stream(
        &mut self,
        state: &State,
        results: &[(Var, Local)],
        lower: impl FnOnce(&mut Self, &mut State),
    ) -> Vec<Stmt> {
        let mut state = state.clone();
        self.body(|this| {
            lower(this, &mut state);
            for &(var, local) in results {
                let cell = this.cell(&mut state, &Term::Var(var));
                this.emit(Stmt::Assign(vec![(local, cell)]));
            }
        })
    }
}

/// Tests, without binding, the top of a pattern and the constants directly under it.
fn may_match(cell: &Expr, pattern: &Term) -> Expr {
    let Term::Compound(functor, arguments) = pattern else {
        return cell.call(Instruction::Admits, constant(pattern));
    };
    let constants = arguments.iter().enumerate().filter_map(|(position, argument)| {
        Some(
            argument_of(cell, functor, position)
                .call(Instruction::Deref, [])
                .call(Instruction::Admits, [constant(argument)?]),
        )
    });
    let matches = constants
        .fold(has_functor(cell, functor, arguments.len()), |all, one| all.infix("&&", one));
    matches.infix("||", cell.call(Instruction::IsVar, []))
}

pub(super) fn has_functor(cell: &Expr, functor: &Functor, arity: usize) -> Expr {
    match functor {
        Functor::Cons => cell.call(Instruction::IsList, []),
        Functor::Named(name) => {
            cell.call(Instruction::HasFunctor, [Expr::Functor(name.clone(), arity)])
        }
    }
}
