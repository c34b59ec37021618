//! Finding the calls of predicates that nothing defines.

use std::ops::Range;
use std::sync::Arc;

use prolog_rt_core::database::Key;
use prolog_rt_core::flags::Unknown;
use prolog_rt_core::interface::{arguments, name_of};
use prolog_rt_core::library::Library;
use prolog_rt_core::machine::{Context, Fallible, with_scratch_heap};
use prolog_rt_core::term::{Atom, Cell, FlatTerm, Functor, Node, known};
use prolog_rt_syntax::{self as syntax, ReadOptions};
use rustc_hash::FxHashSet;

use super::autoloading::{autoload_from_index, is_stub_module};
use super::diagnostics::{named, report, warn_here};
use super::goals::goal_arguments;
use super::recording::{Recording, Step, is_rule, names_in};
use super::spelling::nearest;
use super::state::Loading;
use super::{Diagnostic, Place, Severity};

/// A program that calls one of these may get any predicate while it runs.
const LOADERS: [&str; 3] = ["consult", "ensure_loaded", "load_files"];

/// A hint takes a look at every predicate, so only this many in a list of warnings get one.
pub const MOST_HINTS: usize = 50;

/// The predicates that `term` asserts, retracts or declares dynamic, as far as it spells them out.
fn made_at_run_time(term: &FlatTerm) -> impl Iterator<Item = (Arc<str>, usize)> {
    term.0.iter().enumerate().filter_map(|(index, node)| {
        let Node::Struct(name, 1 | 2) = node else { return None };
        let is_declaration = &**name == "dynamic";
        if !is_declaration && !matches!(&**name, "assert" | "asserta" | "assertz" | "retractall") {
            return None;
        }
        let mut nodes = &term.0[index + 1..];
        loop {
            nodes = match nodes {
                [Node::Struct(name, 2), _, rest @ ..] if &**name == ":" => rest,
                [Node::Struct(name, 2), rest @ ..] if &**name == ":-" => rest,
                [_, Node::Atom(name), Node::Small(arity), ..] if is_declaration => {
                    return Some((name.clone(), *arity as usize));
                }
                [head @ (Node::Struct(name, _) | Node::Atom(name)), ..] => {
                    return Some((name.clone(), head.arity()));
                }
                _ => return None,
            };
        }
    })
}

/// Warns that `module` imports `library(name)`, which is neither built in nor on the search path.
pub(super) fn note_missing_library(m: &mut Context, module: Atom, name: Cell) {
    let name = syntax::shown(m, name);
    let help = match nearest(&name, Library::all().iter().map(|library| library.name)) {
        Some(near) => format!("did you mean `library({near})`?"),
        None => {
            "calling one of its predicates is an error; `-p library=DIR` says where it is".into()
        }
    };
    warn_here(m, format!("`library({name})` is not available"), Some(help));
    if m.part::<Loading>().is_translating() {
        m.part_mut::<Loading>().missing_libraries.push((module, name));
    }
}

/// A hint at the missing libraries that an undefined predicate of `module` may be in.
fn missing_library_hint(m: &Context, module: Atom) -> Option<String> {
    let missing = m.part::<Loading>().missing_libraries.iter();
    let names: Vec<String> =
        missing.filter(|it| it.0 == module).map(|it| format!("`library({})`", it.1)).collect();
    (!names.is_empty()).then(|| format!("it may be in {}", names.join(" or ")))
}

/// The goals and the rules that the user has written, each with its module.
fn own_code(m: &mut Context) -> Vec<(Atom, FlatTerm, Place)> {
    let units = m.part::<Loading>().units.iter().filter(|unit| unit.is_indexed);
    let indexed: FxHashSet<Atom> = units.filter_map(|unit| unit.module).collect();
    let recording = m.part_mut::<Loading>().recording();
    let mut code: Vec<(Atom, FlatTerm, Place)> = Vec::new();
    for (_, step) in recording.script.iter().filter(|step| step.0.is_none()) {
        match *step {
            Step::Run(run) => {
                let run = &recording.runs[run];
                code.push((run.module, run.goal.clone(), run.place.clone()));
            }
            Step::Clause(position, number) => {
                let predicate = &recording.predicates[position];
                if let Some(clause) = predicate.clauses.get(number)
                    && is_rule(&clause.term)
                {
                    code.push((predicate.key.0, clause.term.clone(), clause.place.clone()));
                }
            }
            _ => {}
        }
    }
    code.extend(recording.main_goal.clone().map(|(goal, place)| (known::USER, goal, place)));
    // What an installed library calls is not for its user to put right.
    code.retain(|(module, ..)| !indexed.contains(module) && !is_stub_module(m, *module));
    code
}

