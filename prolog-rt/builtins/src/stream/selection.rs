//! The current streams, flushing, and the end of input.

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::stream::Direction::{self, Input, Output};
use prolog_rt_core::stream::{
    StreamId, Streams, Unit, any_stream, at_end_of_stream, flush_stream, stream_for,
};
use prolog_rt_core::term::Cell;

use super::open::unify_stream;

builtins! {
    /// Stream is the current input.
    iso semidet Stream "current_input"(Ground) => |m, arguments| current(m, arguments, Input);
    /// Stream is the current output.
    iso semidet Stream "current_output"(Ground) => |m, arguments| current(m, arguments, Output);
    /// Makes Stream the current input.
    iso semidet Stream "set_input"(In) => |m, arguments| set_current(m, arguments, Input);
    /// Makes Stream the current output.
    iso semidet Stream "set_output"(In) => |m, arguments| set_current(m, arguments, Output);
    /// Writes out what the current output has buffered.
    iso semidet Stream "flush_output"() => |m, []: [Cell; 0]| flush_output(m, None);
    /// Writes out what Stream has buffered.
    iso semidet Stream "flush_output"(In) => |m, [stream]: [Cell; 1]| flush_output(m, Some(stream));
    /// Writes out what standard output has buffered.
    ext semidet Stream "ttyflush"() =>
        |m: &mut Context, []: [Cell; 0]| flush_stream(m, StreamId::USER_OUTPUT).map(|()| true);
    /// The current input has nothing left.
    iso semidet Stream "at_end_of_stream"() => |m, []: [Cell; 0]| at_end(m, None);
    /// Stream has nothing left.
    iso semidet Stream "at_end_of_stream"(In) => |m, [stream]: [Cell; 1]| at_end(m, Some(stream));
}

/// The stream that an argument must equal, which in ISO is no alias.
pub(super) fn expect_stream_term(m: &mut Context, term: Cell) -> Fallible<StreamId> {
    match m.dialect() {
        Dialect::Iso => StreamId::of_term(term)
            .filter(|&id| m.part::<Streams>().is_open(id))
            .ok_or_else(|| m.domain_error("stream", term)),
        _ => any_stream(m, term),
    }
}

fn current(m: &mut Context, [stream]: [Cell; 1], direction: Direction) -> Outcome {
    let id = *m.part_mut::<Streams>().current(direction);
    if stream.is_var() {
        unify_stream(m, stream, id)
    } else {
        Ok(expect_stream_term(m, stream)? == id)
    }
}

fn set_current(m: &mut Context, [stream]: [Cell; 1], direction: Direction) -> Outcome {
    *m.part_mut::<Streams>().current(direction) =
        stream_for(m, Some(stream), direction, Unit::Either)?;
    Ok(true)
}

fn flush_output(m: &mut Context, stream: Option<Cell>) -> Outcome {
    let id = stream_for(m, stream, Output, Unit::Either)?;
    flush_stream(m, id).map(|()| true)
}

fn at_end(m: &mut Context, stream: Option<Cell>) -> Outcome {
    let id = stream_for(m, stream, Input, Unit::Either)?;
    at_end_of_stream(m, id)
}
