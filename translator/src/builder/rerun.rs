//! Telling cargo when to run a build script again.
//!
//! Cargo watches an existing file, or all that is in and below a directory. It runs the script in
//! every build if it is given a missing file, or a directory that the build itself writes in.

use std::collections::BTreeSet;
use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use prolog_rt::__translator::{Aspect, Inputs};

/// Watching this makes cargo run the script in every build.
const NEVER_THERE: &str = "Cargo.toml/a file that Prolog looked for is missing";

/// The lines for cargo that cover `inputs`, for a script that writes its module in `output`.
pub fn instructions(inputs: &Inputs, output: &Path) -> BTreeSet<String> {
    let out_dir = env::var_os("OUT_DIR").map(PathBuf::from);
    let package = real(".".as_ref());
    // The package's own folder is where cargo usually builds.
    let busy = [package.clone(), real(output), real(out_dir.as_deref().unwrap_or(output))];
    let is_busy = |folder: &Path| busy.iter().any(|path| path.starts_with(real(folder)));

    let mut lines = BTreeSet::new();
    let mut watched = Vec::new();
    for input in inputs.keys().filter(|input| !input.name.is_empty()) {
        match input.path() {
            None => lines.extend(
                printable(&input.name).map(|name| format!("cargo::rerun-if-env-changed={name}")),
            ),
            // While there is something to build, it cannot have gone.
            Some(path) if input.aspect == Aspect::Presence && path.is_dir() && is_busy(path) => {}
            Some(path) if path.exists() => watched.push(path),
            // A folder outside the package may be vast. The missing file itself cannot be watched,
            // since it may arrive with an old date.
            Some(path) => {
                let folder = path.ancestors().find(|folder| folder.is_dir());
                let is_quiet = |it: &&Path| real(it).starts_with(&package) && !is_busy(it);
                watched.push(folder.filter(is_quiet).unwrap_or(NEVER_THERE.as_ref()));
            }
        }
    }
    // Cargo finds no file by a name that had to be altered, so it errs on the safe side.
    let shown = watched.iter().map(|path| path.to_string_lossy().replace('\n', "?"));
    lines.extend(shown.map(|path| format!("cargo::rerun-if-changed={path}")));
    lines
}

/// The name, if it can stand at the end of a line for cargo.
fn printable(name: &OsStr) -> Option<&str> {
    name.to_str().filter(|name| !name.contains('\n') && name.trim() == *name)
}

/// The absolute path, with the links resolved in the part of it that exists.
fn real(path: &Path) -> PathBuf {
    let path = Path::new(".").join(path);
    let resolve =
        |start: &Path| Some(start.canonicalize().ok()?.join(path.strip_prefix(start).ok()?));
    path.ancestors().find_map(resolve).unwrap_or(path.clone())
}
