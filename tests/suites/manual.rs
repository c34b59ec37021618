//! Every example in the manual stands, word for word, in a file that a test runs.

use std::fs;

use harness::{files_below, workspace};

const TESTED_FOLDERS: [&str; 3] = ["examples", "tests/conformance/manual", "tests/embedding"];

/// `tests/consumer.sh` builds the project under this heading from the page itself.
const FIRST_PROJECT: &str = "A first project";

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn every_example_is_run() {
    let files =
        TESTED_FOLDERS.iter().flat_map(|folder| files_below(&workspace().join(folder)).unwrap());
    let tested: Vec<String> = files.map(|file| words(&fs::read_to_string(file).unwrap())).collect();
    let mut pages = files_below(&workspace().join("docs")).unwrap();
    pages.push(workspace().join("README.md"));
    let (mut count, mut untested) = (0, String::new());
    for page in pages {
        let text = fs::read_to_string(&page).unwrap();
        let sections = text.split("\n## ").filter(|section| !section.starts_with(FIRST_PROJECT));
        let blocks = sections.flat_map(|section| section.split("```").skip(1).step_by(2));
        for block in blocks.filter_map(|it| it.strip_prefix("prolog").or(it.strip_prefix("rust"))) {
            count += 1;
            if !tested.iter().any(|file| file.contains(&words(block))) {
                untested += &format!("{}:{block}\n", page.display());
            }
        }
    }
    assert!(
        count > 10 && untested.is_empty(),
        "of {count} examples, no test has these:\n{untested}"
    );
}
