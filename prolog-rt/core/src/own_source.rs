//! The source of a crate of the runtime, which the `prolog2rs` command builds and vendors.
//!
//! Each crate embeds its own, since a packaged crate cannot name the files of another.

#![forbid(unsafe_code)]

use include_dir::{Dir, DirEntry, include_dir};

/// All that building one crate reads.
pub struct Source {
    /// Its folder within that of `prolog-rt`, which is empty for that crate itself.
    pub folder: &'static str,
    /// Its manifest, which may inherit from a workspace.
    pub manifest: &'static str,
    /// Files, by their paths within its folder.
    pub files: &'static [(&'static str, &'static [u8])],
    /// Whole folders, likewise.
    pub folders: &'static [(&'static str, Dir<'static>)],
}

/// This crate's source.
pub static SOURCE: Source = Source {
    folder: "core",
    manifest: include_str!("../Cargo.toml"),
    files: &[("build.rs", include_bytes!("../build.rs"))],
    folders: &[
        ("library", include_dir!("$CARGO_MANIFEST_DIR/library")),
        ("src", include_dir!("$CARGO_MANIFEST_DIR/src")),
    ],
};

impl Source {
    /// Every file but the manifest, by relative path. Hidden files are an editor's, and left out.
    pub fn all_files(&self) -> Vec<(String, &'static [u8])> {
        let mut files: Vec<_> = self.files.iter().map(|it| (it.0.to_owned(), it.1)).collect();
        let mut folders: Vec<_> = self.folders.iter().map(|it| (it.0.to_owned(), &it.1)).collect();
        while let Some((path, folder)) = folders.pop() {
            for entry in folder.entries() {
                let name = entry.path().file_name().unwrap_or_default().to_string_lossy();
                match entry {
                    _ if name.starts_with('.') => {}
                    DirEntry::Dir(inner) => folders.push((format!("{path}/{name}"), inner)),
                    DirEntry::File(file) => files.push((format!("{path}/{name}"), file.contents())),
                }
            }
        }
        files
    }
}

/// Declares `SOURCE` for a crate that consists of its folder `src` and the given files.
#[macro_export]
macro_rules! own_source {
    ($folder:literal $(, $file:literal)*) => {
        /// This crate's source.
        pub static SOURCE: $crate::own_source::Source = $crate::own_source::Source {
            folder: $folder,
            manifest: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml")),
            files: &[$(($file, include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/", $file)))),*],
            folders: &[("src", include_dir::include_dir!("$CARGO_MANIFEST_DIR/src"))],
        };
    };
}
