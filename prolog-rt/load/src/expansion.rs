//! From a term as it was read to the clauses that it stands for: the program's hooks, then grammar
//! rules, then the hooks for each goal.

use prolog_rt_core::database::{EXPANSION_HOOKS, Predicate};
use prolog_rt_core::interface::{arguments, arguments_of, builtins, conjunction, with_arguments};
use prolog_rt_core::machine::{Context, Fallible, Outcome, traverse};
use prolog_rt_core::term::{Atom, Cell, Functor, known};

use super::allowance::ask_program;
use super::context::publish_earlier;
use super::dots::{body_without_dots, clause_without_dots};
use super::goal_expansion::expand_body;
use super::grammar::grammar_rule;
use super::journal::note_hook;
use super::reading::{directive_goal, load_auxiliary_clauses};
use super::state::Loading;

builtins! {
    /// Expanded is what loading makes of the term: a clause, a directive or a list of them.
    ext semidet Calls "expand_term"(Any, Any) =>
        |m, [term, expanded]: [Cell; 2]| without_layouts(m, expand_term, term, expanded);
    /// As `expand_term/2`, with the `subterm_positions` of both terms as far as they are known.
    ext semidet Calls "expand_term"(Any, Any, Any, Any) => expand_term;
    /// Expanded is the body after `goal_expansion/2,4`.
    ext semidet Calls "expand_goal"(Any, Any) =>
        |m, [body, expanded]: [Cell; 2]| without_layouts(m, expand_goal, body, expanded);
    /// As `expand_goal/2`, with the `subterm_positions` of both bodies as far as they are known.
    ext semidet Calls "expand_goal"(Any, Any, Any, Any) => expand_goal;
    /// Adds a clause or a list of them to the file that is being loaded, without expanding them.
    /// It fails if there is none.
    ext semidet Calls "compile_aux_clauses"(In) =>
        |m, [clauses]: [Cell; 1]| load_auxiliary_clauses(m, clauses);
}

pub(super) const TERM_HOOK: &str = EXPANSION_HOOKS[0];
pub(super) const GOAL_HOOK: &str = EXPANSION_HOOKS[1];

/// A term with its `subterm_positions`, which are a variable where they are not known.
#[derive(Clone, Copy)]
pub(super) struct Laid {
    pub term: Cell,
    pub layout: Cell,
}

/// One definition of `term_expansion` or `goal_expansion`.
#[derive(Clone, Copy)]
pub(super) struct Hook {
    module: Atom,
    functor: Functor,
}

impl Laid {
    pub fn unknown(m: &mut Context, term: Cell) -> Laid {
        Laid { term: term.deref(), layout: m.new_var() }
    }

    /// The arguments of the term, each with its layout.
    pub fn arguments(self, m: &mut Context) -> Vec<Laid> {
        let mut layout = self.layout;
        // A hook's layout may be cyclic.
        for _ in 0..100 {
            let Some([_, _, inner]) = arguments_of(m, layout, "parentheses_term_position") else {
                break;
            };
            layout = inner;
        }
        let layouts = arguments_of::<5>(m, layout, "term_position").map(|parts| parts[4]);
        let mut layouts = layouts.unwrap_or(Cell::NIL);
        let laid = arguments(self.term).into_iter().map(|term| match layouts.deref().as_cons() {
            Some((layout, rest)) => {
                layouts = rest;
                Laid { term, layout }
            }
            None => Laid::unknown(m, term),
        });
        laid.collect()
    }
}

/// Whether `module` itself has a predicate.
pub(super) fn defines(m: &mut Context, module: Atom, name: &str, arity: usize) -> bool {
    let functor = Functor::new(m.intern(name), arity);
    note_hook(m, (module, functor));
    m.own_predicate(module, functor).is_some()
}

