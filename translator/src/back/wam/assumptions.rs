//! Recording what the code of an open world rests on, and where it goes on once it is stale.
//!
//! A version rests on what its goals assume and on the versions that it calls. Its entries and the
//! fallbacks of its points rest on it.

use std::collections::{BTreeMap, BTreeSet};

use prolog_rt::__translator::{Assumption, Premise};

use super::{BlockId, Unit};
use crate::common::term::Term;
use crate::middle::analyse::VersionId;

impl Unit<'_> {
    /// Records what each version assumes. Gives the predicate of the image that stands for each of
    /// the `points`, with its slots as arguments.
    pub fn record_assumptions(&mut self, points: &BTreeSet<BlockId>) -> BTreeMap<BlockId, u32> {
        for &id in &self.plan.analysis.reached {
            self.record_version(id);
        }
        let fallback = |point: &BlockId| {
            let predicate = self.fallback(point);
            self.record_entry(predicate, point.version());
            (point.clone(), predicate)
        };
        points.iter().map(fallback).collect()
    }

    /// Makes a predicate of the image stale whenever a version is.
    pub fn record_entry(&mut self, predicate: u32, version: VersionId) {
        let premise = self.premise_of(version);
        self.linker.rest_on(predicate as usize, premise);
    }

    fn premise_of(&mut self, version: VersionId) -> Premise {
        Premise::of_predicate(self.linker.version(version) as u32)
    }

    fn record_version(&mut self, id: VersionId) {
        let (plan, own) = (self.plan, self.linker.version(id));
        let goals = plan.program[plan.analysis[id].call_pattern.predicate].goals();
        let mut assumptions: Vec<&[Assumption]> =
            goals.filter_map(|goal| Some(&goal.fallback.as_ref()?.assumptions[..])).collect();
        assumptions.push(&[Assumption::NoOccursCheck]);
        if !self.is_metered {
            assumptions.push(&[Assumption::NoLimit]);
        }
        if !plan.program.uses_attributes {
            assumptions.push(&[Assumption::NoAttributes]);
        }
        if plan.selections[&id].assumes_no_lasting_update {
            assumptions.push(&[Assumption::NoLastingUpdate]);
        }
        let mut premises: Vec<Premise> =
            assumptions.into_iter().map(|assumptions| self.linker.premise(assumptions)).collect();
        premises.extend(plan.analysis[id].callees().map(|callee| self.premise_of(callee)));
        premises.into_iter().for_each(|premise| self.linker.rest_on(own, premise));
    }

    fn fallback(&mut self, point: &BlockId) -> u32 {
        let predicate = match point {
            BlockId::After { version, clause, goal, saved } => {
                let rest = self.linker.goals_from(*version, *clause, goal + 1, 0);
                let site = self.linker.site_of_clause(*version, *clause);
                self.linker.predicate_of(saved.iter().copied().map(Term::Var).collect(), rest, site)
            }
            BlockId::Retry(version, clauses) => self.linker.suffix(*version, clauses[0]),
            _ => unreachable!("only continuations and alternatives are points"),
        };
        predicate as u32
    }
}
