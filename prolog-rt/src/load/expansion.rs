//! From a term as it was read to the clauses that it stands for: the program's hooks, then grammar
//! rules, then the hooks for each goal.

use super::goals::goal_arguments;
use super::grammar::grammar_rule;
use super::leads::Leads;
use super::reading::directive_goal;
use super::rehearsal::{rehearse, rehearse_for, solve_hook};
use super::state::Loading;
use crate::interface::{arguments, arguments_of, builtins, conjunction, with_arguments};
use crate::machine::{Context, Fallible, Outcome, traverse};
use crate::term::{Atom, Cell, Functor, known};

builtins! {
    /// Expanded is what loading makes of the term: a clause, a directive or a list of them.
    ext semidet Calls "expand_term"(Any, Any) => expand_term;
    /// Expanded is the body after `goal_expansion/2`.
    ext semidet Calls "expand_goal"(Any, Any) => expand_goal;
}

/// A goal that is still rewritten after this many steps would be for ever.
const MOST_EXPANSIONS: usize = 1000;

const TERM_HOOK: &str = "term_expansion";
const GOAL_HOOK: &str = "goal_expansion";

/// A goal that is not expanded yet.
struct Pending {
    module: Atom,
    goal: Cell,
    /// The variable that stands for its expansion.
    result: Cell,
    /// How many of the goals in the history it came from.
    ancestors: usize,
    /// Whether it stands to the left of `;`.
    is_alternative: bool,
}

/// Whether `module` itself has a predicate.
pub(super) fn defines(m: &mut Context, module: Atom, name: &str, arity: usize) -> bool {
    let functor = Functor::new(m.intern(name), arity);
    m.own_predicate(module, functor).is_some()
}

/// The modules and arities in which a hook is defined, in the order in which they apply.
fn hooks(m: &mut Context, name: &str) -> Vec<(Atom, usize)> {
    let module = m.part::<Loading>().source_module();
    let user =
        (module != known::USER && !m.part::<Loading>().is_loading_library()).then_some(known::USER);
    let name = m.intern(name);
    let own: Vec<Atom> = m.database().lineage(module).collect();
    let modules = own.into_iter().chain(user).chain([known::SYSTEM]);
    let candidates = modules.flat_map(|module| [(module, 4), (module, 2)]);
    let is_defined = |&(module, arity): &(Atom, usize)| {
        m.own_predicate(module, Functor::new(name, arity)).is_some()
    };
    candidates.filter(is_defined).collect()
}

pub(super) fn has_term_hook(m: &mut Context) -> bool {
    !hooks(m, TERM_HOOK).is_empty()
}

/// Whether to show the hooks the end of a file. During translation that means rehearsing the
/// file's last directives, which often run the whole program, so it takes a hook that asks.
pub(super) fn expands_end_of_file(m: &mut Context) -> bool {
    has_term_hook(m) && m.part::<Loading>().may_lead_to(TERM_HOOK, Leads::END_OF_FILE)
}

fn call_hook(
    m: &mut Context,
    name: &str,
    hook: (Atom, usize),
    term: Cell,
) -> Fallible<Option<Cell>> {
    rehearse(m);
    let [result, layout, new_layout] = [(); 3].map(|()| m.new_var());
    let goal = match hook.1 {
        2 => m.new_named(name, &[term, result]),
        _ => m.new_named(name, &[term, layout, result, new_layout]),
    };
    if !solve_hook(m, hook.0, goal)? {
        return Ok(None);
    }
    // The hook may also have bound variables that the rest of the clause shares.
    if traverse::is_cyclic(m, goal) {
        return Err(m.representation_error("acyclic_term"));
    }
    Ok(Some(result.deref()))
}

/// The clause, the directive or the list of them that `term` stands for.
pub(super) fn expand_source_term(m: &mut Context, term: Cell) -> Fallible<Cell> {
    rehearse_for(m, Leads::EXPANSION_HOOK);
    let (mut terms, mut is_list) = (vec![term.deref()], false);
    for hook in hooks(m, TERM_HOOK) {
        for term in std::mem::take(&mut terms) {
            match if term.is_var() { None } else { call_hook(m, TERM_HOOK, hook, term)? } {
                Some(list) if list.is_list() || list == Cell::NIL => {
                    is_list = true;
                    terms.extend(m.expect_list(list)?);
                }
                result => terms.push(result.unwrap_or(term)),
            }
        }
    }
    for term in &mut terms {
        *term = expand_clause(m, *term)?;
    }
    Ok(if is_list { m.new_list(&terms) } else { terms[0] })
}

