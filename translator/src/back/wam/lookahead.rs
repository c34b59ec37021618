//! Dropping a clause's choice point if no later clause can match, as `specialise/lookahead.rs` plans.
//!
//! That is done only once the clause has matched. The test before it reads cells that were
//! dereferenced before the head could bind them, and asks whether the very next clause may be
//! ruled out. If that is the last one and its keys are simple, the test is all there is to do.

use std::rc::Rc;

use prolog_rt::__translator::{ANY_KEY, Instruction};

use super::build::constant;
use super::select::{Call, term_at};
use super::state::State;
use super::unify::has_functor;
use super::{Expr, Lowering, Stmt, Unit};
use crate::common::term::Term;
use crate::middle::specialise::Path;

impl Lowering<'_, '_> {
    /// Plans a look-ahead at the `later` clauses, the first of which has keys at or below `paths`.
    pub(super) fn prepare_look_ahead(
        &mut self,
        state: &mut State,
        call: &Call,
        later: &[usize],
        paths: &[Path],
    ) {
        state.look_ahead = None;
        let selection = &self.plan.selections[&call.version];
        let (mut tests, mut is_exact, mut is_certain) = (Vec::new(), later.len() == 1, false);
        for path in paths {
            // A subterm that has not been read is left to the runtime.
            let (term, path) = match term_at(state, call, path) {
                Some(term) => (term, &path[..]),
                None => (call.arguments[path[0]].clone(), &path[..1]),
            };
            let cell = self.dereferenced(state, &term);
            let clashes = clash(&cell, selection.index_keys.at(later[0], path));
            is_exact &= clashes.is_some();
            is_certain |= clashes.is_none() && state.is_nonvar(&term);
            tests.push(clashes.unwrap_or_else(|| cell.call(Instruction::IsVar, []).negated()));
        }
        let Some(test) = tests.into_iter().reduce(|one, other| one.infix("||", other)) else {
            return;
        };
        let action = Stmt::Do(if is_exact {
            Expr::of(Instruction::PopChoice, [])
        } else {
            let Unit { key_literals, linker, .. } = self.unit;
            let literal = || linker.literal(&selection.index_keys.literal());
            let keys = Expr::Link(*key_literals.entry(call.version).or_insert_with(literal));
            let chain = &selection.look_aheads[later].chain;
            let first = Expr::Index(chain.len() - later.len());
            Expr::of(
                Instruction::LookAhead,
                [keys, Expr::Candidates(call.version, chain.clone()), first],
            )
        });
        state.look_ahead =
            Some(Rc::new(if is_certain { action } else { Stmt::when(test, vec![action]) }));
    }

    /// Comes when the clause's choice point is the newest, and no code here counts on it any more.
    pub(super) fn look_ahead(&mut self, state: &mut State) {
        self.code.extend(state.look_ahead.take().map(Rc::unwrap_or_clone));
    }
}

/// The test that a dereferenced cell cannot have some keys, if its top decides that.
fn clash(cell: &Expr, keys: &Term) -> Option<Expr> {
    match keys {
        Term::Compound(functor, below) if below.iter().all(|key| *key == Term::Int(ANY_KEY)) => {
            let is_var = cell.call(Instruction::IsVar, []);
            Some(has_functor(cell, functor, below.len()).infix("||", is_var).negated())
        }
        _ => Some(cell.call(Instruction::Admits, [constant(keys)?]).negated()),
    }
}
