//! Running a goal at translation time, where known structures decide what it does.

use super::residual::Residual;
use crate::common::graph::Components;
use crate::common::term::Term;
use crate::front::normalise::{Action, Clause, Goal, PredicateId, Program};

/// Bounds the work, and ends a recursion that the structures do not.
pub const MOST_UNFOLDINGS: usize = 400;

pub struct Unfolder<'a> {
    pub program: &'a Program,
    pub components: &'a Components,
    pub unfoldings_left: usize,
    /// Whether the goals are only run for what they show, and the code is thrown away.
    is_scouting: bool,
}

impl<'a> Unfolder<'a> {
    pub fn new(program: &'a Program, components: &'a Components) -> Unfolder<'a> {
        Unfolder { program, components, unfoldings_left: MOST_UNFOLDINGS, is_scouting: false }
    }

    #[must_use]
    pub fn scouting(self, unfoldings_left: usize) -> Unfolder<'a> {
        Unfolder { is_scouting: true, unfoldings_left, ..self }
    }

    /// Whether a predicate's clauses are known, and do not depend on which terms share memory.
    pub fn may_rewrite(&self, id: PredicateId) -> bool {
        let predicate = &self.program[id];
        predicate.is_compiled()
            && id.0 < self.components.of.len()
            && !predicate.splits_on_guards
            && !self.program.mutable_modules.contains(&predicate.name.module)
    }

    /// Does a unification, or enters the only clause that can answer a call. Gives the goals that
    /// take its place, or `None` if it has to run as it is.
    pub fn step(&mut self, residual: &mut Residual, goal: &Goal) -> Option<Vec<Goal>> {
        if let (Action::Unify, (left, right)) = (goal.action, goal.arguments.split_at_checked(1)?) {
            residual.unify(left, right);
            return Some(Vec::new());
        }
        let callee = goal.callee().filter(|&id| self.may_rewrite(id))?;
        let (predicate, arguments) = (&self.program[callee], &goal.arguments[..]);
        let is_structure = |top: Term| matches!(top, Term::Compound(..)) || top == Term::nil();
        let may_show_more = self.is_scouting && !self.components.on_cycle[callee.0]
            || arguments.iter().any(|it| is_structure(residual.top(it)));
        if predicate.takes_level || !may_show_more || self.unfoldings_left == 0 {
            return None;
        }
        let mut candidates = predicate.clauses.iter().filter(|clause| {
            !arguments.iter().zip(&clause.head).any(|(it, pattern)| residual.clashes(it, pattern))
        });
        let clause = candidates.next()?;
        let commits = clause.goals.first().is_some_and(Goal::is_cut)
            && binds_only_new_variables(residual, arguments, clause);
        let goals = &clause.goals[usize::from(commits)..];
        if !commits && candidates.next().is_some()
            || goals.iter().flat_map(Goal::variables).any(|var| var == clause.level)
        {
            return None;
        }
        self.unfoldings_left -= 1;
        let base = residual.add_variables(clause);
        residual.unify(arguments, &shifted(&clause.head, base));
        Some(
            goals
                .iter()
                .map(|goal| Goal::new(goal.action, shifted(&goal.arguments, base)))
                .collect(),
        )
    }
}

/// Whether a head is sure to match and to wake nothing, so that a cut after it can be made now.
fn binds_only_new_variables(residual: &Residual, arguments: &[Term], clause: &Clause) -> bool {
    let mut trial = residual.without_goals();
    let base = trial.add_variables(clause);
    trial.unify(arguments, &shifted(&clause.head, base));
    trial.goals.is_empty()
}

fn shifted(terms: &[Term], base: u32) -> Vec<Term> {
    terms.iter().map(|term| term.shifted(base)).collect()
}
