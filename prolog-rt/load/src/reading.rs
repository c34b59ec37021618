//! Reading the terms of one file, and passing each to its handler.

use std::ops::Range;
use std::sync::Arc;

use prolog_rt_core::interface::arguments_of;
use prolog_rt_core::machine::{Context, Fallible, Outcome, traverse, with_scratch_heap};
use prolog_rt_core::term::{Cell, known};
use prolog_rt_syntax::{
    self as syntax, FAILED_QUOTATION, NamedVariable, Operators, ReadOptions, Reading,
};

use super::allowance::ask_program;
use super::annotations::{note_declaration, note_mode_lines, read_assertion, read_leniently};
use super::clauses::load_clause;
use super::conditional::steer_conditions;
use super::context::{Rest, close_rest, publish_names, publish_term, take_back_stream};
use super::diagnostics::{deliver, error_here, here, report_as, report_exception};
use super::directives::{declaration_operators, load_directive, may_precede_module};
use super::expansion::{Laid, expand_source_term, has_hooks, without_location};
use super::journal::note_text;
use super::messages::{Offer, offer, syntax_error_message};
use super::runs::as_loader;
use super::spelling::nearest;
use super::state::Loading;
use super::style::Check;
use super::testing::{is_beside_tests, load_test};
use super::{Place, Severity, SourceFile};

/// The named variables of the term that is being loaded.
pub(super) type Names<'a> = &'a [NamedVariable<'a>];

pub(super) fn load_terms(m: &mut Context, file: Arc<SourceFile>) -> Fallible<()> {
    let text = &*file.text;
    let mut offset = if text.starts_with("#!") { text.find('\n') } else { Some(0) };
    let mut place = Place::start_of(&file);
    let outer_place = m.part_mut::<Loading>().open_load().place.replace(place.clone());
    m.part_mut::<Loading>().open_load().files.push(file.clone());
    let rest = Rest::at(offset.unwrap_or(text.len()));
    m.part_mut::<Loading>().open_load().rests.push(rest);
    let mut result = with_scratch_heap(m, |m| {
        load_boundary(m, "begin_of_file").or_else(|exception| report_exception(m, exception))
    });
    while let Some(start) = offset.take().filter(|_| result.is_ok()) {
        let start = take_back_stream(m).filter(|&it| text.is_char_boundary(it)).unwrap_or(start);
        result = with_scratch_heap(m, |m| {
            let loaded = load_next_term(m, text, start, &mut place, &mut offset);
            loaded.or_else(|exception| report_exception(m, exception))?;
            // A message about the term may have halted the program.
            let has_halted = m.halt_status().is_some() && !m.watch().is_breached();
            if has_halted && !m.part::<Loading>().is_translating() {
                Err(m.halting())
            } else {
                Ok(())
            }
        });
    }
    close_rest(m);
    let operators = m.part::<Operators>().clone();
    if let Some(recording) = &mut m.part_mut::<Loading>().recording {
        recording.operators.insert(file.name.clone(), operators);
    }
    let load = m.part_mut::<Loading>().open_load();
    load.files.pop();
    load.place = outer_place.or(Some(place));
    result
}

/// Loads the term at `start`. Sets `next` to where the following one is, if the file goes on.
fn load_next_term(
    m: &mut Context,
    text: &str,
    start: usize,
    place: &mut Place,
    next: &mut Option<usize>,
) -> Fallible<()> {
    match next_expansion(m, text, start, place, next)? {
        Some((expanded, names)) => load_expansion(m, expanded, &names),
        None => Ok(()),
    }
}

/// What the term at `start` expands to, and the names of its variables, if that is to be loaded.
///
/// It has a large frame, which must be gone before a directive loads another file.
#[inline(never)]
fn next_expansion<'t>(
    m: &mut Context,
    text: &'t str,
    start: usize,
    place: &mut Place,
    next: &mut Option<usize>,
) -> Fallible<Option<(Cell, Vec<NamedVariable<'t>>)>> {
    let is_skipping = m.part_mut::<Loading>().open_load().conditions.is_skipping();
    let (first_token, comments) = syntax::layout_at(m, text, start);
    if !is_skipping {
        note_mode_lines(m, place, &comments)?;
    }
    let read = read_assertion(m, text, first_token).and_then(|assertion| match assertion {
        Some(reading) => Ok((reading, true)),
        None => Ok((read_source_term(m, text, first_token)?, false)),
    });
    let (reading, is_assertion) = read.inspect_err(|_| {
        m.part_mut::<Loading>().open_load().place = Some(place.moved_to(first_token..first_token));
    })?;
    let span = match &reading.result {
        Ok(Some(read)) => read.span.clone(),
        Ok(None) => text.len()..text.len(),
        Err(error) => error.span.clone(),
    };
    *place = place.moved_to(span);
    m.part_mut::<Loading>().open_load().place = Some(place.clone());
    *next = Some(reading.end);
    let loading = m.part_mut::<Loading>();
    loading.rest().into_iter().for_each(|rest| rest.offset = reading.end);
    if loading.recording.as_ref().is_some_and(|recording| recording.journal.has_spellings()) {
        note_text(m, &text[first_token..reading.end]);
    }
    let read = match reading.result {
        Ok(read) => read.filter(|read| read.term != Cell::atom(known::END_OF_FILE)),
        Err(_) if is_skipping => return Ok(None),
        Err(error) => {
            m.part_mut::<Loading>().note_possible_need();
            let about = here(m, Severity::Error, format!("syntax error: {}", error.message), None);
            report_as(m, about, |m| syntax_error_message(m, error.code, place));
            return Ok(None);
        }
    };
    let Some(mut read) = read else {
        *next = None;
        return load_boundary(m, "end_of_file").map(|()| None);
    };
    if steer_conditions(m, read.term)? || is_skipping || is_beside_tests(m, read.term) {
        return Ok(None);
    }
    if let Some([assertion]) = read.term.args_of(known::NECK).filter(|_| is_assertion) {
        return note_declaration(m, assertion, &read.variables, String::new()).map(|()| None);
    }
    let module = m.part::<Loading>().source_module();
    if !read.parse_quotations(m, module, |m, goal| ask_program(m, None, known::USER, goal))? {
        error_here(m, format!("syntax error: {FAILED_QUOTATION}"), None);
        return Ok(None);
    }
    check_singletons(m, read.term, &read.variables);
    let (mut given, hooks) = (Laid::unknown(m, read.term), has_hooks(m));
    if hooks.is_some() || directive_goal(m, read.term).is_some() {
        publish_names(m, &read.variables)?;
    }
    if let Some(takes_layout) = hooks {
        publish_term(m, read.term)?;
        if takes_layout {
            given.layout = layout_of(m, text, first_token..reading.end)?;
        }
    }
    let expanded = expand_source_term(m, given, hooks.is_some(), read.has_dots)?;
    Ok(Some((expanded.term, read.variables)))
}

