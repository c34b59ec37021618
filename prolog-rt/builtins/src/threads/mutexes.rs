//! Mutexes, which the thread that has locked one can lock again.

use prolog_rt_core::interface::builtins;
use prolog_rt_core::limits;
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::Cell;

use super::queues::prepare_to_store;
use super::registry::{Kind, Lock, Registry, is_alias, unify_rows};
use super::{Threads, with_registry};

builtins! {
    /// Makes a mutex, which is named by the atom Mutex or else by a new atom.
    ext semidet State "mutex_create"(Bound) => create;
    /// Removes Mutex, as soon as it is not locked.
    ext semidet State "mutex_destroy"(In) => destroy;
    /// Locks Mutex once more, unless another thread has it. An atom that names none yet makes one.
    ext semidet Calls "mutex_trylock"(In) => try_lock;
    /// Undoes one locking of Mutex by this thread.
    ext semidet Calls "mutex_unlock"(In) => unlock;
    /// Unlocks every mutex that this thread has.
    ext semidet Calls "mutex_unlock_all"() => |m: &mut Context, []: [Cell; 0]| {
        m.publish_declarations();
        let own = m.part::<Threads>().number;
        with_registry(m, |_, registry| {
            unlock_all(registry, own);
            Ok(true)
        })
    };
    /// Each row has a mutex, how often it is locked and by which thread: for Mutex, or for all.
    ext semidet State "$mutexes"(In, Bound) => list;
    /// Name, which is that of a thread, a queue or a mutex, is an alias.
    ext semidet Pure "$is_alias"(In) => |m, [name]: [Cell; 1]| Ok(is_alias(m, name));
}

fn add(m: &mut Context, registry: &mut Registry, mutex: Cell) -> Fallible<u64> {
    let alias = registry.free_alias(m, Kind::Mutex, mutex)?;
    let number = registry.enter(Kind::Mutex, alias);
    registry.mutexes.insert(number, Lock::default());
    Ok(number)
}

fn create(m: &mut Context, [mutex]: [Cell; 1]) -> Outcome {
    prepare_to_store(m)?;
    with_registry(m, |m, registry| {
        let number = add(m, registry, mutex)?;
        let name = registry.term_for(m, Kind::Mutex, number);
        Ok(m.unify(mutex, name))
    })
}

fn destroy(m: &mut Context, [mutex]: [Cell; 1]) -> Outcome {
    with_registry(m, |m, registry| {
        let number = registry.expect(m, Kind::Mutex, mutex)?;
        registry.mutexes.entry(number).and_modify(|lock| lock.is_destroyed = true);
        tidy(registry, number);
        Ok(true)
    })
}

fn try_lock(m: &mut Context, [mutex]: [Cell; 1]) -> Outcome {
    let own = m.part::<Threads>().number;
    let is_locked = with_registry(m, |m, registry| {
        let number = match registry.find(m, Kind::Mutex, mutex)? {
            Some(number) => number,
            None if is_alias(m, mutex) => {
                m.part_mut::<Threads>();
                limits::check_storage(m)?;
                add(m, registry, mutex)?
            }
            None => return Err(m.existence_error("mutex", mutex)),
        };
        let lock = registry.mutexes.get_mut(&number).expect("it has just been found");
        if lock.count > 0 && lock.owner != own {
            lock.waiters.add(&m.part::<Threads>().inbox);
            return Ok(false);
        }
        (lock.owner, lock.count) = (own, lock.count + 1);
        Ok(true)
    })?;
    m.follow();
    Ok(is_locked)
}

fn unlock(m: &mut Context, [mutex]: [Cell; 1]) -> Outcome {
    m.publish_declarations();
    let own = m.part::<Threads>().number;
    with_registry(m, |m, registry| {
        let number = registry.expect(m, Kind::Mutex, mutex)?;
        let lock = registry.mutexes.get_mut(&number).filter(|it| it.count > 0 && it.owner == own);
        let lock = lock.ok_or_else(|| m.permission_error("unlock", "mutex", mutex))?;
        lock.count -= 1;
        tidy(registry, number);
        Ok(true)
    })
}

pub(super) fn unlock_all(registry: &mut Registry, thread: u64) {
    let own = registry.mutexes.iter().filter(|it| it.1.owner == thread && it.1.count > 0);
    for number in Vec::from_iter(own.map(|it| *it.0)) {
        registry.mutexes.entry(number).and_modify(|lock| lock.count = 0);
        tidy(registry, number);
    }
}

/// If a mutex is not locked: wakes those that wait for it, and removes it if that is due.
fn tidy(registry: &mut Registry, number: u64) {
    if let Some(lock) = registry.mutexes.get_mut(&number).filter(|lock| lock.count == 0) {
        lock.waiters.wake();
        if lock.is_destroyed {
            registry.remove(Kind::Mutex, number);
        }
    }
}

fn list(m: &mut Context, [mutex, list]: [Cell; 2]) -> Outcome {
    let rows = with_registry(m, |m, registry| {
        let wanted = registry.selection(m, Kind::Mutex, mutex)?;
        let mut rows = Vec::new();
        for (&number, it) in registry.mutexes.range(wanted) {
            m.reserve(0)?;
            let owner = registry.term_for(m, Kind::Thread, it.owner);
            rows.push(vec![
                registry.term_for(m, Kind::Mutex, number),
                Cell::small(it.count as i64),
                owner,
            ]);
        }
        Ok(rows)
    })?;
    unify_rows(m, list, &rows)
}
