//! Bounding the cache: what was used longest ago goes first.

use std::fs::{self, DirEntry};
use std::time::Duration;

use super::{Cache, Shelf, remove};
use crate::cli::digest::Digest;

pub(super) const SCRATCH_PREFIX: &str = "prolog2rs-";

/// The number of entries that each shelf keeps. A runtime takes tens of megabytes, and an
/// executable one or two.
const CAPACITIES: [(Shelf, usize); 7] = [
    (Shelf::Workspaces, 2),
    (Shelf::Runtimes, 4),
    (Shelf::Linkers, 20),
    (Shelf::Programs, 200),
    (Shelf::Increments, 8),
    (Shelf::Recent, 1000),
    (Shelf::Scratch, 0),
];

/// Anything younger may be in use by another process, and stays whatever the capacity.
const GRACE: Duration = Duration::from_secs(60 * 60);

impl Cache {
    pub(super) fn prune(&self) {
        for (shelf, capacity) in CAPACITIES {
            let entries =
                fs::read_dir(self.root.join(shelf.name())).into_iter().flatten().flatten();
            let mut by_age: Vec<_> = entries
                .filter(is_ours)
                .filter_map(|entry| Some((age(&entry)?, entry.path())))
                .collect();
            by_age.sort();
            by_age
                .iter()
                .skip(capacity)
                .filter(|(age, _)| *age > GRACE)
                .for_each(|(_, path)| remove(path));
        }
    }
}

/// The cache may have been pointed at a folder that holds other things.
fn is_ours(entry: &DirEntry) -> bool {
    entry
        .file_name()
        .to_str()
        .is_some_and(|name| Digest::is_one(name) || name.starts_with(SCRATCH_PREFIX))
}

fn age(entry: &DirEntry) -> Option<Duration> {
    entry.metadata().ok()?.modified().ok()?.elapsed().ok()
}

#[cfg(test)]
mod tests {
    use std::fs::File;
    use std::time::SystemTime;

    use super::*;

    #[test]
    fn only_our_oldest_entries_beyond_the_capacity_are_removed() {
        let root = tempfile::tempdir().unwrap();
        let cache = Cache { root: root.path().to_owned() };
        let add = |shelf, name: &str, hours: u32| {
            let path = cache.path(shelf, name);
            fs::create_dir_all(&path).unwrap();
            File::open(&path).unwrap().set_modified(SystemTime::now() - GRACE * hours).unwrap();
            path
        };
        let runtimes =
            [2, 3, 4, 5, 6].map(|hours| add(Shelf::Runtimes, &Digest::of([hours as u8]), hours));
        let foreign = add(Shelf::Runtimes, "notes", 9);
        let scratch =
            [0, 2].map(|hours| add(Shelf::Scratch, &format!("{SCRATCH_PREFIX}{hours}"), hours));
        cache.prune();
        assert_eq!(runtimes.map(|path| path.exists()), [true, true, true, true, false]);
        assert_eq!(scratch.map(|path| path.exists()), [true, false]);
        assert!(foreign.exists());
    }
}
