//! One stretch of running for the host: from a call or a request for an answer, to its result.

use prolog_rt_builtins::threads::end_other_threads;
use prolog_rt_core::interpreter::{Call, Pool};
use prolog_rt_core::limits::ErrorKind;
use prolog_rt_core::machine::{Context, Exception};
use prolog_rt_core::stream::{StreamId, Streams, flush_stream};
use prolog_rt_core::term::{Cell, Functor};

use crate::host::converter::{Converted, Converter};
use crate::host::{Error, Host, Term, host_error};

/// The call of a built-in that takes one term, such as `call/1`.
pub(super) fn builtin_call(
    m: &mut Context,
    module: &str,
    name: &str,
    argument: Cell,
    shown: Vec<Cell>,
) -> Call<1> {
    let (module, name) = (m.intern(module), m.intern(name));
    let callee = m.predicate(module, Functor::new(name, 1));
    Call { callee, arguments: [argument], shown: Some(shown) }
}

/// Whether a halt or a breach has ended the step.
#[inline]
pub(super) fn is_stopped(m: &Context) -> bool {
    m.halt_status().is_some() || m.watch().is_breached()
}

#[cold]
fn take_stop(m: &mut Context) -> Error {
    let status = m.take_halt_status().unwrap_or_default();
    let (kind, reason, message) = match m.watch_mut().take_breach() {
        Some(breach) => (breach.kind, Term::atom(breach.kind.name()), breach.message),
        None => {
            let message = format!("the program halted with status {status}");
            (ErrorKind::Halted(status), Term::compound("halt", [status]), message)
        }
    };
    Error::new(kind, Term::compound("unwind", [reason]), message)
}

/// Hands what the program has printed to the host, which may print next.
#[inline]
fn flush_for_host(m: &mut Context) -> Result<(), Error> {
    if !m.part::<Streams>().has_pending_output() {
        return Ok(());
    }
    let flushed = flush_stream(m, StreamId::USER_OUTPUT);
    m.part_mut::<Streams>().give_back();
    flushed.map_err(|exception| uncaught(m, exception))
}

#[cold]
pub(super) fn uncaught(m: &mut Context, exception: Exception) -> Error {
    host_error(m, ErrorKind::Exception, exception)
}

/// Runs the current query to its next answer and reads that.
#[inline(always)]
pub(super) fn answer<T: Send>(
    pool: &mut Pool,
    subject: &str,
    read: impl FnOnce(&mut Converter, &[Cell]) -> Converted<T> + Send,
) -> Result<Option<T>, Error> {
    pool.advance(
        #[inline(always)]
        |m, shown| {
            let Some(shown) = shown.map_err(|exception| uncaught(m, exception))? else {
                return Ok(None);
            };
            read(&mut Converter::new(m), shown).map(Some).map_err(|exception| {
                let error = host_error(m, ErrorKind::Conversion, exception);
                error.within(format_args!("result of {subject}"))
            })
        },
    )
}

/// Whether the current query can be left open for another answer.
pub(super) fn can_pause(pool: &mut Pool) -> Result<bool, Error> {
    pool.with(flush_for_host).map(|()| pool.has_alternatives() && !pool.with(|m| is_stopped(m)))
}

/// Closes the current query and ends the step, if there is nothing to cut, to flush or to report.
#[inline(always)]
pub(super) fn close_if_uneventful(pool: &mut Pool) -> bool {
    !pool.with(|m| is_stopped(m) || m.part::<Streams>().has_pending_output())
        && pool.close_if_finished()
}

/// Cuts the current query and ends the step, whose result so far is `result`.
#[inline]
pub(super) fn close<T>(pool: &mut Pool, result: Result<T, Error>) -> Result<T, Error> {
    let (value, error) = match result {
        Ok(value) => (Some(value), None),
        Err(error) => (None, Some(error)),
    };
    end(pool, error)?;
    Ok(value.expect("a step without a value ends in its error"))
}

/// Leaves the current machine at rest. A halt or a breach takes the place of any other error.
pub(super) fn end(pool: &mut Pool, error: Option<Error>) -> Result<(), Error> {
    let is_last = !pool.has_parked_queries();
    pool.is_running = true;
    let result = pool.close(|m, closed| {
        let closed = closed.map_err(|exception| uncaught(m, exception));
        let mut result = error.map_or(closed, Err).and(flush_for_host(m));
        if is_stopped(m) {
            result = Err(take_stop(m));
            end_other_threads(m);
            if is_last {
                m.part_mut::<Host>().functions.drop_iterators();
            }
        }
        result
    });
    pool.tidy(result.is_err());
    pool.is_running = false;
    result
}
