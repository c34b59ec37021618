//! Taking goals apart and putting them together.

use crate::machine::{Context, Fallible};
use crate::term::{Atom, Cell, FlatTerm, Functor, known};

/// The dereferenced goals of a conjunction that is not cyclic, however it is nested.
pub fn conjuncts(body: Cell) -> Vec<Cell> {
    let (mut goals, mut pending) = (Vec::new(), vec![body]);
    while let Some(next) = pending.pop().map(Cell::deref) {
        match next.args_of(known::COMMA) {
            Some([first, second]) => pending.extend([second, first]),
            None => goals.push(next),
        }
    }
    goals
}

/// The dereferenced arguments of any term.
pub fn arguments(term: Cell) -> Vec<Cell> {
    term.deref().as_compound().iter().flat_map(|term| term.args()).map(Cell::deref).collect()
}

/// The dereferenced arguments, if `term` is a compound term called `name` with `N` of them.
pub fn arguments_of<const N: usize>(m: &Context, term: Cell, name: &str) -> Option<[Cell; N]> {
    let term = term.deref().as_compound()?;
    let is_it = term.arity() == N && &*m.text(term.name()) == name;
    is_it.then(|| std::array::from_fn(|index| term.arg(index).deref()))
}

pub fn is_atom_named(m: &Context, term: Cell, name: &str) -> bool {
    term.deref().as_atom().is_some_and(|atom| &*m.text(atom) == name)
}

/// The name of a callable term. Any other term has an empty one.
pub fn name_of(m: &Context, term: Cell) -> String {
    let functor = term.deref().callable_functor();
    functor.map_or_else(String::new, |functor| m.text(functor.name()).to_string())
}

/// The goals joined by `name`, nested to the right, or `true`.
pub fn joined(m: &mut Context, name: Atom, goals: &[Cell]) -> Cell {
    let joined = goals.iter().copied().rev();
    let joined = joined.reduce(|rest, goal| m.new_compound(name, &[goal, rest]));
    joined.unwrap_or(Cell::atom(known::TRUE))
}

pub fn conjunction(m: &mut Context, goals: &[Cell]) -> Cell {
    joined(m, known::COMMA, goals)
}

/// `name(arguments...)`, or the atom if there are none.
pub fn new_goal(m: &mut Context, name: Atom, arguments: &[Cell]) -> Cell {
    if arguments.is_empty() { Cell::atom(name) } else { m.new_compound(name, arguments) }
}

/// A goal whose arguments are distinct variables.
pub fn general_goal(m: &mut Context, functor: Functor) -> Cell {
    if functor.arity() == 0 { Cell::atom(functor.name()) } else { m.new_skeleton(functor) }
}

/// A term with the name of the callable `term` and other arguments.
pub fn with_arguments(m: &mut Context, term: Cell, arguments: &[Cell]) -> Cell {
    let functor = term.deref().callable_functor();
    functor.map_or(term, |functor| new_goal(m, functor.name(), arguments))
}

pub fn with_more_arguments(m: &mut Context, term: Cell, more: &[Cell]) -> Fallible<Cell> {
    if !term.deref().is_callable() {
        return Err(m.expected("callable", term));
    }
    Ok(with_arguments(m, term, &[&arguments(term), more].concat()))
}

/// `name(arguments...)` off the heap.
pub fn flat_goal(m: &mut Context, name: &str, arguments: &[Cell]) -> Fallible<FlatTerm> {
    let goal = m.new_named(name, arguments);
    Ok(m.flatten(goal)?.0)
}
