//! Applying `goal_expansion/2,4` to each goal of a body, and to the closures that it passes on.

use prolog_rt_core::interface::{
    arguments, arguments_of, conjunction, new_goal, with_arguments, with_more_arguments,
};
use prolog_rt_core::machine::{Context, Fallible, traverse};
use prolog_rt_core::term::{Atom, Cell, Functor, known};

use super::context::publish_earlier;
use super::expansion::{GOAL_HOOK, Hook, Laid, call_hook, hooks};
use super::goals::goal_arguments;
use super::local_syntax::set_source_module;
use super::reading::load_auxiliary_clauses;
use super::state::Loading;

/// A goal that is still rewritten after this many steps would be for ever.
const MOST_EXPANSIONS: usize = 1000;

/// Closures in closures are expanded this deep. Each level takes some of the Rust stack.
const DEEPEST_CLOSURE: usize = 16;

/// A goal that is not expanded yet.
struct Pending {
    module: Atom,
    goal: Laid,
    /// The variable that stands for its expansion.
    result: Cell,
    /// How many of the goals in the history it came from.
    ancestors: usize,
    /// Whether it stands to the left of `;`.
    is_alternative: bool,
}

/// Expands each goal until no hook applies, and then the goals among its arguments.
pub(super) fn expand_body(m: &mut Context, module: Atom, body: Laid) -> Fallible<Cell> {
    if hooks(m, module, GOAL_HOOK).is_empty() {
        return Ok(body.term);
    }
    expand_goals(m, module, body, &mut Vec::new(), 0)
}

fn expand_goals(
    m: &mut Context,
    module: Atom,
    body: Laid,
    history: &mut Vec<Cell>,
    depth: usize,
) -> Fallible<Cell> {
    let (expanded, ancestors) = (m.new_var(), history.len());
    let mut pending =
        vec![Pending { module, goal: body, result: expanded, ancestors, is_alternative: false }];
    let mut known = (module, hooks(m, module, GOAL_HOOK));
    while let Some(Pending { module, goal, result, ancestors, is_alternative }) = pending.pop() {
        m.reserve(pending.len())?;
        history.truncate(ancestors);
        if known.0 != module {
            known = (module, hooks(m, module, GOAL_HOOK));
        }
        let written = goal.term.deref();
        let goal = Laid { term: written, ..goal };
        let mut goal = match known.1.is_empty() {
            true => goal,
            false => in_module(m, module, |m| rewrite_goal(m, &known.1, goal, history))?,
        };
        // To the left of `;`, a new if-then would take the other branch for its own.
        if is_alternative && is_if_then(m, goal.term) && !is_if_then(m, written) {
            let closed = conjunction(m, &[goal.term, Cell::atom(known::TRUE)]);
            goal = Laid::unknown(m, closed);
        }
        let inner = goal_arguments(m, module, goal.term)?;
        if inner.is_empty() {
            publish_earlier(m, goal.term, true)?;
            m.unify(result, goal.term);
            continue;
        }
        let is_choice = arguments_of::<2>(m, goal.term, ";").is_some();
        let (laid, mut parts, ancestors) = (goal.arguments(m), arguments(goal.term), history.len());
        for argument in inner.iter().rev().filter(|argument| !argument.is_grammar_body) {
            let (module, goal) = (argument.module, laid[argument.index]);
            parts[argument.index] = if argument.missing == 0 {
                let (result, is_alternative) = (m.new_var(), is_choice && argument.index == 0);
                pending.push(Pending { module, goal, result, ancestors, is_alternative });
                result
            } else {
                history.truncate(ancestors);
                expand_closure(m, module, goal.term, argument.missing, history, depth)?
            };
        }
        let is_goal = |index| inner.iter().any(|it| it.index == index && it.missing == 0);
        for (_, &data) in parts.iter().enumerate().filter(|(index, _)| !is_goal(*index)) {
            publish_earlier(m, data, true)?;
        }
        let rebuilt = with_arguments(m, goal.term, &parts);
        m.unify(result, rebuilt);
    }
    Ok(expanded.deref())
}

