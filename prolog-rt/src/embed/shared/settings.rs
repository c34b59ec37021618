//! What each worker of a shared engine has a copy of, since the database does not hold it.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Release};
use std::sync::{Arc, Mutex};

use prolog_rt_builtins::format::user_directives::UserDirectives;
use prolog_rt_core::database::Key;
use prolog_rt_core::flags::Flags;
use prolog_rt_core::globals::{global, global_names, link_global};
use prolog_rt_core::interpreter::Pool;
use prolog_rt_core::limits::Limits;
use prolog_rt_core::machine::Context;
use prolog_rt_core::stream::Streams;
use prolog_rt_core::system::System;
use prolog_rt_load::{Loading, Syntax};

use super::{Inside, lock};
use crate::embed::Engine;
use crate::embed::engine::EngineId;
use crate::embed::step::uncaught;
use crate::host::converter::Converter;
use crate::host::functions::{Called, Function};
use crate::host::{Error, Host, Term};

pub(super) struct Settings {
    id: EngineId,
    /// The Rust predicates, by number.
    functions: Vec<(Key, Option<Arc<Mutex<Function>>>)>,
    /// It rises with each change, from 1.
    edition: AtomicU64,
    current: Mutex<(Limits, Loaded)>,
}

/// What directives have set. The loader keeps its atoms alive.
struct Loaded {
    syntax: Syntax,
    flags: Flags,
    directives: UserDirectives,
    globals: Vec<(String, Term)>,
}

impl Loaded {
    fn of(pool: &mut Pool) -> Loaded {
        let loaded = pool.with(|m| Loaded {
            syntax: Syntax::of(m),
            flags: m.flags().clone(),
            directives: m.part::<UserDirectives>().clone(),
            globals: globals(m),
        });
        pool.tidy(false);
        loaded
    }
}

/// A cyclic value is left out, so that reading it raises an error.
fn globals(m: &mut Context) -> Vec<(String, Term)> {
    let names = global_names(m).into_iter();
    let value = |name| {
        let value = global(m, name).ok()??;
        Some((m.text(name).to_string(), Converter::new(m).read_term(value).ok()?))
    };
    names.filter_map(value).collect()
}

impl Settings {
    /// Those of an engine that is about to be shared.
    pub fn of(engine: &Engine, id: EngineId) -> Result<Settings, Error> {
        let mut pool = engine.vacant_pool()?;
        let (limits, functions) = pool.with(|m| {
            let own = std::mem::take(&mut m.part_mut::<Host>().functions.defined).into_iter();
            let shared = own.map(|(key, function)| (key, function.map(|it| Arc::new(it.into()))));
            (m.watch_mut().forget_cancel_handle(), shared.collect())
        });
        let current = Mutex::new((limits, Loaded::of(&mut pool)));
        let settings = Settings { id, functions, edition: 1.into(), current };
        pool.with(|m| settings.define_functions(m));
        Ok(settings)
    }

    #[inline]
    pub fn edition(&self) -> u64 {
        self.edition.load(Acquire)
    }

    pub fn set_limits(&self, limits: Limits) {
        self.change(|current| current.0 = limits);
    }

    /// Takes over what the loader's last text has set.
    pub fn follow(&self, loader: &Engine) {
        let loaded = Loaded::of(&mut loader.pool.borrow_mut());
        self.change(|current| current.1 = loaded);
    }

    fn change(&self, change: impl FnOnce(&mut (Limits, Loaded))) {
        let mut current = lock(&self.current);
        change(&mut current);
        self.edition.fetch_add(1, Release);
    }

    /// Gives them to a worker that has no query, and says which edition that was.
    #[cold]
    pub fn apply(&self, engine: &Engine) -> Result<u64, Error> {
        let mut current = lock(&self.current);
        let (limits, loaded) = &mut *current;
        engine.apply_limits(*limits)?;
        let mut pool = engine.vacant_pool()?;
        let applied = pool.with(|m| {
            loaded.syntax.apply(m);
            *m.flags_mut() = loaded.flags.clone();
            *m.part_mut() = loaded.directives.clone();
            loaded.globals.iter().try_for_each(|(name, value)| {
                let value = Converter::new(m).write_term(value).map_err(|it| uncaught(m, it))?;
                let name = m.intern(name);
                link_global(m, name, value);
                Ok(())
            })
        });
        pool.tidy(false);
        applied.map(|()| self.edition())
    }

    /// Gives a new worker what never changes.
    pub fn hand_down(&self, creator: &mut Pool, heir: &mut Pool) {
        let (streams, loading, system) = creator.with(|m| {
            let streams = m.part_mut::<Streams>().share();
            (
                streams,
                m.part::<Loading>().for_another_thread(),
                m.part::<System>().for_another_thread(),
            )
        });
        heir.with(|m| {
            *m.part_mut() = streams;
            *m.part_mut() = loading;
            *m.part_mut() = system;
            self.define_functions(m);
        });
    }

    fn define_functions(&self, m: &mut Context) {
        let own = |(key, function): &(Key, Option<_>)| {
            (*key, function.clone().map(|function| locking(self.id, function)))
        };
        m.part_mut::<Host>().functions.defined = self.functions.iter().map(own).collect();
    }
}

/// A worker's way to a Rust predicate, which is an `FnMut`.
fn locking(id: EngineId, function: Arc<Mutex<Function>>) -> Function {
    Box::new(move |converter, arguments| {
        let _inside = Inside::enter(id);
        Ok(lock(&function)(converter, arguments)?.map(|called| match called {
            Called::Many(mut source) => Called::Many(Box::new(move |converter, arguments| {
                let _inside = Inside::enter(id);
                source(converter, arguments)
            })),
            once => once,
        }))
    })
}
