//! The keys that can spare a choice point where the tree has not switched on them.
//!
//! A tree that covered every way to call a predicate would be exponentially large. So a clause
//! that is about to leave a choice point compares the arguments with the later clauses' keys:
//!
//! ```text
//! edge(a, b, 1).      m.push_choice(&EDGE_3_RETRY2, [from, to, cost]);
//! edge(a, b, 2).      ...                                                 // the head of clause 1
//! edge(a, b, 3).      if !cost.admits(2) { m.look_ahead(KEYS, &EDGE_3_RETRY2_ON, 0); }
//! ```

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use prolog_rt::__translator::ANY_KEY;

use super::inner_keys::InnerKeys;
use super::preconditions::{Path, Preconditions};
use super::select::Setting;
use crate::common::term::{Key, Term};

/// The deepest subterm that is looked at. SWI-Prolog's indexes go no deeper.
const LONGEST_PATH: usize = 9;

/// The keys that tell the clauses of a version apart.
#[derive(Default)]
pub struct IndexKeys {
    /// For each clause, the paths at which it has one.
    pub(super) paths: Vec<Vec<Path>>,
    /// For each clause, a term of its arguments with just those keys and the ones above them.
    patterns: Vec<Term>,
    /// Whether a lasting update could change one before its clause gets its turn.
    pub(super) may_be_overturned: bool,
}

/// Looking ahead at the clauses that a choice point stands for.
pub struct LookAhead {
    /// Clauses that end with those. All its ends share one table of alternatives.
    pub chain: Rc<[usize]>,
    /// The arguments that may rule out the first of those clauses.
    pub arguments: BTreeSet<usize>,
}

/// The look-ahead for each list of later clauses that has one.
pub type LookAheads = HashMap<Vec<usize>, LookAhead>;

struct Finder<'a> {
    preconditions: &'a [Preconditions],
    inner_keys: &'a InnerKeys,
    setting: &'a Setting<'a>,
    /// The first clause after which a lasting update may come.
    first_updater: Option<usize>,
    keys: IndexKeys,
}

impl IndexKeys {
    pub(super) fn find(
        preconditions: &[Preconditions],
        inner_keys: &InnerKeys,
        setting: &Setting,
    ) -> IndexKeys {
        let keys =
            IndexKeys { paths: vec![Vec::new(); preconditions.len()], ..IndexKeys::default() };
        // A native function has no choice points, and no Prolog indexes a disjunction.
        if setting.version.is_native() || setting.is_construct {
            return keys;
        }
        let first_updater = setting.lets_update_in.iter().position(|&lets| lets);
        let mut finder = Finder { preconditions, inner_keys, setting, first_updater, keys };
        let arity = setting.version.entry.len();
        let all: Vec<usize> = (0..preconditions.len()).collect();
        (0..arity).for_each(|position| finder.visit(vec![position], &all));
        let mut keys = finder.keys;
        let pattern = |(preconditions, paths): (&Preconditions, &Vec<Path>)| {
            Term::apply(
                "keys",
                (0..arity).map(|position| pattern(preconditions, paths, &[position])),
            )
        };
        keys.patterns = preconditions.iter().zip(&keys.paths).map(pattern).collect();
        keys
    }

    /// The keys of a clause at and below a path.
    pub fn at(&self, clause: usize, path: &[usize]) -> &Term {
        path.iter().fold(&self.patterns[clause], |term, &position| &term.arguments()[position])
    }

    /// The literal that the instruction `look_ahead` reads.
    pub fn literal(&self) -> Term {
        Term::apply("clauses", self.patterns.iter().cloned())
    }
}

impl Finder<'_> {
    /// `clauses` agree above `path`.
    fn visit(&mut self, path: Path, clauses: &[usize]) {
        let mut groups: HashMap<&Key, Vec<usize>> = HashMap::new();
        let mut has_variable = false;
        for &clause in clauses {
            match self.preconditions[clause].key_at(&path) {
                Some(key) => groups.entry(key).or_default().push(clause),
                None => has_variable = true,
            }
        }
        let follows_update = self.first_updater.is_some_and(|first| clauses.last() > Some(&first));
        let may_be_overturned = follows_update && !self.inner_keys.counts_at_call(&path);
        if may_be_overturned && self.setting.world.updates_for_good {
            return;
        }
        // SWI-Prolog always selects on a first argument, and on others if their keys differ.
        let is_indexed = groups.len() > 1 || has_variable && path.last() == Some(&0);
        for (key, group) in groups {
            if is_indexed {
                self.keys.may_be_overturned |= may_be_overturned;
                group.iter().for_each(|&clause| self.keys.paths[clause].push(path.clone()));
            }
            if let Key::Compound(_, arity) = key
                && group.len() > 1
                && path.len() < LONGEST_PATH
            {
                for position in 0..*arity {
                    self.visit([&path[..], &[position]].concat(), &group);
                }
            }
        }
    }
}

fn pattern(preconditions: &Preconditions, indexed: &[Path], path: &[usize]) -> Term {
    match preconditions.key_at(path).filter(|_| indexed.iter().any(|other| other.starts_with(path)))
    {
        Some(key) => {
            key.term(|position| pattern(preconditions, indexed, &[path, &[position]].concat()))
        }
        None => Term::Int(ANY_KEY),
    }
}
