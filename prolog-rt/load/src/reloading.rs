//! Loading the host's text in place of an earlier one of the same name.

use std::sync::Arc;

use prolog_rt_core::database::{Key, Location, Predicate};
use prolog_rt_core::interface::flat_goal;
use prolog_rt_core::machine::{Context, Fallible, with_scratch_heap};
use prolog_rt_core::term::{Atom, FlatTerm};

use super::local_syntax::Syntax;
use super::state::{Loading, Origin};

/// The program's own clauses of a replaceable predicate, while a text has replaced them.
#[derive(Clone)]
pub(super) struct Displaced {
    pub by_unit: usize,
    clauses: Arc<[(FlatTerm, Option<Location>)]>,
}

/// Runs `load`. Unless that gives true, the clauses, declarations, operators and flags are put back.
pub fn all_or_nothing(m: &mut Context, load: impl FnOnce(&mut Context) -> bool) -> bool {
    let (syntax, flags) = (Syntax::of(m), m.flags().clone());
    let earlier = m.part::<Loading>().for_another_thread();
    let is_kept = m.all_or_nothing(load);
    if !is_kept {
        m.part_mut::<Loading>().go_back_to(earlier);
        syntax.apply(m);
        *m.flags_mut() = flags;
    }
    is_kept
}

impl Loading {
    /// Forgets the sources that have been loaded since `earlier`, but for the libraries.
    fn go_back_to(&mut self, earlier: Loading) {
        let later = std::mem::replace(&mut self.units, earlier.units);
        (self.unit_numbers, self.free_units) = (earlier.unit_numbers, earlier.free_units);
        (self.owners, self.displaced) = (earlier.owners, earlier.displaced);
        self.translated_units = earlier.translated_units;
        for unit in later {
            if matches!(unit.origin, Origin::Library(_)) && self.unit_of(&unit.origin).is_none() {
                self.unit_numbers.insert(unit.origin.clone(), self.units.len());
                self.units.push(unit);
            }
        }
    }
}

/// Erases the clauses of a replaceable predicate for the unit that is being loaded.
pub(super) fn displace(m: &mut Context, predicate: Predicate) -> Fallible<()> {
    let clauses = match m.part::<Loading>().displaced.get(&predicate.key()) {
        Some(earlier) => earlier.clauses.clone(),
        None => {
            let mut clauses = Vec::new();
            for clause in m.database().clauses(predicate) {
                let parts = clause.terms(m)?;
                clauses.push((flat_goal(m, ":-", &parts)?, m.database().locations.of(&clause)));
            }
            clauses.into()
        }
    };
    let by_unit = m.part_mut::<Loading>().open_load().unit;
    m.part_mut::<Loading>().displaced.insert(predicate.key(), Displaced { by_unit, clauses });
    m.erase_all_clauses(predicate);
    Ok(())
}

/// Gives a predicate the program's clauses again, if `unit` has replaced them.
pub(super) fn reinstate(m: &mut Context, key: Key, unit: usize) -> Fallible<()> {
    let all = &mut m.part_mut::<Loading>().displaced;
    if all.get(&key).is_none_or(|it| it.by_unit != unit) {
        return Ok(());
    }
    let clauses = all.remove(&key).map(|it| it.clauses).unwrap_or_default();
    clauses.iter().try_for_each(|(term, location)| {
        with_scratch_heap(m, |m| {
            let clause = m.unflatten(term, &[])?;
            let added = m.add_stored_clause(key.0, clause)?;
            location.iter().for_each(|&location| m.set_location(&added, location));
            Ok(())
        })
    })
}

/// Where the clauses of a text stand among those of other sources, so that its new ones can too.
pub(super) struct Positions {
    source: Atom,
    /// Each predicate that may have other clauses, with the number of those that come first.
    preceding: Vec<(Key, usize)>,
}

impl Positions {
    pub fn of(m: &mut Context, origin: &Origin, name: &str) -> Positions {
        let (source, loading) = (m.intern(name), m.part::<Loading>());
        let keys = loading.unit_of(origin).map(|unit| loading.units[unit].predicates.clone());
        let mut preceding = Vec::new();
        for key in keys.unwrap_or_default() {
            let predicate = m.predicate(key.0, key.1);
            if predicate.is_dynamic() || predicate.is_multifile.get() {
                let (database, clauses) = (m.database(), m.database().clauses(predicate));
                let mut places = clauses.iter().map(|clause| database.locations.of(clause));
                let first = places.position(|it| it.is_some_and(|it| it.source == source));
                preceding.extend(first.map(|first| (key, first)));
            }
        }
        Positions { source, preceding }
    }

    /// Moves the fewest clauses that bring the text's own from the end to where they were.
    pub fn restore(self, m: &mut Context) {
        for ((module, functor), preceding) in self.preceding {
            let predicate = m.predicate(module, functor);
            let database = m.database();
            let (own, others): (Vec<_>, Vec<_>) = (database.clauses(predicate).into_iter())
                .partition(|it| {
                    database.locations.of(it).is_some_and(|it| it.source == self.source)
                });
            let (before, after) = others.split_at(preceding.min(others.len()));
            if own.is_empty() {
                continue;
            } else if after.len() < before.len() + own.len() {
                after.iter().for_each(|clause| m.move_clause(clause, false));
            } else {
                before.iter().chain(&own).rev().for_each(|clause| m.move_clause(clause, true));
            }
        }
    }
}
