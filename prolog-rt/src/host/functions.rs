//! Predicates that the host writes in Rust.
//!
//! Each is a dynamic predicate with one clause. That of an iterator has a clean-up handler, so the
//! iterator is dropped as soon as its choice point goes:
//!
//! ```text
//! Head :- '$rust_call'(Number, Head).
//! Head :- setup_call_cleanup('$rust_open'(Number, Head, It), '$rust_next'(It, Head), '$rust_close'(It)).
//! ```

use std::panic::{AssertUnwindSafe, catch_unwind};

use prolog_rt_core::database::{Addition, Key};
use prolog_rt_core::interface::{Answer, builtins, general_goal};
use prolog_rt_core::limits::ErrorKind;
use prolog_rt_core::machine::{Context, Exception, Fallible, Outcome};
use prolog_rt_core::term::{Atom, Cell, Functor, known};
use rustc_hash::FxHashMap;

use super::converter::{Converted, Converter};
use super::{BoxError, Error, Host};

builtins! {
    /// Runs a Rust predicate that has at most one answer.
    ext semidet State "$rust_call"(In, Any) => |m, [number, head]: [Cell; 2]| call(m, number, head, None);
    /// Starts a Rust predicate that gives an iterator.
    ext semidet State "$rust_open"(In, In, Int) =>
        |m, [number, head, handle]: [Cell; 3]| call(m, number, head, Some(handle));
    /// Unifies the outputs of a Rust predicate with each item of its iterator.
    ext nondet State "$rust_next"(In, Any) => next;
    /// Drops the iterator of a Rust predicate.
    ext semidet State "$rust_close"(In) => close;
}

/// Unifies the arguments with the next answer.
type Source = Box<dyn FnMut(&mut Converter, &[Cell]) -> Converted<Answer> + Send>;

pub(crate) type Function =
    Box<dyn FnMut(&mut Converter, &[Cell]) -> Converted<Result<Called, BoxError>> + Send>;

pub(crate) enum Called {
    Once(bool),
    Many(Source),
}

/// The Rust predicates of an engine.
#[derive(Default)]
pub(crate) struct Functions {
    /// By number. A function is taken out while it runs.
    pub defined: Vec<(Key, Option<Function>)>,
    /// The open iterators, each with its predicate.
    sources: FxHashMap<i64, (Key, Source)>,
    opened: i64,
    /// The last error that one has returned, which becomes the source of the host's error.
    last_error: Option<BoxError>,
}

impl Functions {
    pub fn take_error(&mut self, message: &str) -> Option<BoxError> {
        self.last_error.take().filter(|error| error.to_string() == message)
    }

    /// Drops the iterators whose handlers a halt or a breach has skipped.
    pub fn drop_iterators(&mut self) {
        for (_, source) in self.sources.drain() {
            // The step is ending in an error already.
            let _ = catch_unwind(AssertUnwindSafe(|| drop(source)));
        }
    }
}

/// Makes `function` the only clause of a predicate.
pub(crate) fn define_function(
    m: &mut Context,
    module: Atom,
    functor: Functor,
    is_nondet: bool,
    function: Option<Function>,
) -> Fallible<()> {
    let predicate = m.definable_predicate(module, functor)?;
    if predicate.is_defined() && !predicate.is_dynamic() {
        return Err(m.static_procedure_error(predicate));
    }
    let key = (predicate.module, predicate.functor);
    let defined = &mut m.part_mut::<Host>().functions.defined;
    let number = defined.iter().position(|other| other.0 == key).unwrap_or_else(|| {
        defined.push((key, None));
        defined.len() - 1
    });
    defined[number].1 = function;
    let clause = clause(m, Cell::small(number as i64), functor, is_nondet);
    m.erase_all_clauses(predicate);
    m.add_clause(module, clause, Addition::Last).map(drop)
}

