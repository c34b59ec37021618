//! Recording a [`Profile`] while the interpreter runs a program.

use std::sync::Arc;

use prolog_rt_core::database::Predicate;
use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::machine::{Context, Part, PartSlot};
use prolog_rt_core::term::{Atom, Cell, Functor, Stack};
use prolog_rt_load::{Calls, PredicateName, Profile, Seen, StaticPredicate};
use rustc_hash::FxHashMap;

/// The subterms of an argument that are searched for a variable.
const SEARCHED: usize = 32;

/// Each of the first so many calls of a predicate is looked into, and then one in a prime number.
const FIRST_CALLS: u64 = 1000;
const STRIDE: u64 = 17;

/// The calls so far, with the name of each predicate and whether it is the library's.
#[derive(Default)]
struct Recording(FxHashMap<(Atom, Functor), (PredicateName, bool, Calls)>);

impl Part for Recording {
    const SLOT: PartSlot = PartSlot::Thread(6);

    fn initial(_: Dialect) -> Recording {
        Recording::default()
    }
}

pub(super) fn start(m: &mut Context) {
    m.observe_calls(note_call);
}

fn note_call(m: &mut Context, callee: Predicate, arguments: &[Cell]) {
    let key = (callee.module, callee.functor);
    if !m.part::<Recording>().0.contains_key(&key) {
        let [module, name] = [callee.module, callee.functor.name()].map(|it| (*m.text(it)).into());
        let name = PredicateName { module, name, arity: arguments.len() };
        let is_library = m.database().is_library(callee.module) && !callee.is_dynamic();
        let entry = (name, is_library, Calls::new(arguments.len(), &[]));
        m.part_mut::<Recording>().0.insert(key, entry);
    }
    let entry = m.part_mut::<Recording>().0.get_mut(&key).expect("it has been added");
    let Calls { count, arguments: seen, .. } = &mut entry.2;
    *count += 1;
    let looks_inside = *count <= FIRST_CALLS || count.is_multiple_of(STRIDE);
    for (seen, argument) in seen.iter_mut().zip(arguments) {
        let term = argument.deref();
        *seen = seen.and(match term {
            _ if term.is_var() => Seen::VAR,
            _ if term.is_float() => Seen::FLOAT,
            _ if term.as_i64().is_some() => Seen::INTEGER,
            _ if !term.is_compound() => Seen::GROUND,
            _ if seen.includes(Seen::PARTIAL) || looks_inside && holds_variable(term) => {
                Seen::PARTIAL
            }
            _ => Seen::GROUND,
        });
    }
}

fn holds_variable(term: Cell) -> bool {
    let mut pending = Stack::from_slice(&[term]);
    (0..SEARCHED).any(|_| {
        let Some(term) = pending.pop().map(Cell::deref) else { return false };
        pending.extend(term.arguments().iter().take(SEARCHED).rev().copied());
        term.is_var()
    })
}

/// A profile of a program that has called nothing.
pub(super) fn without_calls(predicates: &[Arc<StaticPredicate>]) -> Profile {
    let entry =
        |it: &Arc<StaticPredicate>| (it.name.clone(), Calls::new(it.name.arity, &it.clauses));
    Profile { predicates: predicates.iter().map(entry).collect() }
}

/// Adds the calls of the program's static predicates and of the library's.
pub(super) fn add_calls(m: &Context, profile: &mut Profile) {
    for (name, is_library, recorded) in m.part::<Recording>().0.values() {
        if let Some(calls) = profile.predicates.get_mut(name) {
            (calls.count, calls.arguments) = (recorded.count, recorded.arguments.clone());
        } else if *is_library {
            profile.predicates.insert(name.clone(), recorded.clone());
        }
    }
}
