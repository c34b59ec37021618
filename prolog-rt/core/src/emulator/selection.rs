//! Finding the clauses to run: by the bytecode of a [`Switch`], or else by the database's indexes.
//!
//! The addresses that a switch chooses among follow its instruction:
//!
//! ```text
//! SwitchOnArgument    variable, other, list, (key, address) for each case
//! HashArgument        variable, other, (key, address) for each entry of the table
//! SwitchOnUnbound     no, yes
//! ```
//!
//! At first they all lead to the `Grow` that ends the node.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::compiler::{Assembler, compile};
use super::control::{FAIL, solve_clause};
use super::dispatch::emulate;
use super::generate::{Encoding, Exit, Step, rarely, select};
use super::hash::Hash;
use super::instructions::*;
use super::operands::{X, address_in};
use super::waiting::can_wait;
use crate::database::switch::{Branch, NO, Node, OTHER_KEY, Selection, Switch, Test, YES};
use crate::database::{Address, Clause, Code, CodeWord, Place, Predicate, Target};
use crate::interpreter::clauses::{self, first_candidate};
use crate::machine::{Machine, Point};
use crate::template::Word;
use crate::term::{Cell, known};

/// So many keys are compared one by one.
const MOST_COMPARED: usize = 4;

const ON_VARIABLE: usize = 0;
const ON_OTHER: usize = 1;
const ON_LIST: usize = 2;

/// The alternative of [`search`].
// SAFETY: this is the alternative of the newest choice point, which `backtrack` knows.
pub(super) static NEXT_CANDIDATE: Point = Point::counted(|m| unsafe { emulate(m, FAIL) });

/// Where a call of `callee` starts, which means the clauses of `definition`.
///
/// # Safety
/// The arguments are in the registers, and the continuation describes the frame.
#[inline(always)]
pub(crate) unsafe fn enter(m: &mut Machine, callee: Predicate, definition: Predicate) -> Address {
    m.tick();
    m.control.barrier = m.choice;
    let selection = selection_of(&definition);
    let root = match selection.root() {
        Some(root) => root,
        None if selection.is_due(definition) => plant(m, definition),
        // SAFETY: the caller's promise.
        None => return unsafe { search(m, definition) },
    };
    if callee.code.get().is_null()
        && matches!(callee.target.get(), Target::Clauses(it) if it == definition)
    {
        selection.lead_here(callee);
    }
    root
}

#[inline(always)]
fn selection_of(definition: &Predicate) -> &Selection {
    // SAFETY: this module makes the code of a switch, from its clauses.
    unsafe { definition.selection() }
}

#[cold]
fn plant(m: &mut Machine, definition: Predicate) -> Address {
    let switch = selection_of(&definition).start(definition, &mut m.engine.shared.database);
    switch.root.set(code_of_branch(m, definition, &switch, switch.trunk()));
    switch.root.get()
}

/// Adds the branch that the call in the registers takes from a node, and gives its address.
#[cold]
pub(super) fn grow(m: &mut Machine, definition: Predicate, node: usize) -> Address {
    let switch = selection_of(&definition).switch().expect("a call starts in the current switch");
    let node = Rc::clone(&switch.parts.borrow().nodes[node]);
    let outcome = node.test.outcome(&m.a[..definition.arity()], m.has_attvars);
    let exit = |wanted| node.exits.iter().copied().find(|exit| exit.0 == wanted);
    let (outcome, word) = exit(outcome).or(exit(OTHER_KEY)).expect("every outcome has an exit");
    let target = code_of_branch(m, definition, &switch, node.branch.after(&node.test, outcome));
    switch.parts.borrow().code.patch(node.code, word, target);
    target
}

fn code_of_branch(
    m: &mut Machine,
    definition: Predicate,
    switch: &Switch,
    branch: Branch,
) -> Address {
    let mut code = Assembler::default();
    match branch.clauses[..] {
        [] => return FAIL,
        [only] => return code_of_clause(m, switch, only.position as usize),
        _ if switch.is_full() => code.emit(Search::new(definition)),
        _ => match switch.next_test(&branch, &m.a[..definition.arity()]) {
            Some(test) => return code_of_node(definition, switch, branch, test),
            None => {
                code.emit(Try::new(definition.arity() as u16));
                for candidate in &branch.clauses {
                    code.data(code_of_clause(m, switch, candidate.position as usize));
                }
                code.data(Address::default());
            }
        },
    }
    switch.parts.borrow_mut().words += code.len();
    keep(switch, &code.finish().words)
}

