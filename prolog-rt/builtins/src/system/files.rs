//! Files and directories.

use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::path::{Path, PathBuf};

use prolog_rt_core::interface::{TextForm, builtins};
use prolog_rt_core::limits;
use prolog_rt_core::machine::{Action, Context, Event, Fallible, Outcome};
use prolog_rt_core::os::files::{self, Access};
use prolog_rt_core::stream::{Device, OpenMode, Stream, Streams, stream_term};
use prolog_rt_core::system::{self, Aspect, System};
use prolog_rt_core::term::Cell;
use prolog_rt_core::text::{Accept, text_of};
use prolog_rt_load as load;

use super::time::stamp_of;

builtins! {
    /// File exists and is not a directory.
    ext semidet System "exists_file"(In) => |m, [file]: [Cell; 1]| Ok(path_of(m, file)?.is_file());
    /// Directory exists.
    ext semidet System "exists_directory"(In) =>
        |m, [directory]: [Cell; 1]| Ok(path_of(m, directory)?.is_dir());
    /// File allows Mode: `read`, `write`, `append`, `execute`, `search`, `exist` or `none`.
    ext semidet System "access_file"(In, In) => access_file;
    /// The two names lead to one file.
    ext semidet System "same_file"(In, In) => same_file;
    /// File is a symbolic link with the text Link, and leads to Target in the end.
    ext semidet System "read_link"(In, Ground, Ground) => read_link;
    /// Deletes File.
    ext semidet System "delete_file"(In) =>
        |m, arguments| change(m, arguments, ["delete", "file"], |path| fs::remove_file(path));
    /// Deletes Directory, which must be empty.
    ext semidet System "delete_directory"(In) =>
        |m, arguments| change(m, arguments, ["delete", "directory"], |path| fs::remove_dir(path));
    /// Creates Directory.
    ext semidet System "make_directory"(In) =>
        |m, arguments| change(m, arguments, ["create", "directory"], |path| fs::create_dir(path));
    /// Gives File a new name.
    ext semidet System "rename_file"(In, In) => rename_file;
    /// File has Size bytes.
    ext semidet System "size_file"(In, Int) => size_file;
    /// File was last changed at Time, in seconds since 1970.
    ext semidet System "time_file"(In, Ground) => time_file;
    /// Names lists what Directory holds in order, with `.` and `..`.
    ext semidet System "directory_files"(In, Ground) => directory_files;
    /// Old is the working directory, which becomes New.
    ext semidet System "working_directory"(Ground, In) => working_directory;
    /// Name is a fresh name for a temporary file, which is deleted when the program ends.
    ext semidet System "tmp_file"(In, Ground) => tmp_file;
    /// Creates a temporary file with an Extension, and opens it for writing.
    ext semidet System "$tmp_file_stream"(In, Ground, Ground) => tmp_file_stream;
}

fn path_of(m: &mut Context, name: Cell) -> Fallible<PathBuf> {
    let name = text_of(m, name, Accept::TEXT)?;
    Ok(m.part_mut::<System>().path(&name))
}

/// The path of a file of which more than its presence is wanted.
fn path_for(m: &mut Context, name: Cell, aspect: Aspect) -> Fallible<PathBuf> {
    path_of(m, name).inspect(|path| m.part_mut::<System>().observe(aspect, path))
}

fn unify_path(m: &mut Context, term: Cell, path: &Path) -> Outcome {
    m.unify_text(term, &path.to_string_lossy(), TextForm::Atom)
}

fn access_file(m: &mut Context, [file, mode]: [Cell; 2]) -> Outcome {
    let (path, mode_name) = (path_of(m, file)?, m.expect_atom(mode)?);
    let access = match &*m.text(mode_name) {
        "none" => return Ok(true),
        "exist" => Access::Exist,
        "read" => Access::Read,
        "write" | "append" | "update" => Access::Write,
        "execute" | "search" => Access::Execute,
        _ => return Err(m.domain_error("io_mode", mode)),
    };
    Ok(files::allows(&path, access))
}

fn same_file(m: &mut Context, [one, other]: [Cell; 2]) -> Outcome {
    let [one, other] = [path_of(m, one)?, path_of(m, other)?];
    Ok(files::is_same(&one, &other))
}

fn read_link(m: &mut Context, [file, link, target]: [Cell; 3]) -> Outcome {
    const MOST_LINKS: usize = 20;
    let mut path = path_for(m, file, Aspect::Measures)?;
    let Ok(text) = fs::read_link(&path) else { return Ok(false) };
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(next) => path = path.parent().unwrap_or(&path).join(next),
            Err(_) => return Ok(unify_path(m, link, &text)? && unify_path(m, target, &path)?),
        }
    }
    Err(m.representation_error("symlink"))
}

