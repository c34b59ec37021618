//! Directives. Those that declare something take effect at once; the rest are goals of the program.

use prolog_rt_core::interface::{arguments, conjunction, conjuncts, name_of, with_arguments};
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::{Atom, Cell, FlatTerm, known};
use prolog_rt_syntax::{self as syntax, Operators, Specifier};

use super::Place;
use super::annotations::note_declaration;
use super::confined::{check_use, is_loading_rules, is_open_to_rules};
use super::decode::Encoding;
use super::diagnostics::warn_here;
use super::files::include;
use super::inheritance::restoring_goal;
use super::journal::{Actor, acting_as};
use super::modules::{begin_module, load_as_told};
use super::reading::Names;
use super::recording::{Step, record_goal, record_step, set_main_goal};
use super::runs::{Stop, record_run};
use super::startup::{Role, run_source_goal};
use super::state::Loading;
use super::style::set_style_check;
use super::testing::{begin_tests, end_tests};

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
    /// It gives them one that changes nothing.
    Attribute,
    Operator,
    Flag,
    StyleCheck,
    Initialization,
    /// It puts a wrapper around predicates, which the translator finds in the engine.
    Wrapper,
    Mode,
    /// It says how the translator is to run predicates.
    Placement,
    /// It lets the host's text replace predicates.
    Replaceable,
    BeginTests,
    EndTests,
    /// As a whole directive, `at_halt/1` puts its goal last.
    AtHalt,
    /// It loads a library that is written in C.
    Foreign,
    /// It speaks to other systems or tools.
    Accepted,
    Goal,
}

/// A goal to run when a file has been loaded.
pub(super) struct Initialization {
    /// It is qualified.
    goal: FlatTerm,
    place: Place,
    /// Whether it waits for the start of the program, whichever file it is in.
    is_for_program: bool,
    /// During translation, the goal of the source that has asked for it.
    parent: Option<usize>,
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
        (name, arity) if is_loading_rules(m) && !is_open_to_rules(name, arity) => {
            return Kind::Goal;
        }
        ("module", 2) if is_loading_rules(m) => return Kind::Accepted,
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
        ("use_foreign_library" | "load_foreign_library", 1 | 2) => Kind::Foreign,
        ("encoding", 1) => Kind::Encoding,
        ("at_halt", 1) => Kind::AtHalt,
        ("export" | "thread_local" | "set_module" | "redefine_system_predicate", 1)
        | ("dynamic", 2) => Kind::Property,
        ("op", 3) => Kind::Operator,
        ("set_prolog_flag" | "char_conversion", 2) => Kind::Flag,
        ("style_check", 1) if name_of(m, goal.arguments()[0]) != "?" => Kind::StyleCheck,
        ("module_transparent" | "det" | "block" | "table", 1) => Kind::Wrapper,
        ("mode", 1) => Kind::Mode,
        ("prolog2rs", 2) if name_of(m, goal.arguments()[0]) == "replaceable" => Kind::Replaceable,
        ("prolog2rs", 2) => Kind::Placement,
        ("public" | "volatile" | "noprofile" | "non_terminal", 1) => Kind::Attribute,
        ("use_package" | "expects_dialect" | "license" | "ensure_linked" | "require", 1)
        | ("doc" | "comment" | "license", 2)
        | ("predicate_options", 3) => Kind::Accepted,
        _ => return Kind::Goal,
    };
    // A program may have a predicate of its own by that name.
    let own = m.visible_predicate(m.part::<Loading>().source_module(), functor);
    let own = own.filter(|own| !m.database().is_library(own.module));
    let is_mode = kind == Kind::Mode && arguments(goal)[0].is_compound();
    if own.is_some() && !is_mode { Kind::Goal } else { kind }
}

pub(super) fn may_precede_module(m: &mut Context, goal: Cell) -> bool {
    matches!(
        kind_of_directive(m, goal),
        Kind::Encoding | Kind::Flag | Kind::Attribute | Kind::Accepted
    ) || name_of(m, goal) == "set_module"
}