/// Loads what the user's code calls in indexed libraries, so that the program brings it along.
pub(super) fn load_called_libraries(m: &mut Context) -> Fallible<()> {
    if !m.has_search_paths() {
        return Ok(());
    }
    let (code, mut seen) = (own_code(m), FxHashSet::default());
    let asserted: FxHashSet<_> = code.iter().flat_map(|it| made_at_run_time(&it.1)).collect();
    let length = m.part_mut::<Loading>().recording().script.len();
    for (module, term, _) in &code {
        for key in with_scratch_heap(m, |m| calls_in(m, *module, term))? {
            let name = (Arc::from(&*m.text(key.1.name())), key.1.arity());
            if seen.insert(key) && !is_callable(m, key) && !asserted.contains(&name) {
                autoload_from_index(m, key.0, key.1)?;
            }
        }
    }
    // They must be set up before the goals that wait for start-up.
    let Recording { script, runs, .. } = m.part_mut::<Loading>().recording();
    let waits = |step: &_| matches!(*step, (None, Step::Run(run)) if runs[run].stop.is_some());
    let first = script[..length].iter().position(waits).unwrap_or(length);
    script[first..].rotate_left(length - first);
    Ok(())
}

/// Warns of each undefined predicate at its first call.
pub(super) fn check_calls(m: &mut Context) -> Fallible<()> {
    let code = own_code(m);
    let terms = || code.iter().map(|(_, term, _)| term);
    if terms().flat_map(names_in).any(|name| LOADERS.contains(&&**name)) {
        return Ok(());
    }
    let asserted: FxHashSet<_> = terms().flat_map(made_at_run_time).collect();
    let (mut seen, mut reported) = (FxHashSet::default(), 0);
    for (module, term, place) in &code {
        for key in with_scratch_heap(m, |m| calls_in(m, *module, term))? {
            let (name, arity) = (Arc::from(&*m.text(key.1.name())), key.1.arity());
            if seen.insert(key) && !is_callable(m, key) && !asserted.contains(&(name, arity)) {
                report_undefined(m, key, place, reported < MOST_HINTS)?;
                reported += 1;
            }
        }
    }
    Ok(())
}

fn is_callable(m: &mut Context, (module, functor): Key) -> bool {
    let origin = m.predicate(module, functor).origin();
    m.visible_predicate(module, functor).is_some()
        || m.unknown_action(module) == Unknown::Fail
        || origin.builtin.is_some()
        || Library::exporting(&m.text(origin.functor.name()), functor.arity()).is_some()
        || m.library_of_module(module).is_some()
}

/// The predicates that a goal or the body of a rule calls, in order.
fn calls_in(m: &mut Context, module: Atom, term: &FlatTerm) -> Fallible<Vec<Key>> {
    let term = m.unflatten(term, &[])?;
    let body = term.args_of(known::NECK).map_or(term, |[_, body]| body);
    let (mut calls, mut pending) = (Vec::new(), vec![(module, body, 0)]);
    while let Some((module, goal, missing)) = pending.pop() {
        let (module, goal) = m.strip_module(module, goal);
        let Some(functor) = goal.callable_functor().filter(|_| !goal.is_list()) else {
            continue;
        };
        match (missing, &*name_of(m, goal), functor.arity()) {
            (0, "^", 2) => {}
            (0, ..) => calls.push((module, functor)),
            // These are grammar bodies and lambdas, not predicates that lack arguments.
            (_, "," | ";" | "|" | "->" | "\\+" | "{}" | "[]" | "!" | ":" | ">>" | "/", _) => {
                continue;
            }
            _ => {
                calls.push((module, Functor::new(functor.name(), functor.arity() + missing)));
                continue;
            }
        }
        let parts = arguments(goal);
        let inner = goal_arguments(m, module, goal)?.into_iter().rev();
        pending.extend(inner.map(|inner| (inner.module, parts[inner.index], inner.missing)));
    }
    Ok(calls)
}

