//! One stretch of running for the host: from a call or a request for an answer, to its result.

use super::pool::Pool;
use crate::database::Predicate;
use crate::host::converter::{Converted, Converter};
use crate::host::{Error, Term, host_error};
use crate::interpreter::Query;
use crate::limits::ErrorKind;
use crate::machine::{Exception, Fallible, Machine};
use crate::stream::{StreamId, flush_stream};
use crate::term::{Cell, Functor, known};

/// Prepares to call a predicate on a machine at rest. Each answer shows `shown` as it is then.
#[inline(always)]
pub(super) fn open_for_host(
    m: &mut Machine,
    callee: Predicate,
    arguments: &[Cell],
    shown: &[Cell],
) -> Query {
    assert!(callee.arity() == arguments.len(), "an entry has its predicate's arity");
    // SAFETY: every argument of `kept` is written, the machine is at rest, and the registers
    // hold the callee's arguments. Volatile writes keep the copies word by word: a wider read
    // of words that have just been written stalls for longer than a small call takes.
    unsafe {
        for (register, &argument) in m.a.iter_mut().zip(arguments) {
            std::ptr::write_volatile(register, argument);
        }
        let (kept, slots) = m.new_unfilled(Functor::new(known::CALL, shown.len()));
        for (index, &term) in shown.iter().enumerate() {
            slots.add(index).write_volatile(term);
        }
        m.open_call(callee, kept)
    }
}

/// [`open_for_host`] for a built-in that takes one term, such as `call/1`.
pub(super) fn open_builtin(
    m: &mut Machine,
    module: &str,
    name: &str,
    argument: Cell,
    shown: &[Cell],
) -> Query {
    let (module, name) = (m.intern(module), m.intern(name));
    let callee = m.predicate(module, Functor::new(name, 1));
    open_for_host(m, callee, &[argument], shown)
}

/// Runs the machine's query to its next answer, and gives the term that holds what is shown.
#[inline(always)]
fn advance(m: &mut Machine, query: &mut Query) -> Fallible<Option<Cell>> {
    // SAFETY: the pool gives each of the host's queries a machine of its own.
    unsafe {
        let found = m.start_watch() && m.next_outermost_answer(query)?;
        Ok(found.then(|| query.kept()))
    }
}

/// Whether a halt or a breach has ended the step.
#[inline]
fn is_stopped(m: &Machine) -> bool {
    m.halt_status().is_some() || m.engine.watch.is_breached()
}

#[cold]
fn take_stop(m: &mut Machine) -> Error {
    let status = m.take_halt_status().unwrap_or_default();
    let (kind, reason, message) = match m.engine.watch.take_breach() {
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
fn flush_for_host(m: &mut Machine) -> Result<(), Error> {
    if !m.engine.streams.has_pending_output() {
        return Ok(());
    }
    flush_stream(m, StreamId::USER_OUTPUT).map_err(|exception| uncaught(m, exception))
}

#[cold]
pub(super) fn uncaught(m: &mut Machine, exception: Exception) -> Error {
    host_error(m, ErrorKind::Exception, exception)
}

impl Pool {
    /// Runs the current machine's query to its next answer and reads that.
    #[inline(always)]
    pub(super) fn answer<T>(
        &mut self,
        query: &mut Query,
        subject: &str,
        read: impl FnOnce(&mut Converter, &[Cell]) -> Converted<T>,
    ) -> Result<Option<T>, Error> {
        let Some(shown) = self.run(query)? else { return Ok(None) };
        let value = read(&mut Converter::new(&mut self.current), shown.arguments());
        value.map(Some).map_err(|exception| {
            let error = host_error(&mut self.current, ErrorKind::Conversion, exception);
            error.within(format_args!("result of {subject}"))
        })
    }

    #[inline(always)]
    fn run(&mut self, query: &mut Query) -> Result<Option<Cell>, Error> {
        self.is_running = true;
        let shown = advance(&mut self.current, query);
        self.is_running = false;
        shown.map_err(|exception| uncaught(&mut self.current, exception))
    }

    /// Whether the current machine's query can be left open for another answer.
    pub(super) fn can_pause(&mut self, query: &Query) -> Result<bool, Error> {
        let m = &mut *self.current;
        flush_for_host(m).map(|()| m.has_alternatives(query) && !is_stopped(m))
    }

    /// Whether the current machine's query has nothing to cut, to flush or to report.
    #[inline(always)]
    pub(super) fn is_uneventful(&self, query: &Query) -> bool {
        let m = &*self.current;
        !(m.has_alternatives(query) || is_stopped(m) || m.engine.streams.has_pending_output())
    }

    /// [`Pool::close`] for a query that is uneventful, and that was never left open.
    #[inline(always)]
    pub(super) fn close_uneventful(&mut self, query: Query) {
        let m = &mut *self.current;
        // SAFETY: the query is the only one of this machine, and has nothing left to cut.
        unsafe { m.close_finished_query(query) };
        m.tidy(false);
    }

    /// Cuts the current machine's query and ends the step, whose result so far is `result`.
    #[inline]
    pub(super) fn close<T>(&mut self, query: Query, result: Result<T, Error>) -> Result<T, Error> {
        let (value, error) = match result {
            Ok(value) => (Some(value), None),
            Err(error) => (None, Some(error)),
        };
        self.end_step(Some(query), error)?;
        Ok(value.expect("a step without a value ends in its error"))
    }

    /// Leaves the current machine at rest. A halt or a breach takes the place of any other error.
    pub(super) fn end_step(
        &mut self,
        query: Option<Query>,
        error: Option<Error>,
    ) -> Result<(), Error> {
        self.release();
        let is_last = !self.has_open_queries();
        self.is_running = true;
        let m = &mut *self.current;
        // SAFETY: the query is the only one of this machine.
        let closed = query.map_or(Ok(()), |query| unsafe { m.close_query(query) });
        let closed = closed.map_err(|exception| uncaught(m, exception));
        let mut result = error.map_or(closed, Err).and(flush_for_host(m));
        if is_stopped(m) {
            result = Err(take_stop(m));
            if is_last {
                m.engine.host.functions.drop_iterators();
            }
        }
        m.tidy(result.is_err());
        self.is_running = false;
        result
    }
}
