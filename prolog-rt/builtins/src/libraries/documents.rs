//! What the readers of JSON and XML share.

use prolog_rt_core::machine::{Context, Exception, Fallible};
use prolog_rt_core::stream::{Position, StreamId, stream_term};
use prolog_rt_core::term::{Cell, known};

/// How deep a document may nest. Prolog code that walks it then needs little memory.
pub(super) const MOST_DEPTH: usize = 10_000;

/// Raises a resource error if a document has more than [`MOST_DEPTH`] levels.
pub(super) fn check_depth(m: &mut Context, depth: usize) -> Fallible<()> {
    if depth > MOST_DEPTH { Err(m.resource_error("nesting_depth")) } else { Ok(()) }
}

/// `error(syntax_error(Cause), stream(Stream, Line, Column, Offset))`.
#[cold]
pub(super) fn malformed(m: &mut Context, cause: Cell, id: StreamId, at: Position) -> Exception {
    let [line, column, offset] = [at.line, at.column, at.chars].map(|it| Cell::small(it as i64));
    let stream = stream_term(m, id);
    let parts = [
        m.new_named("syntax_error", &[cause]),
        m.new_named("stream", &[stream, line, column, offset]),
    ];
    Exception(m.new_compound(known::ERROR, &parts))
}

/// The list of the items from `start` on, which are taken out.
pub(super) fn take_list(m: &mut Context, items: &mut Vec<Cell>, start: usize) -> Fallible<Cell> {
    m.reserve(2 * (items.len() - start) + 4)?;
    let list = m.new_list(&items[start..]);
    items.truncate(start);
    Ok(list)
}
