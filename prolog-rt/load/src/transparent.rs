//! The copies of transparent predicates, which take their caller's module as a first argument.
//!
//! ```text
//! p(G) :- q, findall(x, G, _).    '$context p'(Context, G) :- q, findall(x, Context:G, _).
//! ```
//!
//! A copy is made when it is first called, and again after its original has changed.

use prolog_rt_core::database::{Addition, Key, Meaning, Predicate, Role};
use prolog_rt_core::interface::{
    arguments, builtins, meta_arguments, name_of, new_goal, with_arguments,
};
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::{Atom, Cell, FlatTerm, Node, known};

builtins! {
    /// Placed is Goal with the module Context in front of its module-sensitive arguments.
    ext semidet Calls "$in_context"(In, In, Bound) => in_context;
}

/// Gives a copy in context the clauses that its original has now. Any other predicate stays as it is.
pub fn update_copy_in_context(m: &mut Context, (module, functor): Key) -> Fallible<()> {
    let copy = m.predicate(module, functor);
    let Some(original) = m.original_of(copy) else { return Ok(()) };
    // That may load its library.
    m.meaning(module, original.functor)?;
    if !original.is_defined() {
        return Err(m.unknown_procedure_error(module, original.functor));
    }
    let original = m.with_clauses(original)?;
    let copied_at = Some(original.changed_at.get());
    let mut clauses = Vec::new();
    for clause in m.database().clauses(original) {
        if !m.database().is_closing(&clause) {
            clauses.push(clause.terms(m)?);
        }
    }
    clauses
        .extend(original.has_rules.get().then(|| m.no_matching_rule((module, original.functor))));
    let mut copies = Vec::new();
    for [head, body] in clauses {
        let context = m.new_var();
        let body = match original.role.get() {
            Role::Wrapper { .. } => wrapper_in_context(m, original, body, context)?,
            _ => body_in_context(m, module, body, context)?,
        };
        let head = new_goal(m, functor.name(), &[&[context], &arguments(head)[..]].concat());
        copies.push(m.new_compound(known::NECK, &[head, body]));
    }
    m.erase_all_clauses(copy);
    for clause in copies {
        m.add_clause(module, clause, Addition::Consult)?;
    }
    copy.role.set(Role::InContext { of: original.functor.name(), copied_at });
    Ok(())
}

/// The body of a wrapper, which passes `context` to its closure.
fn wrapper_in_context(
    m: &mut Context,
    wrapper: Predicate,
    body: Cell,
    context: Cell,
) -> Fallible<Cell> {
    let wrapped = m.served_predicate(wrapper);
    let link = wrapped.wrappers().into_iter().find(|it| it.predicate == wrapper.functor.name());
    let Some(closure) = link.map(|link| m.closure_of(wrapped, link.name)) else { return Ok(body) };
    let Some(copy) = m.copy_in_context(closure) else { return Ok(body) };
    let (old, new) = (m.text(closure.functor.name()), m.text(copy.functor.name()));
    let (body, mut variables) = m.flatten(body)?;
    let mut nodes = Vec::new();
    for node in body.0 {
        match &node {
            Node::Atom(name) | Node::Struct(name, _)
                if **name == *old && node.arity() == closure.arity() =>
            {
                nodes.push(Node::Struct((*new).into(), copy.arity() as u32));
                nodes.push(Node::Var(variables.len() as u32));
            }
            _ => nodes.push(node),
        }
    }
    variables.push(context);
    m.unflatten(&FlatTerm(nodes), &variables)
}

fn body_in_context(m: &mut Context, module: Atom, body: Cell, context: Cell) -> Fallible<Cell> {
    // A clause for another module has had its body qualified, which is not to set a context.
    let (source, plain) = m.strip_module(module, body);
    let placed = place_in_context(m, source, plain, context)?;
    Ok(if source == module { placed } else { m.qualified(source, placed) })
}

/// The body in `module`, with `context` in front of each argument that is module-sensitive.
fn place_in_context(m: &mut Context, module: Atom, body: Cell, context: Cell) -> Fallible<Cell> {
    let placed = m.new_var();
    let mut pending = vec![(body, placed)];
    while let Some((goal, result)) = pending.pop() {
        let goal = goal.deref();
        let mut parts = arguments(goal);
        m.reserve(pending.len() + 4 * parts.len())?;
        let rebuilt = match (&*name_of(m, goal), parts.len()) {
            ("," | ";" | "|" | "->" | "*->", 2) | ("\\+", 1) => {
                for part in &mut parts {
                    let result = m.new_var();
                    pending.push((std::mem::replace(part, result), result));
                }
                with_arguments(m, goal, &parts)
            }
            _ if goal.is_var() => {
                let goal = m.new_compound(known::COLON, &[context, goal]);
                m.new_compound(known::CALL, &[goal])
            }
            _ => goal_in_context(m, module, goal, context)?,
        };
        m.unify(result, rebuilt);
    }
    Ok(placed.deref())
}

fn goal_in_context(m: &mut Context, module: Atom, goal: Cell, context: Cell) -> Fallible<Cell> {
    let functor = goal.callable_functor().filter(|_| goal.args_of::<2>(known::COLON).is_none());
    let Some(functor) = functor else { return Ok(goal) };
    let (predicate, of_builtin) = match m.meaning(module, functor)? {
        Meaning::Defined(predicate) => (predicate, &[][..]),
        // It may be defined by the time that the goal runs.
        Meaning::Unknown if context.is_var() => return Ok(m.new_named("@", &[goal, context])),
        Meaning::Unknown => return Ok(goal),
        Meaning::Builtin(builtin) => {
            (m.predicate(module, functor), meta_arguments(builtin.name, builtin.arity()))
        }
    };
    let declared = predicate.meta_arguments.get();
    let mut parts = arguments(goal);
    for (index, part) in parts.iter_mut().enumerate() {
        if declared.unbounded_shr(index as u32) & 1 == 1 || of_builtin.contains(&index) {
            *part = m.new_compound(known::COLON, &[context, *part]);
        }
    }
    let closure = predicate.is_transparent().then(|| m.outer_closure(predicate));
    let Some(copy) = closure.and_then(|closure| closure.in_context.get()) else {
        return Ok(with_arguments(m, goal, &parts));
    };
    parts.insert(0, context);
    let call = m.new_compound(copy, &parts);
    Ok(m.qualified(predicate.module, call))
}

fn in_context(m: &mut Context, [goal, context, placed]: [Cell; 3]) -> Outcome {
    if context.as_atom().is_none() {
        return Err(m.expected("module", context));
    }
    let (module, goal) = m.strip_module(known::USER, goal);
    // This refuses a body that is cyclic or holds a number.
    let goal = m.convert_body(goal)?;
    let goal = place_in_context(m, module, goal, context)?;
    let goal = m.qualified(module, goal);
    Ok(m.unify(placed, goal))
}
