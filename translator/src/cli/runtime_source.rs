//! The runtime as crates of its own, made from the source that the command carries.

use std::collections::BTreeSet;

use prolog_rt::__translator::own_source::{CRATES, LOCK_FILE, Source};

use super::skeleton::{Files, fill};

/// The runtime's folder within a generated crate, and its package name.
pub const PACKAGE: &str = "prolog-rt";

/// The dependencies of locked packages that only our examples and tests switch on. Cargo refuses
/// `--locked` if a lock file has one too many.
const UNUSED_EDGES: [(&str, &str); 1] = [("serde", "serde_derive")];

/// The runtime's files, under [`PACKAGE`].
pub fn files() -> Files {
    let mut files = Files::default();
    for source in CRATES {
        let folder = [PACKAGE, source.folder].join("/");
        let folder = folder.trim_end_matches('/');
        files.add(format!("{folder}/Cargo.toml"), manifest(source));
        for (name, bytes) in source.all_files() {
            files.add(format!("{folder}/{name}"), bytes);
        }
    }
    files
}

/// The manifests of all its crates, as one text.
pub fn manifests() -> String {
    CRATES.map(manifest).concat()
}

/// The names of its crates.
fn packages() -> impl Iterator<Item = String> {
    CRATES.into_iter().map(package)
}

fn package(source: &Source) -> String {
    match source.folder {
        "" => PACKAGE.to_owned(),
        folder => format!("{PACKAGE}-{folder}"),
    }
}

/// A manifest that inherits nothing from a workspace and has nothing that only tests need.
fn manifest(source: &Source) -> String {
    let tables = needed_tables(source.manifest, if source.folder.is_empty() { "" } else { "../" });
    let values = [("name", &*package(source)), ("tables", tables.trim_end())];
    fill(include_str!("../../templates/runtime.toml.in"), &values)
}

/// The tables of a manifest that a build needs. `root` leads from its folder to that of [`PACKAGE`].
fn needed_tables(manifest: &str, root: &str) -> String {
    const NEEDED: [&str; 4] = ["[dependencies", "[build-dependencies", "[features]", "[target."];
    let (mut needed, mut tables) = (false, String::new());
    for line in manifest.lines() {
        if line.starts_with('[') {
            needed = NEEDED.iter().any(|table| line.starts_with(table));
        }
        if needed {
            tables += &format!("{line}\n");
        }
        if line == "proc-macro = true" {
            tables += "[lib]\nproc-macro = true\n\n";
        }
        // Packaging gives each dependency a table, and takes its path away.
        let inner = line.strip_prefix("[dependencies.prolog-rt-");
        if let Some(folder) = inner.and_then(|rest| rest.strip_suffix(']')) {
            tables += &format!("path = \"{root}{folder}\"\n");
        }
    }
    tables
}

/// The versions that the runtime was tested with, as the lock file of a workspace that holds the
/// runtime and perhaps a package that uses it.
pub fn lock_file(user: Option<&str>) -> String {
    let mut text = String::from("version = 4\n");
    for package in locked_packages(LOCK_FILE) {
        text += "\n[[package]]\n";
        // The lock file of a package takes the runtime's other crates from a registry.
        let is_own = packages().any(|name| name == field(package, "name"));
        let is_origin = |line: &str| line.starts_with("source ") || line.starts_with("checksum ");
        let is_unused = |line: &str| {
            UNUSED_EDGES.contains(&(field(package, "name"), line.trim_matches([' ', '"', ','])))
        };
        for line in package.lines().filter(|line| !(is_own && is_origin(line) || is_unused(line))) {
            text += &format!("{line}\n");
        }
    }
    if let Some(name) = user {
        text += &format!(
            "\n[[package]]\nname = \"{name}\"\nversion = \"0.1.0\"\n\
             dependencies = [\n \"{PACKAGE}\",\n]\n"
        );
    }
    text
}

/// Whether the runtime or something that it depends on is called `name`.
pub fn has_package(name: &str) -> bool {
    locked_packages(LOCK_FILE)
        .iter()
        .any(|package| field(package, "name").replace('-', "_") == name)
}

/// The entries of a lock file that the runtime reaches.
fn locked_packages(lock_file: &str) -> BTreeSet<&str> {
    let packages: Vec<&str> = lock_file.split("[[package]]").skip(1).map(str::trim).collect();
    let mut reached = BTreeSet::new();
    let mut wanted = vec![PACKAGE];
    while let Some(dependency) = wanted.pop() {
        let mut words = dependency.split(' ');
        let (name, version) = (words.next(), words.next());
        for &package in &packages {
            if Some(field(package, "name")) == name
                && version.is_none_or(|version| field(package, "version") == version)
                && reached.insert(package)
            {
                wanted.extend(
                    package
                        .lines()
                        .filter_map(|line| line.strip_prefix(" \"")?.strip_suffix("\",")),
                );
            }
        }
    }
    reached
}

fn field<'a>(package: &'a str, key: &str) -> &'a str {
    let value = package.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(" = "));
    value.unwrap_or_default().trim_matches('"')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manifest_keeps_dependencies_and_inherits_nothing() {
        let manifest = manifests();
        assert!(manifest.contains("dashu-int") && manifest.contains("[lib]\nproc-macro = true"));
        assert!(!manifest.contains("workspace"), "{manifest}");
    }

    #[test]
    fn a_packaged_manifest_gets_its_paths_back() {
        let packaged = "[package]\nname = \"x\"\n[dependencies.prolog-rt-core]\nversion = \"1\"\n";
        let expected = "[dependencies.prolog-rt-core]\npath = \"../core\"\nversion = \"1\"\n";
        assert_eq!(needed_tables(packaged, "../"), expected);
    }

    #[test]
    fn cargo_takes_the_lock_file_as_it_is() {
        let (folder, mut files) = (tempfile::tempdir().unwrap(), files());
        files.add(
            "Cargo.toml",
            format!("[workspace]\nmembers = [\"{PACKAGE}\"]\nresolver = \"3\"\n"),
        );
        files.add("Cargo.lock", lock_file(None));
        assert!(files.write_into(folder.path()).is_ok());
        let mut cargo = std::process::Command::new(env!("CARGO"));
        let output = cargo.args(["tree", "--locked"]).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }

    #[test]
    fn the_lock_file_pins_what_the_runtime_reaches_and_no_more() {
        let lock_file = lock_file(None);
        assert!(lock_file.contains("name = \"dashu-base\""));
        assert!(!lock_file.contains("name = \"clap\""));
    }
}
