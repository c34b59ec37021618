//! Adding the clauses of a source to their predicates.

use prolog_rt_core::database::{Key, Location, Predicate, head_and_guard};
use prolog_rt_core::interface::general_goal;
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::{Cell, Functor, known};

use super::Severity;
use super::diagnostics::{error_here, here, named, report_as};
use super::reading::Names;
use super::recording::{record_clause, record_goal};
use super::reloading::displace;
use super::state::Loading;
use super::style::Check;

impl Loading {
    /// Whether the load began with the host's text, which must not replace compiled code.
    fn is_loading_for_host(&self) -> bool {
        self.open.first().is_some_and(|load| load.options.is_for_host)
    }

    /// Notes that the unit being loaded has a part in a predicate.
    fn list_in_unit(&mut self, key: Key) {
        let load = self.open_load();
        if load.library.is_none() && load.listed.insert(key) {
            let unit = load.unit;
            self.units[unit].predicates.push(key);
        }
    }
}

/// Loads a fact, a clause or a `=>` rule that has been expanded.
pub(super) fn load_clause(m: &mut Context, clause: Cell, names: Names) -> Fallible<()> {
    let (body_module, clause) = m.strip_module(m.part::<Loading>().source_module(), clause);
    let rule = clause.args_of(known::RULE).filter(|_| has_rule_syntax(m));
    let fact = [clause, Cell::atom(known::TRUE)];
    let [head, body] = rule.or(clause.args_of(known::NECK)).unwrap_or(fact);
    let (head, guard) = if rule.is_some() { head_and_guard(head) } else { (head, None) };
    let (module, mut head, functor) = m.callable_in(body_module, head)?;
    let mut body = body.deref();
    let unmarked = body.is_compound().then(|| m.without_determinism_marks(body, (module, functor)));
    body = unmarked.flatten().unwrap_or(body);
    let predicate = m.definable_predicate(module, functor)?;
    let key = (predicate.module, functor);
    if is_in_image(m, predicate) {
        return Ok(());
    }
    let mut in_place = |goal| match predicate.module == body_module {
        false if goal != Cell::atom(known::TRUE) => m.qualified(body_module, goal),
        _ => goal,
    };
    let guard = guard.map(&mut in_place);
    body = in_place(body);
    if m.part_mut::<Loading>().open_load().previous.replace(key) != Some(key) {
        begin_run_of_clauses(m, predicate)?;
    }
    if unmarked.flatten().is_some() {
        predicate.has_marks.set(true);
    }
    if !check_kind_of_clause(m, predicate, rule.is_some())? {
        return Ok(());
    }
    if rule.is_some() {
        (head, body) = m.single_sided_rule(head, guard, body)?;
    }
    store_clause(m, predicate, [head, body], names)
}

/// In ISO Prolog `=>` is a name like any other.
fn has_rule_syntax(m: &Context) -> bool {
    !m.dialect().is_strict() || m.part::<Loading>().is_loading_library()
}

/// Whether a clause of a library is one that the running program has brought along.
fn is_in_image(m: &mut Context, predicate: Predicate) -> bool {
    m.part::<Loading>().is_started_library()
        && (predicate.is_open() || predicate.image.get().is_some())
}

fn store_clause(
    m: &mut Context,
    predicate: Predicate,
    [head, body]: [Cell; 2],
    names: Names,
) -> Fallible<()> {
    let module = predicate.module;
    let is_fact = body == Cell::atom(known::TRUE) && head.args_of::<2>(known::NECK).is_none();
    let clause = if is_fact { head } else { m.new_compound(known::NECK, &[head, body]) };
    let added = m.add_stored_clause(module, clause)?;
    if let Some(location) = source_location(m) {
        m.set_location(&added, location);
    }
    m.part_mut::<Loading>().list_in_unit((module, predicate.functor));
    record_clause(m, (module, predicate.functor), clause, names)
}

/// Where the term that is being loaded starts, unless it is in a library.
fn source_location(m: &mut Context) -> Option<Location> {
    let (source, place) = (m.part::<Loading>().source_name()?, m.part::<Loading>().source_place()?);
    Some(Location { file: m.intern(&place.file.name), source: m.intern(&source), line: place.line })
}

