//! Destructive assignment: to arguments, to global variables, and to the library's own state.

use prolog_rt_core::globals::{delete_global, global, global_names, link_global, set_global};
use prolog_rt_core::interface::{Answer, builtins, is_atom_named};
use prolog_rt_core::machine::{Context, Event, Fallible, HeapWord, Outcome, Variable, traverse};
use prolog_rt_core::term::{Atom, Cell, clamped_count, known};
use prolog_rt_fd::is_solver_name;

builtins! {
    /// Replaces an argument of a compound term until backtracking.
    ext semidet State "setarg"(In, Any, Any) => setarg;
    /// Replaces an argument of a compound term for good, with a copy of Value.
    ext semidet State "nb_setarg"(In, Any, In) => nb_setarg;
    /// Replaces an argument of a compound term for good, with Value itself.
    ext semidet State "nb_linkarg"(In, Any, Any) => nb_linkarg;
    /// `nb_setarg/3` for a term that the library has made itself and never hands out.
    ext semidet State "$nb_setarg"(In, Any, In) => nb_setarg;
    /// Sets a global variable until backtracking.
    ext semidet State "b_setval"(In, Any) => b_setval;
    /// Sets a global variable for good, to a copy of Value.
    ext semidet State "nb_setval"(In, In) => nb_setval;
    /// Sets a global variable for good, to Value itself.
    ext semidet State "nb_linkval"(In, Any) => nb_linkval;
    /// Value is the value of a global variable.
    ext semidet State "b_getval"(In, Any) => getval;
    /// The same as b_getval/2.
    ext semidet State "nb_getval"(In, Any) => getval;
    /// The global variable Name has Value.
    ext nondet State "nb_current"(Ground, Any) => nb_current;
    /// Removes a global variable.
    ext semidet State "nb_delete"(In) => nb_delete;
    /// State is a new holder of Value. The library keeps what must survive backtracking in one,
    /// so that using it does not make a program one that updates terms in place.
    ext semidet State "$new_state"(Any, Bound) => new_state;
    /// State holds Value.
    ext semidet State "$get_state"(In, Any) => get_state;
    /// Gives State a copy of Value for good.
    ext semidet State "$set_state"(In, In) => set_state;
    /// Puts a copy of Element in front of the list that State holds, for good.
    ext semidet State "$push_state"(In, In) => push_state;
    /// Adds one to State for good, which makes Count.
    ext semidet State "$increment_state"(In, Int) => increment_state;
}

fn setarg(m: &mut Context, [index, term, value]: [Cell; 3]) -> Outcome {
    let Some(word) = argument_word(m, index, term)? else {
        return Ok(false);
    };
    word.assign(m, value);
    Ok(true)
}

fn nb_setarg(m: &mut Context, [index, term, value]: [Cell; 3]) -> Outcome {
    let value = lasting_copy(m, value)?;
    nb_linkarg(m, [index, term, value])
}

fn nb_linkarg(m: &mut Context, [index, term, value]: [Cell; 3]) -> Outcome {
    let Some(word) = argument_word(m, index, term)? else {
        return Ok(false);
    };
    word.assign_permanently(m, value);
    Ok(true)
}

/// The heap word of an argument, if the term has that argument.
#[inline(always)]
fn argument_word(m: &mut Context, index: Cell, term: Cell) -> Fallible<Option<HeapWord>> {
    let position = match index.as_small() {
        Some(position) => position,
        None => m.expect_clamped(index)?,
    };
    let Some(position) = clamped_count(position) else {
        return Err(m.domain_error("not_less_than_zero", index));
    };
    let Some(compound) = term.as_compound() else {
        return if term.is_atom() { Ok(None) } else { Err(m.expected("compound", term)) };
    };
    if !(1..=compound.arity()).contains(&position) {
        return Ok(None);
    }
    match HeapWord::of_argument(m, compound, position - 1) {
        None => Err(m.permission_error("modify", "shared_literal", term)),
        Some(_) if is_solver_name(compound.name()) => {
            Err(m.permission_error("modify", "clpfd_attribute", term))
        }
        word => Ok(word),
    }
}

/// A copy that no later binding, assignment or backtracking of the original affects.
#[inline]
fn lasting_copy(m: &mut Context, value: Cell) -> Fallible<Cell> {
    if value.is_atomic() { Ok(value) } else { traverse::duplicate_term(m, value) }
}

