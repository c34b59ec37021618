//! Left recursion without a table.
//!
//! ```text
//! ancestor(X, Y) :- ancestor(X, Z), parent(Z, Y).
//! ```
//!
//! Such a rule takes any call, and at once makes one that is no nearer to an end. So it runs out of
//! stack when the other answers are used up.

use std::collections::HashSet;

use prolog_rt::__translator::Diagnostic;

use super::outline::{Call, Outline, Predicate, Rule, commits};
use super::warning;
use crate::common::graph::Components;
use crate::common::term::Term;
use crate::front::signatures::indicator;

/// One warning for each cycle of such calls.
pub(super) fn left_recursions(outline: &Outline) -> Vec<Diagnostic> {
    let steps: Vec<Vec<(&Rule, &Call)>> = outline.predicates.iter().map(idle_steps).collect();
    let callees = |steps: &Vec<(&Rule, &Call)>| steps.iter().map(|it| it.1.callee).collect();
    let components = Components::new(&steps.iter().map(callees).collect::<Vec<_>>());
    let (mut reported, mut warnings) = (HashSet::new(), Vec::new());
    for (position, predicate) in outline.predicates.iter().enumerate() {
        let own = components.of[position];
        let closing = steps[position].iter().find(|it| components.of[it.1.callee] == own);
        if let Some((rule, call)) = closing.filter(|_| reported.insert(own)) {
            let name = indicator(&predicate.name);
            let way = match call.callee == position {
                true => String::new(),
                false => format!(" through `{}`", indicator(&outline.predicates[call.callee].name)),
            };
            let message = format!(
                "`{name}` is left-recursive{way} and has no table, so a search for all its answers never ends"
            );
            let help = format!("add `:- table {name}.`, or put a goal that makes progress first");
            warnings.push(warning(message, &rule.place, help));
        }
    }
    warnings
}

/// The calls that a predicate is sure to come to without having made any progress.
fn idle_steps(predicate: &Predicate) -> Vec<(&Rule, &Call)> {
    let declared = predicate.declared;
    if declared.is_tabled || declared.is_dynamic || declared.is_wrapped {
        return Vec::new();
    }
    let mut steps = Vec::new();
    for rule in &predicate.rules {
        let first = rule.calls.iter().filter(|call| call.context.is_first);
        let idle = first.filter(|call| keeps_arguments(rule, call) && !is_meant(rule, call));
        steps.extend(idle.map(|call| (rule, call)));
        if commits(&rule.body) {
            break;
        }
    }
    steps
}

/// Whether the head takes nothing apart, and the call builds nothing.
fn keeps_arguments(rule: &Rule, call: &Call) -> bool {
    let (parameters, arguments) = (rule.head.arguments(), call.goal.arguments());
    let is_same = |position| {
        rule.head.key() == call.goal.key() && parameters[position] == arguments[position]
    };
    let mut seen = HashSet::new();
    let is_general = |(position, term): (usize, &Term)| {
        term.as_var().is_some_and(|var| seen.insert(var)) || term.is_ground() && is_same(position)
    };
    let is_plain = |(position, term): (usize, &Term)| term.as_var().is_some() || is_same(position);
    parameters.iter().enumerate().all(is_general) && arguments.iter().enumerate().all(is_plain)
}

/// Whether it is plainly a loop or a generator without end, as `nat(N) :- nat(M), N is M + 1` is.
fn is_meant(rule: &Rule, call: &Call) -> bool {
    let mut names = rule.body.subterms().filter_map(Term::shape);
    let counts = names.any(|(name, _)| matches!(name, "is" | "succ"));
    let is_given = |var| rule.head.variables().any(|own| own == var);
    let passes_on = call.goal.variables().any(is_given) && call.goal != rule.head;
    rule.calls.len() == 1 && (counts || !passes_on)
}
