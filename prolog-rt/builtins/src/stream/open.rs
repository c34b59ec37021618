//! Opening and closing streams.

use std::fs::File;
use std::io;
use std::sync::Arc;

use prolog_rt_core::interface::{Setting, arguments_of, builtins};
use prolog_rt_core::limits;
use prolog_rt_core::machine::{Action, Context, Event, Exception, Fallible, Outcome};
use prolog_rt_core::os::files::{NULL_DEVICE, SHELL};
use prolog_rt_core::os::processes::pipe;
use prolog_rt_core::stream::{
    Backing, Device, EofAction, OpenMode, PipedChild, Stream, StreamId, Streams, any_stream,
    close_stream, find_stream, flush_streams, stream_term,
};
use prolog_rt_core::system::{self, Aspect, System};
use prolog_rt_core::term::Cell;
use prolog_rt_core::text::{Accept, text_of, try_text_of};
use prolog_rt_load::{self as load, Loading};

use super::settings::{MODES, StreamOption};

builtins! {
    /// Opens File or `pipe(Command)` in a Mode: `read`, `write`, `append` or `update`.
    iso semidet System "open"(In, In, Ground) =>
        |m, [file, mode, stream]: [Cell; 3]| open(m, [file, mode, stream, Cell::NIL]);
    /// As open/3, with options such as `type`, `alias`, `eof_action`, `encoding` and `bom`.
    iso semidet System "open"(In, In, Ground, In) => open;
    /// Stream reads Text.
    ext semidet Stream "open_string"(In, Ground) => open_string;
    /// Stream discards what is written to it.
    ext semidet Stream "open_null_stream"(Ground) => open_null_stream;
    /// Flushes and closes Stream. A standard stream stays open.
    iso semidet Stream "close"(In) => |m, [stream]: [Cell; 1]| close(m, [stream, Cell::NIL]);
    /// As close/1. With `force(true)`, a failure to flush is ignored.
    iso semidet Stream "close"(In, In) => close;
    /// Term is an open stream or the alias of one.
    ext semidet Stream "is_stream"(In) =>
        |m: &mut Context, [term]: [Cell; 1]| Ok(find_stream(m, term).is_some());
}

fn open(m: &mut Context, [file, mode, stream, options]: [Cell; 4]) -> Outcome {
    if file.is_var() {
        return Err(m.instantiation_error());
    }
    m.expect_atom(mode)?;
    let settings = settings(m, options)?;
    m.expect_unbound(stream)?;
    let mode = m.expect_choice(mode, "io_mode", MODES)?;
    let id = open_file(m, file, mode, &settings)?;
    unify_stream(m, stream, id)
}

pub(super) fn unify_stream(m: &mut Context, term: Cell, id: StreamId) -> Outcome {
    let stream = stream_term(m, id);
    Ok(m.unify(term, stream))
}

/// Checks the options of open/4. SWI-Prolog ignores those that it does not know.
fn settings(m: &mut Context, options: Cell) -> Fallible<Vec<StreamOption>> {
    let mut settings = Vec::new();
    for setting in Setting::list(m, options, "stream_option")? {
        match StreamOption::parse(m, &setting)? {
            Some(option) => settings.push(option),
            None => setting.unknown(m)?,
        }
    }
    // The type implies an encoding, which an explicit one overrides.
    settings.sort_by_key(|setting| !matches!(setting, StreamOption::Binary(_)));
    Ok(settings)
}

pub(super) fn open_file(
    m: &mut Context,
    file: Cell,
    mode: OpenMode,
    settings: &[StreamOption],
) -> Fallible<StreamId> {
    let is_iso = m.dialect().is_strict();
    let command = arguments_of(m, file, "pipe").filter(|_| !is_iso);
    let name = match is_iso {
        true => try_text_of(m, file, Accept::ATOM | Accept::STRING)
            .ok_or_else(|| m.domain_error("source_sink", file))?,
        false => text_of(m, command.map_or(file, |[command]| command), Accept::TEXT)?,
    };
    for setting in settings {
        if let StreamOption::Alias(alias) = setting {
            if m.part::<Streams>().with_alias(alias).is_some() {
                return Err(refused_option(m, "alias", alias));
            }
            limits::check_storage(m)?;
        }
    }
    let stream = match command {
        Some(_) => open_pipe(m, file, &name, mode, settings)?,
        None => open_path(m, file, &name, mode, settings)?,
    };
    if !stream.repositionable
        && settings.iter().any(|one| matches!(one, StreamOption::Reposition(true)))
    {
        return Err(refused_option(m, "reposition", "true"));
    }
    let id = m.part_mut::<Streams>().add(stream);
    for setting in settings {
        if let StreamOption::Alias(alias) = setting {
            m.part_mut::<Streams>().set_alias(alias, id);
        }
    }
    Ok(id)
}

