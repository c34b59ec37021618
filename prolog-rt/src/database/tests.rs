//! The store against a plain list of clauses, under random updates and open calls.

use std::rc::Rc;

use super::{Addition, Chain, Clause, Cursor};
use crate::Dialect;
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
