//! Adding the clauses of a source to their predicates.

use super::diagnostics::{error_here, named, warn_here};
use super::directives::declare_for;
use super::reading::Names;
use super::recording::record_clause;
use super::state::Loading;
use super::transparent::transparent_body;
use crate::database::{Addition, Calling, Key, Location, Predicate, head_and_guard};
use crate::interface::{arguments, new_goal};
use crate::machine::{Context, Fallible};
use crate::term::{Cell, Functor, known};

impl Predicate {
    /// Whether it may get clauses from elsewhere than its file, and so cannot be compiled.
    pub(super) fn is_open(self) -> bool {
        self.is_dynamic() || self.is_multifile.get()
    }
}

impl Loading {
    /// Whether the load began with the host's text, which must not replace compiled code.
    fn is_loading_for_host(&self) -> bool {
        let outermost = self.open.first().filter(|load| load.library.is_none());
        outermost.and_then(|load| load.files.first()).is_some_and(|file| file.path.is_none())
    }
}

/// Loads a fact, a clause or a `=>` rule that has been expanded.
pub(super) fn load_clause(m: &mut Context, clause: Cell, names: Names) -> Fallible<()> {
    let (body_module, clause) = Context::strip_module(m.part::<Loading>().source_module(), clause);
    let rule = clause.args_of(known::RULE).filter(|_| has_rule_syntax(m));
    let fact = [clause, Cell::atom(known::TRUE)];
    let [head, body] = rule.or(clause.args_of(known::NECK)).unwrap_or(fact);
    let (head, guard) = if rule.is_some() { head_and_guard(head) } else { (head, None) };
    let (module, mut head, functor) = m.callable_in(body_module, head)?;
    let mut body = body.deref();
    if body.is_compound() {
        body = m.without_determinism_marks(body, (module, functor)).unwrap_or(body);
    }
    if rule.is_some() {
        (head, body) = m.single_sided_rule(head, guard, body)?;
    }
    if module != body_module && body != Cell::atom(known::TRUE) {
        body = m.qualified(body_module, body);
    }
    let predicate = m.definable_predicate(module, functor)?;
    let key = (predicate.module, functor);
    if is_in_image(m, predicate) {
        return Ok(());
    }
    if predicate.module != module && body != Cell::atom(known::TRUE) {
        body = m.qualified(module, body);
    }
    check_kind_of_clause(m, key, rule.is_some());
    if rule.is_some() && predicate.is_open() && predicate.calling.get() != Calling::Rules {
        declare_for(m, "$declare_rules", key, &[])?;
    }
    if m.part_mut::<Loading>().open_load().previous.replace(key) != Some(key) {
        begin_run_of_clauses(m, predicate)?;
    }
    store_clause(m, key, head, body, names)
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

/// Stores a clause under the name that the wrappers of its predicate have left it.
pub(super) fn store_clause(
    m: &mut Context,
    key: Key,
    head: Cell,
    mut body: Cell,
    names: Names,
) -> Fallible<()> {
    let (module, mut functor) = key;
    let name =
        m.part_mut::<Loading>().open_load().wrapped.get(&key).copied().unwrap_or(functor.name());
    let head = if name == functor.name() {
        head
    } else {
        let mut parts = arguments(head);
        if m.part_mut::<Loading>().open_load().transparent.get(&key) == Some(&name) {
            let context = m.new_var();
            body = transparent_body(m, module, body, context)?;
            parts.push(context);
        }
        functor = Functor::new(name, parts.len());
        new_goal(m, name, &parts)
    };
    let is_fact = body == Cell::atom(known::TRUE) && head.args_of::<2>(known::NECK).is_none();
    let clause = if is_fact { head } else { m.new_compound(known::NECK, &[head, body]) };
    let predicate = m.predicate(module, functor);
    if is_in_image(m, predicate) {
        return Ok(());
    }
    let added = m.add_clause(module, clause, Addition::Consult)?;
    if let Some(location) = source_location(m) {
        m.set_location(&added, location);
    }
    m.part_mut::<Loading>().clauses_loaded += 1;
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
        if !load.wrapped.contains_key(&key) {
            take_over(m, predicate)
                .inspect_err(|_| m.part_mut::<Loading>().open_load().previous = None)?;
        }
        m.part_mut::<Loading>().open_load().defined.insert(key, false);
        return Ok(());
    };
    let is_declared = predicate.is_discontiguous.get() || predicate.is_open();
    let is_checked = load.checks_contiguity;
    if is_checked && !is_reported && !is_declared && !is_hook(m, predicate.functor) {
        let name = named(m, predicate.functor);
        m.part_mut::<Loading>().open_load().defined.insert(key, true);
        let help = format!("move them together, or declare `:- discontiguous({name}).`");
        warn_here(m, format!("the clauses of `{name}` are not together"), Some(help));
    }
    Ok(())
}

/// Makes the unit that is being loaded the owner of a predicate, which loses older clauses.
pub(super) fn take_over(m: &mut Context, predicate: Predicate) -> Fallible<()> {
    let key = (predicate.module, predicate.functor);
    let is_hook = is_hook(m, predicate.functor);
    if predicate.is_multifile.get() || is_hook {
        return Ok(());
    }
    let is_translated = predicate.image.get().is_some();
    if is_translated && m.part::<Loading>().is_loading_for_host() {
        return Err(m.static_procedure_error(predicate));
    }
    let unit = m.part_mut::<Loading>().open_load().unit;
    match m.part_mut::<Loading>().owners.insert(key, unit) {
        Some(owner) if owner == unit => m.erase_all_clauses(predicate),
        owner if is_translated || owner.is_some() && !predicate.is_dynamic() => {
            let name = named(m, predicate.functor);
            let help = format!("to add to them, declare `:- multifile({name}).` in both files");
            let message = format!("this replaces the clauses of `{name}` from another file");
            warn_here(m, message, Some(help));
            m.erase_all_clauses(predicate);
            m.part_mut::<Loading>().forget_recorded_clauses(key);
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

/// Notes a predicate that has `=>` rules, and refuses a mixture of rules and clauses.
fn check_kind_of_clause(m: &mut Context, key: Key, is_rule: bool) {
    let load = m.part_mut::<Loading>().open_load();
    if is_rule == load.has_rules.contains(&key) {
        return;
    }
    if is_rule && !load.defined.contains_key(&key) {
        load.has_rules.insert(key);
        load.rule_sets.extend(load.place.clone().map(|place| (key, place)));
        return;
    }
    let name = named(m, key.1);
    error_here(m, format!("`{name}` has both `=>` rules and ordinary clauses"), None);
}

/// Ends each static predicate of `=>` rules with the clause that raises the error.
pub(super) fn close_rule_sets(m: &mut Context) -> Fallible<()> {
    for (key, place) in std::mem::take(&mut m.part_mut::<Loading>().open_load().rule_sets) {
        let predicate = m.predicate(key.0, key.1);
        if predicate.is_open() && predicate.calling.get() != Calling::Rules {
            // It was declared after its rules.
            declare_for(m, "$declare_rules", key, &[])?;
        } else if predicate.calling.get() != Calling::Rules {
            m.part_mut::<Loading>().open_load().place = Some(place);
            let (head, body) = m.no_matching_rule(key);
            store_clause(m, key, head, body, &[])?;
        }
    }
    Ok(())
}