fn report_undefined(
    m: &mut Context,
    (module, functor): Key,
    place: &Place,
    gets_hint: bool,
) -> Fallible<()> {
    let span = with_scratch_heap(m, |m| span_of_call(m, functor, place))?;
    let place = Some(span.map_or(place.clone(), |span| place.moved_to(span)));
    let mut message = format!("`{}` is not defined", named(m, functor));
    if module != known::USER {
        message += &format!(" in the module `{}`", syntax::shown(m, Cell::atom(module)));
    }
    let help = gets_hint.then(|| similar_predicate(m, module, functor)).flatten();
    let help = help.or_else(|| missing_library_hint(m, module));
    report(m, Diagnostic { severity: Severity::Warning, message, place, help });
    Ok(())
}

/// Where the clause at `place` names a predicate, with all its arguments if it does so anywhere.
fn span_of_call(m: &mut Context, called: Functor, place: &Place) -> Fallible<Option<Range<usize>>> {
    let operators = m.part_mut::<Loading>().recording().operators.get(&place.file.name).cloned();
    let options = ReadOptions {
        operators,
        subterm_spans: true,
        keeps_quotations: true,
        ..ReadOptions::default()
    };
    let Ok(Some(read)) = syntax::read_term(m, &place.file.text, place.span.start, &options)?.result
    else {
        return Ok(None);
    };
    let last = arguments(read.term).len().saturating_sub(1);
    let (mut pending, mut partial) = (vec![(read.term, last)], None);
    while let Some((parent, index)) = pending.pop() {
        let Some(term) = parent.deref().as_compound().filter(|it| index < it.arity()) else {
            continue;
        };
        let term = term.arg(index).deref();
        match term.callable_functor().filter(|functor| functor.name() == called.name()) {
            Some(functor) if functor == called => {
                return Ok(read.subterms.argument(parent, index));
            }
            Some(_) => partial = partial.or(read.subterms.argument(parent, index)),
            None => {}
        }
        pending.extend([(parent, index + 1), (term, 0)]);
    }
    Ok(partial)
}

/// A hint at the predicate that may have been meant.
pub(super) fn similar_predicate(m: &mut Context, module: Atom, functor: Functor) -> Option<String> {
    let defined: Vec<_> = m.database().listed().filter(|it| it.is_defined()).collect();
    let is_library = |module| m.database().is_library(module);
    if let Some(hidden) = defined.iter().find(|it| it.functor == functor && !is_library(it.module))
    {
        let owner = syntax::shown(m, Cell::atom(hidden.module));
        return Some(format!("the module `{owner}` has it; is it exported and imported?"));
    }
    let own = defined.iter().filter(|it| !is_library(it.module));
    let own: Vec<_> = own.map(|it| (it.module, m.text(it.functor.name()), it.arity())).collect();
    let mut known: Vec<(&str, usize)> =
        m.support().builtins().map(|it| (it.name, it.arity())).collect();
    Library::exports().for_each(|export| known.push(export));
    known.retain(|it| !it.0.starts_with('$'));
    let visible = own.iter().filter(|it| it.0 == module || it.0 == known::USER);
    known.splice(..0, visible.map(|(_, name, arity)| (&**name, *arity)));
    let name = m.text(functor.name());
    known.retain(|&it| it != (&*name, functor.arity()));
    let with_arity = known.iter().filter(|it| it.1 == functor.arity()).map(|it| it.0);
    let namesakes = known.iter().filter(|it| it.0 == &*name);
    let other_arity = namesakes.min_by_key(|it| it.1.abs_diff(functor.arity())).copied();
    let (name, arity) =
        other_arity.or_else(|| Some((nearest(&name, with_arity)?, functor.arity())))?;
    let meant = Functor::new(m.intern(name), arity);
    Some(format!("did you mean `{}`?", named(m, meant)))
}
