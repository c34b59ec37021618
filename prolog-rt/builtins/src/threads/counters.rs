//! The values of `flag/3`, once there are several threads.

use prolog_rt_core::database::FlagKey;
use prolog_rt_core::machine::record::{Parcel, recall};
use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::term::{Cell, Functor};

use super::with_registry;

/// A [`FlagKey`] that holds no atom.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum CounterKey {
    Number(i64),
    Atom(Box<str>),
    Compound(Box<str>, usize),
}

impl CounterKey {
    fn of(m: &Context, key: Cell) -> CounterKey {
        match (key.as_compound(), key.as_atom()) {
            (Some(it), _) => CounterKey::Compound((*m.text(it.name())).into(), it.arity()),
            (_, Some(atom)) => CounterKey::Atom((*m.text(atom)).into()),
            _ => CounterKey::Number(key.small_value()),
        }
    }
}

/// Whether the values are here, and not in the database.
#[inline]
pub(crate) fn are_shared(m: &Context) -> bool {
    m.database().follower().is_some()
}

/// Takes over the values of the database.
pub(super) fn share(m: &mut Context) -> Fallible<()> {
    for (key, value) in m.database().flags.clone() {
        let (key, value) = (key.to_term(m)?, recall(m, &value)?);
        update(m, key, |_, _| Ok(Some(value)))?;
    }
    Ok(())
}

/// Shows `change` the value under a valid key, and stores any that it gives. No thread comes between.
pub(crate) fn update(
    m: &mut Context,
    key: Cell,
    change: impl FnOnce(&mut Context, Cell) -> Fallible<Option<Cell>>,
) -> Fallible<()> {
    with_registry(m, |m, registry| {
        let key = CounterKey::of(m, key);
        let old = registry.counters.get(&key).map_or(Ok(Cell::small(0)), |it| it.unpack(m))?;
        if let Some(new) = change(m, old)? {
            registry.counters.insert(key, Parcel::pack(m, new)?);
        }
        Ok(())
    })?;
    // The value may stand for a change to the database.
    if m.database().has_news() {
        m.poll_soon();
    }
    Ok(())
}

pub(crate) fn keys(m: &mut Context) -> Fallible<Vec<FlagKey>> {
    let keys =
        with_registry(m, |_, registry| Ok(Vec::from_iter(registry.counters.keys().cloned())))?;
    let mut found = Vec::new();
    for key in keys {
        found.extend(FlagKey::of(match key {
            CounterKey::Number(number) => Cell::small(number),
            CounterKey::Atom(name) => m.atom(&name),
            CounterKey::Compound(name, arity) => {
                let functor = Functor::new(m.intern(&name), arity);
                m.reserve(arity)?;
                m.new_skeleton(functor)
            }
        }));
    }
    Ok(found)
}