fn keep(switch: &Switch, words: &[CodeWord]) -> Address {
    let arena = &mut switch.parts.borrow_mut().code;
    let piece = arena.add(words);
    arena.at(piece, 0)
}

fn code_of_clause(m: &mut Machine, switch: &Switch, position: usize) -> Address {
    let (clause, known) = (&switch.clauses[position], switch.parts.borrow().starts[position]);
    if !known.is_null() {
        return known;
    }
    let start =
        code_of_rule(m, clause).unwrap_or_else(|| keep(switch, &compile(m, clause).words[1..]));
    switch.parts.borrow_mut().starts[position] = start;
    start
}

#[inline(always)]
fn code_of_rule(m: &mut Machine, clause: &Clause) -> Option<Address> {
    Some(clause.rule.as_ref()?.code.get_or_init(|| Code::new(compile(m, clause))).start())
}

fn code_of_node(definition: Predicate, switch: &Switch, branch: Branch, test: Test) -> Address {
    let (mut code, mut parts) = (Assembler::default(), switch.parts.borrow_mut());
    let mut exits = Vec::new();
    match &test {
        Test::Key { place, keys, .. } => {
            let mut seen = FxHashSet::from_iter([Word::ANY_KEY]);
            // The recursive clause tends to be the last, and it is the one most often wanted.
            let mut keys: Vec<Cell> =
                keys.iter().rev().copied().filter(|&key| seen.insert(key)).collect();
            let register = load_place(&mut code, place, branch.last_inner_place(), definition);
            let is_compared = keys.len() <= MOST_COMPARED;
            if is_compared {
                keys.retain(|&key| key != known::CONS.word());
                code.emit(SwitchOnArgument::new(register, keys.len() as u16));
            } else {
                let hash;
                (hash, keys) = Hash::table_of(&keys);
                code.emit(HashArgument::new(register, hash.shift, hash.factor));
            }
            exits.extend([Word::ANY_KEY, OTHER_KEY].map(|outcome| (outcome, code.data(FAIL))));
            exits.extend(is_compared.then(|| (known::CONS.word(), code.data(FAIL))));
            for key in keys {
                code.data(key);
                let exit = (key, code.data(FAIL));
                exits.extend((key != Word::ANY_KEY).then_some(exit));
            }
        }
        Test::AllUnbound(places) => {
            let arguments = places.iter().filter_map(|place| place.as_argument());
            code.emit(SwitchOnUnbound::new(
                arguments.fold(0, |bits, argument| bits | 1 << argument),
            ));
            exits.extend([NO, YES].map(|outcome| (outcome, code.data(FAIL))));
        }
        Test::MayWake(bindings) => {
            code.emit(SwitchOnWaking::new(definition.arity() as u16, *bindings));
            exits.extend([NO, YES].map(|outcome| (outcome, code.data(FAIL))));
        }
    }
    code.emit(Grow::new(parts.nodes.len() as u32, definition));
    let (length, code) = (code.len(), parts.code.add(&code.finish().words));
    let grow = parts.code.at(code, length - Grow::Encoded::WORDS);
    exits.iter().for_each(|&(_, word)| parts.code.patch(code, word, grow));
    parts.words += 2 * length + branch.words();
    let start = parts.code.at(code, 0);
    parts.nodes.push(Rc::new(Node { branch, test, code, exits }));
    start
}

/// The register that has the term at a place. The first after the arguments holds what is inside
/// them, and still has the term that was `loaded` last.
fn load_place(
    code: &mut Assembler,
    place: &Place,
    loaded: Option<&Place>,
    definition: Predicate,
) -> X {
    let inner = X(definition.arity() as u16);
    let (mut register, path) = match loaded.and_then(|loaded| place.0.strip_prefix(&loaded.0[..])) {
        Some(path) => (inner, path),
        None => (X(place.0[0] as u16), &place.0[1..]),
    };
    for &argument in path {
        code.emit(Descend::new(register, inner, argument as u16));
        code.checkpoint_if_due();
        register = inner;
    }
    register
}

