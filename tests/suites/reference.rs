//! Keeps `docs/predicates.md` in step with the built-in table and the library's comments, and checks
//! that the conformance programs name every built-in and have error cases for it. `PROLOG2RS_BLESS`
//! rewrites the page.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

use harness::workspace;
use prolog_rt::__translator::{Builtin, Library, Node, all_builtins, load_program};
use prolog_rt::Dialect;

const INTRODUCTION: &str = "\
# Predicates

Every predicate here is there without `use_module`. A program may redefine any that is not marked reserved,
but for `atom_concat/3`, `bagof/3`, `setof/3`, `stream_property/2` and `sub_atom/5`.
[Differences](differences.md) lists where they depart from SWI-Prolog and ISO.

This page is generated from the built-in table and the library's comments, by
`PROLOG2RS_BLESS=1 cargo test --test reference`.
";

/// The built-ins that raise an error only if a resource or a device fails.
const WITHOUT_ERRORS: &[&str] = &[
    // They have no argument.
    "!/0 abolish_all_tables/0 abort/0 at_end_of_stream/0 debug/0 fail/0 false/0 flush_output/0",
    "garbage_collect/0 garbage_collect_atoms/0 halt/0 make/0 nodebug/0 notrace/0 otherwise/0",
    "repeat/0 seen/0 told/0 trace/0 tracing/0 trim_stacks/0 true/0 ttyflush/0",
    // They test, compare or unify any terms.
    "=/2 ==/2 =@=/2 ?=/2 @</2 @=</2 @>/2 @>=/2 \\=/2 \\==/2 \\=@=/2 acyclic_term/1 atom/1 atomic/1",
    "attvar/1 blob/2 callable/1 compound/1 cyclic_term/1 float/1 ground/1 integer/1 is_list/1",
    "is_most_general_term/1 is_stream/1 nonvar/1 number/1 rational/1 rational/3 same_term/2",
    "string/1 subsumes_term/2 unifiable/3 unify_with_occurs_check/2 var/1 var_number/2",
    // They copy, inspect or keep any term.
    "at_halt/1 copy_term/2 copy_term/3 copy_term/4 copy_term_nat/2 copy_term_nat/4 del_attrs/1",
    "duplicate_term/2 expand_goal/2 frozen/2 get_attrs/2 nonground/2 prolog_to_os_filename/2",
    "strip_module/3 term_attvars/2 term_hash/2 term_singletons/2 term_size/2 term_variables/3",
    // They only unify their arguments with what they find.
    "context_module/1 current_key/1 current_module/1 get_single_char/1 get_time/1",
    "module_property/2 predicate_property/2 prolog_load_context/2 random_property/1 seeing/1",
    "source_file/1 source_location/2 telling/1",
];

#[test]
fn the_reference_is_current() {
    let (path, page) = (workspace().join("docs/predicates.md"), page());
    if env::var_os("PROLOG2RS_BLESS").is_some() {
        fs::write(&path, &page).unwrap();
    }
    let is_current = fs::read_to_string(&path).is_ok_and(|written| written == page);
    assert!(is_current, "run `PROLOG2RS_BLESS=1 cargo test --test reference`");
}

#[test]
fn the_conformance_programs_name_every_builtin() {
    let folder = workspace().join("tests/conformance");
    let mut named = names_in(&folder, Dialect::Swi);
    named.extend(names_in(&folder.join("iso"), Dialect::Iso));
    let missing: Vec<String> = builtins().filter(|builtin| !named.contains(builtin)).collect();
    assert!(missing.is_empty(), "no conformance program has {}", missing.join(" "));
}

#[test]
fn every_builtin_has_an_error_case_or_raises_none() {
    let folder = workspace().join("tests/conformance");
    let mut raising = raising_in(&folder, Dialect::Swi);
    raising.extend(raising_in(&folder.join("iso"), Dialect::Iso));
    let harmless: BTreeSet<String> =
        WITHOUT_ERRORS.join(" ").split(' ').map(String::from).collect();
    let is_covered = |builtin: &String| raising.contains(builtin) || harmless.contains(builtin);
    let missing: Vec<String> = builtins().filter(|builtin| !is_covered(builtin)).collect();
    assert!(missing.is_empty(), "no table of errors has {}", missing.join(" "));
}

/// The indicators of the built-ins, whether written in Rust or in Prolog.
fn builtins() -> impl Iterator<Item = String> {
    let system = Library::all().iter().filter(|library| library.name.starts_with("system/"));
    let all = all_builtins().map(|it| (it.name, it.arity())).chain(system.flat_map(exports));
    all.filter(|it| is_public(it.0)).map(|(name, arity)| format!("{name}/{arity}"))
}

fn indicator(node: &Node) -> Option<String> {
    match node {
        Node::Atom(name) | Node::Struct(name, _) => Some(format!("{name}/{}", node.arity())),
        Node::Cons => Some("[|]/2".into()),
        _ => None,
    }
}

/// The programs in a folder.
fn programs(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let expected = paths.filter(|path| path.extension().is_some_and(|it| it == "out"));
    expected.map(|path| path.with_extension("pl"))
}

/// The indicator of every term in the clauses of the programs in a folder.
fn names_in(folder: &Path, dialect: Dialect) -> BTreeSet<String> {
    let predicates =
        programs(folder).flat_map(|it| load_program(&[it], None, dialect).predicates());
    let mut names = BTreeSet::new();
    for predicate in predicates {
        names.extend(predicate.clauses.iter().flat_map(|it| &it.term.0).filter_map(indicator));
    }
    names
}

/// The goals that the tables of errors in a folder test: also the one in `call/1`, and the last of `,`.
fn raising_in(folder: &Path, dialect: Dialect) -> BTreeSet<String> {
    let is_table =
        |path: &PathBuf| path.file_name().unwrap().to_str().unwrap().starts_with("errors_");
    let tables = programs(folder).filter(is_table);
    let predicates = tables.flat_map(|it| load_program(&[it], None, dialect).predicates());
    let mut goals = BTreeSet::new();
    for rows in predicates.filter(|predicate| &*predicate.name.name == "row") {
        for row in &rows.clauses {
            let mut nodes = row.term.0[1..].iter();
            while let Some(goal) = nodes.next().and_then(indicator) {
                let (is_call, mut to_skip) = (goal == "call/1", usize::from(goal == ",/2"));
                goals.insert(goal);
                if to_skip == 0 && !is_call {
                    break;
                }
                while to_skip > 0 {
                    to_skip = to_skip - 1 + nodes.next().unwrap().arity();
                }
            }
        }
    }
    goals
}

fn is_public(name: &str) -> bool {
    name == "$" || !name.starts_with('$')
}

fn exports(library: &Library) -> impl Iterator<Item = (&'static str, usize)> {
    Library::exports()
        .filter(move |&(name, arity)| Library::exporting(name, arity) == Some(library))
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
        Library::all().iter().partition(|library| library.name.starts_with("system/"));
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
