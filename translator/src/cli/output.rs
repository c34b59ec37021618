//! Writing where the user asked, without harm to what is there.
//!
//! Everything is written under a temporary name and then renamed, so that no file is ever seen
//! half written. A translated crate keeps a ledger of the files that we wrote, with their digests:
//! only a file that still matches it is replaced or removed.

use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

use prolog_rt::__translator::Profile;
use tempfile::TempDir;

use super::digest::Digest;
use super::failure::{Context, Failure, Result};
use super::skeleton::Files;

const LEDGER: &str = ".prolog2rs-files";
const LEDGER_TITLE: &str =
    "# The files that prolog2rs wrote, and may replace while they are unchanged.\n";

/// Copies `executable` to `destination`, unless that would destroy one of `sources`.
pub fn write_executable(executable: &Path, destination: &Path, sources: &[PathBuf]) -> Result<()> {
    let refuse = |reason| {
        let failure = Failure::new(format!("`{}` is {reason}", destination.display()));
        Err(failure.with_help("give `-o` the name of the executable to write"))
    };
    if let Ok(present) = fs::canonicalize(destination) {
        if !present.is_file() {
            return refuse("not a regular file");
        }
        if sources.iter().any(|source| fs::canonicalize(source).is_ok_and(|path| path == present)) {
            return refuse("a source file of the program");
        }
    }
    let staging = staging_folder(parent(destination))?;
    let staged = staging.path().join("executable");
    fs::copy(executable, &staged)
        .and_then(|_| fs::rename(&staged, destination))
        .cannot("write", destination)
}

/// Where a profile is to go once its program has ended.
pub struct ProfileFile(PathBuf);

impl ProfileFile {
    /// Refuses, before the program runs, a place that cannot be written or holds something else.
    pub fn prepare(path: &Path) -> Result<ProfileFile> {
        let is_free = match fs::symlink_metadata(path) {
            Ok(present) => {
                let is_ours = |text: Vec<u8>| text.is_empty() || Profile::starts(&text);
                present.is_file() && is_ours(fs::read(path).cannot("read", path)?)
            }
            Err(_) => true,
        };
        if !is_free {
            let failure = Failure::new(format!("`{}` is there, and is no profile", path.display()));
            return Err(failure.with_help("remove it, or give `--record-profile` another name"));
        }
        staging_folder(parent(path))?;
        Ok(ProfileFile(path.to_owned()))
    }

    pub fn write(&self, profile: &Profile) -> Result<()> {
        let staging = staging_folder(parent(&self.0))?;
        let staged = staging.path().join("profile");
        let written = fs::write(&staged, profile.to_string());
        written.and_then(|()| fs::rename(&staged, &self.0)).cannot("write", &self.0)
    }
}

/// Makes `folder` hold the crate `files`, or changes nothing.
pub fn write_crate(files: &Files, folder: &Path) -> Result<()> {
    let old = Ledger::read(folder)?;
    let new =
        Ledger(files.iter().map(|(name, bytes)| (name.to_owned(), Digest::of(bytes))).collect());
    let changed = changed_files(&old, &new, folder)?;
    let both = Ledger(&old.0 | &new.0);

    let staging = staging_folder(folder)?;
    let mut staged = Files::default();
    files
        .iter()
        .filter(|(name, _)| changed.contains(name))
        .for_each(|(name, bytes)| staged.add(name, bytes));
    staged.add("ledger-during", both.text());
    staged.add("ledger-after", new.text());
    staged.write_into(staging.path())?;
    let place = |from: &str, to: &str| {
        let path = folder.join(to);
        fs::create_dir_all(parent(&path))
            .and_then(|()| fs::rename(staging.path().join(from), &path))
            .cannot("write", &path)
    };

    // While the ledger owns both versions, the next run can finish an interrupted one.
    place("ledger-during", LEDGER)?;
    changed.iter().try_for_each(|name| place(name, name))?;
    for (name, digest) in old.0.iter().filter(|(name, _)| !files.contains(name)) {
        let path = folder.join(name);
        if matches!(presence(&path), Presence::File(present) if present == *digest) {
            fs::remove_file(&path).cannot("remove", &path)?;
        }
    }
    place("ledger-after", LEDGER)
}

/// The files that must be written, if none of them would replace somebody's work.
fn changed_files<'a>(old: &Ledger, new: &'a Ledger, folder: &Path) -> Result<BTreeSet<&'a str>> {
    let mut changed = BTreeSet::new();
    let mut in_the_way = Vec::new();
    for (name, digest) in &new.0 {
        match presence(&folder.join(name)) {
            Presence::Absent => _ = changed.insert(name.as_str()),
            Presence::File(present) if present == *digest => {}
            Presence::File(present) if old.has(name, &present) => _ = changed.insert(name.as_str()),
            // The crate's frame may be adapted, and stays so while we have nothing new for it.
            Presence::File(_) if is_frame(name) && old.has(name, digest) => {}
            // Cargo keeps the lock file in step by itself.
            Presence::File(_) if name == "Cargo.lock" && !old.0.is_empty() => {}
            Presence::File(_) | Presence::Other => in_the_way.push(name.as_str()),
        }
    }
    if in_the_way.is_empty() { Ok(changed) } else { Err(refusal(folder, &in_the_way)) }
}

