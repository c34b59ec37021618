//! Asking which predicates and modules there are.
//!
//! Each built-in lists its answers when it is called, so later changes do not affect it.

use crate::database::{Meaning, Predicate};
use crate::interface::{Handover, builtins, general_goal};
use crate::library::Library;
use crate::machine::{Context, Fallible, Outcome, record};
use crate::term::{Atom, Cell, Functor, known};

builtins! {
    /// The program defines the predicate `Name/Arity`.
    iso handover State "current_predicate"(Ground) => current_predicate;
    /// The program defines a predicate with this name and head.
    ext handover State "current_predicate"(Ground, Bound) => current_head;
    /// The predicate with this head has the property.
    ext handover State "predicate_property"(Bound, Bound) => predicate_property;
    /// The module exists.
    ext handover State "current_module"(Ground) => current_module;
    /// Splits a term into its innermost module and the rest.
    ext semidet Pure "strip_module"(In, Ground, Any) => strip_module;
}

/// A term without its qualifiers, and the last of them: an atom, or a variable for any module.
fn split_qualifier(module: Cell, term: Cell) -> (Cell, Cell) {
    let (known_module, plain) = Context::strip_module(known::USER, term);
    match plain.args_of(known::COLON) {
        Some([variable, inner]) if variable.deref().is_var() => (variable.deref(), inner.deref()),
        _ if plain == term.deref() => (module, plain),
        _ => (Cell::atom(known_module), plain),
    }
}

/// In SWI-Prolog, a question about one predicate also finds a built-in. Portable code relies on it.
fn is_provided(m: &Context, functor: Functor) -> bool {
    let (name, arity) = (m.text(functor.name()), functor.arity());
    !m.dialect().is_strict()
        && (m.support().builtin(&name, arity).is_some()
            || Library::exporting(&name, arity).is_some_and(|it| it.name.starts_with("system/")))
}

/// The predicates that a module sees, or that any module defines, each as it is named there.
fn candidates(
    m: &mut Context,
    module: Cell,
    name: Option<Atom>,
    arity: Option<usize>,
) -> Vec<(Atom, Functor)> {
    if let (Some(module), Some(name), Some(arity)) = (module.as_atom(), name, arity) {
        let functor = Functor::new(name, arity);
        let is_there = m.visible_predicate(module, functor).is_some() || is_provided(m, functor);
        return is_there.then_some((module, functor)).into_iter().collect();
    }
    m.list_image_predicates();
    let database = m.database();
    let is_wanted = |predicate: &Predicate| {
        let is_in_module = match module.as_atom() {
            Some(module) => predicate.module == module,
            None => predicate.is_defined(),
        };
        // Only a question about them, or by name, finds the library's predicates.
        let is_hidden = name.is_none()
            && module != Cell::atom(predicate.origin().module)
            && database.is_library(predicate.origin().module);
        let is_internal = name.is_none() && m.text(predicate.functor.name()).starts_with('$');
        is_in_module
            && predicate.origin().is_defined()
            && !(is_hidden || is_internal)
            && name.is_none_or(|name| predicate.functor.name() == name)
            && arity.is_none_or(|arity| predicate.arity() == arity)
    };
    database.listed().filter(is_wanted).map(|found| (found.module, found.functor)).collect()
}

fn current_predicate(m: &mut Context, [indicator]: [Cell; 1]) -> Fallible<Handover> {
    let (module, plain) = split_qualifier(Cell::atom(known::USER), indicator);
    if plain.is_var() {
        let general = m.new_skeleton(Functor::new(known::SLASH, 2));
        m.unify(plain, general);
    }
    let parts = m.indicator_parts(plain.deref()).and_then(|(name, arity, hidden)| {
        let (module, name) = split_qualifier(module, name);
        let is_arity = arity.is_var() || arity.as_small().is_some_and(|arity| arity >= 0);
        (is_arity && (name.is_var() || name.is_atom())).then_some((module, name, arity, hidden))
    });
    let Some((module, name, arity, hidden)) = parts else {
        return Err(m.type_error("predicate_indicator", plain));
    };
    let full_arity =
        arity.as_small().map(|arity| (arity as usize + hidden).min(Functor::MAX_ARITY));
    let answers: Vec<[Cell; 3]> = (candidates(m, module, name.as_atom(), full_arity).iter())
        .filter_map(|(module, functor)| {
            let arity = Cell::small(functor.arity().checked_sub(hidden)? as i64);
            Some([Cell::atom(*module), Cell::atom(functor.name()), arity])
        })
        .collect();
    Handover::answers(m, [module, name, arity], &answers)
}

