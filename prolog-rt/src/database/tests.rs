//! The store against a plain list of clauses, under random updates and open calls.

use std::rc::Rc;

use super::{Addition, Chain, Clause, Cursor};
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
    _chain: Option<Rc<Chain>>,
    found: Vec<u64>,
    expected: Vec<u64>,
}

fn unifiable(left: Keys, right: Keys) -> bool {
    left.iter().zip(right).all(|(left, right)| left.zip(right).is_none_or(|(a, b)| a == b))
}

fn cells(m: &mut Machine, keys: Keys) -> [Cell; 2] {
    keys.map(|key| key.map_or_else(|| m.new_var(), Cell::small))
}

#[test]
fn a_call_sees_the_clauses_of_its_own_generation() {
    for seed in 0..12 {
        let (mut m, mut random) = (Machine::for_test(Dialect::Swi), Random(seed));
        let name = m.intern("p");
        let predicate = m.predicate(known::USER, Functor::new(name, 2));
        let mut model: Vec<(Keys, Rc<Clause>)> = Vec::new();
        let mut keys_by_birth = std::collections::HashMap::new();
        let mut calls: Vec<OpenCall> = Vec::new();
        for turn in 0..4000 {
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
                    let expected = matching.map(|(_, clause)| clause.born).collect();
                    let generation = m.engine.database.generation;
                    // SAFETY: the clause is read and the chain is held at once.
                    unsafe {
                        let (mut store, mut cursor) =
                            (predicate.clauses.borrow_mut(), Cursor::FINISHED);
                        let first = store.select(generation, &arguments, &mut cursor);
                        let _chain = (!cursor.is_finished()).then(|| cursor.hold());
                        let found = first.iter().map(|clause| clause.born).collect();
                        calls.push(OpenCall { keys, arguments, cursor, _chain, found, expected });
                    }
                }
                _ if calls.is_empty() => {}
                _ => {
                    let position = random.below(calls.len());
                    let call = &mut calls[position];
                    for _ in 0..random.below(20) {
                        // SAFETY: the call holds its chain.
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
    let mut m = Machine::for_test(Dialect::Swi);
    let mut add = |number| {
        let fact = m.new_named("p", &[Cell::small(number)]);
        m.add_clause(known::USER, fact, Addition::Last).unwrap()
    };
    let clauses: Vec<Rc<Clause>> = (0..1000).map(&mut add).collect();
    clauses[10..].iter().for_each(|clause| assert!(m.erase_clause(clause)));
    let kept = clauses.iter().filter(|clause| Rc::strong_count(clause) > 1).count();
    assert!((10..25).contains(&kept), "{kept} clauses are kept");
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
fn combined_indexes_lose_no_clause_and_leave_few_to_try() {
    for (seed, rarity) in [(1, usize::MAX), (2, 2000), (3, 30)] {
        let (mut m, mut random) = (Machine::for_test(Dialect::Swi), Random(seed));
        let name = m.intern("p");
        let predicate = m.predicate(known::USER, Functor::new(name, 1));
        let (mut model, mut needless) = (Vec::<(Cell, Rc<Clause>)>::new(), 0);
        for turn in 0..1000 {
            let argument = digits(&mut m, &mut random, rarity);
            let fact = m.new_compound(name, &[argument]);
            model.push((argument, m.add_clause(known::USER, fact, Addition::Last).unwrap()));
            if turn % 3 == 2 {
                assert!(m.erase_clause(&model.remove(random.below(model.len())).1));
            }
            let arguments = [digits(&mut m, &mut random, rarity)];
            let (mut tried, mut cursor) = (Vec::new(), Cursor::FINISHED);
            // SAFETY: nothing changes the predicate while the cursor is in use.
            unsafe {
                let generation = m.engine.database.generation;
                let first =
                    predicate.clauses.borrow_mut().select(generation, &arguments, &mut cursor);
                let all = std::iter::successors(first, |_| cursor.take(&arguments));
                tried.extend(all.map(|clause| clause.born));
            }
            let mut matches = |fact| m.without_binding(|m| m.unify(fact, arguments[0]));
            let expected: Vec<u64> =
                model.iter().filter(|fact| matches(fact.0)).map(|fact| fact.1.born).collect();
            needless += if turn >= 900 { tried.len() - expected.len() } else { 0 };
            tried.retain(|born| expected.contains(born));
            assert_eq!(tried, expected, "seed {seed}, turn {turn}");
        }
        assert!(seed != 1 || needless < 100 * 20, "{needless} clauses were tried in vain");
    }
}
