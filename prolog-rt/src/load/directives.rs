//! Directives. Those that declare something take effect at once; the rest are goals of the program.

use super::annotations::note_declaration;
use super::decode::Encoding;
use super::diagnostics::warn_here;
use super::files::include;
use super::modules::{begin_module, load_as_told};
use super::reading::Names;
use super::recording::{defer, record_goal, set_main_goal};
use super::startup::{Role, run_source_goal};
use super::state::Loading;
use super::style::set_style_check;
use super::testing::{begin_tests, end_tests};
use crate::interface::{arguments, conjunction, conjuncts, name_of};
use crate::machine::{Context, Fallible, Outcome};
use crate::syntax::{self, Operators, Specifier};
use crate::term::{Atom, Cell, known};

/// What a directive does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Module,
    Include,
    Encoding,
    /// It loads files, or imports from them.
    Load,
    /// It gives predicates a property.
    Property,
    Operator,
    Flag,
    StyleCheck,
    Initialization,
    /// It puts a wrapper around predicates, which the translator finds in the engine.
    Wrapper,
    Mode,
    /// It says how the translator is to run predicates.
    Placement,
    BeginTests,
    EndTests,
    /// As a whole directive, `at_halt/1` puts its goal last.
    AtHalt,
    /// It speaks to other systems or tools.
    Accepted,
    Goal,
}

/// The declarations that may be written without parentheses although they are not operators.
const PREFIX_WORDS: [&str; 10] = [
    "block",
    "discontiguous",
    "dynamic",
    "initialization",
    "meta_predicate",
    "mode",
    "module_transparent",
    "multifile",
    "public",
    "table",
];

/// The word that `text` starts with, if white space and an operand follow, and the text after it.
pub(super) fn prefix_word(text: &str) -> Option<(&str, &str)> {
    let (word, rest) = text.trim_start().split_once(char::is_whitespace)?;
    let starts_operand = |c: char| c.is_alphanumeric() || "'([%_".contains(c);
    let rest = rest.trim_start();
    (rest.starts_with(starts_operand) || rest.starts_with("/*")).then_some((word, rest))
}

/// The operators for the clause that `text` starts with, if it needs more than there are.
pub(super) fn declaration_operators(m: &Context, text: &str) -> Option<Operators> {
    let (word, _) = prefix_word(text.strip_prefix(":-")?)?;
    let is_missing =
        PREFIX_WORDS.contains(&word) && m.part::<Operators>().get(word).prefix.is_none();
    let mut operators = is_missing.then(|| m.part::<Operators>().clone())?;
    operators.set(word, 1150, Specifier::Fx);
    if word == "mode" || word == "block" {
        for mark in ["?", "@", "++", "--"] {
            operators.set(mark, 200, Specifier::Fy);
        }
    }
    Some(operators)
}

fn kind_of_directive(m: &mut Context, goal: Cell) -> Kind {
    let Some(functor) = goal.callable_functor() else {
        return Kind::Goal;
    };
    let kind = match (&*m.text(functor.name()), functor.arity()) {
        _ if goal.is_list() => return Kind::Load,
        ("module", 2 | 3) => return Kind::Module,
        ("begin_tests", 1 | 2) => return Kind::BeginTests,
        ("end_tests", 1) => return Kind::EndTests,
        ("include", 1) => return Kind::Include,
        ("initialization", 1 | 2) => return Kind::Initialization,
        ("dynamic" | "discontiguous" | "multifile" | "meta_predicate", 1) => {
            return Kind::Property;
        }
        ("ensure_loaded", 1) => return Kind::Load,
        ("consult" | "import", 1)
        | ("use_module" | "reexport" | "autoload" | "load_files", 1 | 2) => Kind::Load,
        ("encoding", 1) => Kind::Encoding,
        ("at_halt", 1) => Kind::AtHalt,
        ("export" | "thread_local" | "set_module" | "redefine_system_predicate", 1)
        | ("dynamic", 2) => Kind::Property,
        ("op", 3) => Kind::Operator,
        ("set_prolog_flag" | "char_conversion", 2) => Kind::Flag,
        ("style_check", 1) if name_of(m, goal.arguments()[0]) != "?" => Kind::StyleCheck,
        ("module_transparent" | "det" | "block" | "table", 1) => Kind::Wrapper,
        ("mode", 1) => Kind::Mode,
        ("prolog2rs", 2) => Kind::Placement,
        ("use_package" | "public" | "volatile" | "expects_dialect", 1)
        | ("noprofile" | "non_terminal" | "license" | "ensure_linked" | "require", 1)
        | ("doc" | "comment" | "license", 2)
        | ("predicate_options", 3) => Kind::Accepted,
        _ => return Kind::Goal,
    };
    // A program may have a predicate of its own by that name.
    let own = m.visible_predicate(m.part::<Loading>().source_module(), functor);
    let is_mode = kind == Kind::Mode && arguments(goal)[0].is_compound();
    if own.is_some() && !is_mode { Kind::Goal } else { kind }
}