fn current_head(m: &mut Context, [name, head]: [Cell; 2]) -> Fallible<Handover> {
    let (module, head) = split_qualifier(Cell::atom(known::USER), head);
    if head.args_of::<2>(known::COLON).is_some() {
        return Err(m.not_callable(head));
    }
    let functor = head.callable_functor();
    let known_name = functor.map(Functor::name).or(name.as_atom());
    let answers: Vec<[Cell; 3]> = (candidates(m, module, known_name, functor.map(Functor::arity)))
        .into_iter()
        .map(|(module, functor)| {
            [Cell::atom(module), Cell::atom(functor.name()), general_goal(m, functor)]
        })
        .collect();
    Handover::answers(m, [module, name, head], &answers)
}

fn predicate_property(m: &mut Context, [head, property]: [Cell; 2]) -> Fallible<Handover> {
    if let Some([file]) = property.args_of(m.intern("file")) {
        let goal = m.new_named("$predicate_file", &[head, file]);
        return Ok(Handover::Goal(goal));
    }
    let (module, head) = split_qualifier(Cell::atom(known::USER), head);
    let functor = head.callable_functor();
    let predicates = match (module.as_atom(), functor) {
        (Some(module), Some(functor)) => vec![(module, functor)],
        (_, None) if !head.is_var() => Vec::new(),
        _ => candidates(m, module, functor.map(Functor::name), functor.map(Functor::arity)),
    };
    let mut answers = Vec::new();
    for (module, functor) in predicates {
        m.reserve(functor.arity())?;
        let general = if head.is_var() { general_goal(m, functor) } else { head };
        let found = properties(m, module, functor)?.into_iter();
        answers.extend(found.map(|found| [Cell::atom(module), general, found]));
    }
    Handover::answers(m, [module, head, property], &answers)
}

fn properties(m: &mut Context, module: Atom, functor: Functor) -> Fallible<Vec<Cell>> {
    let mut names = vec!["visible", "defined"];
    let mut terms = Vec::new();
    let origin = match m.meaning(module, functor)? {
        Meaning::Unknown => return Ok(terms),
        Meaning::Builtin(builtin) => {
            names.extend(["built_in", "system", "foreign", "static"]);
            names.extend(builtin.iso.then_some("iso"));
            known::SYSTEM
        }
        Meaning::Defined(predicate) => {
            let is_system = m.is_system_predicate(predicate);
            let exports = m.database().module(predicate.module).map(|module| &module.exports);
            let flags = [
                ("interpreted", true),
                ("dynamic", predicate.is_dynamic()),
                ("static", !predicate.is_dynamic()),
                ("built_in", is_system),
                ("system", is_system),
                ("discontiguous", predicate.is_discontiguous.get()),
                ("tabled", predicate.is_tabled.get()),
                ("transparent", predicate.is_transparent()),
                ("det", predicate.wrappers().iter().any(|it| &*m.text(it.name) == "$det")),
                ("ssu", predicate.has_rules.get()),
                ("multifile", predicate.is_multifile.get()),
                ("exported", exports.is_some_and(|exports| exports.contains(&predicate.functor))),
            ];
            names.extend(flags.into_iter().filter_map(|(name, holds)| holds.then_some(name)));
            let holder = m.with_clauses(predicate)?;
            let count = m.database().written_clause_count(holder);
            terms.push(m.new_named("number_of_clauses", &[Cell::small(count as i64)]));
            if let Some(declaration) = &*predicate.meta_declaration.borrow() {
                let declaration = record::recall(m, declaration)?;
                terms.push(m.new_named("meta_predicate", &[declaration]));
            }
            if is_system { known::SYSTEM } else { predicate.module }
        }
    };
    if origin != module {
        terms.push(m.new_named("imported_from", &[Cell::atom(origin)]));
    }
    terms.push(m.new_named("implementation_module", &[Cell::atom(origin)]));
    Ok(names.into_iter().map(|name| m.atom(name)).chain(terms).collect())
}

fn current_module(m: &mut Context, [module]: [Cell; 1]) -> Fallible<Handover> {
    let always = [known::USER, known::SYSTEM];
    let declared = m.database().modules().iter().map(|module| module.name);
    let others = declared.filter(|name| !always.contains(name));
    let answers: Vec<_> = always.into_iter().chain(others).map(|name| [Cell::atom(name)]).collect();
    Handover::answers(m, [module], &answers)
}

fn strip_module(m: &mut Context, [term, module, plain]: [Cell; 3]) -> Outcome {
    let (found_module, found_plain) = Context::strip_module(known::USER, term);
    Ok(m.unify_constant(module, Cell::atom(found_module)) && m.unify(plain, found_plain))
}
