//! Warning of the assertions that the program's text contradicts.
//!
//! Forecasts prove nothing, so only what one clause makes certain counts: the terms that it writes
//! out or unifies, the variables that are new, and the type of a function's result.

use std::collections::{HashMap, HashSet};

use prolog_rt::__translator::{Diagnostic, Node, Place, Severity};

use crate::arithmetic::is_float;
use crate::normalise::{Action, Clause, Goal, Origin, Predicate, Program};
use crate::signatures::{
    Basic, Determinism, Direction, Notation, Signature, Signatures, Type, indicator,
};
use crate::term::{Functor, Term, Var};

struct Checker<'a> {
    program: &'a Program,
    signatures: &'a Signatures,
    diagnostics: &'a mut Vec<Diagnostic>,
}

/// The program must be as it was written, with nothing inlined.
pub fn disprove(program: &Program, signatures: &Signatures, diagnostics: &mut Vec<Diagnostic>) {
    if signatures.by_predicate.is_empty() {
        return;
    }
    let mut checker = Checker { program, signatures, diagnostics };
    for predicate in program.predicates.iter().filter(|predicate| !predicate.is_library) {
        predicate.clauses.iter().for_each(|clause| checker.calls(clause));
        // With several ways of calling it, a clause may be meant for any.
        if let [only] = checker.signatures_of(predicate)
            && only.notation == Notation::Assertion
        {
            checker.results(predicate, only);
            checker.answers(predicate, only);
        }
    }
}

