//! What the end-to-end tests and the benchmarks share: the command under test, running a process
//! to its end, comparing output, seeded choices, skipping a check, the classic programs of GNU
//! Prolog, and the pages of the manual.

pub mod classics;
mod compare;
mod dice;
pub mod manual;
mod process;
mod product;
pub mod project;
mod skipping;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

pub use compare::{first_difference, without_variable_numbers};
pub use dice::Dice;
pub use process::{Finished, Resource, is_installed, restrict, run};
pub use product::{Product, STRESS_RUNTIME_FLAGS};
pub use skipping::{has_peer, skip};

/// The root of the checkout.
pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("tests/ lies in the workspace")
}

/// Cargo's target folder.
pub fn target_folder() -> PathBuf {
    workspace().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// What `folder` holds, in order.
pub fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// The files in `folder` and in all the folders below it, in order.
pub fn files_below(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in entries(folder)? {
        files.extend(if path.is_dir() { files_below(&path)? } else { vec![path] });
    }
    Ok(files)
}

/// Copies a folder and all below it.
pub fn copy_folder(from: &Path, to: &Path) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for path in entries(from)? {
        let copy = to.join(path.file_name().unwrap_or_default());
        if path.is_dir() { copy_folder(&path, &copy)? } else { _ = fs::copy(&path, copy)? }
    }
    Ok(())
}
