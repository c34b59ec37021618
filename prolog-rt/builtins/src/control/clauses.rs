//! Adding and removing clauses, and what their references tell.

use prolog_rt_core::database::{Addition, Location, Written};
use prolog_rt_core::interface::{builtins, general_goal};
use prolog_rt_core::machine::{Context, Event, Outcome, traverse};
use prolog_rt_core::term::{Cell, known};

builtins! {
    /// Adds a clause after the others of its predicate.
    ext semidet Definitions "assert"(In) => assertz;
    /// Adds a clause after the others of its predicate.
    iso semidet Definitions "assertz"(In) => assertz;
    /// Adds a clause before the others of its predicate.
    iso semidet Definitions "asserta"(In) => asserta;
    /// As `assert/1`, and gives a reference to the clause.
    ext semidet Definitions "assert"(In, Ground) => |m, both| add_referenced(m, both, Addition::Last);
    /// As `assertz/1`, and gives a reference to the clause.
    ext semidet Definitions "assertz"(In, Ground) => |m, both| add_referenced(m, both, Addition::Last);
    /// As `asserta/1`, and gives a reference to the clause.
    ext semidet Definitions "asserta"(In, Ground) => |m, both| add_referenced(m, both, Addition::First);
    /// Removes every clause whose head unifies with the term.
    iso semidet Definitions "retractall"(In) => retractall;
    /// Removes the clause or the record with this reference.
    ext semidet Definitions "erase"(In) => erase;
    /// Removes the first clause that is a variant of `Module:(Head :- Body)`, if there is one.
    ext semidet Definitions "$erase_clause"(In) => erase_variant;
    /// The term is the clause or the record with this reference.
    ext semidet State "instance"(In, Any) => instance;
    /// Rule is the fact, the clause or the `=>` rule with this reference, in its Module.
    ext semidet State "$rule"(In, Ground, Bound) => rule;
    /// Lists the properties of the clause with this reference. Files have the names they were loaded by.
    ext semidet State "$clause_properties"(In, Ground) => clause_properties;
}

fn assertz(m: &mut Context, [clause]: [Cell; 1]) -> Outcome {
    m.assert_clause(clause, Addition::Last).map(|_| true)
}

fn asserta(m: &mut Context, [clause]: [Cell; 1]) -> Outcome {
    m.assert_clause(clause, Addition::First).map(|_| true)
}

fn add_referenced(m: &mut Context, [clause, reference]: [Cell; 2], addition: Addition) -> Outcome {
    m.expect_unbound(reference)?;
    let clause = m.assert_clause(clause, addition)?;
    let made = m.clause_reference(&clause);
    Ok(m.unify(reference, made))
}

fn retractall(m: &mut Context, [head]: [Cell; 1]) -> Outcome {
    let (module, head, functor) = m.callable_in(known::USER, head)?;
    let Some(predicate) = m.changeable_predicate(module, functor)? else {
        m.declare_dynamic(module, functor)?;
        m.observe(Event::MadeDynamic(module, functor));
        return Ok(true);
    };
    if is_most_general(head) && m.retract_all_at_once(predicate) {
        return Ok(true);
    }
    for clause in m.candidate_clauses(predicate, head.arguments()) {
        if clause.has_head(m, head)? {
            m.retract_clause(&clause)?;
        }
    }
    Ok(true)
}

/// Whether the arguments of a head are distinct variables without attributes.
fn is_most_general(head: Cell) -> bool {
    let arguments = head.arguments();
    arguments.iter().map(|argument| argument.deref()).enumerate().all(|(index, argument)| {
        argument.is_plain_var() && arguments[..index].iter().all(|it| it.deref() != argument)
    })
}

fn erase(m: &mut Context, [reference]: [Cell; 1]) -> Outcome {
    let Some(clause) = m.referenced_clause(reference)? else { return Ok(false) };
    let owner = m.database().owner(&clause);
    if owner.is_dynamic() {
        m.retract_clause(&clause)
    } else {
        Err(m.static_procedure_error(owner))
    }
}

fn erase_variant(m: &mut Context, [clause]: [Cell; 1]) -> Outcome {
    let (module, clause) = m.strip_module(known::USER, clause);
    let [head, _] = clause.args_of(known::NECK).ok_or_else(|| m.expected("clause", clause))?;
    let (module, head, functor) = m.callable_in(module, head)?;
    let Some(predicate) = m.changeable_predicate(module, functor)? else { return Ok(true) };
    for candidate in m.candidate_clauses(predicate, head.arguments()) {
        let parts = candidate.terms(m)?;
        if traverse::is_variant(m.new_compound(known::NECK, &parts), clause) {
            m.erase_clause(&candidate);
            break;
        }
    }
    Ok(true)
}

fn instance(m: &mut Context, [reference, term]: [Cell; 2]) -> Outcome {
    let Some(clause) = m.referenced_clause(reference)? else {
        return Ok(false);
    };
    let functor = clause.functor();
    let parts = [general_goal(m, functor), m.new_var()];
    clause.unify_written(m, parts[0], Some(parts[1]))?;
    let stored = match parts[0].arguments() {
        &[_, recorded] if &*m.text(functor.name()) == "$recorded" => recorded,
        _ => m.new_compound(known::NECK, &parts),
    };
    Ok(m.unify(term, stored))
}

fn rule(m: &mut Context, [reference, module, rule]: [Cell; 3]) -> Outcome {
    let Some(clause) = m.referenced_clause(reference)? else { return Ok(false) };
    let Some(Written { head, guard, body }) = clause.written(m)? else { return Ok(false) };
    let written = if m.database().owner(&clause).has_rules.get() {
        let left = guard.map_or(head, |guard| m.new_compound(known::COMMA, &[head, guard]));
        m.new_compound(known::RULE, &[left, body])
    } else if clause.rule.is_some() {
        m.new_compound(known::NECK, &[head, body])
    } else {
        head
    };
    Ok(m.unify(module, Cell::atom(clause.module())) && m.unify(rule, written))
}

fn clause_properties(m: &mut Context, [reference, list]: [Cell; 2]) -> Outcome {
    let Some(clause) = m.referenced_clause(reference)? else {
        let erased = m.atom("erased");
        return m.unify_list(list, &[erased], Cell::NIL);
    };
    let (owner, mut properties) = (m.database().owner(&clause), Vec::new());
    if let Some(Location { file, source, line }) = m.database().locations.of(&clause) {
        properties.push(m.new_named("line_count", &[Cell::small(line.into())]));
        properties.push(m.new_named("file", &[Cell::atom(file)]));
        properties.push(m.new_named("source", &[Cell::atom(source)]));
    }
    if clause.rule.is_none() {
        properties.push(m.atom("fact"));
    }
    let indicator = m.indicator(owner.functor);
    let indicator = m.qualified(owner.module, indicator);
    properties.push(m.new_named("predicate", &[indicator]));
    let (head, body) = (general_goal(m, owner.functor), m.new_var());
    clause.unify(m, head, Some(body))?;
    let (module, _) = m.strip_module(owner.module, body);
    properties.push(m.new_named("module", &[Cell::atom(module)]));
    m.unify_list(list, &properties, Cell::NIL)
}
