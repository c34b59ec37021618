//! From a term to its stream, with the errors that ISO prescribes.

use std::io;

use super::{Device, Stream, StreamId, Streams};
use crate::dialect::Dialect;
use crate::machine::{Context, Exception, Fallible};
use crate::term::{Cell, known};

/// Which way an operation moves data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Input,
    Output,
}

impl Direction {
    /// Standard input or standard output.
    pub fn standard(self) -> StreamId {
        if self == Direction::Input { StreamId::USER_INPUT } else { StreamId::USER_OUTPUT }
    }
}

/// What an operation moves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Char,
    Byte,
    Either,
}

impl StreamId {
    /// The stream that a term such as `'$stream'(3)` names, open or not.
    pub fn of_term(term: Cell) -> Option<StreamId> {
        let [number] = term.deref().args_of(known::DOLLAR_STREAM)?;
        u64::try_from(number.deref().as_small()?).ok().map(StreamId)
    }
}

/// The text stream to read from: the one named, or the current one.
#[inline]
pub fn input_stream(m: &mut Context, term: Option<Cell>) -> Fallible<StreamId> {
    stream_for(m, term, Direction::Input, Unit::Char)
}

/// The text stream to write to: the one named, or the current one.
#[inline]
pub fn output_stream(m: &mut Context, term: Option<Cell>) -> Fallible<StreamId> {
    stream_for(m, term, Direction::Output, Unit::Char)
}

/// The stream named, or the current one, if it allows the operation.
pub fn stream_for(
    m: &mut Context,
    term: Option<Cell>,
    direction: Direction,
    unit: Unit,
) -> Fallible<StreamId> {
    let is_input = direction == Direction::Input;
    let is_iso = m.dialect().is_strict();
    let streams = m.part::<Streams>();
    let id = match term {
        None if is_input => streams.current_input,
        None => streams.current_output,
        Some(term) if !is_iso && term.deref() == Cell::atom(known::USER) => {
            streams.in_role_of(direction.standard())
        }
        Some(term) => any_stream(m, term)?,
    };
    let stream = stream(m, id)?;
    // SWI-Prolog mixes text and bytes wherever a byte is a character.
    let refused = match unit {
        _ if stream.is_input() != is_input => "stream",
        Unit::Char if stream.binary && is_iso => "binary_stream",
        Unit::Byte if is_input && !is_iso && matches!(stream.device, Device::Memory) => {
            return Ok(id);
        }
        Unit::Byte if !stream.binary && (is_iso || !stream.encoding.is_narrow()) => "text_stream",
        _ => return Ok(id),
    };
    let culprit = term.unwrap_or_else(|| stream_term(m, id));
    Err(m.permission_error(if is_input { "input" } else { "output" }, refused, culprit))
}

/// The open stream that a stream term or an alias names.
pub fn any_stream(m: &mut Context, term: Cell) -> Fallible<StreamId> {
    let term = term.deref();
    match find_stream(m, term) {
        Some(id) => Ok(id),
        None if term.is_var() => Err(m.instantiation_error()),
        None if term.is_atom() || StreamId::of_term(term).is_some() => {
            Err(m.existence_error("stream", term))
        }
        None => Err(m.domain_error("stream_or_alias", term)),
    }
}

/// [`any_stream`] without the errors.
pub fn find_stream(m: &Context, term: Cell) -> Option<StreamId> {
    let streams = m.part::<Streams>();
    let Some(alias) = term.deref().as_atom() else {
        return StreamId::of_term(term).filter(|&id| streams.is_open(id));
    };
    let alias = m.text(alias);
    streams.with_alias(&alias).or(match (&*alias, m.dialect()) {
        ("current_input", Dialect::Swi) => Some(streams.current_input),
        ("current_output", Dialect::Swi) => Some(streams.current_output),
        _ => None,
    })
}

/// The state of a stream, unless it has been closed.
#[inline]
pub fn stream(m: &mut Context, id: StreamId) -> Fallible<&mut Stream> {
    match m.part_mut::<Streams>().find(id) {
        Some(index) => Ok(m.part_mut::<Streams>().at(index)),
        None => Err(closed_stream_error(m, id)),
    }
}

#[cold]
fn closed_stream_error(m: &mut Context, id: StreamId) -> Exception {
    let culprit = stream_term(m, id);
    m.existence_error("stream", culprit)
}

pub fn stream_term(m: &mut Context, id: StreamId) -> Cell {
    m.new_compound(known::DOLLAR_STREAM, &[Cell::small(id.0 as i64)])
}

/// `error(io_error(Operation, Stream), context(_, Reason))`.
#[cold]
pub fn io_error(m: &mut Context, operation: &str, id: StreamId, error: &io::Error) -> Exception {
    let alias = m.part::<Streams>().aliases_of(id).into_iter().next();
    let stream = match alias {
        Some(alias) => m.atom(&alias),
        None => stream_term(m, id),
    };
    let parts = [m.atom(operation), stream];
    let formal = m.new_named("io_error", &parts);
    error_from_system(m, formal, error)
}

/// `error(Formal, context(_, Reason))`, in the operating system's words.
#[cold]
pub fn error_from_system(m: &mut Context, formal: Cell, error: &io::Error) -> Exception {
    let message = error.to_string();
    let reason = message.split(" (os error").next().unwrap_or_default();
    let parts = [m.new_var(), m.atom(reason)];
    let context = m.new_named("context", &parts);
    Exception(m.new_compound(known::ERROR, &[formal, context]))
}
