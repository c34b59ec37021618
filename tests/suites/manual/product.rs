//! The `prolog2rs` commands. Those of a page run in turn, in a scratch folder of its own.

use std::collections::BTreeSet;
use std::fs;

use harness::manual::{Example, Page, pages, spans};
use harness::{Product, copy_folder, entries, first_difference, workspace};
use tempfile::TempDir;

use crate::{LIMIT, Report, require, succeed};

/// What stands for each placeholder. `app.pl` has what they name.
const PLACEHOLDERS: [(&str, &str); 7] = [
    ("FILE...", "app.pl"),
    ("FILE", "app.pl"),
    ("ARGS", "one two"),
    ("EXE", "app"),
    ("DIR", "app-rs"),
    ("NAME/ARITY", "double/2"),
    ("Unit:Test", "double:twice"),
];

/// The command as it is typed once it is installed, if the example runs it.
pub fn product_line(example: &Example) -> Option<String> {
    match example.cargo_run() {
        Some(("prolog2rs", _)) => Some(format!("prolog2rs {}", example.line.split_once(" -- ")?.1)),
        _ => (example.words().first() == Some(&"prolog2rs")).then(|| example.line.clone()),
    }
}

#[test]
fn every_command_succeeds_and_prints_what_is_shown() {
    Product::for_tests().compile_runtime().unwrap();
    let mut report = Report::default();
    for page in pages() {
        let folder = scratch_folder(&page);
        for example in page.examples() {
            for line in product_line(&example).iter().flat_map(|line| instances(line)) {
                report.add(&page.name, &line, run(&line, example.output.as_deref(), &folder));
            }
        }
    }
    report.finish();
}

/// It has the checkout's programs, `app.pl`, and each block that the page heads with a file's name.
fn scratch_folder(page: &Page) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    copy_folder(&workspace().join("examples"), &folder.path().join("examples")).unwrap();
    fs::write(folder.path().join("app.pl"), include_str!("app.pl")).unwrap();
    for block in &page.blocks {
        if let Some(name) = spans(&block.lead).next().filter(|it| block.lead == format!("`{it}`:"))
        {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, &block.text).unwrap();
        }
    }
    folder
}

/// The commands that a synopsis stands for: with all that is in brackets, and with none of it.
fn instances(synopsis: &str) -> BTreeSet<String> {
    let fill = |line: String, (name, value): &(&str, &str)| line.replace(name, value);
    let line = PLACEHOLDERS.iter().fold(synopsis.to_owned(), fill);
    // Brackets in quotes are Prolog's.
    let (start, quoted) = line.split_at(line.find(['\'', '"']).unwrap_or(line.len()));
    let parts = || start.split(['[', ']']);
    [parts().collect::<String>(), parts().step_by(2).collect()].map(|it| it + quoted).into()
}

fn run(line: &str, expected: Option<&str>, folder: &TempDir) -> Result<(), String> {
    let product = Product::for_tests();
    let mut command = match line.split_whitespace().collect::<Vec<_>>()[..] {
        // This only speaks of a command.
        [_, name] if expected.is_none() => {
            product.shell(folder.path(), &format!("prolog2rs help {name}"))
        }
        // A benchmark is built and started, but takes too long to be run.
        [_, "run", file] if file.starts_with("bench/") => {
            product.shell(workspace(), &format!("{line} -g true"))
        }
        _ => product.shell(folder.path(), &format!("exec 2>&1\n{line}")),
    };
    let finished = harness::run(&mut command, "", LIMIT)?;
    require(finished.status.success(), &format!("{}{}", finished.complaint(), finished.stdout))?;
    match expected {
        Some(text) => {
            first_difference(text.trim_end(), finished.stdout.trim_end()).map_or(Ok(()), Err)
        }
        None => Ok(()),
    }
}

fn command_line_page() -> Page {
    pages().into_iter().find(|page| page.name == "docs/command-line.md").unwrap()
}

#[test]
fn the_page_has_the_commands_and_options_that_the_help_has() {
    let help = |arguments: &[&str]| {
        succeed(Product::for_tests().command(workspace()).args(arguments).arg("-h")).unwrap().stdout
    };
    let (page, overview) = (command_line_page(), help(&[]));
    let rows = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = rows.map_while(|row| row.split_whitespace().next()).filter(|name| *name != "help");
    let (mut options, mut report) = (BTreeSet::new(), Report::default());
    for name in names {
        let is_shown = page.spans().any(|span| span.starts_with(&format!("prolog2rs {name} ")));
        report.add(&page.name, name, require(is_shown, "the command is missing"));
        for row in help(&[name]).lines().filter(|row| !row.contains("--help")) {
            let words = row.split_whitespace().take_while(|word| word.starts_with('-'));
            options.extend(words.map(|word| word.trim_end_matches(',').to_owned()));
        }
    }
    report.finish();
    assert_eq!(page.options().map(String::from).collect::<BTreeSet<_>>(), options);
}

#[test]
fn a_translated_crate_holds_what_the_page_lists() {
    let page = command_line_page();
    let rows = page.prose.iter().skip_while(|row| !row.starts_with("| In the crate |"));
    let cells = rows.map_while(|row| row.strip_prefix('|')?.split('|').next());
    let listed: BTreeSet<&str> = cells.flat_map(spans).map(|it| it.trim_end_matches('/')).collect();

    let (folder, mut written) = (scratch_folder(&page), BTreeSet::new());
    fs::write(folder.path().join("library.pl"), "fact.\n").unwrap();
    let out = folder.path().join("out");
    for source in ["app.pl", "library.pl"] {
        run(&format!("prolog2rs translate {source} -o out"), None, &folder).unwrap();
        let paths = [&out, &out.join("src")].map(|folder| entries(folder).unwrap()).concat();
        written.extend(paths.iter().map(|it| it.strip_prefix(&out).unwrap().display().to_string()));
    }
    written.remove("src");
    assert_eq!(listed, written.iter().map(String::as_str).collect());
}
