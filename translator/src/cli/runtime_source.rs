//! The runtime as a crate of its own, made from the source that the command carries.

use std::collections::BTreeSet;

use prolog_rt::__translator::own_source::{FILES, LOCK_FILE, MANIFEST};

use super::skeleton::{Files, fill};

/// The runtime's folder within a generated crate, and its package name.
pub const PACKAGE: &str = "prolog-rt";

/// The runtime's files, under [`PACKAGE`].
pub fn files() -> Files {
    let mut files = Files::default();
    files.add(format!("{PACKAGE}/Cargo.toml"), manifest());
    for (name, bytes) in FILES {
        files.add(format!("{PACKAGE}/{name}"), *bytes);
    }
    files
}

/// A manifest that inherits nothing from a workspace and has nothing that only tests need.
pub fn manifest() -> String {
    let tables = needed_tables(MANIFEST);
    fill(include_str!("../../templates/runtime.toml.in"), &[("tables", tables.trim_end())])
}

fn needed_tables(manifest: &str) -> String {
    const NEEDED: [&str; 4] = ["[dependencies", "[build-dependencies", "[features]", "[target."];
    let mut needed = false;
    let lines = manifest.split_inclusive('\n').filter(|line| {
        if line.starts_with('[') {
            needed = NEEDED.iter().any(|table| line.starts_with(table));
        }
        needed
    });
    lines.collect()
}

/// The versions that the runtime was tested with, as the lock file of a workspace that holds the
/// runtime and perhaps a package that uses it.
pub fn lock_file(user: Option<&str>) -> String {
    let mut text = String::from("version = 4\n");
    for package in locked_packages(LOCK_FILE) {
        text += &format!("\n[[package]]\n{}\n", package.trim_end());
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
        let manifest = manifest();
        assert!(manifest.contains("dashu-int"));
        assert!(!manifest.contains("workspace"), "{manifest}");
    }

    #[test]
    fn the_lock_file_pins_what_the_runtime_reaches_and_no_more() {
        let lock_file = lock_file(None);
        assert!(lock_file.contains("name = \"dashu-base\""));
        assert!(!lock_file.contains("name = \"clap\""));
    }
}
