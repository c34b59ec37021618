//! Ranking predicates by how often they run: as a profile says, or else by a guess.

use std::cmp::{Ordering, Reverse};

use prolog_rt::__translator::Profile;

use super::{Origin, Predicate};
use crate::common::graph::Components;

/// How much more often a recursive predicate is taken to run than its callers.
const ROUNDS: f64 = 10.0;

/// How often a predicate runs, beside the others.
#[derive(Clone, Copy)]
pub(super) struct Heat {
    /// The calls in the profile, or those of its callers if it is not in there.
    recorded: u64,
    guessed: f64,
    /// Its component of the call graph. Of two that are alike, the callee comes first.
    component: Reverse<usize>,
}

impl Heat {
    pub fn was_not_called(&self) -> bool {
        self.recorded == 0
    }

    pub fn compare(&self, other: &Heat) -> Ordering {
        (self.recorded.cmp(&other.recorded))
            .then(self.guessed.total_cmp(&other.guessed))
            .then(self.component.cmp(&other.component))
    }
}

/// The heat of each predicate, given those that each calls. It flows down the call graph.
pub(super) fn heat(
    predicates: &[Predicate],
    callees: &[Vec<usize>],
    profile: &Profile,
) -> Vec<Heat> {
    let components = Components::new(callees);
    let in_profile = |index: usize| {
        let predicate = &predicates[index];
        let calls = profile.predicates.get(&predicate.name).map(|calls| calls.count);
        let is_recorded = matches!(predicate.origin, Origin::Source(_));
        // A profile names only those of the library that were called.
        calls.or(predicate.is_library.then_some(0)).filter(|_| is_recorded)
    };
    let (mut guessed, mut inherited) = (vec![1.0; callees.len()], vec![0; callees.len()]);
    let mut callers_first: Vec<usize> = (0..callees.len()).collect();
    callers_first.sort_by_key(|&index| Reverse(components.of[index]));
    for group in callers_first.chunk_by(|&one, &other| components.of[one] == components.of[other]) {
        let own = components.of[group[0]];
        guessed[own] *= if components.on_cycle[group[0]] { ROUNDS } else { 1.0 };
        inherited[own] =
            group.iter().filter_map(|&it| in_profile(it)).fold(inherited[own], u64::max);
        for &member in group {
            let calls = in_profile(member).unwrap_or(inherited[own]);
            let called = callees[member].iter().map(|&callee| components.of[callee]);
            for callee in called.filter(|&callee| callee != own) {
                guessed[callee] += guessed[own];
                inherited[callee] = inherited[callee].max(calls);
            }
        }
    }
    let heat = |(index, &own): (usize, &usize)| Heat {
        recorded: in_profile(index).unwrap_or(inherited[own]),
        guessed: guessed[own],
        component: Reverse(own),
    };
    components.of.iter().enumerate().map(heat).collect()
}