pub(super) fn may_precede_module(m: &mut Context, goal: Cell) -> bool {
    matches!(kind_of_directive(m, goal), Kind::Encoding | Kind::Flag | Kind::Accepted)
        || name_of(m, goal) == "set_module"
}

pub(super) fn load_directive(m: &mut Context, goal: Cell, names: Names) -> Fallible<()> {
    let source_module = m.part::<Loading>().source_module();
    let mut parts = Vec::new();
    for part in conjuncts(goal) {
        let (module, part) = Context::strip_module(source_module, part);
        parts.push((kind_of_directive(m, part), module, part));
    }
    // Declarations that lead a conjunction count as directives of their own.
    let is_goal = |kind| kind == Kind::Goal || kind == Kind::AtHalt && parts.len() > 1;
    let declarations = parts.iter().take_while(|part| !is_goal(part.0)).count();
    for &(kind, module, part) in &parts[..declarations] {
        declare(m, kind, module, part, names)?;
    }
    match declarations {
        0 => run_or_defer(m, Role::Directive, source_module, goal),
        _ if declarations == parts.len() => Ok(()),
        _ => {
            let rest = conjunction(m, &conjuncts(goal)[declarations..]);
            run_or_defer(m, Role::Directive, source_module, rest)
        }
    }
}

fn declare(m: &mut Context, kind: Kind, module: Atom, goal: Cell, names: Names) -> Fallible<()> {
    let parts = arguments(goal);
    match kind {
        Kind::Module => begin_module(m, parts[0], parts[1]),
        Kind::Include => include(m, parts[0]),
        Kind::Encoding => match Encoding::named(&name_of(m, parts[0])) {
            Some(_) => Ok(()),
            None => Err(m.domain_error("encoding", parts[0])),
        },
        Kind::Load => load_as_told(m, module, goal),
        Kind::Property => {
            let name = name_of(m, goal).replace("thread_local", "dynamic");
            let predicates = m.qualified(module, parts[0]);
            let goal = m.new_named(&name, &[&[predicates], &parts[1..]].concat());
            declare_and_record(m, goal)
        }
        Kind::Operator => declare_operator(m, module, goal),
        Kind::Flag => declare_flag(m, goal),
        Kind::StyleCheck => set_style_check(m, parts[0], true),
        Kind::Initialization => add_initialization(m, module, parts[0], parts.get(1).copied()),
        Kind::Wrapper => {
            let name = name_of(m, goal).replace("block", "$block");
            declare_wrapper(m, &name, module, parts[0])
        }
        Kind::Mode => {
            declare_wrapper(m, "$delay", module, parts[0])?;
            note_declaration(m, goal, names, String::new())
        }
        Kind::Placement => note_declaration(m, goal, names, String::new()),
        Kind::BeginTests => begin_tests(m, parts[0], *parts.get(1).unwrap_or(&Cell::NIL)),
        Kind::EndTests => {
            end_tests(m, parts[0]);
            Ok(())
        }
        Kind::AtHalt => {
            let goal = m.new_named("$at_halt_last", &parts);
            run_or_defer(m, Role::Directive, module, goal)
        }
        Kind::Accepted => Ok(()),
        Kind::Goal => run_or_defer(m, Role::Directive, module, goal),
    }
}

/// Calls a built-in that declares something, and has the translated program do the same.
pub(super) fn declare_and_record(m: &mut Context, goal: Cell) -> Fallible<()> {
    call_declaration(m, goal)?;
    record_goal(m, goal)
}

