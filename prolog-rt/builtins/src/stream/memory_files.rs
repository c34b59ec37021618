//! What `library(memfile)` is built on. A memory file is the term `'$memory_file'(N)`.

use std::mem::take;

use prolog_rt_core::interface::{TextForm, arguments_of, builtins};
use prolog_rt_core::limits;
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::stream::{
    Backing, Encoding, MemoryFile, MemoryFiles, OpenMode, Stream, Streams, close_stream,
};
use prolog_rt_core::term::Cell;
use prolog_rt_core::text::{Accept, text_of};

use super::open::unify_stream;
use crate::text::bytes::decoded;

builtins! {
    /// File is a new memory file that holds Text in Encoding, and can be changed if it IsWritable.
    ext semidet Stream "$new_memory_file"(In, In, In, Ground) => new_memory_file;
    /// Drops File, and closes its stream.
    ext semidet Stream "$free_memory_file"(In) => free_memory_file;
    /// Opens File in Mode, and in Encoding unless that is unbound. If it Frees, closing drops it.
    ext semidet Stream "$open_memory_file"(In, In, In, In, Ground) => open_memory_file;
    /// String is the content of File, in Encoding unless that is unbound.
    ext semidet Stream "$memory_file_text"(In, In, Ground) => memory_file_text;
}

const HANDLE: &str = "$memory_file";

/// Each with whether it inserts.
const MODES: &[(&str, (OpenMode, bool))] = &[
    ("read", (OpenMode::Read, false)),
    ("write", (OpenMode::Write, false)),
    ("append", (OpenMode::Append, false)),
    ("update", (OpenMode::Update, false)),
    ("insert", (OpenMode::Update, true)),
];

fn new_memory_file(m: &mut Context, [text, encoding, is_writable, handle]: [Cell; 4]) -> Outcome {
    let (text, is_writable) = (text_of(m, text, Accept::ANY)?, m.expect_boolean(is_writable)?);
    let (encoding, mut bytes) =
        (m.expect_choice(encoding, "encoding", Encoding::NAMES)?, Vec::new());
    if !text.chars().all(|character| encoding.encode(character, &mut bytes)) {
        return Err(m.representation_error("encoding"));
    }
    m.expect_unbound(handle)?;
    limits::check_storage(m)?;
    let file = MemoryFile { bytes, encoding, is_writable, stream: None };
    let number = m.part_mut::<MemoryFiles>().add(file);
    let made = m.new_named(HANDLE, &[Cell::small(number as i64)]);
    Ok(m.unify(handle, made))
}

/// The number and the state of a file that has not been freed.
fn find(m: &mut Context, handle: Cell) -> Fallible<(u64, &MemoryFile)> {
    let number = arguments_of(m, handle, HANDLE).and_then(|[number]| number.as_small());
    let number = number.ok_or_else(|| m.expected("memory_file", handle))? as u64;
    let freed = m.permission_error("access", "freed_memory_file", handle);
    m.part::<MemoryFiles>().get(number).map(|file| (number, file)).ok_or(freed)
}

fn chosen_encoding(m: &mut Context, name: Cell) -> Fallible<Option<Encoding>> {
    (!name.is_var()).then(|| m.expect_choice(name, "encoding", Encoding::NAMES)).transpose()
}

fn free_memory_file(m: &mut Context, [handle]: [Cell; 1]) -> Outcome {
    let (number, &MemoryFile { stream, .. }) = find(m, handle)?;
    m.part_mut::<MemoryFiles>().take(number);
    stream.map_or(Ok(()), |id| close_stream(m, id)).map(|()| true)
}

fn open_memory_file(
    m: &mut Context,
    [handle, mode, encoding, frees, result]: [Cell; 5],
) -> Outcome {
    let (number, &MemoryFile { stream, is_writable, .. }) = find(m, handle)?;
    let (mode, inserts) = m.expect_choice(mode, "io_mode", MODES)?;
    let (encoding, frees) = (chosen_encoding(m, encoding)?, m.expect_boolean(frees)?);
    m.expect_unbound(result)?;
    if stream.is_some() {
        return Err(m.permission_error("open", "memory_file", handle));
    } else if mode != OpenMode::Read {
        if !is_writable {
            return Err(m.permission_error("modify", "memory_file", handle));
        }
        limits::check_storage(m)?;
    }
    let Some(mut file) = m.part_mut::<MemoryFiles>().take(number) else { return Ok(false) };
    if mode == OpenMode::Write {
        file.bytes = Vec::new();
    }
    let lent = if mode == OpenMode::Update { Vec::new() } else { take(&mut file.bytes) };
    let mut stream = Stream::in_memory(lent, mode);
    stream.encoding = encoding.unwrap_or(file.encoding);
    stream.backing = Some(Backing::MemoryFile { number, frees, inserts });
    let id = m.part_mut::<Streams>().add(stream);
    m.part_mut::<MemoryFiles>().put(number, MemoryFile { stream: Some(id), ..file });
    unify_stream(m, result, id)
}

fn memory_file_text(m: &mut Context, [handle, encoding, string]: [Cell; 3]) -> Outcome {
    let encoding = chosen_encoding(m, encoding)?;
    let (_, file) = find(m, handle)?;
    if file.stream.is_some() {
        return Err(m.permission_error("to_atom", "memory_file", handle));
    }
    let text = decoded(&file.bytes, encoding.unwrap_or(file.encoding));
    let text = text.map_err(|cause| m.syntax_error(cause))?;
    m.unify_text(string, &text, TextForm::String)
}
