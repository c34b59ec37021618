//! Warning of the assertions and mode lines that the program's text contradicts.
//!
//! Forecasts prove nothing, so only what one clause makes certain counts: the terms that it writes
//! out or unifies, the variables that are new, and the type of a function's result.

use std::collections::{HashMap, HashSet};

use prolog_rt::__translator::{Diagnostic, Loaded, Place, PredicateName};
use prolog_rt::Dialect;

use super::misfits::Types;
use super::warning;
use crate::common::arithmetic::is_float;
use crate::common::term::{Name, Term, Var};
use crate::front::normalise::{Action, Clause, Goal, Origin, Predicate, PredicateId, Program};
use crate::front::signatures::{
    Argument, Basic, Determinism, Direction, LARGEST_DECLARATION, Notation, Signature, Signatures,
    Type, indicator,
};

/// The built-ins whose first argument is a fact, or a pattern for some.
const UPDATES: [&str; 5] = ["assert", "asserta", "assertz", "retract", "retractall"];

struct Checker<'a> {
    program: &'a Program,
    signatures: &'a Signatures,
    types: Types<'a>,
    diagnostics: &'a mut Vec<Diagnostic>,
    reported: HashSet<String>,
}

/// The predicate that a goal calls or changes, and the terms that it gives for its arguments.
struct Use<'g> {
    name: PredicateName,
    arguments: &'g [Term],
    /// Whether the predicate is facts, so that no argument can be of another type than it says.
    is_of_facts: bool,
    is_update: bool,
}

pub(super) fn disprove(
    program: &Program,
    signatures: &Signatures,
    loaded: &mut Loaded,
    dialect: Dialect,
    diagnostics: &mut Vec<Diagnostic>,
) {
    if signatures.by_predicate.is_empty() {
        return;
    }
    let types = Types::new(signatures, loaded, dialect);
    let mut checker = Checker { program, signatures, types, diagnostics, reported: HashSet::new() };
    let facts = checker.facts(loaded);
    for (id, predicate) in program.predicates.iter().enumerate().filter(|it| !it.1.is_library) {
        let caller = &program[program.source_of(PredicateId(id))].name;
        for clause in &predicate.clauses {
            checker.calls(caller, clause, &mut |goal| {
                used_by(program, &predicate.name.module, goal, &facts, loaded)
            });
        }
        // With several ways of calling it, a clause may be meant for any.
        if let ([only], Origin::Source(_)) =
            (checker.signatures_of(&predicate.name), &predicate.origin)
        {
            checker.results(predicate, only);
            checker.answers(predicate, only);
        }
    }
}

/// What a goal in `module` uses. The predicates in `rules` are those that are not only facts.
fn used_by<'g>(
    program: &Program,
    module: &Name,
    goal: &'g Goal,
    rules: &HashSet<PredicateName>,
    loaded: &mut Loaded,
) -> Option<Use<'g>> {
    let callee = goal.callee().map(|id| &program[id]);
    let called = goal.action.name().or(callee.map(|it| &*it.name.name))?;
    let is_own = callee.is_some_and(|it| !it.is_library && matches!(it.origin, Origin::Source(_)));
    let is_update = !is_own && goal.arguments.len() == 1 && UPDATES.contains(&called);
    let (name, arguments) = if is_update {
        let (mut module, mut fact) = (module, &goal.arguments[0]);
        while let Some((":", [Term::Atom(inner), rest])) = fact.shape() {
            (module, fact) = (inner, rest);
        }
        let (name, arguments) = fact.shape()?;
        (loaded.own_callee(module, name, arguments.len())?.0, arguments)
    } else {
        let PredicateName { module, name, arity } = &callee?.name;
        let name = match &callee?.origin {
            Origin::Source(source) => source.serves.as_ref().unwrap_or(&source.name).clone(),
            Origin::AtRunTime => loaded.own_callee(module, name, *arity)?.0,
            _ => return None,
        };
        (name, &goal.arguments[..])
    };
    let is_of_facts = !rules.contains(&name);
    (arguments.len() == name.arity).then_some(Use { name, arguments, is_of_facts, is_update })
}

