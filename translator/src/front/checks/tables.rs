//! Tables that give wrong answers in silence.

use prolog_rt::__translator::Diagnostic;

use super::outline::Outline;
use super::warning;
use crate::common::graph::Components;
use crate::front::signatures::{Signatures, indicator};

/// Finds each rule with a `\+` that may look at a table before that is complete.
pub(super) fn negations_in_cycles(outline: &Outline) -> Vec<Diagnostic> {
    let components = Components::new(&outline.call_graph());
    let mut tables = vec![None; outline.predicates.len()];
    for (predicate, &component) in outline.predicates.iter().zip(&components.of) {
        tables[component] = tables[component].or(predicate.declared.is_tabled.then_some(predicate));
    }
    let mut warnings = Vec::new();
    for (predicate, &own) in outline.predicates.iter().zip(&components.of) {
        let Some(table) = tables[own] else { continue };
        for rule in &predicate.rules {
            let mut negated = rule.calls.iter().filter(|call| call.context.is_negated);
            let Some(call) = negated.find(|call| components.of[call.callee] == own) else {
                continue;
            };
            let callee = &outline.predicates[call.callee];
            let (name, table) = (indicator(&callee.name), indicator(&table.name));
            let message = format!(
                "`\\+` negates `{name}` inside a cycle through the table of `{table}`, \
                 which may not have all its answers yet"
            );
            let help = match callee.declared.is_tabled {
                true => "use `tnot/1` in place of `\\+`".to_owned(),
                false => format!("add `:- table {name}.`, and use `tnot/1` in place of `\\+`"),
            };
            warnings.push(warning(message, &rule.place, help));
        }
    }
    warnings
}

/// Finds each predicate that an incremental table depends on, and whose changes it cannot follow.
pub(super) fn unfollowed_changes(outline: &Outline, signatures: &Signatures) -> Vec<Diagnostic> {
    let predicates = &outline.predicates;
    let is_foreign = |position: usize| {
        let declared = signatures.by_predicate.get(&predicates[position].name);
        declared.is_some_and(|all| all.iter().any(|signature| signature.is_foreign))
    };
    let may_change =
        depends_on(outline, |it| predicates[it].declared.is_dynamic && !is_foreign(it));
    let (mut seen, mut warnings) = (vec![false; predicates.len()], Vec::new());
    for table in predicates.iter().filter(|it| it.declared.is_tabled && it.declared.is_incremental)
    {
        let mut pending = vec![table];
        while let Some(caller) = pending.pop() {
            for (rule, call) in caller.calls().filter(|(_, call)| may_change[call.callee]) {
                let callee = &predicates[call.callee];
                let declared = callee.declared;
                if std::mem::replace(&mut seen[call.callee], true) {
                    continue;
                } else if declared.is_incremental || !declared.is_tabled && !declared.is_dynamic {
                    pending.push(callee);
                    continue;
                }
                let (table, name) = (indicator(&table.name), indicator(&callee.name));
                let message = format!(
                    "the incremental table of `{table}` depends on `{name}`, which is not \
                     incremental, so its answers can be out of date"
                );
                let kind = if declared.is_tabled { "table" } else { "dynamic" };
                let help = format!("declare it with `:- {kind} {name} as incremental.`");
                warnings.push(warning(message, &rule.place, help));
            }
        }
    }
    warnings
}

/// For each predicate, whether it is one that passes `test`, or may come to call one.
fn depends_on(outline: &Outline, test: impl Fn(usize) -> bool) -> Vec<bool> {
    let graph = outline.call_graph();
    let mut callers = vec![Vec::new(); graph.len()];
    for (caller, callees) in graph.iter().enumerate() {
        callees.iter().for_each(|&callee| callers[callee].push(caller));
    }
    let mut found = vec![false; graph.len()];
    let mut pending: Vec<usize> = (0..graph.len()).filter(|&position| test(position)).collect();
    while let Some(position) = pending.pop() {
        if !std::mem::replace(&mut found[position], true) {
            pending.extend(&callers[position]);
        }
    }
    found
}
