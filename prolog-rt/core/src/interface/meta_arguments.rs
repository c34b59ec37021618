//! Which arguments of the built-ins depend on a module.

/// The arguments of a built-in that name goals, clauses or predicates, counted from 0.
///
/// A caller in any module but `user` qualifies them with its own.
pub fn meta_arguments(name: &str, arity: usize) -> &'static [usize] {
    match (name, arity) {
        ("call", 1..)
        | ("\\+" | "not" | "once" | "ignore", 1)
        | ("assert" | "asserta" | "assertz", 1 | 2)
        | ("retract" | "retractall" | "dynamic" | "discontiguous" | "multifile", 1)
        | ("meta_predicate" | "export" | "snapshot", 1)
        | ("set_module" | "redefine_system_predicate", 1)
        | ("transaction", 1 | 2)
        | ("tnot" | "abolish_table_subgoals" | "table" | "untable", 1)
        | ("thread_local" | "public" | "volatile" | "non_terminal" | "noprofile", 1)
        | ("compile_predicates" | "$for_all_threads", 1)
        | ("det" | "module_transparent" | "$block" | "$delay", 1)
        | ("$table_calls" | "$table_conditions", 2)
        | ("$tabled", 4)
        | ("dynamic", 2)
        | ("abolish", 1 | 2)
        | ("clause", 2 | 3)
        | ("current_predicate", 1)
        | ("apply" | "predicate_property", 2)
        | ("reset" | "strip_module" | "$call_det" | "$call_limited", 3) => &[0],
        ("findall", 3 | 4) | ("current_predicate" | "with_output_to" | "format_predicate", 2) => {
            &[1]
        }
        ("," | ";" | "|" | "->" | "*->" | "forall" | "call_cleanup", 2) => &[0, 1],
        ("transaction", 3) => &[0, 1],
        ("catch" | "catch_with_backtrace", 3) => &[0, 2],
        ("$tabled", 5) => &[0, 1],
        ("setup_call_cleanup", 3) => &[0, 1, 2],
        ("setup_call_catcher_cleanup", 4) => &[0, 1, 3],
        _ => &[],
    }
}