/// The hooks for the text of `module`, in the order in which they apply.
///
/// The library is written for none but its own.
pub(super) fn hooks(m: &mut Context, module: Atom, name: &str) -> Vec<Hook> {
    let is_library = m.part::<Loading>().is_loading_library();
    let name = m.intern(name);
    // Most programs have no hook, and many terms.
    if name.index() >= m.program().atoms.count() && m.database().named(name).next().is_none()
        || m.is_confined(module)
    {
        return Vec::new();
    }
    let mut modules = if is_library { vec![module] } else { m.database().lookup_order(module) };
    modules.extend((!is_library && !modules.contains(&known::SYSTEM)).then_some(known::SYSTEM));
    let mut hooks = Vec::new();
    for module in modules {
        for functor in [Functor::new(name, 4), Functor::new(name, 2)] {
            note_hook(m, (module, functor));
            let has_clauses =
                |hook: Predicate| hook.clause_count() > 0 || hook.image.get().is_some();
            if m.own_predicate(module, functor).is_some_and(has_clauses) {
                hooks.push(Hook { module, functor });
            }
        }
    }
    hooks
}

pub(super) fn has_term_hook(m: &mut Context) -> bool {
    !hooks(m, m.part::<Loading>().source_module(), TERM_HOOK).is_empty()
}

/// Whether the text that is being loaded has any hook, and whether one of them takes positions.
pub(super) fn has_hooks(m: &mut Context) -> Option<bool> {
    let module = m.part::<Loading>().source_module();
    let all = [hooks(m, module, TERM_HOOK), hooks(m, module, GOAL_HOOK)].concat();
    (!all.is_empty()).then(|| all.iter().any(|hook| hook.functor.arity() == 4))
}

/// Calls a hook. One that `must_change` the term is asked for more answers until it has.
pub(super) fn call_hook(
    m: &mut Context,
    hook: Hook,
    given: Laid,
    must_change: bool,
) -> Fallible<Option<Laid>> {
    let (name, term) = (hook.functor.name(), m.new_var());
    let result = Laid::unknown(m, term);
    let mut goal = match hook.functor.arity() {
        2 => m.new_compound(name, &[given.term, term]),
        _ => m.new_compound(name, &[given.term, given.layout, term, result.layout]),
    };
    if must_change {
        let differs = m.new_named("\\==", &[given.term, term]);
        goal = conjunction(m, &[goal, differs]);
    }
    if !ask_program(m, Some(hook.functor), hook.module, goal)? {
        return Ok(None);
    }
    // The hook may also have bound variables that the rest of the clause shares.
    if traverse::is_cyclic(m, goal) {
        return Err(m.representation_error("acyclic_term"));
    }
    Ok(Some(Laid { term: term.deref(), ..result }))
}

/// The clause, the directive or the list of them that a term stands for.
pub(super) fn expand_source_term(
    m: &mut Context,
    given: Laid,
    has_hooks: bool,
    has_dots: bool,
) -> Fallible<Laid> {
    if !has_hooks && !has_dots && is_plain_clause(m, given.term) {
        return Ok(given);
    }
    let mut hooks = &hooks(m, m.part::<Loading>().source_module(), TERM_HOOK)[..];
    let (mut terms, mut is_list) = (Vec::new(), false);
    add_terms(m, given, &mut terms, &mut is_list)?;
    // Each module has one turn, at all that the ones before it have made.
    while let [first, ..] = hooks {
        let own;
        (own, hooks) = hooks.split_at(hooks.iter().filter(|it| it.module == first.module).count());
        for given in std::mem::take(&mut terms) {
            let mut result = None;
            for &hook in own.iter().filter(|_| !given.term.is_var()) {
                result = if result.is_some() { break } else { call_hook(m, hook, given, false)? };
            }
            add_terms(m, result.unwrap_or(given), &mut terms, &mut is_list)?;
        }
    }
    let mut clauses = Vec::with_capacity(terms.len());
    for &term in &terms {
        clauses.push(expand_clause(m, term, has_dots)?);
    }
    Ok(match (&terms[..], is_list) {
        (&[only], false) if m.identical(only.term, clauses[0]) => only,
        (_, false) => Laid::unknown(m, clauses[0]),
        _ => {
            let list = m.new_list(&clauses);
            Laid::unknown(m, list)
        }
    })
}

