//! The store against a plain list of clauses, under random updates and open calls.

use std::sync::atomic::Ordering::Relaxed;

use super::{Addition, ClauseRef, Cursor, Predicate, Reach, collect_garbage};
use crate::dialect::Dialect;
use crate::machine::Machine;
use crate::term::{Cell, Functor, known};

/// The two arguments of a fact or a call. `None` is a variable.
type Keys = [Option<i64>; 2];

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    /// Keys from a wide range and a narrow one, each a variable once in `rarity` times.
    fn keys(&mut self, rarity: usize) -> Keys {
        [40, 4].map(|range| (self.below(rarity) > 0).then(|| self.below(range) as i64))
    }
}

struct OpenCall {
    keys: Keys,
    arguments: [Cell; 2],
    cursor: Cursor,
    found: Vec<u64>,
    expected: Vec<u64>,
}

fn unifiable(left: Keys, right: Keys) -> bool {
    left.iter().zip(right).all(|(left, right)| left.zip(right).is_none_or(|(a, b)| a == b))
}

fn cells(m: &mut Machine, keys: Keys) -> [Cell; 2] {
    keys.map(|key| key.map_or_else(|| m.new_var(), Cell::small))
}

/// The births of all the clauses that a call would try.
fn tried(m: &mut Machine, predicate: Predicate, arguments: &[Cell]) -> Vec<u64> {
    m.engine
        .shared
        .database
        .candidates(predicate, arguments)
        .iter()
        .map(|clause| clause.born)
        .collect()
}

/// Has the machine point at the links of open calls, as their choice points would.
fn hold(m: &mut Machine, calls: &[OpenCall]) {
    let cells = calls.iter().flat_map(|call| call.cursor.to_cells());
    m.control.held_code = cells.map(Cell::to_address).collect();
}

#[test]
fn a_call_sees_the_clauses_of_its_own_generation() {
    for seed in 0..12 {
        let (mut m, mut random) = (crate::machine::for_test(Dialect::Swi), Random(seed));
        let name = m.intern("p");
        let predicate = m.predicate(known::USER, Functor::new(name, 2));
        let mut model: Vec<(Keys, ClauseRef)> = Vec::new();
        let mut keys_by_birth = std::collections::HashMap::new();
        let mut calls: Vec<OpenCall> = Vec::new();
        for turn in 0..4000 {
            hold(&mut m, &calls);
            let is_growing = turn / [500, 20][seed as usize % 2] % 2 == 0;
            match random.below(8) {
                action @ 0..4 if model.is_empty() || (action == 0) != is_growing => {
                    let keys = random.keys([3, 30, 1000][seed as usize % 3]);
                    let arguments = cells(&mut m, keys);
                    let fact = m.new_compound(name, &arguments);
                    let (addition, position) =
                        [(Addition::First, 0), (Addition::Last, model.len())][random.below(2)];
                    let clause = m.add_clause(known::USER, fact, addition).unwrap();
                    keys_by_birth.insert(clause.born, keys);
                    model.insert(position, (keys, clause));
                }
                0..4 => {
                    let position = [0, model.len() - 1, random.below(model.len())][random.below(3)];
                    assert!(m.erase_clause(&model.remove(position).1));
                }
                4 | 5 => {
                    let keys = random.keys(2);
                    let arguments = cells(&mut m, keys);
                    let matching = model.iter().filter(|(fact, _)| unifiable(*fact, keys));
                    let expected: Vec<u64> = matching.map(|(_, clause)| clause.born).collect();
                    // SAFETY: the clause is read at once, and the links are held from the next turn on.
                    match unsafe {
                        m.engine.shared.database.select(predicate, &arguments, Reach::Head)
                    } {
                        Some((first, cursor)) => {
                            let found = vec![first.born];
                            calls.push(OpenCall { keys, arguments, cursor, found, expected });
                        }
                        None => assert_eq!(expected, [], "seed {seed}, turn {turn}"),
                    }
                }
                _ if calls.is_empty() => {}
                _ => {
                    let position = random.below(calls.len());
                    let call = &mut calls[position];
                    for _ in 0..random.below(20) {
                        // SAFETY: its links are held.
                        let next = unsafe { call.cursor.take(&call.arguments) };
                        call.found.extend(next.map(|clause| clause.born));
                    }
                    if call.cursor.is_finished() {
                        let mut call = calls.swap_remove(position);
                        call.found.retain(|born| unifiable(keys_by_birth[born], call.keys));
                        assert_eq!(call.found, call.expected, "seed {seed}, turn {turn}");
                    }
                }
            }
        }
    }
}

