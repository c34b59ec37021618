//! Building the decision tree of a version.
//!
//! The tree only selects. The selected clause then unifies its whole head, skipping what the
//! switches above it have already seen.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use super::inner_keys::InnerKeys;
use super::lookahead::{IndexKeys, LookAhead, LookAheads};
use super::preconditions::{Guard, Path, Preconditions, kind_at};
use super::tree::{Attempt, Check, Commit, Switch, Tree};
use crate::common::kind::Kind;
use crate::common::term::Key;
use crate::front::normalise::{Clause, World};
use crate::middle::analyse::Version;

/// How many switches may tell clauses apart on one route through the tree. The first of these
/// limits that gives a tree of reasonable size is used.
const DEPTHS: [usize; 4] = [6, 3, 2, 1];

/// The deepest subterm that is switched on.
const LONGEST_PATH: usize = 4;

/// How a version selects its clauses.
pub struct Selection {
    pub tree: Tree,
    pub index_keys: IndexKeys,
    pub look_aheads: LookAheads,
    /// The arguments in which a clause that it skips could have woken goals before it failed, each
    /// with how deep that clause looks. If one holds an attributed variable, the interpreter takes over.
    pub skipped_bindings: BTreeMap<usize, usize>,
    /// An argument that is likely to be a result, and how deep those clauses look if it is unbound.
    /// That spares a search through the long inputs of a grammar.
    pub skipped_result: Option<(usize, usize)>,
    /// Whether it is right only as long as no term is updated so that backtracking keeps it.
    pub assumes_no_lasting_update: bool,
}

/// What the tree needs to know beyond the clauses.
pub(super) struct Setting<'a> {
    pub version: &'a Version,
    /// For each clause, whether it cuts before it needs a frame.
    pub cuts_early: &'a [bool],
    /// Whether arguments of which nothing is known may be taken to be bound where the clauses
    /// suggest it.
    pub speculates: bool,
    pub is_recursive: bool,
    pub is_construct: bool,
    pub is_compact: bool,
    pub world: World,
    /// For each clause, whether a lasting update can come between it and the next.
    pub lets_update_in: Vec<bool>,
}

pub(super) fn select(clauses: &[Clause], setting: &Setting) -> Selection {
    let preconditions = Preconditions::of_all(clauses, setting.version);
    let inner_keys = InnerKeys::of(&preconditions, setting);
    let index_keys = IndexKeys::find(&preconditions, &inner_keys, setting);
    let all: Vec<usize> = (0..clauses.len()).collect();
    let budget = 4 * clauses.len() + 8;
    let thorough = setting.world.updates_for_good.then_some((DEPTHS[0], true));
    let limits = thorough.into_iter().chain(DEPTHS.map(|depth| (depth, false)));
    let mut trees = limits.map(|(depth, precedes_updates)| {
        let room = if depth == 1 { usize::MAX } else { budget };
        let mut builder = Builder {
            preconditions: &preconditions,
            setting,
            inner_keys: &inner_keys,
            index_keys: &index_keys,
            precedes_updates,
            look_aheads: LookAheads::new(),
            room,
            skipped: BTreeSet::new(),
            assumes_no_lasting_update: false,
        };
        let (known, unbound) = Default::default();
        let tree = builder.tree(
            &all,
            &Route {
                known,
                unbound,
                outer: &[],
                depth,
                follows_update: false,
                is_second_guess: false,
            },
        );
        (builder.room > 0).then_some((tree, builder))
    });
    let (tree, Builder { look_aheads, skipped, assumes_no_lasting_update, .. }) =
        trees.find_map(|built| built).expect("the shallowest tree has no budget");
    let mut skipped_bindings = BTreeMap::new();
    for (position, depth) in skipped.iter().flat_map(|&clause| preconditions[clause].bindings()) {
        let deepest = skipped_bindings.entry(position).or_default();
        *deepest = depth.max(*deepest);
    }
    let links_inputs = skipped.iter().any(|&clause| preconditions[clause].links_inputs());
    let skipped_result =
        skipped_bindings.keys().rev().filter(|_| links_inputs).find_map(|&result| {
            let mut depths =
                skipped.iter().map(|&clause| preconditions[clause].depth_beside(result));
            Some((result, depths.try_fold(0, |deepest, depth| Some(deepest.max(depth?)))?))
        });
    Selection {
        tree,
        index_keys,
        look_aheads,
        skipped_bindings,
        skipped_result,
        assumes_no_lasting_update,
    }
}

