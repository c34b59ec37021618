//! What users have stored: serialised terms, and translated crates. 1944ce5 wrote the fixtures.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use prolog_rt::{BigInt, Term};

use crate::new_engine;
use crate::support::{Project, assert_ends, files_below};

/// The terms of `fixtures/terms.json`.
fn terms() -> Vec<Term> {
    let (x, y) = (Term::variable(), Term::variable());
    let pair = |name, left: Term, right: Term| Term::compound(name, [left, right]);
    let third = new_engine().query("X is 1 rdiv 3").first().unwrap().unwrap();
    vec![
        Term::atom("plain"),
        Term::atom("It's \\ \"A\"\n\t\u{1}"),
        Term::atom("é日本😀"),
        Term::atom(""),
        Term::list(["+", ",", "|", "{}", "dynamic"]),
        Term::string("a \"string\"\n"),
        Term::codes("ab"),
        Term::list([0, -7, i64::MAX, i64::MIN]),
        Term::from(-BigInt::from(10).pow(40)),
        Term::list([1.0, -0.0, 0.1, 1e22, 5e-324, f64::MAX, f64::INFINITY, f64::NEG_INFINITY]),
        third.get("X").unwrap(),
        Term::list([true, false]),
        Term::list(0..0),
        pair("[|]", 1.into(), x.clone()),
        Term::compound("f", [&x, &y, &x]),
        Term::compound("Odd name", [Term::compound("{}", ["a"])]),
        Term::compound("$VAR", [1]),
        pair(":-", "h".into(), pair(",", "a".into(), pair(";", "b".into(), "c".into()))),
        pair("*", pair("+", 1.into(), 2.into()), pair("-", 3.into(), (-4).into())),
        Term::list([Term::compound("-", [1]), Term::compound("-", ["a"]), (-1).into()]),
        pair("is", y, pair("mod", "a".into(), pair(":", "m".into(), "b".into()))),
    ]
}

#[test]
fn serialised_terms_are_read_and_written_as_before() {
    let stored = include_str!("../../fixtures/terms.json");
    assert_eq!(serde_json::from_str::<Vec<Term>>(stored).unwrap(), terms());
    assert_eq!(serde_json::to_string_pretty(&terms()).unwrap(), stored.trim_end());
    assert!(serde_json::from_str::<Term>("\"f(\"").is_err());
}

fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let entry =
        |path: PathBuf| (path.strip_prefix(folder).unwrap().into(), fs::read(&path).unwrap());
    files_below(folder).unwrap().into_iter().map(entry).collect()
}

/// A project whose folder `old` is the crate that 1944ce5 made of `p(1).`, less most of its runtime,
/// and whose source has changed since. In the fixture each name ends in `.stored`, so that cargo
/// takes no notice of it.
fn project_with_old_crate() -> Project {
    let project = Project::without_runtime("q(2).\n");
    for (name, bytes) in contents(&Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures/crate")) {
        let path = project.path("old").join(name.with_extension(""));
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    project
}

#[test]
fn translating_into_an_old_crate_replaces_exactly_its_own_files() {
    let project = project_with_old_crate();
    project.write("old/src/mine.rs", "// Mine.\n");
    project.write("old/Cargo.lock", "# Updated by cargo.\n");
    assert_ends(&project.run(&["translate", "a.pl", "-o", "old"]), 0, "");

    assert_ends(&project.run(&["translate", "a.pl", "-o", "new"]), 0, "");
    project.write("new/src/mine.rs", "// Mine.\n");
    project.write("new/Cargo.lock", "# Updated by cargo.\n");
    let [mut old, mut new] = ["old", "new"].map(|name| contents(&project.path(name)));
    for files in [&mut old, &mut new] {
        assert!(files.remove(Path::new(".prolog2rs-files")).is_some());
    }
    let differing: Vec<_> =
        old.keys().chain(new.keys()).filter(|name| old.get(*name) != new.get(*name)).collect();
    assert!(differing.is_empty(), "{differing:?}");
}

#[test]
fn an_edited_file_of_an_old_crate_is_never_lost() {
    for name in ["old/src/program/mod.rs", "old/src/lib.rs", "old/Cargo.toml"] {
        let project = project_with_old_crate();
        let edited = project.read(name) + "\n";
        project.write(name, &edited);
        let before = contents(&project.path("old"));
        // Whether it is in the way depends on what `translate` has to write.
        let finished = project.run(&["translate", "a.pl", "-o", "old"]);
        if !finished.status.success() {
            assert_ends(&finished, 2, "");
            assert!(finished.stderr.contains(name), "{}", finished.stderr);
            assert!(contents(&project.path("old")) == before, "a refusal has changed files");
        }
        assert_eq!(project.read(name), edited);
    }
}
