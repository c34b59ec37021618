//! `flag/3` and its kin: an atom or a number under each key, whatever backtracks.

use prolog_rt_core::arith;
use prolog_rt_core::database::FlagKey;
use prolog_rt_core::interface::{Handover, builtins};
use prolog_rt_core::limits;
use prolog_rt_core::machine::record::{self, Record, record};
use prolog_rt_core::machine::{Context, Event, Fallible, Outcome, Variable};
use prolog_rt_core::term::Cell;

use crate::threads::counters as among_threads;

builtins! {
    /// Gives the value under a key, which starts as 0.
    ext semidet State "get_flag"(In, Ground) => get_flag;
    /// Puts an atom or a number under a key.
    ext semidet State "set_flag"(In, In) => set_flag;
    /// Gives the value under a key, and replaces it by an atom or the value of an expression.
    ext semidet State "flag"(In, Ground, In) => flag;
    /// There is a value under this key.
    ext handover State "current_flag"(Bound) => current_flag;
}

fn flag_key(m: &mut Context, key: Cell) -> Fallible<FlagKey> {
    FlagKey::of(key).ok_or_else(|| m.expected("key", key))
}

fn observe(m: &mut Context, event: fn(Variable) -> Event<'static>, key: Cell) {
    if m.observer().is_some() {
        let named = key.callable_functor().map(Variable::Counter);
        let counter = named.or(key.as_small().map(Variable::NumberedCounter));
        counter.into_iter().for_each(|counter| m.observe(event(counter)));
    }
}

fn get_flag(m: &mut Context, [key, value]: [Cell; 2]) -> Outcome {
    if among_threads::are_shared(m) {
        return update_shared(m, key, value, None);
    }
    observe(m, Event::Read, key);
    let key = flag_key(m, key)?;
    let stored = m.database().flags.get(&key);
    if let Some(constant) = stored.and_then(Record::as_constant) {
        return Ok(m.unify_constant(value, constant));
    }
    let current = stored.cloned().map_or(Ok(Cell::small(0)), |it| record::recall(m, &it))?;
    Ok(m.unify(value, current))
}

fn set_flag(m: &mut Context, [key, value]: [Cell; 2]) -> Outcome {
    observe(m, Event::Wrote, key);
    let stored_key = flag_key(m, key)?;
    if !value.is_atom() && !value.is_number() {
        return Err(m.expected("flag_value", value));
    }
    if among_threads::are_shared(m) {
        let old = m.new_var();
        return update_shared(m, key, old, Some(value));
    }
    let stored = record(m, value)?;
    if m.store_flag(stored_key, stored) {
        limits::check_storage(m)?;
    }
    Ok(true)
}

fn flag(m: &mut Context, [key, old, new]: [Cell; 3]) -> Outcome {
    if among_threads::are_shared(m) {
        return update_shared(m, key, old, Some(new));
    }
    if !get_flag(m, [key, old])? {
        return Ok(false);
    }
    let new = value_of(m, new)?;
    set_flag(m, [key, new])
}

fn value_of(m: &mut Context, term: Cell) -> Fallible<Cell> {
    if term.deref().is_atom() { Ok(term.deref()) } else { arith::eval(m, term) }
}

#[inline(never)]
fn update_shared(m: &mut Context, key: Cell, old: Cell, new: Option<Cell>) -> Outcome {
    flag_key(m, key)?;
    new.map_or(Ok(()), |_| limits::check_storage(m))?;
    let mut holds = false;
    among_threads::update(m, key, |m, value| {
        holds = m.unify(old, value);
        new.filter(|_| holds).map(|new| value_of(m, new)).transpose()
    })?;
    Ok(holds)
}

fn current_flag(m: &mut Context, [key]: [Cell; 1]) -> Fallible<Handover> {
    let stored: Vec<FlagKey> = match among_threads::are_shared(m) {
        true => among_threads::keys(m)?,
        false => m.database().flags.keys().copied().collect(),
    };
    let mut keys = Vec::new();
    for stored in stored {
        let key = stored.to_term(m)?;
        let is_internal = key.as_atom().is_some_and(|name| m.text(name).starts_with('$'));
        keys.extend((!is_internal).then_some([key]));
    }
    keys.iter().for_each(|&[key]| observe(m, Event::Read, key));
    // Their order in the table differs from one engine to another.
    keys.sort_by(|one, other| m.compare(one[0], other[0]));
    Handover::answers(m, [key], &keys)
}