pub(super) fn load_directive(m: &mut Context, goal: Cell, names: Names) -> Fallible<()> {
    let source_module = m.part::<Loading>().source_module();
    let mut parts = Vec::new();
    for part in conjuncts(goal) {
        let (module, part) = m.strip_module(source_module, part);
        parts.push((kind_of_directive(m, part), module, part));
    }
    // Declarations that lead a conjunction count as directives of their own.
    let is_goal = |kind| kind == Kind::Goal || kind == Kind::AtHalt && parts.len() > 1;
    let declarations = parts.iter().take_while(|part| !is_goal(part.0)).count();
    for &(kind, module, part) in &parts[..declarations] {
        declare(m, kind, module, part, names)?;
    }
    match declarations {
        0 => run_goal(m, Role::Directive, source_module, goal),
        _ if declarations == parts.len() => Ok(()),
        _ => {
            let rest = conjunction(m, &conjuncts(goal)[declarations..]);
            run_goal(m, Role::Directive, source_module, rest)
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
        Kind::Load if m.is_confined(module) => check_use(m, module, goal),
        Kind::Load => load_as_told(m, module, goal),
        Kind::Property => {
            let mut name = name_of(m, goal);
            if name == "thread_local" {
                declare_attribute(m, module, goal);
                name = "dynamic".into();
            }
            let predicates = m.qualified(module, parts[0]);
            let goal = m.new_named(&name, &[&[predicates], &parts[1..]].concat());
            call_declaration(m, goal)?;
            let goal =
                if name == "set_module" { restoring_goal(m, &name, predicates) } else { goal };
            record_goal(m, goal)
        }
        Kind::Attribute => {
            declare_attribute(m, module, goal);
            Ok(())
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
        // A multifile predicate is called by its name, so no compiled code rests on its clauses.
        Kind::Replaceable => ["multifile", "$replaceable"].into_iter().try_for_each(|name| {
            let predicates = m.qualified(module, parts[1]);
            let goal = m.new_named(name, &[predicates]);
            declare_and_record(m, goal)
        }),
        Kind::BeginTests => begin_tests(m, parts[0], *parts.get(1).unwrap_or(&Cell::NIL)),
        Kind::EndTests => {
            end_tests(m, parts[0]);
            Ok(())
        }
        Kind::AtHalt => {
            let goal = m.new_named("$at_halt_last", &parts);
            run_goal(m, Role::Directive, module, goal)
        }
        Kind::Foreign => {
            let message =
                format!("the foreign library `{}` cannot be loaded", syntax::shown(m, parts[0]));
            warn_here(m, message, Some("calling one of its predicates is an error".into()));
            Ok(())
        }
        Kind::Accepted => Ok(()),
        Kind::Goal => run_goal(m, Role::Directive, module, goal),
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
    if name == "table" {
        return declare_and_record(m, goal);
    }
    call_declaration(m, goal)?;
    if m.part::<Loading>().is_translating() {
        let step = Step::Wrap(m.flatten(goal)?.0);
        record_step(m, step);
    }
    Ok(())
}

/// Programs for other systems write these declarations in other ways, so a mistake is no error.
fn declare_attribute(m: &mut Context, module: Atom, goal: Cell) {
    let predicates = m.qualified(module, arguments(goal)[0]);
    let goal = with_arguments(m, goal, &[predicates]);
    if let Err(exception) = call_declaration(m, goal) {
        let cause = syntax::explain(m, exception.0);
        warn_here(m, format!("this has no effect: {cause}"), None);
    }
}

/// Calls a built-in without a query, so that no limit on a running goal counts or interrupts it.
pub(super) fn call_declaration(m: &mut Context, goal: Cell) -> Outcome {
    acting_as(m, Actor::Unobserved, |m| {
        let parts = arguments(goal);
        let builtin = m.support().builtin(&name_of(m, goal), parts.len());
        let called = builtin.and_then(|builtin| m.call_semidet(builtin, &parts));
        called.unwrap_or_else(|| m.solve_once_in(known::SYSTEM, goal))
    })
}

/// `op/3` for `module`.
pub(super) fn declare_operator(m: &mut Context, module: Atom, goal: Cell) -> Fallible<()> {
    let goal = m.new_named("$op", &[&[Cell::atom(module)], &arguments(goal)[..]].concat());
    declare_and_record(m, goal)
}

/// Some flags are local to a module, so the translated program is told which.
fn declare_flag(m: &mut Context, goal: Cell) -> Fallible<()> {
    match call_declaration(m, goal) {
        Ok(_) => scoped_flag_goal(m, goal).map_or(Ok(()), |goal| record_goal(m, goal)),
        Err(exception) => {
            let cause = syntax::explain(m, exception.0);
            warn_here(m, format!("this has no effect: {cause}"), None);
            Ok(())
        }
    }
}

/// The goal, if any, that sets a flag at start-up as `goal` does in the source module.
pub(super) fn scoped_flag_goal(m: &mut Context, goal: Cell) -> Option<Cell> {
    let (module, parts) = (m.part::<Loading>().source_module(), arguments(goal));
    if module == known::USER || name_of(m, goal) != "set_prolog_flag" {
        Some(goal)
    } else if m.dialect().is_strict() {
        (name_of(m, parts[0]) != "double_quotes").then_some(goal)
    } else {
        let parts = [m.qualified(module, parts[0]), parts[1]];
        Some(m.new_named("set_prolog_flag", &parts))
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
    m.part_mut::<Loading>().note_added_text();
    match (&*time, place) {
        ("prepare_state" | "restore_state", _) => {}
        ("main", Some(place)) if m.part::<Loading>().is_translating() => {
            set_main_goal(m, flat, place);
        }
        ("after_load" | "program" | "main", Some(place)) => {
            let (is_for_program, parent) = (time == "program", m.part::<Loading>().running_goal());
            let initialization = Initialization { goal: flat, place, is_for_program, parent };
            m.part_mut::<Loading>().open_load().initializations.push(initialization);
        }
        ("now", _) if m.part::<Loading>().running_goal().is_some() => {
            m.solve_once_in(module, goal)?;
        }
        ("now" | "after_load" | "program" | "main", _) => {
            run_goal(m, Role::Initialization, module, goal)?;
        }
        _ => return Err(m.domain_error("initialization_type", when.unwrap_or(goal))),
    }
    Ok(())
}

/// Those of a file that the user has named are the program's work, which no translation starts.
pub(super) fn run_initializations(m: &mut Context) -> Fallible<()> {
    for it in std::mem::take(&mut m.part_mut::<Loading>().open_load().initializations) {
        m.part_mut::<Loading>().open_load().place = Some(it.place);
        let goal = m.unflatten(&it.goal, &[])?;
        let is_work = it.is_for_program || m.part::<Loading>().open.len() == 1;
        let stop = is_work.then_some(Stop::Work);
        run_named_goal(m, Role::Initialization, (known::USER, goal), it.parent, stop)?;
    }
    Ok(())
}

fn run_goal(m: &mut Context, role: Role, module: Atom, goal: Cell) -> Fallible<()> {
    run_named_goal(m, role, (module, goal), None, None)
}

/// Runs a goal of the source. During translation that is observed, and recorded.
fn run_named_goal(
    m: &mut Context,
    role: Role,
    (module, goal): (Atom, Cell),
    parent: Option<usize>,
    stop: Option<Stop>,
) -> Fallible<()> {
    let loading = m.part::<Loading>();
    if loading.is_started_library() {
        return Ok(());
    }
    let (place, is_library) = (loading.source_place(), loading.is_loading_library());
    let (module, goal) = m.strip_module(module, goal);
    if let Some(place) = place.clone().filter(|_| loading.is_translating()) {
        let stop = if is_library { Some(Stop::Library) } else { stop };
        record_run(m, role, (module, goal), place, parent, stop)?;
        if !is_library {
            return Ok(());
        }
    }
    let place = place.map(|place| (place.file.name.clone(), place.line));
    let goal = m.qualified(module, goal);
    run_source_goal(m, role, goal, place).map(drop)
}