/// Whether only a hook could make anything else of a term.
fn is_plain_clause(m: &Context, term: Cell) -> bool {
    let is_special = |functor: Functor| matches!(&*m.text(functor.name()), "-->" | ":");
    !term.is_list() && !term.callable_functor().is_some_and(is_special)
}

/// Adds a term, or those of a list, however it is nested.
fn add_terms(
    m: &mut Context,
    laid: Laid,
    terms: &mut Vec<Laid>,
    is_list: &mut bool,
) -> Fallible<()> {
    let mut pending = vec![laid];
    while let Some(next) = pending.pop() {
        if !next.term.is_list() && next.term != Cell::NIL {
            terms.push(next);
            continue;
        }
        *is_list = true;
        let items = m.expect_list(next.term)?;
        m.reserve(items.len())?;
        pending.extend(items.into_iter().rev().map(|item| Laid::unknown(m, item)));
    }
    Ok(())
}

/// The clause of `'$source_location'(File, Line):Clause`, which compilers of rules make.
pub(super) fn without_location(m: &Context, term: Cell) -> Cell {
    match term.deref().args_of(known::COLON) {
        Some([place, clause]) if arguments_of::<2>(m, place, "$source_location").is_some() => {
            clause.deref()
        }
        _ => term.deref(),
    }
}

fn expand_clause(m: &mut Context, given: Laid, has_dots: bool) -> Fallible<Cell> {
    let source_module = m.part::<Loading>().source_module();
    let (module, mut clause) = m.strip_module(source_module, without_location(m, given.term));
    if let Some([head, body]) = arguments_of(m, clause, "-->") {
        clause = grammar_rule(m, head, body)?;
    }
    if has_dots {
        clause = clause_without_dots(m, module, clause)?;
    }
    let is_directive = directive_goal(m, clause).is_some();
    let is_rule =
        clause.args_of::<2>(known::NECK).is_some() || arguments_of::<2>(m, clause, "=>").is_some();
    if (is_directive || is_rule) && !hooks(m, module, GOAL_HOOK).is_empty() {
        let laid = if clause == given.term { given } else { Laid::unknown(m, clause) };
        let (laid, mut parts) = (laid.arguments(m), arguments(clause));
        publish_earlier(m, if is_rule { parts[0] } else { Cell::NIL }, false)?;
        if is_rule && parts[0].args_of::<2>(known::COMMA).is_some() {
            let head = laid[0].arguments(m);
            let guard = expand_body(m, module, head[1])?;
            parts[0] = m.new_compound(known::COMMA, &[head[0].term, guard]);
        }
        parts[laid.len() - 1] = expand_body(m, module, laid[laid.len() - 1])?;
        clause = with_arguments(m, clause, &parts);
    }
    Ok(if module == source_module { clause } else { m.qualified(module, clause) })
}

fn without_layouts(
    m: &mut Context,
    expand: fn(&mut Context, [Cell; 4]) -> Outcome,
    given: Cell,
    expanded: Cell,
) -> Outcome {
    let layouts = [m.new_var(), m.new_var()];
    expand(m, [given, layouts[0], expanded, layouts[1]])
}

fn expand_term(m: &mut Context, [term, layout, expanded, new_layout]: [Cell; 4]) -> Outcome {
    if traverse::is_cyclic(m, term) {
        return Err(m.representation_error("acyclic_term"));
    }
    let result = expand_source_term(m, Laid { term, layout }, true, true)?;
    Ok(m.unify(expanded, result.term) && m.unify(new_layout, result.layout))
}

fn expand_goal(m: &mut Context, [term, layout, expanded, new_layout]: [Cell; 4]) -> Outcome {
    let module = m.part::<Loading>().source_module();
    let plain = body_without_dots(m, module, term)?;
    let given = if plain == term { Laid { term, layout } } else { Laid::unknown(m, plain) };
    let result = expand_body(m, module, given)?;
    Ok(m.unify(expanded, result) && (!m.identical(term, result) || m.unify(new_layout, layout)))
}