fn b_setval(m: &mut Context, [name, value]: [Cell; 2]) -> Outcome {
    let name = m.expect_atom(name)?;
    set_global(m, name, value).map(|()| true)
}

fn nb_setval(m: &mut Context, [name, value]: [Cell; 2]) -> Outcome {
    let value = lasting_copy(m, value)?;
    nb_linkval(m, [name, value])
}

fn nb_linkval(m: &mut Context, [name, value]: [Cell; 2]) -> Outcome {
    let name = m.expect_atom(name)?;
    m.observe(Event::Wrote(Variable::Global(name)));
    link_global(m, name, value);
    Ok(true)
}

fn getval(m: &mut Context, [name, value]: [Cell; 2]) -> Outcome {
    let atom = m.expect_atom(name)?;
    m.observe(Event::Read(Variable::Global(atom)));
    match global(m, atom)? {
        Some(found) => Ok(m.unify(value, found)),
        None => ask_exception_hook(m, atom).map(|found| m.unify(value, found)),
    }
}

/// Lets `exception/3` give a global variable its first value.
#[cold]
fn ask_exception_hook(m: &mut Context, name: Atom) -> Fallible<Cell> {
    if let Some(hook) = m.exception_hook() {
        let parts = [m.atom("undefined_global_variable"), Cell::atom(name), m.new_var()];
        let goal = m.new_compound(hook.functor.name(), &parts);
        if m.solve_once_in(hook.module, goal)?
            && is_atom_named(m, parts[2], "retry")
            && let Some(value) = global(m, name)?
        {
            return Ok(value);
        }
    }
    Err(m.existence_error("variable", Cell::atom(name)))
}

/// `tried` is the index of the first atom that has not been tried.
fn nb_current(m: &mut Context, [name, value]: [Cell; 2], tried: u64) -> Fallible<Answer> {
    let (atom, next) = if name.is_var() {
        let names = global_names(m);
        let mut left = names.iter().skip_while(|atom| u64::from(atom.index()) < tried);
        let Some(&atom) = left.next() else {
            return Ok(Answer { found: false, next: None });
        };
        (atom, left.next().map(|later| later.index().into()))
    } else {
        (m.expect_atom(name)?, None)
    };
    m.observe(Event::Read(Variable::Global(atom)));
    let current = global(m, atom)?;
    let found =
        current.is_some_and(|current| m.unify(name, Cell::atom(atom)) && m.unify(value, current));
    Ok(Answer { found, next })
}

fn nb_delete(m: &mut Context, [name]: [Cell; 1]) -> Outcome {
    let name = m.expect_atom(name)?;
    m.observe(Event::Wrote(Variable::Global(name)));
    delete_global(m, name);
    Ok(true)
}

fn new_state(m: &mut Context, [value, state]: [Cell; 2]) -> Outcome {
    let holder = m.new_compound(known::DOLLAR_STATE, &[value]);
    Ok(m.unify(state, holder))
}

fn state_value(m: &mut Context, state: Cell) -> Fallible<Cell> {
    let [value] = state.args_of(known::DOLLAR_STATE).ok_or_else(|| m.expected("state", state))?;
    Ok(value)
}

fn get_state(m: &mut Context, [state, value]: [Cell; 2]) -> Outcome {
    let current = state_value(m, state)?;
    Ok(m.unify(value, current))
}

fn set_state(m: &mut Context, [state, value]: [Cell; 2]) -> Outcome {
    state_value(m, state)?;
    nb_setarg(m, [Cell::small(1), state, value])
}

fn push_state(m: &mut Context, [state, element]: [Cell; 2]) -> Outcome {
    let (rest, element) = (state_value(m, state)?, lasting_copy(m, element)?);
    let list = m.new_cons(element, rest);
    nb_linkarg(m, [Cell::small(1), state, list])
}

fn increment_state(m: &mut Context, [state, count]: [Cell; 2]) -> Outcome {
    let before = state_value(m, state)?;
    let before = m.expect_clamped(before)?;
    let after = m.new_int(before.saturating_add(1));
    Ok(nb_linkarg(m, [Cell::small(1), state, after])? && m.unify(count, after))
}
