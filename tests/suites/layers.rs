//! The modules of each crate use one another only in the order that `docs/architecture.md` gives,
//! and only those that `docs/safety.md` names may use `unsafe`.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};
use std::fs;

use harness::{files_below, workspace};

/// The files that declare `Machine` and `EngineState`, and the later modules that have a field there.
const DECLARATIONS: [&str; 2] = ["machine/state.rs", "machine/engine.rs"];
const WITH_FIELDS: [&str; 10] = [
    "limits",
    "gc",
    "globals",
    "interface",
    "program",
    "template",
    "database",
    "tables",
    "interpreter",
    "bailout",
];

/// A source file without its comments and its tests.
struct Source {
    path: String,
    module: String,
    code: String,
}

fn sources(folder: &str) -> Vec<Source> {
    let root = workspace().join(folder);
    let read = |file: std::path::PathBuf| {
        let path = file.strip_prefix(&root).unwrap().to_string_lossy().into_owned();
        let text = fs::read_to_string(&file).unwrap();
        let lines = text.lines().take_while(|line| *line != "mod tests {");
        let lines = lines.filter(|line| !line.trim_start().starts_with("//"));
        let code = lines.map(|line| format!("{line}\n")).collect();
        Source { module: name_at(&path).into(), path, code }
    };
    let is_layer = |it: &Source| !["lib", "main"].contains(&&*it.module);
    let all = files_below(&root).unwrap().into_iter().map(read);
    all.filter(|source| is_layer(source) && !source.path.ends_with("/tests.rs")).collect()
}

/// The position of each module in the first column of the table that follows the crate's folder.
fn ranks(folder: &str) -> HashMap<String, usize> {
    let page = fs::read_to_string(workspace().join("docs/architecture.md")).unwrap();
    let (_, after) = page.split_once(&format!("The modules of `{folder}`")).unwrap();
    let table = after.split("\n\n").find(|paragraph| paragraph.starts_with('|')).unwrap();
    first_column(table).map(String::from).zip(0..).collect()
}

/// The names in code spans in the first column of a table.
fn first_column(table: &str) -> impl Iterator<Item = &str> {
    let cells = table.lines().filter_map(|row| row.split('|').nth(1));
    cells.flat_map(|cell| cell.split('`').skip(1).step_by(2))
}

fn name_at(text: &str) -> &str {
    text.split(|it: char| !it.is_alphanumeric() && it != '_').next().unwrap_or_default()
}

/// The names that follow `marker`, wherever that is not the end of a longer name.
fn names_after<'a>(code: &'a str, marker: &'a str) -> impl Iterator<Item = &'a str> {
    let is_whole = |start: usize| !code[..start].ends_with(|it: char| it.is_alphanumeric());
    let found = code.match_indices(marker).filter(move |&(start, _)| is_whole(start));
    found.map(|(start, _)| name_at(&code[start + marker.len()..]))
}

/// The blocks of the machine's and the context's methods. Those in the table of instructions are indented.
fn machine_methods(code: &str) -> impl Iterator<Item = &str> {
    let blocks =
        |(start, end)| code.split(start).skip(1).filter_map(move |it| it.split(end).next());
    [("\nimpl Machine {", "\n}"), ("\nimpl Context {", "\n}"), ("\n    impl Machine {", "\n    }")]
        .into_iter()
        .flat_map(blocks)
}

/// Each import, and each call of a method of the machine, that leads to a later module.
fn upward_uses(folder: &str) -> Vec<String> {
    let (mut sources, ranks) = (sources(folder), ranks(folder));
    let rank = |module: &str| *ranks.get(module).unwrap_or_else(|| panic!("{module} has no place"));
    let mut owners = HashMap::new();
    // The table of instructions also lists methods of lower layers, which come later here.
    sources.sort_by_key(|source| Reverse(rank(&source.module)));
    for source in &sources {
        let names = machine_methods(&source.code).flat_map(|block| names_after(block, "fn "));
        owners.extend(names.map(|name| (format!("{name}("), &source.module)));
    }
    let mut found = Vec::new();
    for Source { path, module, code } in &sources {
        let has_field = |used: &str| DECLARATIONS.contains(&&**path) && WITH_FIELDS.contains(&used);
        let is_later = |used: &str| rank(used) > rank(module) && !has_field(used);
        let imports = names_after(code, "crate::").filter(|name| ranks.contains_key(*name));
        for used in imports.filter(|used| is_later(used)) {
            found.push(format!("{path} imports {used}"));
        }
        for (call, _) in owners.iter().filter(|(_, owner)| is_later(owner)) {
            let on_self = format!("self.{call}");
            let calls = |receiver| names_after(code, &format!("{receiver}.{call}")).count() > 0;
            if calls("m") || machine_methods(code).any(|block| block.contains(&on_self)) {
                found.push(format!("{path} calls {call})"));
            }
        }
    }
    assert!(ranks.keys().all(|name| sources.iter().any(|source| source.module == *name)));
    found
}

#[test]
fn the_runtime_runs_one_way() {
    assert_eq!(upward_uses("prolog-rt/src"), Vec::<String>::new());
}

#[test]
fn the_translator_runs_one_way() {
    assert_eq!(upward_uses("translator/src"), Vec::<String>::new());
}

/// The modules of the runtime that may use `unsafe`.
fn core_modules() -> BTreeSet<String> {
    let page = fs::read_to_string(workspace().join("docs/safety.md")).unwrap();
    let table = page.split("\n\n").find(|paragraph| paragraph.starts_with("| Modules")).unwrap();
    first_column(table).map(String::from).collect()
}

#[test]
fn the_runtime_forbids_unsafe_where_the_manual_says_so() {
    let sources = sources("prolog-rt/src");
    let is_root =
        |it: &&Source| !it.path.contains('/') || it.path == format!("{}/mod.rs", it.module);
    let roots = sources.iter().filter(is_root);
    let allowed = roots.filter(|root| !root.code.contains("#![forbid(unsafe_code)]"));
    assert_eq!(allowed.map(|root| root.module.clone()).collect::<BTreeSet<_>>(), core_modules());
}

#[test]
fn only_the_core_names_the_machine_or_the_engine_state() {
    let (sources, core) = (sources("prolog-rt/src"), core_modules());
    let outside = sources.iter().filter(|source| !core.contains(&source.module));
    let names = |source: &Source, name| names_after(&source.code, name).any(str::is_empty);
    let naming = outside.filter(|it| names(it, "Machine") || names(it, "EngineState"));
    // It turns the machine that the core passes to a built-in into the context.
    let expected = ["interface/declaration.rs"];
    assert_eq!(naming.map(|source| &source.path).collect::<Vec<_>>(), expected);
}

/// Generated code needs these, so they cannot be private to the core.
#[test]
fn only_the_core_names_a_marker_or_the_code_of_a_builtin() {
    let (sources, core) = (sources("prolog-rt/src"), core_modules());
    let outside = sources.iter().filter(|source| !core.contains(&source.module));
    let texts = ["Cell::UNSET", "Cell::OWN_", "Code::Semidet", "Code::Nondet", "Code::Handover"];
    let texts =
        [&texts[..], &["Code::Control", "iso control ", "ext control ", " Builtin { "]].concat();
    let naming = outside.filter(|source| texts.iter().any(|text| source.code.contains(text)));
    let trusted = ["catalogue.rs", "globals.rs", "interface/declaration.rs"];
    assert_eq!(BTreeSet::from_iter(naming.map(|source| &*source.path)), trusted.into());
}