/// # Safety
/// `exits` follows a `SwitchOnArgument` with so many `cases`, and `term` is dereferenced.
#[inline(always)]
pub(super) unsafe fn compare_keys<const QUICK: bool>(
    term: Cell,
    cases: u16,
    exits: Address,
) -> Step {
    // SAFETY: the caller's promise.
    unsafe {
        if term.is_var() {
            return select(address_in(exits.add(ON_VARIABLE)));
        } else if term.is_list() {
            return select(address_in(exits.add(ON_LIST)));
        }
        let key = key_of_value::<QUICK>(term)?;
        let mut case = exits.add(ON_LIST + 1);
        let end = case.add(2 * usize::from(cases));
        while case != end {
            if case.cast::<Cell>().read_volatile() == key {
                return select(address_in(case.add(1)));
            }
            case = case.add(2);
        }
        select(address_in(exits.add(ON_OTHER)))
    }
}

/// The key of a dereferenced term that is neither a variable nor a list cell.
#[inline(always)]
fn key_of_value<const QUICK: bool>(term: Cell) -> Result<Cell, Exit> {
    match Word::plain_key(term) {
        Some(key) => Ok(key),
        None => rarely::<QUICK>().map(|()| Word::key_of(term)),
    }
}

/// # Safety
/// As for [`look_up_key`], and `term` is dereferenced.
#[inline(always)]
pub(super) unsafe fn hash_argument<const QUICK: bool>(
    term: Cell,
    hash: Hash,
    exits: Address,
) -> Step {
    // SAFETY: the caller's promise.
    unsafe {
        if term.is_var() {
            return select(address_in(exits.add(ON_VARIABLE)));
        }
        let key = if term.is_list() { known::CONS.word() } else { key_of_value::<QUICK>(term)? };
        select(look_up_key(key, hash, exits))
    }
}

/// # Safety
/// `exits` follows an instruction whose table has this `hash`.
#[inline(always)]
unsafe fn look_up_key(key: Cell, hash: Hash, exits: Address) -> Address {
    // SAFETY: the caller's promise, and the table ends in an empty entry.
    unsafe {
        let mut entry = exits.add(ON_OTHER + 1 + 2 * hash.first_entry(key));
        loop {
            match *entry.cast::<Cell>() {
                found if found == key => return address_in(entry.add(1)),
                Word::ANY_KEY => return address_in(exits.add(ON_OTHER)),
                _ => entry = entry.add(2),
            }
        }
    }
}

#[inline(always)]
pub(super) fn are_unbound(m: &Machine, mut registers: u32) -> bool {
    while registers != 0 {
        if !m.a[registers.trailing_zeros() as usize].deref().is_var() {
            return false;
        }
        registers &= registers - 1;
    }
    true
}

/// Runs the first clause that the indexes give, with a choice point for any others.
///
/// # Safety
/// As for [`enter`].
#[inline(never)]
pub(super) unsafe fn search(m: &mut Machine, definition: Predicate) -> Address {
    // SAFETY: the caller's promise.
    unsafe { first_candidate(m, definition, &NEXT_CANDIDATE).map_or(FAIL, |it| start(m, it)) }
}

/// # Safety
/// The newest choice point is one that [`search`] has pushed.
#[inline(never)]
pub(super) unsafe fn next_candidate(m: &mut Machine) -> Address {
    // SAFETY: the caller's promise.
    unsafe { clauses::next_candidate(m).map_or(FAIL, |clause| start(m, clause)) }
}

/// A fact is compiled only for a switch, so that asserting and using one stays cheap.
#[inline(always)]
unsafe fn start(m: &mut Machine, clause: &Clause) -> Address {
    // SAFETY: it is run at once.
    let clause = unsafe { m.engine.shared.database.runnable(clause) };
    let code = clause.rule.as_ref().and_then(|rule| match rule.code.get() {
        Some(code) => Some(code.start()),
        None if can_wait(m, clause) => None,
        None => code_of_rule(m, clause),
    });
    // SAFETY: as for `enter`.
    code.unwrap_or_else(|| unsafe { solve_clause(m, clause) })
}