fn clause(m: &mut Context, number: Cell, functor: Functor, is_nondet: bool) -> Cell {
    let head = general_goal(m, functor);
    let body = if is_nondet {
        let handle = m.new_var();
        let parts = [
            m.new_named("$rust_open", &[number, head, handle]),
            m.new_named("$rust_next", &[handle, head]),
            m.new_named("$rust_close", &[handle]),
        ];
        let guarded = m.new_named("setup_call_cleanup", &parts);
        m.qualified(known::SYSTEM, guarded)
    } else {
        m.new_named("$rust_call", &[number, head])
    };
    m.new_compound(known::NECK, &[head, body])
}

/// Runs the host's code. A panic in it ends the step, and an exception names the predicate.
fn guarded<T>(
    m: &mut Context,
    (_, functor): Key,
    run: impl FnOnce(&mut Converter) -> Converted<T>,
) -> Fallible<T> {
    let result = catch_unwind(AssertUnwindSafe(|| run(&mut Converter::new(m))));
    let (name, arity) = (m.text(functor.name()), functor.arity());
    match result {
        Ok(result) => result.map_err(|exception| m.raised_by(exception, &name, arity)),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
            let message = format!("the Rust predicate {}/{arity} panicked: {text}", &*name);
            Err(m.breach(ErrorKind::Panicked, message))
        }
    }
}

/// The ball for the error of a Rust predicate.
fn ball(converter: &mut Converter, error: BoxError) -> Exception {
    if let Some(own) = error.downcast_ref::<Error>().filter(|own| !own.term().is_variable()) {
        return converter.write_term(own.term()).map_or_else(|overflow| overflow, Exception);
    }
    let (m, message) = (&mut *converter.m, error.to_string());
    if let Err(overflow) = m.reserve_text(message.len()) {
        return overflow;
    }
    let message = m.new_string(&message);
    let formal = m.new_named("rust_error", &[message]);
    m.part_mut::<Host>().functions.last_error = Some(error);
    m.error(formal)
}

/// Calls a function. The handle of its iterator goes to `handle`.
fn call(m: &mut Context, number: Cell, head: Cell, handle: Option<Cell>) -> Outcome {
    let position = m.expect_natural(number)?;
    let entry = m.part_mut::<Host>().functions.defined.get_mut(position);
    let entry = entry.filter(|entry| head.callable_functor() == Some(entry.0.1));
    let Some((predicate, mut function)) = entry.and_then(|entry| Some((entry.0, entry.1.take()?)))
    else {
        return Err(m.existence_error("rust_predicate", head));
    };
    let called = guarded(m, predicate, |converter| {
        function(converter, head.arguments())?.map_err(|error| ball(converter, error))
    });
    let functions = &mut m.part_mut::<Host>().functions;
    functions.defined[position].1 = Some(function);
    match (called?, handle) {
        (Called::Once(holds), None) => m.look_after_host().map(|()| holds),
        (Called::Many(source), Some(handle)) => {
            functions.opened += 1;
            let number = functions.opened;
            functions.sources.insert(number, (predicate, source));
            Ok(m.unify(handle, Cell::small(number)))
        }
        _ => Err(m.existence_error("rust_predicate", head)),
    }
}

fn next(m: &mut Context, [handle, head]: [Cell; 2], _: u64) -> Fallible<Answer> {
    let number = m.expect_clamped(handle)?;
    let entry = m.part_mut::<Host>().functions.sources.remove(&number);
    let entry = entry.filter(|entry| head.callable_functor() == Some(entry.0.1));
    let (predicate, mut source) =
        entry.ok_or_else(|| m.existence_error("rust_iterator", handle))?;
    let answer = guarded(m, predicate, |converter| source(converter, head.arguments()));
    m.part_mut::<Host>().functions.sources.insert(number, (predicate, source));
    // Items that do not unify pass no other poll.
    answer.and_then(|answer| m.look_after_host().map(|()| answer))
}

fn close(m: &mut Context, [handle]: [Cell; 1]) -> Outcome {
    let number = m.expect_clamped(handle)?;
    let Some((predicate, source)) = m.part_mut::<Host>().functions.sources.remove(&number) else {
        return Ok(true);
    };
    guarded(m, predicate, |_| {
        drop(source);
        Ok(true)
    })
}