/// The `subterm_positions` of the clause in `span`.
fn layout_of(m: &mut Context, text: &str, span: Range<usize>) -> Fallible<Cell> {
    let positions_from = Some(text[..span.start].chars().count() as u64);
    let options = ReadOptions { positions_from, keeps_quotations: true, ..ReadOptions::default() };
    match syntax::read_term(m, &text[span], 0, &options)?.result {
        Ok(Some(read)) => Ok(read.position),
        _ => Ok(m.new_var()),
    }
}

/// Reads a clause in the syntax of the file that is being loaded.
fn read_source_term<'t>(m: &mut Context, text: &'t str, start: usize) -> Fallible<Reading<'t>> {
    let options = ReadOptions {
        operators: declaration_operators(m, &text[start..]),
        keeps_quotations: true,
        ..ReadOptions::default()
    };
    if m.part::<Loading>().is_loading_library() || options.operators.is_some() {
        read_leniently(m, text, start, options)
    } else {
        syntax::read_term(m, text, start, &options)
    }
}

/// Shows the hooks `begin_of_file` or `end_of_file`, unless the file is an included one.
fn load_boundary(m: &mut Context, name: &str) -> Fallible<()> {
    let load = m.part_mut::<Loading>().open_load();
    let (is_included, has_terms) = (load.files.len() > 1, load.has_terms);
    if is_included || has_hooks(m).is_none() {
        return Ok(());
    }
    let boundary = m.atom(name);
    publish_term(m, boundary)?;
    let given = Laid::unknown(m, boundary);
    let expanded = expand_source_term(m, given, true, false)?.term;
    let is_list = expanded.is_list() || expanded == Cell::NIL;
    let mut terms = if is_list { m.expect_list(expanded)? } else { vec![expanded] };
    terms.retain(|term| term.deref() != boundary);
    let terms = m.new_list(&terms);
    load_expansion(m, terms, &[])?;
    // A module may still be declared after what the hooks have put first.
    m.part_mut::<Loading>().open_load().has_terms = has_terms;
    Ok(())
}

