//! What the analysis takes from a profile.
//!
//! A profile says what an argument was over all calls. That fills in where the text shows nothing,
//! and overrules a forecast that no version of the predicate would have met.

use std::collections::{BTreeMap, HashMap};

use prolog_rt::__translator::{Profile, Seen};

use super::{Analysis, Version};
use crate::common::kind::Kind;
use crate::front::normalise::{Origin, PredicateId, Program};

#[derive(Default)]
pub struct Observed {
    /// What the arguments of the program's own predicates were.
    arguments: HashMap<PredicateId, Vec<Seen>>,
    pub disproved: BTreeMap<(PredicateId, usize), Disproved>,
}

/// A forecast for an argument that the profile has shown to fail.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "cli"), expect(dead_code))]
pub struct Disproved {
    pub forecast: Kind,
    pub seen: Seen,
}

/// The most precise forecast that all the calls meet.
fn kind_of(seen: Seen) -> Kind {
    match seen {
        Seen::INTEGER => Kind::Int,
        Seen::FLOAT => Kind::Float,
        _ if seen.includes(Seen::VAR) => Kind::Loose,
        _ if seen.includes(Seen::PARTIAL) => Kind::Bound,
        _ => Kind::Ground,
    }
}

impl Observed {
    /// The library serves many callers in many ways, so its calls are left to the analysis.
    pub fn new(program: &Program, profile: &Profile) -> Observed {
        let own = (program.predicates.iter().enumerate())
            .filter(|(_, it)| matches!(it.origin, Origin::Source(_)) && !it.is_library);
        let arguments = own.filter_map(|(index, predicate)| {
            let calls = profile.predicates.get(&predicate.name).filter(|calls| calls.count > 0)?;
            Some((PredicateId(index), calls.arguments.clone()))
        });
        Observed { arguments: arguments.collect(), disproved: BTreeMap::new() }
    }

    /// Corrects the forecasts for the arguments of a call.
    pub(super) fn adjust(&self, predicate: PredicateId, kinds: &mut [Kind]) {
        let seen = self.arguments.get(&predicate).into_iter().flatten();
        for (position, (kind, &seen)) in kinds.iter_mut().zip(seen).enumerate() {
            // An integer may outgrow 64 bits on other inputs, so only the text makes it unboxed.
            let observed = kind_of(seen).max(Kind::Ground);
            if *kind >= Kind::Unknown || self.disproved.contains_key(&(predicate, position)) {
                *kind = observed;
            } else {
                *kind = kind.meet(observed);
            }
        }
    }

    /// Notes the arguments that were something which no version expects. True if there is a new one.
    pub fn correct(&mut self, analysis: &Analysis) -> bool {
        let mut versions = BTreeMap::<PredicateId, Vec<&Version>>::new();
        for version in analysis.reached.iter().map(|&id| &analysis[id]) {
            versions.entry(version.call_pattern.predicate).or_default().push(version);
        }
        let known = self.disproved.len();
        for (predicate, versions) in versions {
            for (position, &seen) in
                self.arguments.get(&predicate).into_iter().flatten().enumerate()
            {
                let forecasts = versions.iter().map(|version| version.entry[position]);
                let forecast = forecasts.reduce(Kind::join).expect("it has a version");
                if forecast.is_bound() && forecast.join(kind_of(seen)) != forecast {
                    self.disproved
                        .entry((predicate, position))
                        .or_insert(Disproved { forecast, seen });
                }
            }
        }
        self.disproved.len() > known
    }
}