fn is_frame(name: &str) -> bool {
    matches!(name, "Cargo.toml" | "src/main.rs" | "src/lib.rs")
}

fn refusal(folder: &Path, names: &[&str]) -> Failure {
    const SHOWN: usize = 5;
    let paths = names.iter().take(SHOWN).map(|name| format!("`{}`", folder.join(name).display()));
    let mut list = paths.collect::<Vec<_>>().join(", ");
    if names.len() > SHOWN {
        list += &format!(" and {} more", names.len() - SHOWN);
    }
    Failure::new(format!("refusing to overwrite {list}: not written by prolog2rs, or edited since"))
        .with_help("nothing was changed; move what is in the way, or give `-o` another folder")
}

enum Presence {
    Absent,
    /// A regular file with this digest.
    File(String),
    Other,
}

fn presence(path: &Path) -> Presence {
    match fs::symlink_metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Presence::Absent,
        Ok(metadata) if metadata.is_file() => {
            Digest::of_file(path).map_or(Presence::Other, Presence::File)
        }
        _ => Presence::Other,
    }
}

/// Names of files, each with a digest of what we wrote there.
struct Ledger(BTreeSet<(String, String)>);

impl Ledger {
    fn read(folder: &Path) -> Result<Ledger> {
        if folder.exists() && !folder.is_dir() {
            return Err(Failure::new(format!("`{}` is not a folder", folder.display())));
        }
        let path = folder.join(LEDGER);
        let text = match fs::read_to_string(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => LEDGER_TITLE.to_owned(),
            other => other.cannot("read", &path)?,
        };
        let lines =
            text.strip_prefix(LEDGER_TITLE).ok_or_else(|| refusal(folder, &[LEDGER]))?.lines();
        let stays_inside = |name: &str| {
            Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
        };
        let entries =
            lines.filter_map(|line| line.split_once(' ')).filter(|(_, name)| stays_inside(name));
        Ok(Ledger(entries.map(|(digest, name)| (name.to_owned(), digest.to_owned())).collect()))
    }

    fn has(&self, name: &str, digest: &str) -> bool {
        self.0.contains(&(name.to_owned(), digest.to_owned()))
    }

    fn text(&self) -> String {
        self.0
            .iter()
            .fold(LEDGER_TITLE.to_owned(), |text, (name, digest)| text + digest + " " + name + "\n")
    }
}

/// A temporary folder in `folder`, and so on its file system, which renaming needs.
fn staging_folder(folder: &Path) -> Result<TempDir> {
    fs::create_dir_all(folder).cannot("create", folder)?;
    tempfile::Builder::new()
        .prefix(".prolog2rs-staging-")
        .tempdir_in(folder)
        .cannot("write in", folder)
}

fn parent(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write(folder: &TempDir, contents: &[(&str, &str)]) -> Result<()> {
        let mut files = Files::default();
        contents.iter().for_each(|(name, text)| files.add(*name, *text));
        write_crate(&files, folder.path())
    }

    fn read(folder: &TempDir, name: &str) -> Option<String> {
        fs::read_to_string(folder.path().join(name)).ok()
    }

    #[test]
    fn our_own_files_are_replaced_and_removed_and_others_stay() {
        let folder = TempDir::new().unwrap();
        write(&folder, &[("src/a", "1"), ("src/b", "1"), ("src/c", "1")]).unwrap();
        fs::write(folder.path().join("src/c"), "edited").unwrap();
        write(&folder, &[("src/a", "2")]).unwrap();
        assert_eq!(read(&folder, "src/a").unwrap(), "2");
        assert_eq!(read(&folder, "src/b"), None);
        assert_eq!(read(&folder, "src/c").unwrap(), "edited");
    }

    #[test]
    fn one_edited_file_stops_every_change() {
        let folder = TempDir::new().unwrap();
        write(&folder, &[("a", "1"), ("b", "1")]).unwrap();
        fs::write(folder.path().join("b"), "edited").unwrap();
        assert!(write(&folder, &[("a", "2"), ("b", "2")]).is_err());
        assert_eq!(read(&folder, "a").unwrap(), "1");
        assert_eq!(read(&folder, "b").unwrap(), "edited");
    }

    #[test]
    fn an_adapted_manifest_survives_until_we_would_change_it() {
        let folder = TempDir::new().unwrap();
        write(&folder, &[("Cargo.toml", "1"), ("a", "1")]).unwrap();
        fs::write(folder.path().join("Cargo.toml"), "adapted").unwrap();
        write(&folder, &[("Cargo.toml", "1"), ("a", "2")]).unwrap();
        assert!(write(&folder, &[("Cargo.toml", "2"), ("a", "3")]).is_err());
        assert_eq!(read(&folder, "Cargo.toml").unwrap(), "adapted");
        assert_eq!(read(&folder, "a").unwrap(), "2");
    }
}