/// `compile_aux_clauses/1`. They do not part the clauses of the predicate that is being loaded.
pub(super) fn load_auxiliary_clauses(m: &mut Context, clauses: Cell) -> Outcome {
    let loading = m.part_mut::<Loading>();
    let Some(previous) = loading.open.last().map(|load| load.previous) else {
        // A directive that runs again at start-up has brought its clauses along.
        return Ok(loading.directive_place.is_some());
    };
    loading.note_added_text();
    if traverse::is_cyclic(m, clauses) {
        return Err(m.representation_error("acyclic_term"));
    }
    let is_list = clauses.is_list() || clauses == Cell::NIL;
    let terms = if is_list { m.expect_list(clauses)? } else { vec![clauses] };
    let loaded = as_loader(m, |m| {
        terms.into_iter().try_for_each(|term| load_term(m, without_location(m, term), &[]))
    });
    m.part_mut::<Loading>().open_load().previous = previous;
    loaded.map(|()| true)
}

/// Loads a clause, a directive or a list of them.
fn load_expansion(m: &mut Context, expanded: Cell, names: Names) -> Fallible<()> {
    let expanded = expanded.deref();
    if !expanded.is_list() && expanded != Cell::NIL {
        return load_term(m, expanded, names);
    }
    for term in m.expect_list(expanded)? {
        load_term(m, term, names).or_else(|exception| report_exception(m, exception))?;
    }
    Ok(())
}

fn load_term(m: &mut Context, term: Cell, names: Names) -> Fallible<()> {
    let result = match directive_goal(m, term) {
        Some(goal) => load_directive(m, goal, names),
        None if term == Cell::atom(known::END_OF_FILE) => Ok(()),
        None if load_test(m, term, names)? => Ok(()),
        None => load_clause(m, term, names),
    };
    let is_header = directive_goal(m, term).is_some_and(|goal| may_precede_module(m, goal));
    m.part_mut::<Loading>().open_load().has_terms |= !is_header;
    result
}

/// The goal of `:- Goal` or `?- Goal`.
pub(super) fn directive_goal(m: &Context, term: Cell) -> Option<Cell> {
    let [goal] = term.deref().args_of(known::NECK).or_else(|| arguments_of(m, term, "?-"))?;
    Some(goal.deref())
}

fn check_singletons(m: &mut Context, term: Cell, names: Names) {
    if !m.part::<Loading>().style.has(Check::Singleton) || directive_goal(m, term).is_some() {
        return;
    }
    let singletons = || names.iter().filter(|it| it.occurrences == 1 && !it.name.starts_with('_'));
    let listed: Vec<&str> = singletons().map(|variable| variable.name).collect();
    let message = |m: &mut Context| {
        let names: Vec<Cell> = listed.iter().map(|name| m.atom(name)).collect();
        let names = m.new_list(&names);
        m.new_named("singletons", &[term, names])
    };
    let text = || format!("these variables occur only once: {}", listed.join(", "));
    if listed.is_empty() || matches!(offer(m, Severity::Warning, text(), message), Offer::Taken) {
        return;
    }
    for variable in singletons() {
        let name = variable.name;
        let others = names.iter().map(|other| other.name).filter(|&other| other != name);
        let help = match nearest(name, others.take(100)) {
            Some(near) => format!("did you mean `{near}`? If it is unused, call it `_{name}`"),
            None => format!("if that is intended, call it `_{name}`"),
        };
        let message = format!("the variable `{name}` occurs only once");
        let mut about = here(m, Severity::Warning, message, Some(help));
        about.place = about.place.map(|place| place.moved_to(variable.span.clone()));
        deliver(m, about);
    }
}