/// Checks a clause that does not follow one of the same predicate.
fn begin_run_of_clauses(m: &mut Context, predicate: Predicate) -> Fallible<()> {
    let key = (predicate.module, predicate.functor);
    let load = m.part_mut::<Loading>().open_load();
    let Some(&is_reported) = load.defined.get(&key) else {
        take_over(m, predicate)
            .inspect_err(|_| m.part_mut::<Loading>().open_load().previous = None)?;
        m.part_mut::<Loading>().open_load().defined.insert(key, false);
        return Ok(());
    };
    let is_declared = predicate.is_discontiguous.get() || predicate.is_open();
    let is_checked = m.part::<Loading>().style.has(Check::Discontiguous);
    if is_checked && !is_reported && !is_declared && !is_hook(m, predicate.functor) {
        let name = named(m, predicate.functor);
        m.part_mut::<Loading>().open_load().defined.insert(key, true);
        let help = format!("move them together, or declare `:- discontiguous({name}).`");
        let message = format!("the clauses of `{name}` are not together");
        report_as(m, here(m, Severity::Warning, message, Some(help)), |m| {
            let parts = [m.predicate_indicator(predicate), m.new_var(), m.new_var()];
            m.new_named("discontiguous", &parts)
        });
    }
    Ok(())
}

/// Makes the unit that is being loaded the owner of a predicate, which loses older clauses.
fn take_over(m: &mut Context, predicate: Predicate) -> Fallible<()> {
    let key = (predicate.module, predicate.functor);
    let is_hook = is_hook(m, predicate.functor);
    if predicate.is_replaceable() && m.part::<Loading>().is_loading_for_host() {
        return displace(m, predicate);
    } else if predicate.is_multifile.get() || is_hook {
        return Ok(());
    }
    let is_translated = predicate.image.get().is_some();
    if is_translated && m.part::<Loading>().is_loading_for_host() {
        return Err(m.static_procedure_error(predicate));
    }
    // A host adds to its dynamic predicates text by text.
    let is_extended = predicate.is_dynamic()
        && (m.part::<Loading>().is_loading_for_host() || predicate.clause_count() == 0);
    let unit = m.part_mut::<Loading>().open_load().unit;
    match m.part_mut::<Loading>().owners.insert(key, unit) {
        Some(owner) if owner == unit => {}
        owner if is_translated || owner.is_some() && !is_extended => {
            let name = named(m, predicate.functor);
            let help = format!("to add to them, declare `:- multifile({name}).` in both files");
            let message = format!("this replaces the clauses of `{name}` from another file");
            report_as(m, here(m, Severity::Warning, message, Some(help)), |m| {
                let parts = [m.atom("static"), m.predicate_indicator(predicate)];
                m.new_named("redefine_procedure", &parts)
            });
            m.erase_all_clauses(predicate);
            m.part_mut::<Loading>().note_removed_text(key);
            m.part_mut::<Loading>().forget_recorded_clauses(key);
            if predicate.is_dynamic() {
                let head = general_goal(m, predicate.functor);
                let head = m.qualified(predicate.module, head);
                let goal = m.new_named("retractall", &[head]);
                record_goal(m, goal)?;
            }
        }
        _ => {}
    }
    Ok(())
}

/// Whether a predicate is one that any file may add to without declaring it.
fn is_hook(m: &Context, functor: Functor) -> bool {
    matches!(
        (&*m.text(functor.name()), functor.arity()),
        ("term_expansion" | "goal_expansion", 2 | 4)
            | ("portray", 1)
            | ("message_hook" | "message" | "error_message", 3)
    )
}

/// Notes whether a predicate has `=>` rules, and refuses a mixture of rules and clauses.
fn check_kind_of_clause(m: &mut Context, predicate: Predicate, is_rule: bool) -> Outcome {
    if is_rule == predicate.has_rules.get() {
        return Ok(true);
    } else if m.database().written_clause_count(predicate) > 0 {
        let name = named(m, predicate.functor);
        error_here(m, format!("`{name}` has both `=>` rules and ordinary clauses"), None);
        return Ok(false);
    }
    m.reopen_rules(predicate)?;
    m.declare_rules(predicate, is_rule);
    Ok(true)
}
