//! The library that a build script calls. The crate's own `build.rs` uses every option.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use prolog2rs::{Builder, Dialect, Error};

use crate::support::{Project, finish};

const _: fn() -> Builder = Builder::new;
const _: fn(Builder, Dialect) -> Builder = Builder::dialect;
const _: fn(Builder, bool) -> Builder = Builder::metered;
const _: fn(&Builder) -> Result<(), Error> = Builder::compile;

// The generic functions are called with no more than their released bounds.

fn compile(file: impl AsRef<Path>) -> Result<(), Error> {
    prolog2rs::compile(file)
}

fn builder(
    first: impl AsRef<Path>,
    others: impl IntoIterator<Item: AsRef<Path>>,
    name: impl Into<String>,
    derived: impl Into<String>,
    folder: impl AsRef<Path>,
) -> Builder {
    Builder::new().file(first).files(others).name(name).derive(derived).out_dir(folder)
}

fn builder_in(project: &Project) -> Builder {
    builder(project.path("a.pl"), Vec::<PathBuf>::new(), "named", "Default", project.path("out"))
}

#[test]
fn unchanged_output_is_not_written_again() -> Result<(), Error> {
    let project = Project::without_runtime("p(1).\n");
    let module = || fs::File::open(project.path("out/named/mod.rs")).unwrap();
    builder_in(&project).compile()?;
    module().set_modified(std::time::UNIX_EPOCH).unwrap();
    builder_in(&project).compile()?;
    assert_eq!(module().metadata().unwrap().modified().unwrap(), std::time::UNIX_EPOCH);
    Ok(())
}

#[test]
fn an_error_gives_its_file_line_and_column() {
    let project = Project::without_runtime("p(1).\nbroken(.\n");
    let error = builder_in(&project).compile().unwrap_err();
    for text in [error.to_string(), format!("{error:?}")] {
        assert!(text.contains("a.pl:2:8"), "{text}");
    }
    assert!(compile(project.path("missing.pl")).is_err());
    assert!(Builder::new().out_dir(project.path("out")).compile().is_err());
}

/// The test starts itself once more, as cargo starts a build script, and reads what that prints.
#[test]
fn cargo_is_told_of_inputs_and_warnings() {
    if let Some(file) = env::var_os("BUILD_SCRIPT_SOURCE") {
        return compile(file).unwrap();
    }
    let project = Project::without_runtime(":- include(part).\np(Singleton).\n");
    project.write("part.pl", "q.\n");
    let mut script = Command::new(env::current_exe().unwrap());
    script.args(["--exact", "builder::cargo_is_told_of_inputs_and_warnings", "--nocapture"]);
    script.env("BUILD_SCRIPT_SOURCE", project.path("a.pl")).env("OUT_DIR", project.path("out"));
    let printed = finish(&mut script).successful().unwrap().stdout;
    let inputs = ["a.pl", "part.pl"].map(|file| (":rerun-if-changed=", file));
    for (key, value) in inputs.into_iter().chain([(":warning=", "a.pl:2:3")]) {
        let is_told = printed.lines().any(|line| line.contains(key) && line.contains(value));
        assert!(is_told, "no {key}{value} in: {printed}");
    }
    assert!(project.path("out/a/mod.rs").is_file());
}