#[test]
fn erased_clauses_are_freed() {
    let mut m = crate::machine::for_test(Dialect::Swi);
    let mut add = |number| {
        let fact = m.new_named("p", &[Cell::small(number)]);
        m.add_clause(known::USER, fact, Addition::Last).unwrap()
    };
    let clauses: Vec<ClauseRef> = (0..1000).map(&mut add).collect();
    clauses[10..].iter().for_each(|clause| assert!(m.erase_clause(clause)));
    drop(clauses);
    // SAFETY: no call is open.
    unsafe { collect_garbage(&mut m) };
    let kept = m.engine.shared.database.garbage_count();
    assert!(kept < 20, "{kept} erased clauses are kept");
}

#[test]
fn the_buckets_of_a_large_index_keep_few_erased_clauses() {
    let mut m = crate::machine::for_test(Dialect::Swi);
    let add = |m: &mut Machine, key| {
        let fact = m.new_named("p", &[Cell::small(key)]);
        m.add_clause(known::USER, fact, Addition::Last).unwrap()
    };
    let mut clauses: Vec<ClauseRef> = (0..500).map(|key| add(&mut m, key)).collect();
    let predicate = m.database().owner(&clauses[0]);
    for (key, position) in (0..8).flat_map(|_| (0..500).zip(0usize..)) {
        let newer = add(&mut m, key);
        assert!(m.erase_clause(&clauses[position]));
        clauses[position] = newer;
        let found = m.engine.shared.database.candidates(predicate, &[Cell::small(key)]);
        assert!(found.iter().map(|it| it.born).eq([clauses[position].born]));
        // A call that passes clauses in vain brings the index about.
        predicate.clauses().waste.mismatched.store(1000, Relaxed);
    }
    // SAFETY: no call is open.
    unsafe { collect_garbage(&mut m) };
    let kept = m.engine.shared.database.garbage_count();
    assert!(kept < 520, "{kept} erased clauses are kept");
}

#[test]
fn calls_alone_leave_no_garbage() {
    let mut m = crate::machine::for_test(Dialect::Swi);
    let name = m.intern("p");
    let predicate = m.predicate(known::USER, Functor::new(name, 2));
    for keys in (0..100).flat_map(|key| [[Some(key), None], [None, Some(key)]]) {
        let arguments = cells(&mut m, keys);
        let fact = m.new_compound(name, &arguments);
        m.add_clause(known::USER, fact, Addition::Last).unwrap();
    }
    // SAFETY: no call is open.
    unsafe { collect_garbage(&mut m) };
    for turn in 0..10_000 {
        assert_eq!(tried(&mut m, predicate, &[Cell::small(turn % 100); 2]).len(), 2);
    }
    assert!(!m.engine.shared.database.ledger.garbage.is_due());
}

/// A list of up to three digits, each a variable once in `rarity` times.
fn digits(m: &mut Machine, random: &mut Random, rarity: usize) -> Cell {
    let mut digit = |_| match random.below(rarity) {
        0 => m.new_var(),
        _ => Cell::small(random.below(6) as i64),
    };
    let items: Vec<Cell> = (0..3).map(&mut digit).collect();
    m.new_list(&items[..3 - random.below(10) / 7 * random.below(4)])
}

#[test]
fn indexes_lose_no_clause_and_leave_few_to_pass() {
    for (seed, rarity) in [(1, usize::MAX), (2, 2000), (3, 30)] {
        let (mut m, mut random) = (crate::machine::for_test(Dialect::Swi), Random(seed));
        let name = m.intern("p");
        let predicate = m.predicate(known::USER, Functor::new(name, 1));
        let (mut model, mut needless) = (Vec::<(Cell, ClauseRef)>::new(), 0);
        for turn in 0..1000 {
            let argument = digits(&mut m, &mut random, rarity);
            let fact = m.new_compound(name, &[argument]);
            model.push((argument, m.add_clause(known::USER, fact, Addition::Last).unwrap()));
            if turn % 3 == 2 {
                assert!(m.erase_clause(&model.remove(random.below(model.len())).1));
            }
            let arguments = [digits(&mut m, &mut random, rarity)];
            let before = predicate.clauses().waste.mismatched.load(Relaxed);
            let tried = tried(&mut m, predicate, &arguments);
            let mut matches = |fact| m.without_binding(|m| m.unify(fact, arguments[0]));
            let expected: Vec<u64> =
                model.iter().filter(|fact| matches(fact.0)).map(|fact| fact.1.born).collect();
            needless += if turn >= 900 {
                predicate.clauses().waste.mismatched.load(Relaxed).saturating_sub(before)
            } else {
                0
            };
            let tried: Vec<u64> =
                tried.into_iter().filter(|born| expected.contains(born)).collect();
            assert_eq!(tried, expected, "seed {seed}, turn {turn}");
        }
        assert!(needless < 100 * 20, "{needless} clauses were passed in vain");
    }
}

