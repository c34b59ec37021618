//! Embeds this crate's own files, for the `prolog2rs` command to build and vendor it from.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// The licences, and all that building the crate reads besides its manifest.
const PARTS: [&str; 6] = ["LICENSE-APACHE", "LICENSE-MIT", "build.rs", "build", "library", "src"];

pub fn embed() -> io::Result<()> {
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let mut names = Vec::new();
    for part in PARTS {
        println!("cargo::rerun-if-changed={part}");
        collect(&root, part.to_owned(), &mut names)?;
    }
    names.sort();
    let files: String = names
        .iter()
        .map(|name| format!("({name:?}, include_bytes!({:?})),\n", root.join(name)))
        .collect();
    // A packaged crate has a lock file of its own, and a checkout has the workspace's.
    let lock_file = root
        .ancestors()
        .map(|folder| folder.join("Cargo.lock"))
        .find(|path| path.is_file())
        .ok_or_else(|| io::Error::other("there is no Cargo.lock in or above this crate"))?;
    let manifest = root.join("Cargo.toml");
    let code = format!(
        "/// Every file but the manifest, by relative path.\n\
         pub static FILES: &[(&str, &[u8])] = &[\n{files}];\n\
         /// The manifest, which may inherit from a workspace.\n\
         pub static MANIFEST: &str = include_str!({manifest:?});\n\
         /// A lock file that covers this crate.\n\
         pub static LOCK_FILE: &str = include_str!({lock_file:?});\n"
    );
    fs::write(PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("own_source.rs"), code)
}

fn collect(root: &Path, name: String, names: &mut Vec<String>) -> io::Result<()> {
    let path = root.join(&name);
    if !path.is_dir() {
        names.push(name);
        return Ok(());
    }
    for entry in fs::read_dir(path)? {
        let child = entry?.file_name().to_string_lossy().into_owned();
        if !child.starts_with('.') {
            collect(root, format!("{name}/{child}"), names)?;
        }
    }
    Ok(())
}