/// Runs `work` with `module` as the one that is being loaded, which is what its hooks are told.
fn in_module<T>(m: &mut Context, module: Atom, work: impl FnOnce(&mut Context) -> T) -> T {
    if m.part::<Loading>().source_module() == module {
        return work(m);
    }
    let outer = set_source_module(m, module);
    let result = work(m);
    set_source_module(m, outer);
    result
}

/// Expands the goal that a closure makes with its `missing` arguments.
///
/// If the result does not end in just those, it becomes the body of an auxiliary predicate.
fn expand_closure(
    m: &mut Context,
    outer: Atom,
    closure: Cell,
    missing: usize,
    history: &mut Vec<Cell>,
    depth: usize,
) -> Fallible<Cell> {
    let (module, plain) = m.strip_module(outer, closure);
    let is_unknown = !plain.is_callable() || plain.args_of::<2>(known::COLON).is_some();
    if is_unknown || depth == DEEPEST_CLOSURE {
        return Ok(closure);
    }
    let added: Vec<Cell> = (0..missing).map(|_| m.new_var()).collect();
    let goal = with_more_arguments(m, plain, &added)?;
    let laid = Laid::unknown(m, goal);
    let expanded = expand_goals(m, module, laid, history, depth + 1)?;
    if m.identical(goal, expanded) {
        return Ok(closure);
    }
    let expanded = if module == outer { expanded } else { m.qualified(module, expanded) };
    match without_last_arguments(m, outer, expanded, &added) {
        Some(shorter) => Ok(shorter),
        None if m.part::<Loading>().open.is_empty() => Ok(closure),
        None => auxiliary_closure(m, outer, plain, &added, expanded),
    }
}

/// The closure that makes `goal` with the `added` variables, if they occur nowhere else in it.
fn without_last_arguments(
    m: &mut Context,
    outer: Atom,
    goal: Cell,
    added: &[Cell],
) -> Option<Cell> {
    let (module, goal) = m.strip_module(outer, goal);
    let added: Vec<Cell> = added.iter().map(|variable| variable.deref()).collect();
    let parts = arguments(goal);
    let is_distinct = |(index, it): (usize, &Cell)| it.is_var() && !added[..index].contains(it);
    let own =
        parts.strip_suffix(&added[..]).filter(|_| added.iter().enumerate().all(is_distinct))?;
    let closure = with_arguments(m, goal, own);
    if traverse::term_variables(m, closure).iter().any(|variable| added.contains(variable)) {
        return None;
    }
    Some(if module == outer { closure } else { m.qualified(module, closure) })
}

/// Makes a predicate of `module` that takes the variables of a closure and its `added` arguments.
fn auxiliary_closure(
    m: &mut Context,
    module: Atom,
    closure: Cell,
    added: &[Cell],
    body: Cell,
) -> Fallible<Cell> {
    let shared = traverse::term_variables(m, closure);
    let name = loop {
        let count = &mut m.part_mut::<Loading>().auxiliary_closures;
        *count += 1;
        let name = format!("__aux_wrapper_{count}");
        let name = m.intern(&name);
        // A translated program may have brought one of that name along.
        if m.own_predicate(module, Functor::new(name, shared.len() + added.len())).is_none() {
            break name;
        }
    };
    let head = new_goal(m, name, &[&shared[..], added].concat());
    let clause = m.new_compound(known::NECK, &[head, body]);
    let clause = m.qualified(module, clause);
    load_auxiliary_clauses(m, clause)?;
    Ok(new_goal(m, name, &shared))
}

fn is_if_then(m: &Context, goal: Cell) -> bool {
    ["->", "*->"].iter().any(|arrow| arguments_of::<2>(m, goal, arrow).is_some())
}

/// A goal that turns up inside its own expansion is left alone there.
fn rewrite_goal(
    m: &mut Context,
    hooks: &[Hook],
    mut goal: Laid,
    history: &mut Vec<Cell>,
) -> Fallible<Laid> {
    'rewritten: while goal.term.is_callable()
        && !history.iter().any(|&old| m.identical(old, goal.term))
    {
        if history.len() > MOST_EXPANSIONS {
            return Err(m.resource_error("goal_expansion_depth"));
        }
        for &hook in hooks {
            if let Some(result) = call_hook(m, hook, goal, true)? {
                history.push(std::mem::replace(&mut goal, result).term);
                continue 'rewritten;
            }
        }
        break;
    }
    Ok(goal)
}
