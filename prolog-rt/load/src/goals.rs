//! Which arguments of a goal are goals themselves.

use prolog_rt_core::database::Meaning;
use prolog_rt_core::interface::{arguments, arguments_of};
use prolog_rt_core::machine::{Context, Fallible, record};
use prolog_rt_core::term::{Atom, Cell, View};

/// An argument that is called.
pub(super) struct GoalArgument {
    pub index: usize,
    /// The module in which it is called.
    pub module: Atom,
    /// The number of arguments that the call adds.
    pub missing: usize,
    /// Whether it is a grammar body, and not a closure.
    pub is_grammar_body: bool,
}

/// The arguments of a control construct or a built-in that are called as they are.
fn called_by_builtin(name: &str, arity: usize) -> &'static [usize] {
    match (name, arity) {
        ("," | ";" | "->" | "*->" | "forall" | "call_cleanup", 2) => &[0, 1],
        ("\\+" | "not" | "once" | "ignore" | "call" | "snapshot" | "transaction", 1) => &[0],
        ("findall", 3 | 4) | ("^" | "with_output_to", 2) => &[1],
        ("catch" | "catch_with_backtrace", 3) => &[0, 2],
        ("setup_call_cleanup", 3) => &[0, 1, 2],
        ("setup_call_catcher_cleanup", 4) => &[0, 1, 3],
        ("reset", 3) => &[0],
        _ => &[],
    }
}

/// The arguments that `goal` calls. This may load the library that declares them.
pub(super) fn goal_arguments(
    m: &mut Context,
    module: Atom,
    goal: Cell,
) -> Fallible<Vec<GoalArgument>> {
    let Some(functor) = goal.callable_functor().filter(|functor| functor.arity() > 0) else {
        return Ok(Vec::new());
    };
    let at = |index, missing| GoalArgument { index, module, missing, is_grammar_body: false };
    if let Some([qualifier, _]) = arguments_of(m, goal, ":") {
        let inner = qualifier.as_atom().map(|module| GoalArgument { module, ..at(1, 0) });
        return Ok(inner.into_iter().collect());
    }
    let name = m.text(functor.name());
    if &*name == "call" {
        return Ok(vec![at(0, functor.arity() - 1)]);
    }
    let called = called_by_builtin(&name, functor.arity());
    if !called.is_empty() && m.visible_predicate(module, functor).is_none() {
        return Ok(called.iter().map(|&index| at(index, 0)).collect());
    }
    // A predicate may be declared before a call of it, and defined only after.
    let predicate = match m.meaning(module, functor)? {
        Meaning::Defined(predicate) => predicate,
        Meaning::Unknown => m.predicate(module, functor),
        Meaning::Builtin(_) => return Ok(Vec::new()),
    };
    let declaration = predicate.meta_declaration.borrow();
    let Some(declaration) = declaration.as_ref().map(|record| record::recall(m, record)) else {
        return Ok(Vec::new());
    };
    let specifiers = arguments(declaration?).into_iter().enumerate();
    let called = specifiers.filter_map(|(index, specifier)| match specifier.view() {
        View::Small(missing) => Some(at(index, missing as usize)),
        View::Atom(atom) if &*m.text(atom) == "^" => Some(at(index, 0)),
        View::Atom(atom) if &*m.text(atom) == "//" => {
            Some(GoalArgument { is_grammar_body: true, ..at(index, 2) })
        }
        _ => None,
    });
    Ok(called.collect())
}