impl<'a> Checker<'a> {
    fn signatures_of(&self, predicate: &Predicate) -> &'a [Signature] {
        let is_source = matches!(predicate.origin, Origin::Source(_));
        self.signatures.by_predicate.get(&predicate.name).filter(|_| is_source).map_or(&[], |it| it)
    }

    fn report(&mut self, predicate: &Predicate, broken: &Signature, place: &Place, how: &str) {
        let message = format!(
            "this clause contradicts the assertion for `{}` at {}:{}: {how}",
            indicator(&predicate.name),
            broken.place.file.name,
            broken.place.line
        );
        if self.diagnostics.iter().any(|known| known.message == message) {
            return;
        }
        let help = "correct one of them; the program runs as if the assertion were not there";
        let (place, help) = (Some(place.clone()), Some(help.into()));
        self.diagnostics.push(Diagnostic { severity: Severity::Warning, message, place, help });
    }

    /// Finds the calls that no assertion of their predicate allows.
    fn calls(&mut self, clause: &Clause) {
        let mut seen: HashSet<Var> = clause.head.iter().flat_map(Term::variables).collect();
        let mut values: HashMap<Var, Term> = HashMap::new();
        for goal in &clause.goals {
            if let Some(callee) = goal.callee().map(|id| &self.program[id]) {
                let known = |term: &Term| term.as_var().and_then(|var| values.get(&var)).cloned();
                let fault = |signature: &Signature| {
                    let arguments = signature.arguments.iter().zip(&goal.arguments).zip(1..);
                    let mut typed = arguments.filter(|((it, _), _)| !it.conditions.is_empty());
                    typed.find_map(|((declared, term), position)| {
                        if term.as_var().is_some_and(|var| !seen.contains(&var)) {
                            return Some(format!("it leaves argument {position} unbound"));
                        }
                        let wrong =
                            self.misfit(&declared.of_type, &known(term).unwrap_or(term.clone()))?;
                        Some(format!("it passes {wrong} in argument {position}"))
                    })
                };
                let all = self.signatures_of(callee).iter().filter(|it| it.limits_calls);
                let faults: Option<Vec<_>> = all.map(|it| Some((it, fault(it)?))).collect();
                if let Some((broken, how)) = faults.and_then(|all| all.into_iter().next()) {
                    self.report(callee, broken, &clause.place, &how);
                }
            }
            values.extend(certain_value(goal));
            seen.extend(goal.variables());
        }
    }

    /// Finds the outputs that are not of their type.
    fn results(&mut self, predicate: &Predicate, signature: &Signature) {
        let outputs = signature.arguments.iter().enumerate();
        for (position, output) in outputs.filter(|(_, it)| it.direction == Direction::Output) {
            for clause in &predicate.clauses {
                let mut given = Vec::new();
                self.collect_given(clause, position, &mut given);
                if let Some(wrong) = given.iter().find_map(|it| self.misfit(&output.of_type, it)) {
                    let how = format!("it gives {wrong} in argument {}", position + 1);
                    self.report(predicate, signature, &clause.place, &how);
                }
            }
        }
    }

    /// Adds what a clause, or a branch of it, certainly leaves in an argument if it succeeds.
    fn collect_given(&self, clause: &Clause, position: usize, given: &mut Vec<Term>) {
        if self.never_succeeds(clause, 3) {
            return;
        }
        let parameter = &clause.head[position];
        given.push(parameter.clone());
        // In a later goal it may have its value already, and only be tested.
        let has_it = |goal: &&Goal| goal.variables().any(|var| parameter.as_var() == Some(var));
        if let Some(goal) = clause.goals.iter().find(has_it) {
            let value = certain_value(goal).filter(|(var, _)| parameter.as_var() == Some(*var));
            given.extend(value.map(|(_, value)| value));
            let construct =
                goal.callee().map(|id| &self.program[id]).filter(|it| it.is_construct());
            let passed = goal.arguments.iter().position(|argument| argument == parameter);
            if let (Some(construct), Some(position)) = (construct, passed) {
                construct.clauses.iter().for_each(|it| self.collect_given(it, position, given));
            }
        }
    }

    /// Whether a clause is seen to fail, raise or halt, within so many calls.
    fn never_succeeds(&self, clause: &Clause, depth: usize) -> bool {
        let ends = |goal: &Goal| match goal.callee().map(|id| &self.program[id]) {
            Some(callee) if callee.is_compiled() && depth > 0 => {
                callee.clauses.iter().all(|clause| self.never_succeeds(clause, depth - 1))
            }
            _ => matches!(goal.action.name(), Some("fail" | "throw" | "halt")),
        };
        clause.goals.last().is_some_and(ends)
    }

    /// Finds two facts for the same inputs where one answer is promised.
    fn answers(&mut self, predicate: &Predicate, signature: &Signature) {
        let arguments = &signature.arguments;
        if signature.answers.determinism() == Determinism::Nondet
            || arguments.iter().any(|argument| argument.direction == Direction::Either)
        {
            return;
        }
        let inputs = |clause: &Clause| -> Vec<Term> {
            let pairs = clause.head.iter().zip(arguments);
            pairs
                .filter(|(_, it)| it.direction == Direction::Input)
                .map(|it| it.0.clone())
                .collect()
        };
        let facts: Vec<&Clause> =
            predicate.clauses.iter().take_while(|clause| clause.goals.is_empty()).collect();
        for (index, fact) in facts.iter().enumerate() {
            if let Some(earlier) = facts[..index].iter().find(|it| inputs(it) == inputs(fact)) {
                let line = earlier.place.line;
                let how = format!("it gives a second answer, after the fact on line {line}");
                return self.report(predicate, signature, &fact.place, &how);
            }
        }
    }

    /// Describes the part of a term that keeps it out of a type, if one certainly does.
    fn misfit(&self, of_type: &Type, term: &Term) -> Option<String> {
        use Basic::*;
        let (fits, expected) = match (of_type, term) {
            (_, Term::Var(_)) => return None,
            (Type::List(item), Term::Compound(Functor::Cons, parts)) => {
                return self.misfit(item, &parts[0]).or_else(|| self.misfit(of_type, &parts[1]));
            }
            (Type::List(_), _) => (*term == Term::nil(), "a list"),
            (Type::Basic(Integer | Natural | Byte | BigInteger | Code), _) => {
                (matches!(term, Term::Int(_) | Term::Boxed(Node::Big(..))), "an integer")
            }
            (Type::Basic(Float), _) => (matches!(term, Term::Float(_)), "a float"),
            (Type::Basic(Atom | Boolean | Char), _) => (matches!(term, Term::Atom(_)), "an atom"),
            (Type::Pair(_), _) => (matches!(term.shape(), Some(("-", [_, _]))), "a pair"),
            (Type::Regular(number, _), _) => {
                let name = &self.signatures.regular_types[*number].predicate;
                let is_it = |it: &&Predicate| it.name == *name && it.is_compiled();
                let clauses = &self.program.predicates.iter().find(is_it)?.clauses;
                let mut keys = clauses.iter().map(|clause| clause.head.last().and_then(Term::key));
                let fits = keys.any(|key| key.is_none() || key == term.key());
                return (!fits).then(|| format!("{} for a `{}`", describe(term), name.name));
            }
            _ => return None,
        };
        (!fits).then(|| format!("{} for {expected}", describe(term)))
    }
}

/// A variable that a goal sets, and its value or another term of that type.
fn certain_value(goal: &Goal) -> Option<(Var, Term)> {
    match (goal.action, &goal.arguments[..]) {
        (Action::Unify, [Term::Var(var), value] | [value, Term::Var(var)]) => {
            Some((*var, value.clone())).filter(|_| value.as_var().is_none())
        }
        (Action::Is, [Term::Var(var), expression]) => {
            is_float(expression, &|_| false).then_some((*var, Term::Float(0.0)))
        }
        _ => None,
    }
}

fn describe(term: &Term) -> String {
    match term {
        Term::Atom(name) => format!("`{name}`"),
        Term::Int(value) => format!("`{value}`"),
        Term::Float(_) => "a float".into(),
        Term::Boxed(Node::String(_)) => "a string".into(),
        Term::Compound(Functor::Named(name), parts) => format!("a `{name}/{}`", parts.len()),
        Term::Compound(Functor::Cons, _) => "a list".into(),
        _ => "a number".into(),
    }
}