struct Builder<'a> {
    preconditions: &'a [Preconditions],
    setting: &'a Setting<'a>,
    inner_keys: &'a InnerKeys,
    index_keys: &'a IndexKeys,
    /// Whether it switches on every key that counts at the call and that an update could change.
    precedes_updates: bool,
    look_aheads: LookAheads,
    /// The attempts left in the budget.
    room: usize,
    /// The clauses that it may skip although they could wake goals before they fail.
    skipped: BTreeSet<usize>,
    assumes_no_lasting_update: bool,
}

/// Later clauses, and the paths that may rule out the first of them.
type Skippable<'c> = (&'c [usize], Vec<Path>);

/// What the nodes above have found.
#[derive(Clone)]
struct Route<'a> {
    /// The paths that are not variables, with their key if it is one of a switch's cases.
    known: HashMap<Path, Option<Key>>,
    unbound: Vec<Path>,
    /// The clauses of enclosing [`Tree::Else`] nodes.
    outer: &'a [usize],
    depth: usize,
    /// Whether a clause has been tried that may have led to a lasting update.
    follows_update: bool,
    /// Whether an argument that was guessed to be bound is not, so that all others are expected to be.
    is_second_guess: bool,
}

impl Route<'_> {
    /// Whether a path can be reached and has not been switched on.
    fn is_open(&self, path: &Path) -> bool {
        path.len() <= LONGEST_PATH
            && self.reaches(path)
            && !self.known.contains_key(path)
            && !self.unbound.contains(path)
    }

    fn reaches(&self, path: &[usize]) -> bool {
        path.len() == 1 || matches!(self.known.get(&path[..path.len() - 1]), Some(Some(_)))
    }
}