fn open_path(
    m: &mut Context,
    file: Cell,
    name: &str,
    mode: OpenMode,
    settings: &[StreamOption],
) -> Fallible<Stream> {
    // A translation leaves the file system alone; the translated program does the writing.
    let is_dropped = mode != OpenMode::Read && m.part::<Loading>().is_translating();
    let path = if is_dropped { NULL_DEVICE.into() } else { m.part_mut::<System>().path(name) };
    if mode == OpenMode::Read {
        m.part_mut::<System>().observe(Aspect::Content, &path);
    }
    if is_dropped {
        m.announce(Event::Acts(Action::Writes))?;
    } else if m.observer().is_some() && path.metadata().is_ok_and(|found| !found.is_file()) {
        m.announce(Event::Acts(Action::Consumes))?;
    }
    let opened = File::options()
        .read(mode == OpenMode::Read)
        .write(mode != OpenMode::Read)
        .create(mode != OpenMode::Read)
        .truncate(mode == OpenMode::Write)
        .append(mode == OpenMode::Append)
        .open(path);
    let stream = opened
        .and_then(|opened| file_stream(opened, name, mode, settings, m.dialect().is_strict()));
    stream.map_err(|error| system::file_error(m, "open", "source_sink", file, &error))
}

/// A stream from or to a command of the shell, which closing it waits for.
fn open_pipe(
    m: &mut Context,
    file: Cell,
    line: &str,
    mode: OpenMode,
    settings: &[StreamOption],
) -> Fallible<Stream> {
    limits::check_access(m, "shell")?;
    load::check_not_translating(m, file)?;
    flush_streams(m)?;
    let [program, flag] = SHELL;
    let mut command = m.part::<System>().command(program);
    let stream = pipe().and_then(|(reader, writer)| {
        let (ours, command) = match mode {
            OpenMode::Read => (reader, command.stdout(writer)),
            _ => (writer, command.stdin(reader)),
        };
        let child = command.args([flag, line]).spawn()?;
        let mut stream = Stream::new(Device::File(ours), mode);
        settings.iter().for_each(|setting| setting.apply(&mut stream));
        stream.backing =
            Some(Backing::Child(Arc::new(PipedChild { child, checked_program: None })));
        Ok(stream)
    });
    stream.map_err(|error| system::file_error(m, "open", "source_sink", file, &error))
}

fn file_stream(
    file: File,
    name: &str,
    mode: OpenMode,
    settings: &[StreamOption],
    is_iso: bool,
) -> io::Result<Stream> {
    let mut stream = Stream::new(Device::File(file), mode);
    let can_seek = stream.device.can_seek();
    stream.file_name = Some(name.into());
    stream.repositionable = can_seek && !is_iso;
    stream.eof_action = if is_iso { EofAction::Error } else { EofAction::Code };
    // Looking for a mark in a pipe would wait for its writer.
    let mut uses_mark = mode == OpenMode::Read && can_seek;
    let mut asks_for_mark = None;
    for &setting in settings {
        setting.apply(&mut stream);
        match setting {
            StreamOption::Binary(true) | StreamOption::Encoding(_) => uses_mark = false,
            StreamOption::ByteOrderMark(wanted) => asks_for_mark = Some(wanted),
            StreamOption::Reposition(wanted) if is_iso => {
                stream.repositionable = can_seek && wanted
            }
            _ => {}
        }
    }
    match mode {
        _ if !asks_for_mark.unwrap_or(uses_mark) => {}
        OpenMode::Read => stream.detect_encoding()?,
        OpenMode::Write => stream.write_byte_order_mark(),
        OpenMode::Append | OpenMode::Update => {}
    }
    Ok(stream)
}

fn refused_option(m: &mut Context, name: &str, value: &str) -> Exception {
    let value = m.atom(value);
    let option = m.new_named(name, &[value]);
    m.permission_error("open", "source_sink", option)
}

fn open_string(m: &mut Context, [source, stream]: [Cell; 2]) -> Outcome {
    let text = text_of(m, source, Accept::TEXT)?;
    m.expect_unbound(stream)?;
    limits::check_storage(m)?;
    let id = m.part_mut::<Streams>().add(Stream::reading(text.into()));
    unify_stream(m, stream, id)
}

fn open_null_stream(m: &mut Context, [stream]: [Cell; 1]) -> Outcome {
    m.expect_unbound(stream)?;
    limits::check_storage(m)?;
    let device = Device::Writer(Box::new(io::sink()));
    let id = m.part_mut::<Streams>().add(Stream::new(device, OpenMode::Write));
    unify_stream(m, stream, id)
}

fn close(m: &mut Context, [stream, options]: [Cell; 2]) -> Outcome {
    if stream.is_var() {
        return Err(m.instantiation_error());
    }
    let mut is_forced = false;
    for setting in Setting::list(m, options, "close_option")? {
        match &*setting.name {
            "force" => is_forced = setting.boolean(m)?,
            _ => setting.unknown(m)?,
        }
    }
    let id = any_stream(m, stream)?;
    match close_stream(m, id) {
        Err(error) if !is_forced => Err(error),
        _ => Ok(true),
    }
}
