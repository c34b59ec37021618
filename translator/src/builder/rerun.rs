//! Telling cargo when to run a build script again.
//!
//! Cargo watches an existing file, or all that is in and below a directory. It runs the script in
//! every build if it is given a missing file, or a directory that the build itself writes in.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, io};

use prolog_rt::__translator::{Aspect, Inputs};

/// The lines for cargo that cover `inputs`, for a script that writes its module in `output`.
pub fn instructions(inputs: &Inputs, output: &Path) -> BTreeSet<String> {
    let out_dir = env::var_os("OUT_DIR").map(PathBuf::from);
    let package = real(".".as_ref());
    // The package's own folder is where cargo usually builds.
    let busy = [package.clone(), real(output), real(out_dir.as_deref().unwrap_or(output))];
    let is_busy = |folder: &Path| busy.iter().any(|path| path.starts_with(real(folder)));

    let mut lines = BTreeSet::new();
    let (mut watched, mut awaited) = (Vec::new(), Vec::new());
    for input in inputs.keys().filter(|input| !input.name.is_empty()) {
        match input.path() {
            None => lines.extend(
                printable(&input.name).map(|name| format!("cargo::rerun-if-env-changed={name}")),
            ),
            // While there is something to build, it cannot have gone.
            Some(path) if input.aspect == Aspect::Presence && path.is_dir() && is_busy(path) => {}
            Some(path) if path.exists() => watched.push(path),
            // A folder outside the package may be vast, or change all the time.
            Some(path) => match path.ancestors().find(|folder| folder.is_dir()) {
                Some(folder) if real(folder).starts_with(&package) && !is_busy(folder) => {
                    watched.push(folder);
                }
                _ => awaited.push(path),
            },
        }
    }
    awaited.extend(watched.iter().filter(|path| printable(path.as_os_str()).is_none()));
    let links = out_dir.filter(|_| !awaited.is_empty()).and_then(|it| links_to(&awaited, &it).ok());
    watched.extend(links.as_deref().map_or(awaited, |folder| vec![folder]));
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

/// Makes a folder of links to `paths`, in which cargo sees no change until one leads somewhere.
fn links_to(paths: &[&Path], out_dir: &Path) -> io::Result<PathBuf> {
    // One script may translate several programs.
    static MADE: AtomicUsize = AtomicUsize::new(0);
    let folder = out_dir.join(format!(".awaited-{}", MADE.fetch_add(1, Ordering::Relaxed)));
    make_links(paths, &folder).map(|()| folder)
}

#[cfg(unix)]
fn make_links(paths: &[&Path], folder: &Path) -> io::Result<()> {
    use std::fs;
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    fs::create_dir(folder)?;
    for (number, path) in paths.iter().enumerate() {
        std::os::unix::fs::symlink(std::path::absolute(path)?, folder.join(number.to_string()))?;
    }
    // Making the folder must not count as a change.
    fs::File::open(folder)?.set_modified(std::time::UNIX_EPOCH)
}

#[cfg(not(unix))]
fn make_links(_: &[&Path], _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