fn change(
    m: &mut Context,
    [name]: [Cell; 1],
    [action, kind]: [&str; 2],
    operation: fn(&Path) -> io::Result<()>,
) -> Outcome {
    load::check_not_translating(m, name)?;
    let result = operation(&path_of(m, name)?);
    result.map(|()| true).map_err(|error| system::file_error(m, action, kind, name, &error))
}

fn rename_file(m: &mut Context, [old, new]: [Cell; 2]) -> Outcome {
    load::check_not_translating(m, old)?;
    let result = fs::rename(path_of(m, old)?, path_of(m, new)?);
    result.map(|()| true).map_err(|error| system::file_error(m, "rename", "file", old, &error))
}

fn size_file(m: &mut Context, [file, size]: [Cell; 2]) -> Outcome {
    let metadata = path_for(m, file, Aspect::Measures)?.metadata();
    let metadata = metadata.map_err(|error| system::file_error(m, "size", "file", file, &error))?;
    let bytes = m.new_int(metadata.len() as i64);
    Ok(m.unify(size, bytes))
}

fn time_file(m: &mut Context, [file, time]: [Cell; 2]) -> Outcome {
    let changed =
        path_for(m, file, Aspect::Measures)?.metadata().and_then(|metadata| metadata.modified());
    let changed = changed.map_err(|error| system::file_error(m, "time", "file", file, &error))?;
    let stamp = m.new_float(stamp_of(changed));
    Ok(m.unify(time, stamp))
}

fn directory_files(m: &mut Context, [directory, list]: [Cell; 2]) -> Outcome {
    let names: io::Result<Vec<_>> = fs::read_dir(path_for(m, directory, Aspect::Listing)?)
        .and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
    let mut names =
        names.map_err(|error| system::file_error(m, "read", "file", directory, &error))?;
    names.extend([".".into(), "..".into()]);
    names.sort();
    let names: Vec<Cell> = names.iter().map(|name| m.atom(&name.to_string_lossy())).collect();
    m.unify_list(list, &names, Cell::NIL)
}

fn working_directory(m: &mut Context, [old, new]: [Cell; 2]) -> Outcome {
    let current = m.part::<System>().directory();
    let current =
        current.map_err(|error| system::file_error(m, "read", "directory", old, &error))?;
    // Joining nothing adds the final slash.
    if !unify_path(m, old, &current.join(""))? {
        return Ok(false);
    }
    let path = path_of(m, new)?;
    if !path.as_os_str().is_empty() {
        let changed = m.part_mut::<System>().set_directory(&path);
        changed.map_err(|error| system::file_error(m, "enter", "directory", new, &error))?;
        if !files::is_same(&current, &path) {
            let parts = [m.new_var(), new];
            m.announce(Event::Declared("working_directory", &parts))?;
        }
    }
    Ok(true)
}

/// A name that another process cannot guess.
fn temporary_path(m: &mut Context, base: &str, extension: &str) -> Fallible<PathBuf> {
    m.announce(Event::Acts(Action::Changes))?;
    limits::check_storage(m)?;
    let system = m.part_mut::<System>();
    let random = RandomState::new().hash_one(system.temporary_files.len());
    let dot = if extension.is_empty() { "" } else { "." };
    let path =
        files::temporary_folder().join(format!("prolog_{base}_{random:016x}{dot}{extension}"));
    system.temporary_files.push(path.clone());
    Ok(path)
}

fn tmp_file(m: &mut Context, [base, name]: [Cell; 2]) -> Outcome {
    let base = text_of(m, base, Accept::ANY)?;
    let path = temporary_path(m, &base, "")?;
    unify_path(m, name, &path)
}

fn tmp_file_stream(m: &mut Context, [extension, name, stream]: [Cell; 3]) -> Outcome {
    let extension = text_of(m, extension, Accept::TEXT)?;
    let path = temporary_path(m, "tmp", &extension)?;
    let file_name = m.atom(&path.to_string_lossy());
    let file = files::create_private(&path);
    let file = file.map_err(|error| system::file_error(m, "create", "file", file_name, &error))?;
    let mut opened = Stream::new(Device::File(file), OpenMode::Write);
    opened.file_name = Some(path.to_string_lossy().into());
    opened.repositionable = true;
    let id = m.part_mut::<Streams>().add(opened);
    let opened = stream_term(m, id);
    Ok(m.unify(name, file_name) && m.unify(stream, opened))
}
