//! The files around a generated program, filled in from `templates/`.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use super::digest::Digest;
use super::failure::{Context, Result};
use super::runtime_source;
use crate::pipeline::GeneratedProgram;

/// The settings of an optimised build, which cargo and rustc spell alike: the same for the cached
/// runtime, for `run` and `build`, and for a translated crate.
pub const OPTIMISED: [(&str, &str); 3] =
    [("opt-level", "3"), ("codegen-units", "16"), ("panic", "abort")];

/// File contents by relative path, with `/` between folders.
#[derive(Default)]
pub struct Files(BTreeMap<String, Vec<u8>>);

impl Files {
    pub fn add(&mut self, name: impl Into<String>, bytes: impl Into<Vec<u8>>) {
        self.0.insert(name.into(), bytes.into());
    }

    pub fn contains(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.0.iter().map(|(name, bytes)| (name.as_str(), bytes.as_slice()))
    }

    pub fn digest(&self) -> Digest {
        self.iter().fold(Digest::default(), |digest, (name, bytes)| digest.and(name).and(bytes))
    }

    /// Writes them into a folder of our own. Files that are already right keep their time, which
    /// is how cargo knows that they need no compiling.
    pub fn write_into(&self, folder: &Path) -> Result<()> {
        for (name, bytes) in self.iter() {
            let path = folder.join(name);
            if !fs::read(&path).is_ok_and(|present| present == bytes) {
                let parent = path.parent().unwrap_or(folder);
                fs::create_dir_all(parent).cannot("create", parent)?;
                fs::write(&path, bytes).cannot("write", &path)?;
            }
        }
        Ok(())
    }
}

/// The `src` folder of a binary.
pub fn binary_sources(program: GeneratedProgram, stack_limit: usize) -> Files {
    let limit = match stack_limit % (1 << 20) {
        0 => format!("{} << 20", stack_limit >> 20),
        _ => stack_limit.to_string(),
    };
    let main = fill(include_str!("../../templates/main.rs.in"), &[("stack_limit", &limit)]);
    sources("src/main.rs", main, program)
}

fn sources(root: &str, root_text: String, program: GeneratedProgram) -> Files {
    let mut files = Files::default();
    files.add(root, root_text);
    for file in program.files {
        files.add(format!("src/program/{}", file.name), file.bytes);
    }
    files
}

/// A crate that is named after `source`: a binary if the program has a goal.
///
/// It carries the runtime, unless there are the `dependency`'s keys that say where that is.
pub fn standalone_crate(
    source: &Path,
    program: GeneratedProgram,
    stack_limit: usize,
    dependency: Option<&str>,
) -> Files {
    // A library that shares its runtime is made to join a workspace, whose profiles then hold.
    let is_root = program.has_goal || dependency.is_none();
    let features = match Vec::from_iter(&program.features.wanted) {
        wanted if wanted.is_empty() => String::new(),
        wanted => format!(", features = {wanted:?}"),
    };
    let mut files = if program.has_goal {
        binary_sources(program, stack_limit)
    } else {
        sources("src/lib.rs", fill(include_str!("../../templates/lib.rs.in"), &[]), program)
    };
    let name = package_name(source);
    let carried = format!(", path = \"{}\"", runtime_source::PACKAGE);
    let root = if is_root {
        fill(include_str!("../../templates/root.toml.in"), &[])
    } else {
        String::new()
    };
    let values =
        [("name", &*name), ("features", &features), ("source", dependency.unwrap_or(&carried))];
    files.add("Cargo.toml", fill(include_str!("../../templates/Cargo.toml.in"), &values) + &root);
    if dependency.is_none() {
        files.add("Cargo.lock", runtime_source::lock_file(Some(&name)));
        files.0.append(&mut runtime_source::files().0);
    }
    files
}

/// Replaces each `{{key}}` of a template by its value, or by what every template may use.
pub fn fill(template: &str, values: &[(&str, &str)]) -> String {
    let optimised = OPTIMISED.map(|(key, value)| match value.parse::<u32>() {
        Ok(number) => format!("{key} = {number}"),
        Err(_) => format!("{key} = \"{value}\""),
    });
    let optimised = optimised.join("\n");
    let common = [
        ("version", env!("CARGO_PKG_VERSION")),
        ("rust_version", env!("CARGO_PKG_RUST_VERSION")),
        ("license", env!("CARGO_PKG_LICENSE")),
        ("optimised", &optimised),
    ];
    let replace =
        |text: String, (key, value): &(&str, &str)| text.replace(&format!("{{{{{key}}}}}"), value);
    common.iter().chain(values).fold(template.to_owned(), replace)
}

/// A name that cargo and rustc accept for a binary and for a library.
fn package_name(source: &Path) -> String {
    const RESERVED: [&str; 10] = [
        "alloc",
        "build",
        "core",
        "deps",
        "examples",
        "gen",
        "incremental",
        "proc_macro",
        "std",
        "test",
    ];
    let stem = source.file_stem().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let words = stem.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let name = words.collect::<Vec<_>>().join("_");
    if name.is_empty() {
        "program".to_owned()
    } else if syn::parse_str::<syn::Ident>(&name).is_err()
        || RESERVED.contains(&name.as_str())
        || runtime_source::has_package(&name)
    {
        format!("program_{name}")
    } else {
        name
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_file_name_gives_a_valid_package_name() {
        for (file, name) in [
            ("rules/Route Planner.pl", "route_planner"),
            ("8queens.pl", "program_8queens"),
            ("match.pl", "program_match"),
            ("test.pl", "program_test"),
            ("prolog-rt.pl", "program_prolog_rt"),
            ("日本語.pl", "program"),
            ("a\"\n[b].pl", "a_b"),
        ] {
            assert_eq!(package_name(Path::new(file)), name);
        }
    }
}
