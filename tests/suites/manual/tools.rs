//! The commands of other programs. They install, test or measure, which takes too long to be done
//! once more, so each is tied to what does it already.

use std::path::{Path, PathBuf};
use std::process::Command;

use harness::manual::{Example, pages};
use harness::workspace;

use crate::product::product_line;
use crate::{Report, require, scripts, succeed, text_of, with_single_spaces};

/// A member of the workspace.
struct Package {
    name: String,
    folder: PathBuf,
}

#[test]
fn every_other_command_is_tied_to_what_runs_it() {
    let (packages, mut report) = (packages(), Report::default());
    for page in pages() {
        for example in page.examples() {
            if product_line(&example).is_none() {
                report.add(&page.name, &example.line, check(&example, &packages));
            }
        }
    }
    report.finish();
}

fn check(example: &Example, packages: &[Package]) -> Result<(), String> {
    require(example.output.is_none(), "only the output of `prolog2rs` can be compared")?;
    if let Some((package, arguments)) = example.cargo_run() {
        // The benchmark command tries its examples in its own tests, where it has its parser.
        require(package == "bench" || arguments.is_empty(), "no test tries these arguments")?;
    }
    let words = example.words();
    match words.split(|word| *word == "--").next().unwrap_or_default() {
        ["cargo", verb @ ("build" | "doc" | "run" | "test"), arguments @ ..] => {
            succeed(cargo().arg(verb).args(arguments).arg("--help"))?;
            check_names(arguments, packages)
        }
        ["bash", script, ..] => {
            succeed(Command::new("bash").arg("-n").arg(workspace().join(script))).map(drop)
        }
        _ => {
            // Where the page has a placeholder, the script has a variable.
            let plain = |text: &str| with_single_spaces(&text.replace(['$', '"'], ""));
            let is_run = scripts().concat().lines().any(|line| plain(line) == plain(&example.line));
            require(is_run, "no script of .ci/run has this line")
        }
    }
}

/// Passes if the packages, suites, manifests and tests that cargo is asked for exist.
fn check_names(arguments: &[&str], packages: &[Package]) -> Result<(), String> {
    let (mut arguments, mut sources) = (arguments.iter().copied(), String::new());
    while let Some(argument) = arguments.next() {
        let mut value = || arguments.next().unwrap_or_default();
        let folders: Vec<PathBuf> = match argument {
            "-p" | "--package" => {
                let pattern = value();
                let is_named = |package: &&Package| match pattern.strip_suffix('*') {
                    Some(start) => package.name.starts_with(start),
                    None => package.name == pattern,
                };
                packages.iter().filter(is_named).map(|package| package.folder.clone()).collect()
            }
            "--test" => suite(value()).into_iter().collect(),
            "--bin" => {
                let name = format!("name = \"{}\"", value());
                require(sources.contains(&name), "the package has no such binary")?;
                continue;
            }
            "--manifest-path" => vec![value().into()],
            _ if argument.starts_with('-') => continue,
            filter => {
                require(names_a_test(filter, &sources), &format!("no test is called `{filter}`"))?;
                continue;
            }
        };
        let text: String = folders.iter().map(text_of).collect();
        require(!text.is_empty(), &format!("what `{argument}` names does not exist"))?;
        sources += &text;
    }
    Ok(())
}

/// Whether `filter` is part of a function's name, a module's, or the first word of a string.
fn names_a_test(filter: &str, sources: &str) -> bool {
    let rests = ["fn ", "mod ", "(\""].into_iter().flat_map(|start| sources.split(start).skip(1));
    let mut names =
        rests.filter_map(|it| it.split(|c: char| !c.is_alphanumeric() && c != '_').next());
    names.any(|name| name.contains(filter))
}

/// The file or the folder of an end-to-end suite.
fn suite(name: &str) -> Option<PathBuf> {
    let manifest = text_of("tests/Cargo.toml");
    let mut targets = manifest.split("[[test]]").skip(1);
    let path = setting(targets.find(|target| setting(target, "name") == Some(name))?, "path")?;
    Some(Path::new("tests").join(path.trim_end_matches("main.rs")))
}

fn packages() -> Vec<Package> {
    let metadata = succeed(cargo().args(["metadata", "--no-deps", "--format-version=1"])).unwrap();
    let rests = metadata.stdout.split("\"manifest_path\":\"").skip(1);
    let package = |manifest: &str| Package {
        name: setting(&text_of(manifest), "name").unwrap().to_owned(),
        folder: Path::new(manifest).with_file_name(""),
    };
    rests.filter_map(|rest| rest.split('"').next()).map(package).collect()
}

/// The first string that some TOML gives to `key`.
fn setting<'a>(toml: &'a str, key: &str) -> Option<&'a str> {
    toml.split_once(&format!("\n{key} = \""))?.1.split('"').next()
}

fn cargo() -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(workspace());
    cargo
}