impl Builder<'_> {
    fn tree(&mut self, clauses: &[usize], route: &Route) -> Tree {
        let clauses = self.viable(clauses, route);
        let Some((&first, rest)) = clauses.split_first().filter(|_| self.room > 0) else {
            return Tree::Fail;
        };
        if rest.is_empty() {
            return self.attempt(first, rest, route);
        }
        if !self.setting.cuts_early[first] {
            let best = self.best_path(&clauses, &clauses, route);
            return match best.or_else(|| self.path_before_update(&clauses, route)) {
                Some(path) => self.switch(path, &clauses, route),
                None => self.attempt(first, rest, route),
            };
        }
        if self.setting.lets_update_in[first]
            && let Some(path) = self.path_before_update(&clauses, route)
        {
            return self.switch(path, &clauses, route);
        }
        // Clauses that commit need no choice point, so a switch need not cover those after them.
        let Some(path) = self.best_path(&[first], &clauses, route) else {
            return self.attempt(first, rest, route);
        };
        let has_key = |clause: &&usize| self.preconditions[**clause].key_at(&path).is_some();
        if clauses.iter().all(|clause| has_key(&clause)) {
            return self.switch(path, &clauses, route);
        }
        let run = clauses
            .iter()
            .take_while(|clause| has_key(clause) && self.setting.cuts_early[**clause])
            .count();
        if run < 2 {
            return self.attempt(first, rest, route);
        }
        let (run, others) = clauses.split_at(run);
        let outer = [others, route.outer].concat();
        let first = self.switch(path, run, &Route { outer: &outer, ..route.clone() });
        Tree::Else {
            first: first.into(),
            second: self.tree(others, &self.after(run, route)).into(),
            second_clauses: others.to_vec(),
        }
    }

    /// The route on which some clauses have been tried.
    fn after<'r>(&self, tried: &[usize], route: &Route<'r>) -> Route<'r> {
        Route { follows_update: self.follows_update(tried, route), ..route.clone() }
    }

    fn follows_update(&self, tried: &[usize], route: &Route) -> bool {
        route.follows_update || tried.iter().any(|&clause| self.setting.lets_update_in[clause])
    }

    /// Whether to rely on something that a lasting update could overturn, which is then noted.
    fn risks_update(&mut self) -> bool {
        let World { is_open, updates_for_good, .. } = self.setting.world;
        self.assumes_no_lasting_update |= is_open && !updates_for_good;
        !updates_for_good
    }

    /// Whether a lasting update could change what a switch has found before a clause gets its turn.
    fn may_be_overturned(&self, path: &Path, clauses: &[usize], route: &Route) -> bool {
        let earlier = &clauses[..clauses.len() - 1];
        let counts_at_call = self.inner_keys.counts_at_call(path);
        path.len() > 1
            && (route.follows_update || !counts_at_call && self.follows_update(earlier, route))
    }

    /// The next path on the way to a key that counts as it was at the call, and that could rule out
    /// its clause where an earlier one runs and updates it.
    fn path_before_update(&mut self, clauses: &[usize], route: &Route) -> Option<Path> {
        let World { is_open, updates_for_good, .. } = self.setting.world;
        let may_switch = self.precedes_updates && route.depth > 0;
        if route.follows_update || !(may_switch || is_open && !updates_for_good) {
            return None;
        }
        let mut updater: Option<&Preconditions> = None;
        let found = clauses.iter().find_map(|&clause| {
            let (earlier, own) = (updater, &self.preconditions[clause]);
            updater = self.setting.lets_update_in[clause].then_some(own).or(earlier);
            let earlier = earlier?;
            own.keys.iter().find_map(|(path, key)| {
                let outer = &path[..path.len() - 1];
                let is_telling = (2..=LONGEST_PATH).contains(&path.len())
                    && earlier.key_at(outer) == own.key_at(outer)
                    && earlier.key_at(path) != Some(key)
                    && self.inner_keys.counts_at_call(path);
                let mut on_the_way = (1..=path.len()).map(|end| path[..end].to_vec());
                is_telling.then(|| on_the_way.find(|it| route.is_open(it)))?
            })
        });
        found.filter(|_| !self.risks_update())
    }

    /// The clauses whose guards do not already fail on this route.
    fn viable(&mut self, clauses: &[usize], route: &Route) -> Vec<usize> {
        let mut viable = Vec::new();
        for &clause in clauses {
            let compares_variable = |path: &Path| route.unbound.contains(path);
            if self.preconditions[clause].compared.iter().any(compares_variable)
                && !self.may_bind(clause, route)
                && !self.follows_update(&viable, route)
            {
                continue;
            }
            let outcomes = self.preconditions[clause]
                .guards
                .iter()
                .map(|(_, guard)| (guard, guard.outcome(&route.known)));
            let mut harmless =
                outcomes.take_while(|(guard, outcome)| outcome.is_some() || !guard.can_raise());
            let failing = harmless.find(|(_, outcome)| *outcome == Some(false));
            let is_unstable =
                |guard: &Guard| guard.looks_inside() && self.follows_update(&viable, route);
            if failing
                .map(|(guard, _)| is_unstable(guard))
                .is_some_and(|it| !it || self.risks_update())
            {
                self.skipped.extend(self.may_bind(clause, route).then_some(clause));
            } else {
                viable.push(clause);
            }
        }
        viable
    }

    /// Whether a clause may bind an input before its guards have run.
    fn may_bind(&self, clause: usize, route: &Route) -> bool {
        let preconditions = &self.preconditions[clause];
        let is_number = |path| {
            self.setting.version.is_native() && kind_at(self.setting.version, path).is_number()
        };
        preconditions.links_inputs()
            || preconditions
                .binding_paths()
                .any(|path| !route.known.contains_key(path) && !is_number(path))
    }

    /// The path to switch on, among those at which `deciding` have a key.
    fn best_path(&self, deciding: &[usize], clauses: &[usize], route: &Route) -> Option<Path> {
        let keyed = deciding.iter().flat_map(|&clause| &self.preconditions[clause].keys);
        let open = keyed.map(|(path, _)| path).filter(|path| route.is_open(path)).filter(|path| {
            !self.setting.world.updates_for_good || !self.may_be_overturned(path, clauses, route)
        });
        let rank = |path: &Path| {
            let keys = self.keys_at(path, clauses);
            let all_keyed =
                clauses.iter().all(|&clause| self.preconditions[clause].key_at(path).is_some());
            let divides = keys.len() > 1 || !all_keyed;
            if divides && route.depth == 0 {
                return None;
            }
            if self.expects_bound(path, clauses, route) {
                return Some((0, !all_keyed, path.len(), path.clone()));
            }
            // Other systems index the first argument, and programs count on that for their memory.
            let is_first = self.setting.version.inputs().next() == Some(path[0]) && path.len() == 1;
            let tries = if self.setting.is_compact { 1 } else { 2 };
            let is_promising =
                kind_at(self.setting.version, path) == Kind::Unknown && route.unbound.len() < tries;
            let divides_below = || self.divides_below(path, clauses);
            let is_useful = is_first && divides
                || is_promising && (keys.len() > 1 || all_keyed && divides_below());
            is_useful.then(|| (1, !is_first, path.len(), path.clone()))
        };
        open.filter_map(rank).min().map(|(.., path)| path)
    }

    /// Whether the clauses have different keys directly under a path.
    fn divides_below(&self, path: &Path, clauses: &[usize]) -> bool {
        let below = self.preconditions[clauses[0]]
            .keys
            .iter()
            .filter(|(inner, _)| inner[..inner.len() - 1] == path[..]);
        below.into_iter().any(|(inner, _)| self.keys_at(inner, clauses).len() > 1)
    }

    fn keys_at(&self, path: &Path, clauses: &[usize]) -> Vec<Key> {
        let mut met = HashSet::new();
        let keys = clauses.iter().filter_map(|&clause| self.preconditions[clause].key_at(path));
        keys.filter(|key| met.insert(*key)).cloned().collect()
    }

    fn expects_bound(&self, path: &Path, clauses: &[usize], route: &Route) -> bool {
        let kind = kind_at(self.setting.version, path);
        if kind != Kind::Unknown || !self.setting.speculates {
            return kind.is_bound();
        }
        if route.is_second_guess {
            return true;
        }
        let guards = || {
            self.preconditions
                .iter()
                .flat_map(|preconditions| &preconditions.guards)
                .map(|(_, guard)| guard)
        };
        let is_evaluated =
            guards().any(|guard| guard.can_raise() && guard.inputs().contains(&path));
        let is_tested = guards()
            .any(|guard| matches!(guard, Guard::Type(_, tested) if tested == path))
            || self.preconditions.iter().any(|preconditions| preconditions.compared.contains(path));
        // Selecting on the first argument is how deterministic code is written.
        let is_keyed = |position: &usize| {
            clauses.iter().any(|&clause| self.preconditions[clause].key_at(&[*position]).is_some())
        };
        let is_first = self.setting.version.inputs().find(is_keyed) == Some(path[0]);
        let keys = self.keys_at(path, clauses);
        let is_walked =
            self.setting.is_recursive && keys.iter().any(|key| matches!(key, Key::Compound(..)));
        let is_table = path[..] == [0] && keys.len() == clauses.len();
        // Where cuts decide after a look at another argument, as in a grammar, this may be a result.
        let cuts_on_another = |&clause: &usize| {
            let keys = &self.preconditions[clause].keys;
            self.setting.cuts_early[clause] && keys.iter().any(|(other, _)| other[0] != path[0])
        };
        let is_result =
            clauses.len() > 1 && clauses[..clauses.len() - 1].iter().all(cuts_on_another);
        is_evaluated
            || is_first && keys.len() > 1 && (is_walked || is_table) && !is_tested && !is_result
    }

    fn switch(&mut self, path: Path, clauses: &[usize], route: &Route) -> Tree {
        if self.may_be_overturned(&path, clauses, route) {
            self.risks_update();
        }
        let keys = self.keys_at(&path, clauses);
        let preconditions = self.preconditions;
        let matching = |key: Option<&Key>| -> Vec<usize> {
            let matches = |clause: &usize| {
                preconditions[*clause].key_at(&path).is_none_or(|own| Some(own) == key)
            };
            clauses.iter().copied().filter(matches).collect()
        };
        let divides = keys.len() > 1 || !matching(None).is_empty();
        let mut inner =
            Route { depth: route.depth.saturating_sub(divides.into()), ..route.clone() };
        let mut cases = Vec::new();
        for key in keys {
            inner.known.insert(path.clone(), Some(key.clone()));
            let tree = self.tree(&matching(Some(&key)), &inner);
            cases.push((key, tree));
        }
        inner.known.insert(path.clone(), None);
        let binds_elsewhere = |clause: &usize| {
            let preconditions = &preconditions[*clause];
            preconditions.links_inputs()
                || preconditions
                    .binding_paths()
                    .any(|other| !other.starts_with(&path) && !route.known.contains_key(other))
        };
        let has_late_key = |&clause: &usize| preconditions[clause].is_in_body(&path);
        self.skipped.extend(clauses.iter().copied().filter(has_late_key).filter(binds_elsewhere));
        let default = self.tree(&matching(None), &inner);
        inner.known.remove(&path);
        inner.unbound.push(path.clone());
        let unbound = match self.expects_bound(&path, clauses, route) {
            true => self.second_guess(&path, clauses, &inner),
            false => Some(self.tree(clauses, &inner)),
        };
        Tree::Switch(Box::new(Switch { path, cases, default, unbound, first_clause: clauses[0] }))
    }

    /// The tree for an argument that was only guessed to be bound and is not, if the clauses start
    /// with unifications that tell them apart. The argument is then a result, as in a grammar.
    fn second_guess(&mut self, path: &Path, clauses: &[usize], route: &Route) -> Option<Tree> {
        let unifies_another = |&clause: &usize| {
            let preconditions = &self.preconditions[clause];
            preconditions.has_key_in_body
                && preconditions.binding_paths().any(|other| other[0] != path[0])
        };
        let was_guess = kind_at(self.setting.version, path) == Kind::Unknown;
        if !was_guess || route.is_second_guess || !clauses.iter().all(unifies_another) {
            return None;
        }
        // It has a budget of its own, so that the expected case loses nothing by it.
        let mut builder = Builder {
            room: 2 * clauses.len(),
            look_aheads: LookAheads::new(),
            skipped: BTreeSet::new(),
            ..*self
        };
        let tree = builder.tree(clauses, &Route { is_second_guess: true, ..route.clone() });
        let is_deterministic = tree.attempts().iter().all(|attempt| !attempt.leaves_choice());
        (builder.room > 0 && is_deterministic).then(|| {
            self.skipped.extend(builder.skipped);
            self.assumes_no_lasting_update = builder.assumes_no_lasting_update;
            tree
        })
    }

    fn attempt(&mut self, clause: usize, rest: &[usize], route: &Route) -> Tree {
        self.room = self.room.saturating_sub(1);
        let commit = if self.setting.cuts_early[clause] {
            Commit::Cut
        } else {
            self.guard_commit(clause, &[rest, route.outer].concat(), route).unwrap_or(Commit::Late)
        };
        // After a real choice point the clauses run in turn, so no more switches are built.
        let otherwise = match (&commit, rest) {
            (Commit::Late, [_, _, ..]) => Tree::Fail,
            _ => self.tree(rest, &self.after(&[clause], route)),
        };
        let in_turn = [&[clause], rest, route.outer].concat();
        let skippable = self.skippable_ends(&in_turn, route);
        let needs_otherwise = commit != Commit::Late && !skippable.is_empty();
        let mut untested = Vec::new();
        if commit == Commit::Late {
            self.plan_look_aheads(&skippable, route);
            let own = skippable.into_iter().find(|(later, _)| later.len() + 1 == in_turn.len());
            untested.extend(own.into_iter().flat_map(|(_, paths)| paths));
        }
        let rest = rest.to_vec();
        Tree::Try(Box::new(Attempt { clause, rest, otherwise, needs_otherwise, commit, untested }))
    }

    /// Where clauses are tried in turn, each end of them that keys could rule out after the clause
    /// before it has left a choice point, longest first, with the untested paths of its first clause.
    fn skippable_ends<'c>(&self, clauses: &'c [usize], route: &Route) -> Vec<Skippable<'c>> {
        let ends = (1..clauses.len()).rev().map(|it| (it, self.untested(clauses[it], route)));
        let mut skippable: Vec<Skippable> = ends
            .take_while(|(_, paths)| !paths.is_empty())
            .filter(|(start, _)| !self.setting.cuts_early[clauses[start - 1]])
            .map(|(start, paths)| (&clauses[start..], paths))
            .collect();
        skippable.reverse();
        skippable
    }

    fn plan_look_aheads(&mut self, skippable: &[Skippable], route: &Route) {
        let Some(chain) = skippable.first().map(|(later, _)| Rc::<[usize]>::from(*later)) else {
            return;
        };
        for (later, paths) in skippable {
            let new = || LookAhead { chain: chain.clone(), arguments: BTreeSet::new() };
            let look_ahead = self.look_aheads.entry(later.to_vec()).or_insert_with(new);
            look_ahead.arguments.extend(paths.iter().map(|path| path[0]));
        }
        if self.index_keys.may_be_overturned {
            self.risks_update();
        }
        self.skipped.extend(chain.iter().filter(|&&clause| {
            let preconditions = &self.preconditions[clause];
            let unsettled =
                preconditions.keys.iter().filter(|(path, _)| !route.known.contains_key(path));
            self.index_keys.paths[clause].iter().any(|path| preconditions.is_in_body(path))
                && (preconditions.links_inputs() || unsettled.count() > 1)
        }));
    }

    /// The outermost paths that have not been looked at on the way to a clause's index keys.
    fn untested(&self, clause: usize, route: &Route) -> Vec<Path> {
        let is_settled = |path: &&[usize]| {
            route.known.get(*path).and_then(Option::as_ref)
                == self.preconditions[clause].key_at(path)
        };
        let outermost = |path: &Path| {
            let found = (1..=path.len()).map(|end| &path[..end]).find(|it| !is_settled(it))?;
            Some(found.to_vec()).filter(|found| !route.unbound.contains(found))
        };
        let paths: BTreeSet<Path> =
            self.index_keys.paths[clause].iter().filter_map(outermost).collect();
        paths.into_iter().collect()
    }

    /// The guard after which none of `others` can succeed or raise an error.
    fn guard_commit(&mut self, clause: usize, others: &[usize], route: &Route) -> Option<Commit> {
        let guards = &self.preconditions[clause].guards;
        let mut last = None;
        let mut deciding: Vec<&Guard> = Vec::new();
        for &other in others {
            let (position, used) = contradiction(guards, &self.preconditions[other].guards)?;
            last = last.max(Some(guards[position].0));
            deciding.extend(used);
        }
        let goal = last?;
        let looks_inside = deciding.iter().any(|guard| guard.looks_inside());
        if looks_inside && self.setting.lets_update_in[clause] && !self.risks_update() {
            return None;
        }
        let mut checks = Vec::new();
        if [clause].iter().chain(others).any(|&clause| self.may_bind(clause, route)) {
            for guard in deciding {
                let check =
                    if matches!(guard, Guard::Type(..)) { Check::Nonvar } else { Check::Atomic };
                for path in guard.inputs() {
                    let kind = kind_at(self.setting.version, path);
                    let is_expected = kind.is_bound() || guard.can_raise() && kind == Kind::Unknown;
                    let is_compared = matches!(guard, Guard::Order(..));
                    if !route.reaches(path) || !is_expected || is_compared && !kind.is_number() {
                        return None;
                    }
                    checks.push((path.clone(), check));
                }
            }
            checks.dedup();
            let binding: Vec<&usize> =
                others.iter().filter(|&&it| self.may_bind(it, route)).collect();
            self.skipped.extend(binding);
        }
        Some(Commit::Guard { goal, checks })
    }
}

/// How far `own` guards must run to show that `theirs` fail without an error, and which of `own`
/// show it.
fn contradiction<'a>(
    own: &'a [(usize, Guard)],
    theirs: &[(usize, Guard)],
) -> Option<(usize, Vec<&'a Guard>)> {
    let (mut furthest, mut used) = (0, Vec::new());
    for (_, guard) in theirs {
        let excluding = own.iter().position(|(_, own)| own.excludes(guard));
        if excluding.is_none() && !guard.can_raise() {
            continue;
        }
        let position = excluding.or_else(|| own.iter().position(|(_, own)| own == guard))?;
        furthest = furthest.max(position);
        used.push(&own[position].1);
        if excluding.is_some() {
            return Some((furthest, used));
        }
    }
    None
}
