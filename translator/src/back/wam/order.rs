//! Whether unifying pairs out of order can be seen: goals wake in the order of the bindings.

use std::collections::HashMap;

use super::state::State;
use crate::common::kind::Kind;
use crate::common::term::{Term, Var};

/// Where a unification may bind a variable.
#[derive(Clone, Copy, PartialEq)]
enum Site {
    /// A pair, and a node of its pattern in prefix order.
    Node(usize, usize),
    /// Where a new variable occurs again.
    Link(Var),
}

struct Walk<'s> {
    state: &'s State,
    sites: Vec<Site>,
    /// Whether forecasts are tested, which they are until something may have been bound.
    tests_forecasts: bool,
    /// What each new variable has been given.
    given: HashMap<Var, Kind>,
    next: (usize, usize),
}

/// Whether taking `pairs` in `order` may bind variables in another order than from left to right.
pub(super) fn changes_bindings(
    state: &State,
    pairs: &[(&Term, &Term)],
    order: &[usize],
    tests_forecasts: bool,
) -> bool {
    if order.is_sorted() {
        return false;
    }
    let sites = |order: &mut dyn Iterator<Item = usize>, tests_forecasts| {
        let (sites, given) = Default::default();
        let mut walk = Walk { state, sites, tests_forecasts, given, next: (0, 0) };
        for index in order {
            walk.next = (index, 0);
            walk.pair(pairs[index].0, pairs[index].1);
        }
        walk.sites
    };
    let reordered = sites(&mut order.iter().copied(), tests_forecasts);
    let mut written = sites(&mut (0..pairs.len()), false);
    written.retain(|site| reordered.contains(site));
    let links_twice = |site: &Site| reordered.iter().filter(|other| *other == site).count() > 1;
    reordered.len() > 1 && (written != reordered || reordered.iter().any(links_twice))
}

impl Walk<'_> {
    fn pair(&mut self, one: &Term, other: &Term) {
        let is_opaque = |term| self.state.value(term).is_some() && self.state.shape(term).is_none();
        match (self.state.shape(one), self.state.shape(other)) {
            (Some(one), Some(other)) if self.next.1 < MOST_NODES => {
                self.next.1 += 1;
                one.arguments().iter().zip(other.arguments()).for_each(|(a, b)| self.pair(a, b));
            }
            _ if is_opaque(one) => self.pattern(self.state.kind(one), other),
            _ if is_opaque(other) => self.pattern(self.state.kind(other), one),
            _ if self.state.as_fresh(other).is_some() => self.pattern(self.state.kind(one), other),
            _ => self.pattern(self.state.kind(other), one),
        }
    }

    /// Matches a term of some kind with a pattern.
    fn pattern(&mut self, kind: Kind, pattern: &Term) {
        self.next.1 += 1;
        let node = Site::Node(self.next.0, self.next.1);
        let are_ground = |other: Kind| kind.max(other).is_ground();
        match (self.state.as_fresh(pattern), self.state.shape(pattern)) {
            (Some(var), _) => match self.given.get(&var) {
                Some(&first) => self.note(Site::Link(var), are_ground(first)),
                None => drop(self.given.insert(var, kind)),
            },
            (_, Some(shape)) if self.next.1 < MOST_NODES => {
                self.note(node, kind.is_bound());
                shape.arguments().iter().for_each(|inner| self.pattern(kind.inner(), inner));
            }
            _ => self.note(node, are_ground(self.state.kind(pattern))),
        }
    }

    fn note(&mut self, site: Site, is_expected_to_test: bool) {
        self.tests_forecasts &= is_expected_to_test;
        if !self.tests_forecasts {
            self.sites.push(site);
        }
    }
}

/// Terms that share their parts are not walked further than this.
const MOST_NODES: usize = 500;
