//! Asking which predicates and modules there are.
//!
//! Each built-in lists its answers when it is called, so later changes do not affect it.

use prolog_rt_core::database::Predicate;
use prolog_rt_core::interface::{Handover, builtins, general_goal};
use prolog_rt_core::library::Library;
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::{Atom, Cell, Functor, known};

use super::properties::properties;

builtins! {
    /// The program defines the predicate `Name/Arity`.
    iso handover State "current_predicate"(Ground) => current_predicate;
    /// The program defines a predicate with this name and head.
    ext handover State "current_predicate"(Ground, Bound) => current_head;
    /// The predicate with this head has the property.
    ext handover State "predicate_property"(Bound, Bound) => predicate_property;
    /// The module exists.
    ext handover State "current_module"(Ground) => current_module;
    /// The atom exists.
    ext handover State "current_atom"(Ground) => current_atom;
    /// The atom exists, and is of the type `text`, or `[]` is and is a `reserved_symbol`.
    ext handover State "current_blob"(Ground, Ground) => current_blob;
    /// Splits a term into its innermost module and the rest.
    ext semidet Pure "strip_module"(In, Ground, Any) => strip_module;
    /// Gives a term exactly one module: its innermost, or else the first argument.
    ext semidet Pure "$qualify"(In, In, Bound) => qualify;
}

/// A term without its qualifiers, and the last of them: an atom, or a variable for any module.
fn split_qualifier(m: &Context, module: Cell, term: Cell) -> (Cell, Cell) {
    let (known_module, plain) = m.strip_module(known::USER, term);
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

fn is_visible(m: &mut Context, module: Atom, functor: Functor) -> bool {
    m.visible_predicate(module, functor).is_some() || is_provided(m, functor)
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
        return is_visible(m, module, functor).then_some((module, functor)).into_iter().collect();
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
            && !(is_hidden || is_internal || name.is_none() && m.is_unused_hook(*predicate))
            && name.is_none_or(|name| predicate.functor.name() == name)
            && arity.is_none_or(|arity| predicate.arity() == arity)
    };
    database.listed().filter(is_wanted).map(|found| (found.module, found.functor)).collect()
}

fn current_predicate(m: &mut Context, [indicator]: [Cell; 1]) -> Fallible<Handover> {
    let (module, plain) = split_qualifier(m, Cell::atom(known::USER), indicator);
    if plain.is_var() {
        let general = m.new_skeleton(Functor::new(known::SLASH, 2));
        m.unify(plain, general);
    }
    let parts = m.indicator_parts(plain.deref()).and_then(|(name, arity, hidden)| {
        let (module, name) = split_qualifier(m, module, name);
        let is_arity = arity.is_var() || arity.as_small().is_some_and(|arity| arity >= 0);
        (is_arity && (name.is_var() || name.is_atom())).then_some((module, name, arity, hidden))
    });
    let Some((module, name, arity, hidden)) = parts else {
        return Err(m.type_error("predicate_indicator", plain));
    };
    let full_arity = arity
        .as_small()
        .map(|arity| (arity as u64 + hidden as u64).min(Functor::MAX_ARITY as u64) as usize);
    if let (Some(module), Some(name), Some(arity)) = (module.as_atom(), name.as_atom(), full_arity)
    {
        let is_there = is_visible(m, module, Functor::new(name, arity));
        return Ok(Handover::test(m, is_there));
    }
    let answers: Vec<[Cell; 3]> = (candidates(m, module, name.as_atom(), full_arity).iter())
        .filter_map(|(module, functor)| {
            let arity = Cell::small(functor.arity().checked_sub(hidden)? as i64);
            Some([Cell::atom(*module), Cell::atom(functor.name()), arity])
        })
        .collect();
    Handover::answers(m, [module, name, arity], &answers)
}

fn current_head(m: &mut Context, [name, head]: [Cell; 2]) -> Fallible<Handover> {
    let (module, head) = split_qualifier(m, Cell::atom(known::USER), head);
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
    let (module, head) = split_qualifier(m, Cell::atom(known::USER), head);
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
        let found = properties(m, (module, functor), property)?.into_iter();
        answers.extend(found.map(|found| [Cell::atom(module), general, found]));
    }
    Handover::answers(m, [module, head, property], &answers)
}

fn current_module(m: &mut Context, [module]: [Cell; 1]) -> Fallible<Handover> {
    let always = [known::USER, known::SYSTEM];
    let declared = m.database().modules().iter().map(|module| module.name);
    let others = declared.filter(|name| !always.contains(name));
    let answers: Vec<_> = always.into_iter().chain(others).map(|name| [Cell::atom(name)]).collect();
    Handover::answers(m, [module], &answers)
}

/// The atoms that may be `wanted`. One that has been freed has no text, as `''` has.
fn atoms_like(m: &mut Context, wanted: Cell) -> Vec<Cell> {
    if !wanted.is_var() {
        return wanted.is_atom().then_some(wanted).into_iter().collect();
    }
    let all = (0..m.atoms().index_bound() as u32).map(|index| m.text(Atom::from_index(index)));
    let names: Vec<String> = all.filter(|name| !name.is_empty()).map(|it| it.to_string()).collect();
    // Only a lookup makes this thread hold an atom that another has made.
    names.iter().map(String::as_str).chain([""]).map(|name| m.atom(name)).collect()
}

fn current_atom(m: &mut Context, [atom]: [Cell; 1]) -> Fallible<Handover> {
    let atoms = atoms_like(m, atom).into_iter().filter(|&atom| atom != Cell::NIL);
    Handover::answers(m, [atom], &atoms.map(|atom| [atom]).collect::<Vec<_>>())
}

fn current_blob(m: &mut Context, [blob, kind]: [Cell; 2]) -> Fallible<Handover> {
    let (text, reserved) = (m.atom("text"), m.atom("reserved_symbol"));
    let with_kind = |atom| [atom, if atom == Cell::NIL { reserved } else { text }];
    let answers: Vec<_> = atoms_like(m, blob).into_iter().map(with_kind).collect();
    Handover::answers(m, [blob, kind], &answers)
}

fn qualify(m: &mut Context, [module, term, qualified]: [Cell; 3]) -> Outcome {
    let module = m.expect_atom(module)?;
    let found = m.with_one_module(module, term);
    Ok(m.unify(qualified, found))
}

fn strip_module(m: &mut Context, [term, module, plain]: [Cell; 3]) -> Outcome {
    let (found_module, found_plain) = m.strip_module(known::USER, term);
    Ok(m.unify_constant(module, Cell::atom(found_module)) && m.unify(plain, found_plain))
}