fn expand_clause(m: &mut Context, term: Cell) -> Fallible<Cell> {
    let source_module = m.part::<Loading>().source_module();
    let (module, mut clause) = Context::strip_module(source_module, term);
    if let Some([head, body]) = arguments_of(m, clause, "-->") {
        clause = grammar_rule(m, head, body)?;
    }
    if let Some(goal) = directive_goal(m, clause) {
        let goal = expand_body(m, module, goal)?;
        clause = with_arguments(m, clause, &[goal]);
    } else if let Some([mut head, body]) =
        clause.args_of(known::NECK).or_else(|| arguments_of(m, clause, "=>"))
    {
        if let Some([plain_head, guard]) = head.deref().args_of(known::COMMA) {
            let guard = expand_body(m, module, guard)?;
            head = m.new_compound(known::COMMA, &[plain_head, guard]);
        }
        let body = expand_body(m, module, body)?;
        clause = with_arguments(m, clause, &[head, body]);
    }
    Ok(if module == source_module { clause } else { m.qualified(module, clause) })
}

/// Expands each goal until no hook applies, and then the goals among its arguments.
fn expand_body(m: &mut Context, module: Atom, body: Cell) -> Fallible<Cell> {
    let hooks = hooks(m, GOAL_HOOK);
    if hooks.is_empty() {
        return Ok(body);
    }
    let expanded = m.new_var();
    let mut pending =
        vec![Pending { module, goal: body, result: expanded, ancestors: 0, is_alternative: false }];
    let mut history = Vec::new();
    while let Some(Pending { module, goal, result, ancestors, is_alternative }) = pending.pop() {
        m.reserve(pending.len())?;
        history.truncate(ancestors);
        let written = goal.deref();
        let mut goal = rewrite_goal(m, &hooks, written, &mut history)?;
        // To the left of `;`, a new if-then would take the other branch for its own.
        if is_alternative && is_if_then(m, goal) && !is_if_then(m, written) {
            goal = conjunction(m, &[goal, Cell::atom(known::TRUE)]);
        }
        let is_choice = arguments_of::<2>(m, goal, ";").is_some();
        let mut parts = arguments(goal);
        let inner = goal_arguments(m, module, goal)?;
        for argument in inner.iter().rev().filter(|argument| argument.missing == 0) {
            let result = m.new_var();
            let goal = std::mem::replace(&mut parts[argument.index], result);
            let ancestors = history.len();
            let (module, is_alternative) = (argument.module, is_choice && argument.index == 0);
            pending.push(Pending { module, goal, result, ancestors, is_alternative });
        }
        let rebuilt = if inner.is_empty() { goal } else { with_arguments(m, goal, &parts) };
        m.unify(result, rebuilt);
    }
    Ok(expanded.deref())
}

fn is_if_then(m: &Context, goal: Cell) -> bool {
    ["->", "*->"].iter().any(|arrow| arguments_of::<2>(m, goal, arrow).is_some())
}

/// A goal that turns up inside its own expansion is left alone there.
fn rewrite_goal(
    m: &mut Context,
    hooks: &[(Atom, usize)],
    mut goal: Cell,
    history: &mut Vec<Cell>,
) -> Fallible<Cell> {
    'rewritten: while goal.is_callable() && !history.iter().any(|&old| m.identical(old, goal)) {
        if history.len() > MOST_EXPANSIONS {
            return Err(m.resource_error("goal_expansion_depth"));
        }
        for &hook in hooks {
            if let Some(result) = call_hook(m, GOAL_HOOK, hook, goal)? {
                history.push(std::mem::replace(&mut goal, result));
                continue 'rewritten;
            }
        }
        break;
    }
    Ok(goal)
}

fn expand_term(m: &mut Context, [term, expanded]: [Cell; 2]) -> Outcome {
    if traverse::is_cyclic(m, term) {
        return Err(m.representation_error("acyclic_term"));
    }
    let result = expand_source_term(m, term)?;
    Ok(m.unify(expanded, result))
}

fn expand_goal(m: &mut Context, [body, expanded]: [Cell; 2]) -> Outcome {
    let result = expand_body(m, m.part::<Loading>().source_module(), body)?;
    Ok(m.unify(expanded, result))
}
