//! Building a large program again after an edit, from what rustc has kept of the last build.

use std::path::Path;

use crate::cli::cache::{Cache, Shelf, is_sealed, mark_used, remove, seal};
use crate::cli::failure::Result;

/// Each module is a unit of its own, and none is optimised again together with another.
const FLAGS: [&str; 3] = ["-Cincremental=incremental", "-Ccodegen-units=1024", "-Clto=off"];

/// Has `build` write the sources into the folder for `key`, and run rustc there with more flags.
pub fn in_kept_folder(
    cache: &Cache,
    key: &str,
    build: impl FnOnce(&Path, &[&str]) -> Result<()>,
) -> Result<()> {
    let _lock = cache.lock(Shelf::Increments, key)?;
    let folder = cache.path(Shelf::Increments, key);
    // rustc trusts what it finds there, which may be damaged, or left by a build that was stopped.
    remove(&if is_sealed(&folder) { folder.join("src") } else { folder.clone() });
    build(&folder, &FLAGS).inspect_err(|_| remove(&folder))?;
    seal(&folder)?;
    mark_used(&folder);
    Ok(())
}
