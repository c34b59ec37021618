//! see/1, tell/1 and their kin, which name a stream by its file.

use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Outcome};
use prolog_rt_core::stream::Direction::{self, Input, Output};
use prolog_rt_core::stream::{
    self, OpenMode, StreamId, Streams, Unit, close_stream, find_stream, stream_for,
};
use prolog_rt_core::term::{Cell, known};
use prolog_rt_core::text::{Accept, try_text_of};

use super::open::{open_file, unify_stream};

builtins! {
    /// Makes a stream or a file the current input. The file is opened unless see/1 has it open.
    ext semidet System "see"(In) => |m, arguments| redirect(m, arguments, OpenMode::Read);
    /// Makes a stream or a file the current output. The file is created unless tell/1 has it open.
    ext semidet System "tell"(In) => |m, arguments| redirect(m, arguments, OpenMode::Write);
    /// As tell/1, but it adds to the end of the file.
    ext semidet System "append"(In) => |m, arguments| redirect(m, arguments, OpenMode::Append);
    /// Stream is the current input, or `user` for standard input.
    ext semidet Stream "seeing"(Ground) => |m, arguments| current(m, arguments, Input);
    /// Stream is the current output, or `user` for standard output.
    ext semidet Stream "telling"(Ground) => |m, arguments| current(m, arguments, Output);
    /// Closes the current input, and returns to the one before see/1.
    ext semidet Stream "seen"() => |m, []: [Cell; 0]| finish(m, Input);
    /// Closes the current output, and returns to the one before tell/1.
    ext semidet Stream "told"() => |m, []: [Cell; 0]| finish(m, Output);
}

fn redirect(m: &mut Context, [target]: [Cell; 1], mode: OpenMode) -> Outcome {
    let direction = if mode == OpenMode::Read { Input } else { Output };
    let is_stream = target.is_var() || StreamId::of_term(target).is_some();
    let id = if target == Cell::atom(known::USER) {
        m.part::<Streams>().in_role_of(direction.standard())
    } else if is_stream || find_stream(m, target).is_some() {
        stream_for(m, Some(target), direction, Unit::Either)?
    } else if let Some(id) = already_open(m, target, direction) {
        id
    } else {
        let id = open_file(m, target, mode, &[])?;
        stream::stream(m, id)?.displaced = Some(*m.part_mut::<Streams>().current(direction));
        id
    };
    *m.part_mut::<Streams>().current(direction) = id;
    Ok(true)
}

fn already_open(m: &mut Context, file: Cell, direction: Direction) -> Option<StreamId> {
    let name = try_text_of(m, file, Accept::TEXT)?;
    let found = m.part::<Streams>().list().into_iter().find(|&(id, is_input)| {
        is_input == (direction == Input)
            && !id.is_standard()
            && stream::stream(m, id)
                .is_ok_and(|it| it.displaced.is_some() && it.file_name.as_deref() == Some(&name))
    });
    found.map(|(id, _)| id)
}

fn current(m: &mut Context, [stream]: [Cell; 1], direction: Direction) -> Outcome {
    let id = *m.part_mut::<Streams>().current(direction);
    if id == m.part::<Streams>().in_role_of(direction.standard()) {
        return Ok(m.unify(stream, Cell::atom(known::USER)));
    }
    unify_stream(m, stream, id)
}

fn finish(m: &mut Context, direction: Direction) -> Outcome {
    let id = *m.part_mut::<Streams>().current(direction);
    let displaced = stream::stream(m, id)?.displaced;
    let closed = close_stream(m, id);
    m.part_mut::<Streams>().restore(direction, displaced.unwrap_or(id));
    closed.map(|()| true)
}
