//! The code blocks that are not commands.

use std::fs;

use harness::manual::{Page, pages};
use harness::{Product, workspace};

use crate::{Report, require, scripts, succeed, text_of, with_single_spaces};

const TESTED_FOLDERS: [&str; 6] = [
    "examples",
    "tests/conformance/manual",
    "tests/embedding",
    "prolog-rt/builtins/src",
    "prolog-rt/core/src/instructions",
    "prolog-rt/core/src/emulator",
];

#[test]
fn every_block_is_run() {
    let tested = with_single_spaces(&TESTED_FOLDERS.map(text_of).concat());
    let mut report = Report::default();
    for page in pages() {
        for (index, block) in page.blocks.iter().enumerate() {
            let outcome = match &*block.language {
                // These hold commands, which have their own tests.
                "sh" | "console" => continue,
                _ if is_taken_by_a_script(&page, index) => Ok(()),
                "prolog" | "rust" | "text" => require(
                    tested.contains(&with_single_spaces(&block.text)),
                    &format!("no file in {TESTED_FOLDERS:?} has it"),
                ),
                "toml" => require(
                    dependencies(&block.text).is_some_and(|tables| tested.contains(&tables)),
                    "no example has these dependencies",
                ),
                "rust generated" => is_generated(&block.text, &page.blocks[index - 1].text),
                "rust excerpt" => is_explained(&block.text, &page.blocks[index - 1].text),
                other => Err(format!("no test runs a block that is marked `{other}`")),
            };
            report.add(&page.name, &block.text, outcome);
        }
    }
    report.finish();
}

/// The tables of dependencies in a manifest, as an example in the checkout writes them.
fn dependencies(manifest: &str) -> Option<String> {
    let by_path = |text: &str, folder: &str| {
        text.replacen("git = \"REPOSITORY\"", &format!("path = \"../../../{folder}\""), 1)
    };
    let tables = &manifest[manifest.find("[dependencies]")?..];
    Some(with_single_spaces(&by_path(&by_path(tables, "prolog-rt"), "translator")))
}

/// A script takes a block by its number, as `block 1`.
fn is_taken_by_a_script(page: &Page, index: usize) -> bool {
    let number = (index + 1).to_string();
    scripts().iter().filter(|script| script.contains(&format!("/{}", page.name))).any(|script| {
        let mut rests = script.split("block ").skip(1);
        rests.any(|rest| rest.split(|it: char| !it.is_ascii_digit()).next() == Some(&number))
    })
}

/// Passes if the library that is made from `source` has each line of `items`.
fn is_generated(items: &str, source: &str) -> Result<(), String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.pl"), source).unwrap();
    succeed(Product::for_tests().command(folder.path()).args(["translate", "a.pl", "-o", "out"]))?;
    let generated = bare(&text_of(folder.path().join("out/src")));
    items.lines().try_for_each(|item| {
        require(generated.contains(&bare(item)), &format!("`translate` does not write `{item}`"))
    })
}

/// Passes if the first command of a session prints the excerpt, given `--rust` in place of `--wam`.
fn is_explained(excerpt: &str, session: &str) -> Result<(), String> {
    let words = session.lines().next().unwrap_or_default().split(' ').skip(2);
    let arguments = words.map(|word| if word == "--wam" { "--rust" } else { word });
    let printed = succeed(Product::for_tests().command(workspace()).args(arguments))?;
    require(bare(&printed.stdout).contains(&bare(excerpt)), "`explain --rust` does not print it")
}

/// Rust without its comments, layout, last commas and paths into the standard library.
fn bare(code: &str) -> String {
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let text = lines.flat_map(str::split_whitespace).collect::<String>().replace(",}", "}");
    let mut pieces = text.split("::std::");
    let start = pieces.next().unwrap_or_default().to_owned();
    start + &pieces.filter_map(|path| Some(path.split_once("::")?.1)).collect::<String>()
}
