//! `docs/predicates.md` is what the built-in table and the library's comments give.
//! `PROLOG2RS_BLESS` rewrites it.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::{env, fs};

use harness::workspace;
use prolog_rt::__translator::{Builtin, Library, all_builtins};

use crate::{exports, is_public, is_system};

const INTRODUCTION: &str = "\
# Predicates

Every predicate here can be called without `use_module`. A program may redefine any that is not marked
reserved, but for `atom_concat/3`, `bagof/3`, `setof/3`, `stream_property/2` and `sub_atom/5`.
`library(clpfd)` must be imported, and has [a page of its own](constraints.md).
Some libraries need a [cargo feature](libraries.md#features).
[Differences](differences.md) lists where they depart from SWI-Prolog and ISO.

This page is generated from the built-in table and the library's comments, by
`PROLOG2RS_BLESS=1 cargo test --test reference`.
";

#[test]
fn the_reference_is_current() {
    let (path, page) = (workspace().join("docs/predicates.md"), page());
    if env::var_os("PROLOG2RS_BLESS").is_some() {
        fs::write(&path, &page).unwrap();
    }
    let is_current = fs::read_to_string(&path).is_ok_and(|written| written == page);
    assert!(is_current, "run `PROLOG2RS_BLESS=1 cargo test --test reference`");
}

fn page() -> String {
    let mut page = format!(
        "{INTRODUCTION}\n## Built in\n\n| Predicate | Reserved | Meaning |\n|---|---|---|\n"
    );
    let mut builtins: Vec<&Builtin> = all_builtins().filter(|it| is_public(it.name)).collect();
    builtins.sort_by_key(|builtin| (builtin.name, builtin.arity()));
    for builtin in builtins {
        let (name, mark) = (cell(builtin.name), if builtin.iso { "yes" } else { "" });
        let (arity, summary) = (builtin.arity(), cell(builtin.summary.trim()));
        writeln!(page, "| `{name}/{arity}` | {mark} | {summary} |").unwrap();
    }
    let (system, others): (Vec<_>, Vec<_>) =
        Library::all().iter().partition(|library| is_system(library));
    section(&mut page, "Built in, and written in Prolog", "", &system);
    for library in others {
        let opening = library.source().lines().map_while(|line| line.strip_prefix("% "));
        let opening = opening.collect::<Vec<_>>().join(" ") + "\n\n";
        section(&mut page, &format!("library({})", library.name), &opening, &[library]);
    }
    page
}

fn section(page: &mut String, title: &str, opening: &str, libraries: &[&Library]) {
    let mut rows = String::new();
    for library in libraries {
        let mut undescribed: BTreeSet<_> = exports(library).filter(|it| is_public(it.0)).collect();
        for (modes, text) in comments(library.source()) {
            let is_exported = |mode: &&str| {
                let (name, arity) = predicate_of(mode);
                undescribed.retain(|&export| export != (name, arity));
                is_public(name) && Library::exporting(name, arity).is_some()
            };
            let modes = modes.into_iter().filter(is_exported);
            let modes: Vec<String> = modes.map(|mode| format!("`{}`", cell(mode))).collect();
            if !modes.is_empty() {
                writeln!(rows, "| {} | {} |", modes.join("<br>"), cell(&text)).unwrap();
            }
        }
        let others = undescribed.iter().map(|(name, arity)| format!("`{}/{arity}`", cell(name)));
        let others = others.collect::<Vec<_>>().join(", ");
        if !others.is_empty() {
            writeln!(rows, "| {others} | Described with their relatives above. |").unwrap();
        }
    }
    if !rows.is_empty() {
        write!(page, "\n## {title}\n\n{opening}| Predicate | Meaning |\n|---|---|\n{rows}")
            .unwrap();
    }
}

/// The mode lines and the text of each PlDoc comment.
fn comments(source: &str) -> Vec<(Vec<&str>, String)> {
    let lines: Vec<&str> = source.lines().collect();
    let blocks = lines.split(|line| !line.starts_with('%'));
    let described = blocks.filter(|block| block.first().is_some_and(|line| line.starts_with("%!")));
    let parts = described.map(|block| {
        let modes = block.iter().filter_map(|line| line.strip_prefix("%!"));
        let text = block.iter().filter(|line| !line.starts_with("%!")).map(|line| line[1..].trim());
        let modes = modes.map(|mode| mode.trim().trim_end_matches('.'));
        (modes.collect(), text.collect::<Vec<_>>().join(" "))
    });
    parts.collect()
}

/// The predicate of a mode line such as `digits(?Codes)// is det` or `?X #= ?Y is semidet`.
fn predicate_of(mode: &str) -> (&str, usize) {
    let head = mode.rsplit_once(" is ").map_or(mode, |(head, _)| head);
    let (head, hidden) = head.strip_suffix("//").map_or((head, 0), |head| (head, 2));
    let (name, arguments) = head.split_once('(').unwrap_or((head, ""));
    match name.split(' ').collect::<Vec<_>>()[..] {
        [_, operator, _] => return (operator, 2),
        [operator, _] => return (operator, 1),
        _ => {}
    }
    let mut depth = 0;
    let is_separator = |c: &char| {
        depth += i32::from("([{".contains(*c)) - i32::from(")]}".contains(*c));
        *c == ',' && depth == 0
    };
    let count = arguments.chars().filter(is_separator).count() + usize::from(!arguments.is_empty());
    (name.trim_matches('\''), count + hidden)
}

fn cell(text: &str) -> String {
    text.replace('|', "\\|")
}
