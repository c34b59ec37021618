//! Building a large program again after an edit, from what rustc has kept of the last build.

use std::fs;
use std::path::Path;

use super::executable_in;
use crate::cli::cache::{Cache, Shelf, is_sealed, mark_used, remove, seal};
use crate::cli::failure::{Context, Result};

/// Each module is a unit of its own, and none is optimised again together with another.
const FLAGS: [&str; 3] = ["-Cincremental=incremental", "-Ccodegen-units=1024", "-Clto=off"];

/// Has `build` write the sources into the folder for `key`, and run rustc there with more flags
/// and a path for its output, which is then moved to `executable`.
pub fn in_kept_folder(
    cache: &Cache,
    key: &str,
    executable: &Path,
    build: impl FnOnce(&Path, &[&str], &Path) -> Result<()>,
) -> Result<()> {
    let _lock = cache.lock(Shelf::Increments, key)?;
    let folder = cache.path(Shelf::Increments, key);
    // rustc trusts what it finds there, which may be damaged, or left by a build that was stopped.
    remove(&if is_sealed(&folder) { folder.join("src") } else { folder.clone() });
    // The output's path is the same each time, since rustc keeps no unit when it changes.
    let output = executable_in(&folder);
    build(&folder, &FLAGS, &output).inspect_err(|_| remove(&folder))?;
    fs::rename(&output, executable).cannot("move", &output)?;
    seal(&folder)?;
    mark_used(&folder);
    Ok(())
}