impl<'a> Checker<'a> {
    fn signatures_of(&self, name: &PredicateName) -> &'a [Signature] {
        self.signatures.by_predicate.get(name).map_or(&[], |it| it)
    }

    fn report(&mut self, name: &PredicateName, broken: &Signature, place: &Place, how: &str) {
        let kind = if broken.notation == Notation::Assertion { "assertion" } else { "mode line" };
        let message = format!(
            "this clause contradicts the {kind} for `{}` at {}:{}: {how}",
            indicator(name),
            broken.place.file.name,
            broken.place.line
        );
        if self.reported.insert(message.clone()) {
            let help =
                format!("correct one of them; the program runs as if the {kind} were not there");
            self.diagnostics.push(warning(message, place, help));
        }
    }

    /// Finds the first fact of each predicate that no signature allows, also where it is dynamic or
    /// too large to compile. Gives the predicates with signatures that have rules.
    fn facts(&mut self, loaded: &Loaded) -> HashSet<PredicateName> {
        let mut with_rules = HashSet::new();
        for (name, clauses) in loaded.own_clauses() {
            let all = self.signatures_of(&name);
            let small = clauses
                .iter()
                .filter(|it| !all.is_empty() && it.term.0.len() <= LARGEST_DECLARATION);
            let mut first = None;
            for (term, place) in small.map(|it| (Term::from_flat(&it.term), &it.place)) {
                if matches!(term.shape(), Some((":-", [_, _]))) {
                    with_rules.insert(name.clone());
                } else if first.is_none() {
                    let fault = |declared: &Argument, term: &Term, position| {
                        let wrong = self.types.misfit(&declared.of_type, term)?;
                        Some(format!("it gives {wrong} in argument {position}"))
                    };
                    first = first_fault(all.iter(), term.arguments(), fault).map(|it| (it, place));
                }
            }
            if let Some(((broken, how), place)) = first.filter(|_| !with_rules.contains(&name)) {
                self.report(&name, broken, place, &how);
            }
        }
        with_rules
    }

    /// Finds the calls and the updates that no signature of their predicate allows.
    fn calls(
        &mut self,
        caller: &PredicateName,
        clause: &'a Clause,
        used_by: &mut dyn FnMut(&'a Goal) -> Option<Use<'a>>,
    ) {
        let mut seen: HashSet<Var> = clause.head.iter().flat_map(Term::variables).collect();
        let mut values: HashMap<Var, Term> = HashMap::new();
        for goal in &clause.goals {
            if let Some(Use { name, arguments, is_of_facts, is_update }) = used_by(goal) {
                let fault = |declared: &Argument, term: &Term, position| {
                    // A mode line is for those who use the predicate, and not for its recursion.
                    let is_asked = !is_update
                        && (!declared.conditions.is_empty()
                            || name != *caller && is_typed_input(declared));
                    // Comments often mark a key as an input, though it can be searched for.
                    let is_key = is_of_facts || declared.of_type == Type::Basic(Basic::Atom);
                    let needs_value = is_asked && !(is_key && declared.conditions.is_empty());
                    if needs_value && term.as_var().is_some_and(|var| !seen.contains(&var)) {
                        return Some(format!("it leaves argument {position} unbound"));
                    }
                    let known = term.as_var().and_then(|var| values.get(&var)).unwrap_or(term);
                    let wrong = self.types.misfit(&declared.of_type, known);
                    let wrong = wrong.filter(|_| is_asked || is_of_facts)?;
                    Some(format!("it passes {wrong} in argument {position}"))
                };
                let all = self.signatures_of(&name).iter();
                let all = all.filter(|it| it.limits_calls || it.notation == Notation::ModeLine);
                if let Some((broken, how)) = first_fault(all, arguments, fault) {
                    self.report(&name, broken, &clause.place, &how);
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
                if let Some(wrong) =
                    given.iter().find_map(|it| self.types.misfit(&output.of_type, it))
                {
                    let how = format!("it gives {wrong} in argument {}", position + 1);
                    self.report(&predicate.name, signature, &clause.place, &how);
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
                return self.report(&predicate.name, signature, &fact.place, &how);
            }
        }
    }
}

fn is_typed_input(argument: &Argument) -> bool {
    argument.direction == Direction::Input && argument.of_type != Type::Any
}

/// The first signature with the first `fault` in its arguments, unless one of them has none.
fn first_fault<'s>(
    signatures: impl Iterator<Item = &'s Signature>,
    terms: &[Term],
    fault: impl Fn(&Argument, &Term, usize) -> Option<String>,
) -> Option<(&'s Signature, String)> {
    let of_signature = |signature: &'s Signature| {
        let mut arguments = signature.arguments.iter().zip(terms).zip(1..);
        Some((signature, arguments.find_map(|((it, term), position)| fault(it, term, position))?))
    };
    signatures.map(of_signature).collect::<Option<Vec<_>>>()?.into_iter().next()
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
