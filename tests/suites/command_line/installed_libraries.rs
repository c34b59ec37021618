//! The constraint solvers of an installed SWI-Prolog, lent by `-p`.

use std::path::Path;

use harness::project::{Project, assert_ends};
use harness::{skip, workspace};

/// Where Debian's `swi-prolog-core` and `swi-prolog-core-packages` put them.
const LIBRARY: &str = "/usr/lib/swi-prolog/library";

/// Runs each program of `tests/outside` in each of the `ways`.
fn run_outside_programs(ways: &[&[&str]]) {
    let files = ["chr.pl", "clp/clpb.pl", "clp/clpr.pl"];
    if let Some(missing) = files.iter().find(|file| !Path::new(LIBRARY).join(file).is_file()) {
        return skip(&format!("`{LIBRARY}/{missing}` is not installed")).unwrap();
    }
    let paths = format!("library={LIBRARY}:{LIBRARY}/clp");
    for name in ["clpr_loans", "clpb_counts", "chr_rules"] {
        let read = |extension| {
            let path = workspace().join(format!("tests/outside/{name}.{extension}"));
            std::fs::read_to_string(path).unwrap()
        };
        let project = Project::new(&read("pl"));
        for way in ways {
            let finished = project.run(&[&["run", "-q", "-p", &paths, "a.pl"], *way].concat());
            assert_ends(&finished, 0, &read("out"));
            assert_eq!(finished.stderr, "", "{name}");
        }
    }
}

#[test]
fn the_solvers_run_interpreted() {
    run_outside_programs(&[&["--interpret"]]);
}

#[test]
#[ignore = "it compiles three large libraries twice"]
fn the_solvers_run_compiled() {
    run_outside_programs(&[&["--debug"], &["--debug", "--no-specialize"]]);
}
