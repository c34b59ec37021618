//! What the pages refer to exists: links, files of the checkout, and environment variables.

use std::fs;

use harness::manual::{Page, pages};
use harness::workspace;

use crate::{Report, require, text_of};

/// The folders of the checkout that hold code.
const FOLDERS: [&str; 6] =
    ["bench/", "examples/", "prolog-rt/", "templates/", "tests/", "translator/"];

#[test]
fn every_link_leads_somewhere() {
    let (pages, mut report) = (pages(), Report::default());
    for page in &pages {
        for link in page.links().filter(|link| !link.contains("://")) {
            report.add(&page.name, link, follow(link, page, &pages));
        }
    }
    report.finish();
}

fn follow(link: &str, from: &Page, pages: &[Page]) -> Result<(), String> {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let here = workspace().join(&from.name);
    let target = if file.is_empty() { here } else { here.with_file_name(file) };
    let target = fs::canonicalize(target).map_err(|error| error.to_string())?;
    let mut targets = pages.iter().filter(|page| target.ends_with(&page.name));
    let is_there = anchor.is_empty() || targets.any(|page| anchors(page).any(|it| it == anchor));
    require(is_there, "there is no such heading")
}

/// The anchors that GitHub gives to the headings.
fn anchors(page: &Page) -> impl Iterator<Item = String> {
    let headings = page.prose.iter().filter(|prose| prose.starts_with('#'));
    headings.map(|heading| {
        let title = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        title.chars().filter(|&it| it.is_alphanumeric() || it == '-' || it == '_').collect()
    })
}

#[test]
fn the_readme_links_to_every_page() {
    let (mut pages, mut report) = (pages(), Report::default());
    let readme = pages.remove(pages.iter().position(|page| page.name == "README.md").unwrap());
    for Page { name, .. } in &pages {
        report.add(&readme.name, name, require(readme.links().any(|link| link == name), "no link"));
    }
    report.finish();
}

#[test]
fn every_path_into_the_checkout_exists() {
    let mut report = Report::default();
    for page in pages() {
        for path in page.spans().filter(|span| FOLDERS.iter().any(|it| span.starts_with(it))) {
            report.add(&page.name, path, require(workspace().join(path).exists(), "it is missing"));
        }
    }
    report.finish();
}

#[test]
fn every_variable_of_ours_is_read() {
    let (code, mut report) = (FOLDERS.map(text_of).concat(), Report::default());
    for page in pages() {
        let text = text_of(&page.name);
        let words = text.split(|it: char| !it.is_alphanumeric() && it != '_');
        for name in words.filter(|word| word.starts_with("PROLOG")) {
            let is_read = code.contains(&format!("(\"{name}\")"));
            report.add(&page.name, name, require(is_read, "no code reads it"));
        }
    }
    report.finish();
}
