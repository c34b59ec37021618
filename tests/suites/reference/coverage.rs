//! The conformance programs name every built-in, and have error cases for it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use harness::{entries, workspace};
use prolog_rt::__translator::{Library, Node, all_builtins, load_program};
use prolog_rt::Dialect;

use crate::{exports, is_public, is_system};

/// The built-ins that raise an error only if a resource or a device fails.
const WITHOUT_ERRORS: &[&str] = &[
    // They have no argument.
    "!/0 abolish_all_tables/0 abort/0 at_end_of_stream/0 debug/0 fail/0 false/0 flush_output/0",
    "garbage_collect/0 garbage_collect_atoms/0 halt/0 make/0 nodebug/0 notrace/0 otherwise/0",
    "attach_packs/0 repeat/0 seen/0 told/0 trace/0 tracing/0 trim_stacks/0 true/0 ttyflush/0",
    // They test, compare or unify any terms.
    "=/2 ==/2 =@=/2 ?=/2 @</2 @=</2 @>/2 @>=/2 \\=/2 \\==/2 \\=@=/2 acyclic_term/1 atom/1 atomic/1",
    "attvar/1 blob/2 callable/1 compound/1 cyclic_term/1 float/1 ground/1 integer/1 is_list/1",
    "is_most_general_term/1 is_stream/1 nonvar/1 number/1 rational/1 rational/3 same_term/2",
    "string/1 subsumes_term/2 unifiable/3 unify_with_occurs_check/2 var/1 var_number/2",
    "is_dict/1 is_dict/2 sig_block/1 sig_pending/1 sig_remove/2 sig_unblock/1",
    // They copy, inspect or keep any term.
    "at_halt/1 cancel_halt/1 copy_term/2 copy_term/3 copy_term/4 copy_term_nat/2 copy_term_nat/4 del_attrs/1",
    "duplicate_term/2 expand_goal/2 frozen/2 get_attrs/2 nonground/2 prolog_to_os_filename/2",
    "strip_module/3 term_attvars/2 term_hash/2 term_singletons/2 term_size/2 term_variables/3",
    "expand_goal/4 var_property/2",
    // It fails unless a file is being loaded, which reports what is wrong with a clause.
    "compile_aux_clauses/1",
    // They only unify their arguments with what they find.
    "context_module/1 current_key/1 current_module/1 get_single_char/1 get_time/1",
    "module_property/2 predicate_property/2 prolog_load_context/2 random_property/1 seeing/1",
    "current_transaction/1 source_file/1 source_file_property/2 source_location/2 telling/1 transaction_updates/1",
    "current_atom/1 current_blob/2 current_flag/1 current_trie/1 dwim_predicate/2 prolog_current_choice/1",
    "current_format_predicate/2 prolog_stack_property/2 thread_self/1 trie_new/1",
    // They take no argument, or any term.
    "abolish_nonincremental_tables/0 abolish_private_tables/0 garbage_collect_clauses/0 trim_heap/0",
    "current_engine/1 engine_next_reified/2 engine_self/1 engine_yield/1 is_engine/1 thread_at_exit/1",
    "current_table/2 thread_exit/1 thread_get_message/1 thread_peek_message/1",
    "license/0 version/0 mutex_unlock_all/0 dwim_match/2 dwim_match/3 is_thread/1 is_trie/1 translate_message/3",
];

#[test]
fn the_conformance_programs_name_every_builtin() {
    let named = in_both_dialects(names_in);
    let missing: Vec<String> = builtins().filter(|builtin| !named.contains(builtin)).collect();
    assert!(missing.is_empty(), "no conformance program has {}", missing.join(" "));
}

#[test]
fn every_builtin_has_an_error_case_or_raises_none() {
    let raising = in_both_dialects(raising_in);
    let harmless: BTreeSet<String> =
        WITHOUT_ERRORS.join(" ").split(' ').map(String::from).collect();
    let is_covered = |builtin: &String| raising.contains(builtin) || harmless.contains(builtin);
    let missing: Vec<String> = builtins().filter(|builtin| !is_covered(builtin)).collect();
    assert!(missing.is_empty(), "no table of errors has {}", missing.join(" "));
}

fn in_both_dialects(find: fn(&Path, Dialect) -> BTreeSet<String>) -> BTreeSet<String> {
    let folder = workspace().join("tests/conformance");
    &find(&folder, Dialect::Swi) | &find(&folder.join("iso"), Dialect::Iso)
}

/// The indicators of the built-ins, whether written in Rust or in Prolog.
fn builtins() -> impl Iterator<Item = String> {
    let system = Library::all().iter().filter(|library| is_system(library));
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
    let paths = entries(folder).unwrap().into_iter();
    let expected = paths.filter(|path| path.extension().is_some_and(|it| it == "out"));
    expected.map(|path| path.with_extension("pl"))
}

/// The indicator of every term in the clauses of the programs in a folder.
fn names_in(folder: &Path, dialect: Dialect) -> BTreeSet<String> {
    let predicates = programs(folder)
        .flat_map(|it| load_program(&[it], &[], None, dialect, None).unwrap().predicates());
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
    let predicates =
        tables.flat_map(|it| load_program(&[it], &[], None, dialect, None).unwrap().predicates());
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
