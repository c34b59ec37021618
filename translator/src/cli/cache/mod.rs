//! The cache of builds, shared by every run of one user.
//!
//! An entry is a folder named by the digest of all that went into it. It is built in `scratch/`,
//! sealed with the digests of its files and renamed into place, so it is either whole or absent,
//! and one that no longer matches its seal is built again. Locks only spare duplicate work and
//! guard cargo's workspaces; the operating system releases them when a process dies.

mod inputs;
mod prune;
mod recent;

use std::env;
use std::fs::{self, File};
use std::path::{self, Path, PathBuf};
use std::time::SystemTime;

use tempfile::TempDir;

use super::digest::Digest;
use super::failure::{Context, Failure, Result};

pub use inputs::digest_after_translation;
pub use recent::RecentBuild;

const SEAL: &str = "seal";

/// A folder of the cache.
#[derive(Clone, Copy, PartialEq)]
pub enum Shelf {
    /// Cargo workspaces, which keep the runtime's compiled dependencies.
    Workspaces,
    /// The compiled runtime with its dependencies.
    Runtimes,
    /// The linker that cargo has said it would use.
    Linkers,
    /// Executables, by their generated Rust.
    Programs,
    /// What rustc has kept of the last build of a large program.
    Increments,
    /// Which executable a command line led to.
    Recent,
    /// Work in progress.
    Scratch,
}

impl Shelf {
    fn name(self) -> &'static str {
        match self {
            Shelf::Workspaces => "workspaces",
            Shelf::Runtimes => "runtimes",
            Shelf::Linkers => "linkers",
            Shelf::Programs => "programs",
            Shelf::Increments => "increments",
            Shelf::Recent => "recent",
            Shelf::Scratch => "scratch",
        }
    }
}

pub struct Cache {
    root: PathBuf,
}

impl Cache {
    pub fn open() -> Result<Cache> {
        const ADVICE: &str =
            "set PROLOG2RS_CACHE to a folder that may hold the cache, or use `run --interpret`";
        let variable =
            |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let for_user = || {
            variable("XDG_CACHE_HOME")
                .or_else(|| variable("LOCALAPPDATA"))
                .or_else(|| Some(env::home_dir()?.join(".cache")))
        };
        let root = variable("PROLOG2RS_CACHE")
            .or_else(|| Some(for_user()?.join("prolog2rs")))
            .ok_or_else(|| {
                Failure::new("there is no home folder for the cache").with_help(ADVICE)
            })?;
        let root = fs::create_dir_all(&root)
            .and_then(|()| path::absolute(&root))
            .cannot("create the cache", &root)
            .map_err(|failure| failure.with_help(ADVICE))?;
        Ok(Cache { root })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn path(&self, shelf: Shelf, key: &str) -> PathBuf {
        self.root.join(shelf.name()).join(key)
    }

    /// The entry, if it is there and undamaged.
    pub fn find(&self, shelf: Shelf, key: &str) -> Option<PathBuf> {
        let entry = self.path(shelf, key);
        is_sealed(&entry).then(|| {
            mark_used(&entry);
            entry
        })
    }

    /// The entry, made if need be by `fill` in the empty folder that it is given.
    pub fn find_or_make(
        &self,
        shelf: Shelf,
        key: &str,
        fill: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<PathBuf> {
        if let Some(entry) = self.find(shelf, key) {
            return Ok(entry);
        }
        let _lock = self.lock(shelf, key)?;
        if let Some(entry) = self.find(shelf, key) {
            return Ok(entry);
        }
        let scratch = self.scratch()?;
        let made = scratch.path();
        fill(made)?;
        seal(made)?;
        let entry = self.path(shelf, key);
        remove(&entry);
        self.folder(shelf.name())?;
        fs::rename(made, &entry).cannot("write", &entry)?;
        self.prune();
        Ok(entry)
    }

    /// Waits until no other process holds `key`, and holds it until the file is dropped.
    pub fn lock(&self, shelf: Shelf, key: &str) -> Result<File> {
        // Keys share a bounded set of files, since a lock file can never be removed safely.
        let path = self.folder("locks")?.join(format!("{}-{}", shelf.name(), &key[..2]));
        File::create(&path).and_then(|file| file.lock().map(|()| file)).cannot("lock", &path)
    }

    pub fn scratch(&self) -> Result<TempDir> {
        let folder = self.folder(Shelf::Scratch.name())?;
        tempfile::Builder::new()
            .prefix(prune::SCRATCH_PREFIX)
            .tempdir_in(&folder)
            .cannot("write in", &folder)
    }

    fn folder(&self, name: &str) -> Result<PathBuf> {
        let folder = self.root.join(name);
        fs::create_dir_all(&folder).cannot("create", &folder)?;
        Ok(folder)
    }
}

/// Records what the files in `folder` are now.
pub fn seal(folder: &Path) -> Result<()> {
    seal_of(folder).and_then(|seal| fs::write(folder.join(SEAL), seal)).cannot("write in", folder)
}

/// Whether the files in `folder` are as they were when it was sealed.
pub fn is_sealed(folder: &Path) -> bool {
    fs::read_to_string(folder.join(SEAL))
        .is_ok_and(|seal| seal_of(folder).is_ok_and(|now| now == seal))
}

/// The digest of the names, permissions and contents of the files in and below a folder.
fn seal_of(entry: &Path) -> std::io::Result<String> {
    let mut names = fs::read_dir(entry)?
        .map(|file| Ok(file?.file_name()))
        .collect::<std::io::Result<Vec<_>>>()?;
    names.sort();
    let mut digest = Digest::default();
    for name in names.iter().filter(|name| *name != SEAL) {
        let path = entry.join(name);
        let metadata = fs::symlink_metadata(&path)?;
        let content = match metadata.file_type() {
            kind if kind.is_dir() => seal_of(&path)?.into(),
            kind if kind.is_symlink() => {
                fs::read_link(&path)?.into_os_string().into_encoded_bytes()
            }
            _ => fs::read(&path)?,
        };
        let permissions = format!("{:?}", metadata.permissions());
        digest = digest.and(name.as_encoded_bytes()).and(permissions).and(content);
    }
    Ok(digest.finish())
}

/// Keeps an entry from being pruned soon. A cache that cannot be written is still of use.
pub fn mark_used(entry: &Path) {
    let _ = File::open(entry).and_then(|file| file.set_modified(SystemTime::now()));
}

/// Removes a file or folder if it can. Whoever needs the place next reports what is in the way.
pub fn remove(path: &Path) {
    let _ = fs::remove_dir_all(path).or_else(|_| fs::remove_file(path));
}
