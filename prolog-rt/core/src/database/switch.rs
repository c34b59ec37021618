//! The decision tree of a predicate that has stopped changing.
//!
//! It holds the clauses as they were when it was made, so a call that goes through it tests no
//! generation, and its leaves list just the clauses that can match. It grows as calls reach its
//! edges, and tests first what those calls have bound. The emulator turns each node into bytecode.

use std::cell::{Cell as Slot, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use super::code::{Arena, Piece};
use super::garbage::Garbage;
use super::guards::TypeGuard;
use super::keys::Pattern;
use super::store::SHORT;
use super::{Address, Clause, ClauseRef, Database, EarlyBindings, Place, Predicate, Reach};
use crate::machine::MAX_PREDICATE_ARITY;
use crate::template::Word;
use crate::term::Cell;

/// A longer predicate is left to its indexes.
const MOST_CLAUSES: usize = 1 << 10;

/// A static predicate of up to so many clauses allows for [updates](super::keys) between them, as
/// its compiled code would.
const SHORT_STATIC: usize = 256;

/// The places that are looked at for one node.
const MOST_PLACES: usize = 256;

/// The words that a tree may take for each clause, beside the code of its facts.
const WORDS_PER_CLAUSE: usize = 256;

/// Whether a predicate has a switch, or how far it is from getting one.
#[derive(Default)]
pub struct Selection {
    switch: RefCell<Option<Rc<Switch>>>,
    /// The calls since it last changed.
    calls: Slot<u32>,
    /// How many switches it has had. Each makes the next wait twice as long.
    losses: Slot<u8>,
}

pub struct Switch {
    pub clauses: Box<[ClauseRef]>,
    /// Whether it allows for [updates](super::keys) between clauses.
    is_short: bool,
    pub root: Slot<Address>,
    pub parts: RefCell<Parts>,
}

/// What has been made of a tree so far.
#[derive(Default)]
pub struct Parts {
    pub nodes: Vec<Rc<Node>>,
    /// The code of its nodes, of its leaves and of facts.
    pub code: Arena,
    /// Where each clause starts, or null.
    pub starts: Vec<Address>,
    /// The entries that lead here.
    pub callers: Vec<Predicate>,
    pub words: usize,
}

/// A test, with its code.
pub struct Node {
    pub branch: Branch,
    pub test: Test,
    pub code: Piece,
    /// For each outcome, the word of the code that says where it leads.
    pub exits: Vec<(Cell, usize)>,
}

/// The clauses that can match after some tests.
#[derive(Clone)]
pub struct Branch {
    pub clauses: Vec<Candidate>,
    /// `None` until that has been tested.
    reach: Option<Reach>,
    /// The places that have been tested, and whether the call has a variable there.
    tested: Vec<(Place, bool)>,
}

#[derive(Clone, Copy)]
pub struct Candidate {
    /// Its position in the switch.
    pub position: u32,
    /// Whether it can match only if an earlier clause [updates](super::keys) an argument.
    is_unlikely: bool,
    guard: Option<TypeGuard>,
}

pub enum Test {
    /// The key at a place, given that of each clause.
    Key { place: Place, keys: Vec<Cell>, may_be_updated: bool },
    /// Whether these arguments are all variables.
    AllUnbound(Vec<Place>),
    /// Whether the clauses may wake goals, so that those whose guards fail must still run.
    MayWake(EarlyBindings),
}

/// Stands for every key that a test has no case for.
pub(crate) const OTHER_KEY: Cell = Cell::marker(4);

/// The outcomes of a test that is not [`Test::Key`].
pub(crate) const YES: Cell = Cell::small(1);
pub(crate) const NO: Cell = Cell::small(0);

impl Selection {
    #[inline(always)]
    pub fn root(&self) -> Option<Address> {
        self.switch.borrow().as_ref().map(|switch| switch.root.get())
    }

    pub fn switch(&self) -> Option<Rc<Switch>> {
        self.switch.borrow().clone()
    }

    /// Counts a call that had no switch, and says whether it is time for one.
    #[inline(always)]
    pub fn is_due(&self, predicate: Predicate) -> bool {
        let (calls, length) =
            (self.calls.get().saturating_add(1), predicate.clauses().linked_len());
        self.calls.set(calls);
        let patience = if predicate.is_dynamic() { 8 + 4 * length } else { length / 16 };
        length <= MOST_CLAUSES && calls as usize >= (patience + 1) << self.losses.get()
    }

    /// Gives a predicate a switch whose root is yet to be set.
    pub fn start(&self, predicate: Predicate, database: &mut Database) -> Rc<Switch> {
        let stored = database.clauses(predicate);
        // SAFETY: each is counted at once.
        let runnable = |it: ClauseRef| unsafe { database.runnable(&it) }.counted();
        let clauses: Box<[_]> = stored.into_iter().map(runnable).collect();
        let longest_short = if predicate.is_dynamic() { SHORT } else { SHORT_STATIC };
        let is_short = clauses.len() <= longest_short;
        let parts = Parts { starts: vec![std::ptr::null(); clauses.len()], ..Parts::default() };
        let switch =
            Switch { clauses, is_short, root: Slot::new(std::ptr::null()), parts: parts.into() };
        Rc::clone(self.switch.borrow_mut().insert(Rc::new(switch)))
    }

    /// Makes the calls of `caller` go straight to the switch, until that is dropped.
    #[cold]
    pub fn lead_here(&self, caller: Predicate) {
        let Some(switch) = self.switch() else { return };
        let callers = &mut switch.parts.borrow_mut().callers;
        if !callers.contains(&caller) {
            callers.push(caller);
        }
        caller.code.set(switch.root.get());
    }

    /// Drops the switch, since the clauses have changed.
    #[inline(always)]
    pub(super) fn forget(&self, garbage: &mut Garbage) {
        if self.calls.replace(0) > 0
            && let Some(switch) = self.switch.take()
        {
            self.losses.set((self.losses.get() + 1).min(16));
            switch.parts.borrow().callers.iter().for_each(|it| it.code.set(std::ptr::null()));
            garbage.add_switch(switch);
        }
    }
}

impl Switch {
    /// All the clauses, before any test.
    pub fn trunk(&self) -> Branch {
        let clauses = (0..).zip(&self.clauses).map(|(position, clause)| Candidate {
            position,
            is_unlikely: false,
            guard: TypeGuard::of(clause),
        });
        let clauses: Vec<Candidate> = clauses.collect();
        let binds_nothing = self.early_bindings(&clauses) == EarlyBindings::default();
        Branch { clauses, reach: binds_nothing.then_some(Reach::Guard), tested: Vec::new() }
    }

    fn early_bindings(&self, candidates: &[Candidate]) -> EarlyBindings {
        let clauses = candidates.iter().map(|it| &self.clauses[it.position as usize]);
        let guarded = clauses.filter(|it| it.has_equations() || TypeGuard::of(it).is_some());
        guarded.fold(EarlyBindings::default(), |bindings, clause| bindings.and(clause))
    }

    /// Whether it has grown as large as it may.
    pub fn is_full(&self) -> bool {
        self.parts.borrow().words > WORDS_PER_CLAUSE * (self.clauses.len() + 16)
    }

    /// What to test next, given a call that has got to `branch`. None if that is a leaf.
    pub fn next_test(&self, branch: &Branch, arguments: &[Cell]) -> Option<Test> {
        if branch.clauses.len() < 2 {
            return None;
        }
        if let Some(reach) = branch.reach {
            return self.test_within(reach, branch, arguments);
        }
        // Looking for attributed variables takes time, and a key that every head has may spare it.
        let is_decisive = |test: &Test| {
            matches!(test, Test::Key { place, keys, .. }
                if !keys.contains(&Word::ANY_KEY) && place.key_of_call(arguments) != Word::ANY_KEY)
        };
        let by_heads = self.test_within(Reach::Head, branch, arguments).filter(is_decisive);
        by_heads.or_else(|| Some(Test::MayWake(self.early_bindings(&branch.clauses))))
    }

    fn test_within(&self, reach: Reach, branch: &Branch, arguments: &[Cell]) -> Option<Test> {
        let clause = |candidate: &Candidate| &*self.clauses[candidate.position as usize];
        let likely: Vec<&Clause> =
            branch.clauses.iter().filter(|it| !it.is_unlikely).map(clause).collect();
        let key_at = |place: &Place, candidate| place.key_of_clause(clause(candidate), reach);
        let may_be_updated = |place: &Place| {
            self.is_short && self.clauses.iter().any(|it| place.is_open_in(it, reach))
        };
        let mut places = telling_places(&likely, reach, &branch.tested);
        // Going inside an argument takes a register.
        places
            .retain(|place| place.as_argument().is_some() || arguments.len() < MAX_PREDICATE_ARITY);
        // Such a test can only pass over the clauses that come first.
        places.retain(|place| {
            !may_be_updated(place) || key_at(place, &branch.clauses[0]) != Word::ANY_KEY
        });
        let guards =
            branch.clauses.iter().filter_map(|it| it.guard.filter(|_| reach == Reach::Guard));
        for guard in guards {
            let (place, term) =
                (Place::default().inside(guard.argument), arguments[guard.argument].deref());
            let key = if term.is_list() || term.is_var() { Word::key_of(term) } else { OTHER_KEY };
            if guard.rejects(key) && branch.tested.iter().all(|known| known.0 != place) {
                places.push(place);
            }
        }
        let bound = places.iter().position(|place| place.key_of_call(arguments) != Word::ANY_KEY);
        let is_whole =
            |place: &Place| place.as_argument().is_some_and(|it| it < u32::BITS as usize);
        if bound.is_none() && places.iter().filter(|it| is_whole(it)).count() > 1 {
            places.retain(is_whole);
            return Some(Test::AllUnbound(places));
        }
        let place = places.into_iter().nth(bound.unwrap_or(0))?;
        let keys = branch.clauses.iter().map(|candidate| key_at(&place, candidate)).collect();
        Some(Test::Key { may_be_updated: may_be_updated(&place), place, keys })
    }

    pub(super) fn bytes(&self) -> usize {
        (self.parts.borrow().words + 4 * self.clauses.len()) * size_of::<Cell>()
    }
}

impl Test {
    pub fn outcome(&self, arguments: &[Cell], has_attributes: bool) -> Cell {
        let holds = match self {
            Test::Key { place, .. } => return place.key_of_call(arguments),
            Test::AllUnbound(places) => {
                places.iter().all(|place| place.key_of_call(arguments) == Word::ANY_KEY)
            }
            Test::MayWake(bindings) => has_attributes && bindings.reach(arguments) == Reach::Head,
        };
        if holds { YES } else { NO }
    }
}

impl Branch {
    /// What is left after a test.
    pub fn after(&self, test: &Test, outcome: Cell) -> Branch {
        let mut branch = self.clone();
        match test {
            Test::Key { place, keys, may_be_updated } => {
                branch.tested.push((place.clone(), outcome == Word::ANY_KEY));
                let guarded = place.as_argument().filter(|_| self.reach == Some(Reach::Guard));
                let mut keys = keys.iter();
                branch.clauses.retain_mut(|candidate| {
                    let differs =
                        |&key| key != outcome && key != Word::ANY_KEY && outcome != Word::ANY_KEY;
                    let guard = candidate.guard.filter(|it| Some(it.argument) == guarded);
                    let differs = keys.next().is_some_and(differs)
                        || guard.is_some_and(|it| it.rejects(outcome));
                    candidate.is_unlikely |= differs;
                    !differs || *may_be_updated
                });
                let passed = branch.clauses.iter().take_while(|it| it.is_unlikely).count();
                branch.clauses.drain(..passed);
                branch.clauses.shrink_to_fit();
            }
            Test::AllUnbound(places) if outcome == YES => {
                branch.tested.extend(places.iter().map(|place| (place.clone(), true)));
            }
            Test::AllUnbound(_) => {}
            Test::MayWake(_) => {
                branch.reach = Some(if outcome == YES { Reach::Head } else { Reach::Guard });
            }
        }
        branch
    }

    /// The place inside an argument that was tested last.
    pub fn last_inner_place(&self) -> Option<&Place> {
        self.tested.iter().map(|(place, _)| place).rfind(|place| place.as_argument().is_none())
    }

    /// About the words that it takes.
    pub fn words(&self) -> usize {
        self.clauses.len() + 4 * self.tested.len()
    }
}

/// The places, outermost first, whose key can rule out some of the clauses and not the others.
///
/// Inside an argument, that must be a later clause: the first finds out by itself just as quickly.
fn telling_places(clauses: &[&Clause], reach: Reach, tested: &[(Place, bool)]) -> Vec<Place> {
    let patterns: Vec<Pattern> = clauses.iter().map(|clause| Pattern::of(clause, reach)).collect();
    let heads = clauses.iter().map(|clause| clause.head()).enumerate().collect::<Vec<_>>();
    // Each place comes with the arguments that some of the clauses have there.
    let mut pending = VecDeque::from([(Place::default(), heads)]);
    let (mut places, mut budget) = (Vec::new(), MOST_PLACES);
    while let Some((outer, rows)) = pending.pop_front() {
        let arity = rows[0].1.len().min(budget);
        budget -= arity;
        for argument in 0..arity {
            let words =
                rows.iter().map(|&(row, words)| (row, patterns[row].resolve(words[argument])));
            let keyed: Vec<(usize, Word)> = words.filter(|(_, word)| !word.is_variable()).collect();
            let Some(&(last, last_word)) = keyed.last() else { continue };
            let place = outer.inside(argument);
            let known = tested.iter().find(|(other, _)| *other == place);
            let key = |(row, word): (usize, Word)| patterns[row].template.key(word);
            let is_uniform = keyed.iter().all(|&entry| key(entry) == key((last, last_word)));
            if known.is_some_and(|&(_, is_variable)| is_variable) {
                continue;
            }
            let is_partial = keyed.len() < clauses.len() && (last > 0 || outer.0.is_empty());
            if known.is_none() && (!is_uniform || is_partial) {
                places.push(place);
            } else if is_uniform && last > 0 && last_word.0.is_compound() {
                let inner =
                    |(row, word): (usize, Word)| (row, patterns[row].template.arguments_of(word));
                pending.push_back((place, keyed.into_iter().map(inner).collect()));
            }
        }
    }
    places
}
