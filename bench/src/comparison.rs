//! One program on every system. Figures count only if the answers are right and the work was done.

use std::collections::BTreeMap;

use harness::{Product, first_difference, without_variable_numbers};

use crate::measure::{Effort, Figures, Trial};
use crate::program::Program;
use crate::store;
use crate::system::System;

/// The other Prolog systems.
const PEERS: [System; 2] = [System::Swipl, System::Gplc];

/// In this many seconds a peer makes only some tens of inferences.
const SHORTEST_ROUND_OF_A_PEER: f64 = 2e-6;

/// The most by which a system that does the work can beat the faster of the other Prolog systems.
fn widest_lead(system: System) -> f64 {
    match system {
        System::Swipl => 10.0,
        // swipl is very slow on programs that leave choice points behind.
        System::Gplc => 100.0,
        _ => 500.0,
    }
}

pub struct Comparison {
    pub program: Program,
    pub outcomes: BTreeMap<System, Result<Figures, String>>,
    /// Whether there was anything to check the answers against.
    pub checked: bool,
}

impl Comparison {
    pub fn new(
        program: Program,
        systems: &[System],
        product: Option<&Product>,
        effort: Effort,
        reuse_peers: bool,
    ) -> Comparison {
        let (mut outcomes, mut trials) = (BTreeMap::new(), Vec::new());
        for &system in
            systems.iter().filter(|&&system| system != System::Rust || program.rust.is_some())
        {
            let stored = (reuse_peers && !system.is_ours()).then(|| store::load(&program, system));
            if let Some(figures) = stored.flatten() {
                outcomes.insert(system, Ok(figures));
            } else {
                eprintln!("{} on {}", program.name, system.title());
                let prepared = system.prepare(&program, product);
                trials.push((system, prepared.and_then(|it| Trial::start(it, effort.duration))));
            }
        }
        // The systems take turns, so that a slow spell of the machine falls on all of them.
        for _ in 1..effort.runs {
            for (_, trial) in &mut trials {
                if let Ok(Err(reason)) = trial.as_mut().map(Trial::run_again) {
                    *trial = Err(reason);
                }
            }
        }
        for (system, trial) in trials {
            let outcome = trial.map(Trial::figures);
            if let (Ok(figures), false) = (&outcome, system.is_ours()) {
                store::save(&program, system, figures);
            }
            outcomes.insert(system, outcome);
        }
        let mut comparison = Comparison { program, outcomes, checked: false };
        comparison.reject_wrong_answers();
        comparison.reject_skipped_work();
        comparison
    }

    pub fn figures(&self, system: System) -> Option<&Figures> {
        self.outcomes.get(&system)?.as_ref().ok()
    }

    /// The time of a round on the faster of the other Prolog systems.
    pub fn faster_peer(&self) -> Option<f64> {
        self.peer_rounds().map(|(_, round)| round).reduce(f64::min)
    }

    pub fn is_sound(&self) -> bool {
        self.outcomes.iter().all(|(system, outcome)| !system.is_ours() || outcome.is_ok())
    }

    fn peer_rounds(&self) -> impl Iterator<Item = (System, f64)> {
        PEERS.into_iter().filter_map(|peer| Some((peer, self.figures(peer)?.round)))
    }

    /// Without an `.out`, the system whose dialect the program is written in is right.
    fn reject_wrong_answers(&mut self) {
        let judges = if self.program.is_classic {
            [System::Gplc, System::Swipl]
        } else {
            [System::Swipl, System::Gplc]
        };
        let recorded = self.program.expected.as_deref().map(without_variable_numbers);
        let judged = || judges.iter().find_map(|&judge| Some(self.figures(judge)?.answers.clone()));
        if let Some(expected) = recorded.or_else(judged) {
            self.checked = true;
            self.reject(|_, figures| {
                Some(format!("wrong answers: {}", first_difference(&expected, &figures.answers)?))
            });
        }
    }

    fn reject_skipped_work(&mut self) {
        let peers: Vec<_> = self.peer_rounds().collect();
        // A solver in C or Rust does lead one in Prolog by hundreds of times.
        let has_one_algorithm = self.program.gnu_source.is_none();
        self.reject(|system, figures| {
            if PEERS.contains(&system) && figures.round < SHORTEST_ROUND_OF_A_PEER {
                return Some("a silent round does next to no work".to_owned());
            }
            let others = peers.iter().filter(|(peer, _)| *peer != system);
            let lead = others.map(|(_, round)| round / figures.round).reduce(f64::min)?;
            (has_one_algorithm && lead > widest_lead(system)).then(|| {
                format!("{lead:.0} times as fast as the peers, so it probably skips the work")
            })
        });
    }

    fn reject(&mut self, objection: impl Fn(System, &Figures) -> Option<String>) {
        for (&system, outcome) in &mut self.outcomes {
            if let Some(reason) =
                outcome.as_ref().ok().and_then(|figures| objection(system, figures))
            {
                *outcome = Err(reason);
            }
        }
    }
}