fn declare_wrapper(m: &mut Context, name: &str, module: Atom, predicates: Cell) -> Fallible<()> {
    let predicates = m.qualified(module, predicates);
    let goal = m.new_named(name, &[predicates]);
    // A table can also make its predicate dynamic.
    if name == "table" { declare_and_record(m, goal) } else { call_declaration(m, goal).map(drop) }
}

/// Calls a built-in without a query, so that no limit on a running goal counts or interrupts it.
fn call_declaration(m: &mut Context, goal: Cell) -> Outcome {
    let parts = arguments(goal);
    let builtin = m.support().builtin(&name_of(m, goal), parts.len());
    let called = builtin.and_then(|builtin| m.call_semidet(builtin, &parts));
    called.unwrap_or_else(|| m.solve_once_in(known::SYSTEM, goal))
}

/// `op/3` for `module`.
pub(super) fn declare_operator(m: &mut Context, module: Atom, goal: Cell) -> Fallible<()> {
    let goal = m.new_named("$op", &[&[Cell::atom(module)], &arguments(goal)[..]].concat());
    declare_and_record(m, goal)
}

/// Some flags are local to a module, so the translated program is told which.
fn declare_flag(m: &mut Context, goal: Cell) -> Fallible<()> {
    let module = m.part::<Loading>().source_module();
    match call_declaration(m, goal) {
        Ok(_) if module == known::USER || name_of(m, goal) != "set_prolog_flag" => {
            record_goal(m, goal)
        }
        Ok(_) if m.dialect().is_strict() && name_of(m, arguments(goal)[0]) == "double_quotes" => {
            Ok(())
        }
        Ok(_) if m.dialect().is_strict() => record_goal(m, goal),
        Ok(_) => {
            let parts = [m.qualified(module, arguments(goal)[0]), arguments(goal)[1]];
            let goal = m.new_named("set_prolog_flag", &parts);
            record_goal(m, goal)
        }
        Err(exception) => {
            let cause = syntax::explain(m, exception.0);
            warn_here(m, format!("this has no effect: {cause}"), None);
            Ok(())
        }
    }
}

/// `initialization/1,2`.
pub(super) fn add_initialization(
    m: &mut Context,
    module: Atom,
    goal: Cell,
    when: Option<Cell>,
) -> Fallible<()> {
    if !goal.is_callable() {
        return Err(m.expected("callable", goal));
    }
    when.map(|when| m.expect_atom(when)).transpose()?;
    let time = when.map_or("after_load".into(), |when| name_of(m, when));
    let place = m.part::<Loading>().source_place();
    let qualified = m.qualified(module, goal);
    let (flat, _) = m.flatten(qualified)?;
    match (&*time, place) {
        ("prepare_state" | "restore_state", _) => {}
        ("main", Some(place)) if m.part::<Loading>().is_translating() => {
            set_main_goal(m, flat, place);
        }
        ("after_load" | "program" | "main", Some(place)) => {
            m.part_mut::<Loading>().open_load().initializations.push((flat, place));
        }
        ("now" | "after_load" | "program" | "main", _) => {
            run_or_defer(m, Role::Initialization, module, goal)?;
        }
        _ => return Err(m.domain_error("initialization_type", when.unwrap_or(goal))),
    }
    Ok(())
}

pub(super) fn run_initializations(m: &mut Context) -> Fallible<()> {
    for (goal, place) in std::mem::take(&mut m.part_mut::<Loading>().open_load().initializations) {
        m.part_mut::<Loading>().open_load().place = Some(place);
        let goal = m.unflatten(&goal, &[])?;
        run_or_defer(m, Role::Initialization, known::USER, goal)?;
    }
    Ok(())
}

/// Runs a goal of the source, or leaves it to the start of the translated program.
fn run_or_defer(m: &mut Context, role: Role, module: Atom, goal: Cell) -> Fallible<()> {
    if m.part::<Loading>().is_started_library() {
        return Ok(());
    }
    let place = m.part::<Loading>().source_place();
    let (module, goal) = Context::strip_module(module, goal);
    if m.part::<Loading>().is_translating()
        && let Some(place) = &place
    {
        defer(m, role, module, goal, place)?;
        if !m.part::<Loading>().is_loading_library() {
            return Ok(());
        }
    }
    let place = place.map(|place| (place.file.name.clone(), place.line));
    let goal = m.qualified(module, goal);
    run_source_goal(m, role, goal, place).map(drop)
}