/// `k(s(s(...)), Value)`, with a variable for `0` if it `is_open`.
fn deep_key(m: &mut Machine, depth: usize, is_open: bool, value: Cell) -> Cell {
    let zero = if is_open { m.new_var() } else { Cell::small(0) };
    let number = (0..depth).fold(zero, |inner, _| m.new_named("s", &[inner]));
    m.new_named("k", &[number, value])
}

#[test]
fn keys_that_differ_only_deep_inside_are_hashed_whole() {
    let mut m = crate::machine::for_test(Dialect::Swi);
    let name = m.intern("p");
    let predicate = m.predicate(known::USER, Functor::new(name, 1));
    let mut add = |depth, is_open| {
        let key = deep_key(&mut m, depth, is_open, Cell::NIL);
        let fact = m.new_compound(name, &[key]);
        m.add_clause(known::USER, fact, Addition::Last).unwrap().born
    };
    let births: Vec<u64> = (0..300).map(|depth| add(depth, false)).collect();
    let from_290 = add(290, true);
    let mismatched = || predicate.clauses().waste.mismatched.load(Relaxed);
    for (turn, depth) in (0..320).map(|turn| (turn, (150 + turn * 7) % 320)) {
        let (value, before) = (m.new_var(), mismatched());
        let key = deep_key(&mut m, depth, false, value);
        let open = (depth >= 290).then_some(&from_290);
        let expected: Vec<u64> = births.get(depth).into_iter().chain(open).copied().collect();
        assert_eq!(tried(&mut m, predicate, &[key]), expected);
        assert!(turn < 10 || mismatched() <= before + 1, "depth {depth}");
    }
    let (open, knot) = (deep_key(&mut m, 298, true, Cell::NIL), m.new_var());
    assert_eq!(tried(&mut m, predicate, &[open]), [births[298], births[299], from_290]);
    let (cycle, cyclic) = (m.new_named("s", &[knot]), m.new_named("k", &[knot, Cell::NIL]));
    assert!(m.unify(knot, cycle));
    assert_eq!(tried(&mut m, predicate, &[cyclic]), [from_290]);
}

#[test]
fn nested_transactions_keep_or_undo_their_changes() {
    for seed in 0..8 {
        let (mut m, mut random) = (crate::machine::for_test(Dialect::Swi), Random(seed));
        let name = m.intern("p");
        let predicate = m.predicate(known::USER, Functor::new(name, 2));
        let mut model: Vec<(Keys, ClauseRef)> = Vec::new();
        let mut at_starts = Vec::new();
        for turn in 0..3000 {
            match random.below(40) {
                0 | 1 => {
                    m.engine.shared.database.begin_transaction();
                    at_starts.push(model.clone());
                }
                2 if at_starts.pop().is_some() => m.engine.shared.database.commit_transaction(),
                3 | 4 if !at_starts.is_empty() => {
                    m.engine.shared.database.roll_back_transaction();
                    model = at_starts.pop().unwrap();
                }
                5..19 if !model.is_empty() => {
                    assert!(m.erase_clause(&model.remove(random.below(model.len())).1));
                }
                _ => {
                    let keys = random.keys(20);
                    let arguments = cells(&mut m, keys);
                    let fact = m.new_compound(name, &arguments);
                    let (addition, position) =
                        [(Addition::First, 0), (Addition::Last, model.len())][random.below(2)];
                    model.insert(
                        position,
                        (keys, m.add_clause(known::USER, fact, addition).unwrap()),
                    );
                }
            }
            let keys = random.keys(3);
            let (arguments, matching) =
                (cells(&mut m, keys), model.iter().filter(|it| unifiable(it.0, keys)));
            let expected: Vec<u64> = matching.map(|(_, clause)| clause.born).collect();
            let mut tried = tried(&mut m, predicate, &arguments);
            // An index need not check the only clause that it has for a key.
            tried.retain(|&born| model.iter().all(|it| it.1.born != born || unifiable(it.0, keys)));
            assert_eq!(tried, expected, "seed {seed}, turn {turn}");
            assert_eq!(predicate.clause_count(), model.len());
        }
    }
}
