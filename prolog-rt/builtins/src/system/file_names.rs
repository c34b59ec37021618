//! File names as text.

use std::path::Path;

use prolog_rt_core::interface::TextForm::Atom;
use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Outcome};
use prolog_rt_core::term::Cell;
use prolog_rt_core::text::{Accept, text_of, try_text_of};

builtins! {
    /// Base is the last part of Path.
    ext semidet Pure "file_base_name"(In, Ground) => |m, arguments| part(m, arguments, base_name);
    /// Directory is Path without its last part.
    ext semidet Pure "file_directory_name"(In, Ground) =>
        |m, arguments| part(m, arguments, directory_name);
    /// Name is Base with Extension, which is not added if Base has it already.
    ext semidet Pure "file_name_extension"(Ground, Ground, Ground) => file_name_extension;
    /// Path does not depend on the working directory.
    ext semidet Pure "is_absolute_file_name"(In) => is_absolute;
    /// Absolute is Path as seen from the absolute Directory, without `.` and `..`.
    ext semidet Pure "$absolute_path"(In, In, Ground) => absolute_path;
}

fn part(m: &mut Context, [path, result]: [Cell; 2], find: fn(&str) -> &str) -> Outcome {
    let path = text_of(m, path, Accept::ANY)?;
    m.unify_text(result, find(&path), Atom)
}

/// A path without the slashes at its end, unless they are all there is.
fn without_final_slashes(path: &str) -> &str {
    match path.trim_end_matches('/') {
        "" => &path[..path.len().min(1)],
        trimmed => trimmed,
    }
}

fn base_name(path: &str) -> &str {
    let path = without_final_slashes(path);
    path.rsplit('/').next().filter(|base| !base.is_empty()).unwrap_or(path)
}

fn directory_name(path: &str) -> &str {
    let last_slash = without_final_slashes(path).rfind('/');
    last_slash.map_or(".", |slash| without_final_slashes(&path[..=slash]))
}

fn split_extension(name: &str) -> (&str, &str) {
    name.rsplit_once('.').filter(|(_, extension)| !extension.contains('/')).unwrap_or((name, ""))
}

fn file_name_extension(m: &mut Context, [base, extension, name]: [Cell; 3]) -> Outcome {
    if extension.is_var() {
        let name = text_of(m, name, Accept::ANY)?;
        let (stem, suffix) = split_extension(&name);
        return Ok(m.unify_text(base, stem, Atom)? && m.unify_text(extension, suffix, Atom)?);
    }
    let extension = text_of(m, extension, Accept::ANY)?;
    let suffix = match extension.strip_prefix('.').unwrap_or(&extension) {
        "" => String::new(),
        extension => format!(".{extension}"),
    };
    if base.is_var() {
        let name = text_of(m, name, Accept::ANY)?;
        return name.strip_suffix(&suffix).map_or(Ok(false), |stem| m.unify_text(base, stem, Atom));
    }
    let base = text_of(m, base, Accept::ANY)?;
    let whole = format!("{}{suffix}", base.strip_suffix(&suffix).unwrap_or(&base));
    match try_text_of(m, name, Accept::ANY) {
        Some(given) => Ok(*given == whole),
        None => m.unify_text(name, &whole, Atom),
    }
}

fn is_absolute(m: &mut Context, [path]: [Cell; 1]) -> Outcome {
    Ok(Path::new(&*text_of(m, path, Accept::TEXT)?).has_root())
}

fn absolute_path(m: &mut Context, [directory, path, absolute]: [Cell; 3]) -> Outcome {
    let (directory, path) = (text_of(m, directory, Accept::TEXT)?, text_of(m, path, Accept::ANY)?);
    let start = if path.starts_with('/') { "" } else { &directory };
    let mut parts = Vec::new();
    for part in start.split('/').chain(path.split('/')) {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    parts.extend(path.ends_with('/').then_some(""));
    m.unify_text(absolute, &format!("/{}", parts.join("/")), Atom)
}
