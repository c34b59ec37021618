//! Single-sided unification rules, and the determinism mark `$`, as ordinary clauses.
//!
//! ```text
//! p(f(X), X), Guard => Body.      p(A, B) :- nonvar(A), A = f(X), B == X, Guard, !, Body.
//! a :- b, $, c.                   a :- b, !, '$call_det'(c, a/0, guard_in_caller).
//! ```
//!
//! The matching is spelled out as tests, so that clause selection and analysis see through it.
//! The rules of a static predicate are followed by a *closing clause*, which raises the error that
//! none has matched. Those of a dynamic or multifile one are run by `'$call_rules'/1`.

use rustc_hash::FxHashSet;

use super::{Addition, Clause, ClauseRef, Key, Predicate};
use crate::interface::{builtins, conjunction, conjuncts, general_goal, is_atom_named, name_of};
use crate::machine::{Fallible, Machine, Outcome, traverse};
use crate::term::{Atom, Cell, known};

builtins! {
    for Machine;

    /// Says that a predicate of a translated program was written with `rules` or `marks`, or has an attribute.
    ext semidet Definitions "$restore_form"(In, In) => restore_form;
}

/// The parts of what stands before `=>`.
pub fn head_and_guard(left: Cell) -> (Cell, Option<Cell>) {
    left.deref().args_of(known::COMMA).map_or((left, None), |[head, guard]| (head, Some(guard)))
}

/// The goals that match the arguments of a call against a head.
#[derive(Default)]
struct Matcher {
    seen: FxHashSet<Cell>,
    /// Terms of the call, each with the pattern that it must be an instance of.
    pending: Vec<(Cell, Cell)>,
    goals: Vec<Cell>,
}

impl Matcher {
    /// `pattern` with distinct new variables for arguments. What they must match is left pending.
    fn skeleton(&mut self, m: &mut Machine, pattern: Cell) -> Cell {
        let Some(compound) = pattern.as_compound() else {
            return pattern;
        };
        let first_pending = self.pending.len();
        let mut arguments = Vec::with_capacity(compound.arity());
        for argument in compound.args().map(Cell::deref) {
            if argument.is_var() && self.seen.insert(argument) {
                arguments.push(argument);
            } else {
                let actual = m.new_var();
                self.pending.push((actual, argument));
                arguments.push(actual);
            }
        }
        self.pending[first_pending..].reverse();
        m.new_compound(compound.name(), &arguments)
    }

    fn match_pending(&mut self, m: &mut Machine) -> Fallible<()> {
        while let Some((actual, pattern)) = self.pending.pop() {
            m.reserve(self.pending.len())?;
            if pattern.is_compound() {
                let skeleton = self.skeleton(m, pattern);
                self.goals.push(m.new_named("nonvar", &[actual]));
                self.goals.push(m.new_compound(known::EQUALS, &[actual, skeleton]));
            } else {
                self.goals.push(m.new_named("==", &[actual, pattern]));
            }
        }
        Ok(())
    }
}

impl Machine {
    /// The head and the body of the clause for `head, guard => body`. The head is not qualified.
    pub fn single_sided_rule(
        &mut self,
        head: Cell,
        guard: Option<Cell>,
        body: Cell,
    ) -> Fallible<(Cell, Cell)> {
        let mut matcher = Matcher::default();
        let general_head = matcher.skeleton(self, head);
        matcher.match_pending(self)?;
        let guard = guard.map_or_else(Vec::new, conjuncts);
        let mut guard = &guard[..];
        // A guard that starts by unifying an argument names a part of the head: it is matched too.
        let is_argument = |term: Cell| {
            let arguments = head.as_compound().map(|head| head.args());
            term.is_var() && arguments.into_iter().flatten().any(|other| other.deref() == term)
        };
        while let [first, rest @ ..] = guard
            && let Some([left, right]) = first.args_of(known::EQUALS)
            && let (left, right) = (left.deref(), right.deref())
            && let (argument, pattern) = if left.is_var() { (left, right) } else { (right, left) }
            && is_argument(argument)
            && !pattern.is_var()
        {
            matcher.pending.push((argument, pattern));
            matcher.match_pending(self)?;
            guard = rest;
        }
        matcher.goals.extend(guard);
        matcher.goals.extend([self.atom("!"), body]);
        Ok((general_head, conjunction(self, &matcher.goals)))
    }

    /// The head and the body of the clause that comes after all the rules of a predicate.
    pub fn no_matching_rule(&mut self, (module, functor): Key) -> [Cell; 2] {
        let head = general_goal(self, functor);
        let kind = self.atom("matching_rule");
        let culprit = if module == known::USER { head } else { self.qualified(module, head) };
        let formal = self.new_named("existence_error", &[kind, culprit]);
        let context = [self.indicator(functor), self.new_var()];
        let context = self.new_named("context", &context);
        let error = self.new_compound(known::ERROR, &[formal, context]);
        [head, self.new_named("throw", &[error])]
    }

    /// Asserts `left => body`.
    #[cold]
    pub(crate) fn add_rule(
        &mut self,
        body_module: Atom,
        rule: Cell,
        addition: Addition,
    ) -> Fallible<ClauseRef> {
        if traverse::is_cyclic(self, rule) {
            return Err(self.representation_error("acyclic_term"));
        }
        let [left, body] = rule.args_of(known::RULE).unwrap_or([rule; 2]);
        let (head, guard) = head_and_guard(left);
        let (module, head, functor) = self.callable_in(body_module, head)?;
        let predicate = self.definable_predicate(module, functor)?;
        let had_rules = predicate.has_rules.get();
        if !had_rules && predicate.is_dynamic() && predicate.clause_count() > 0 {
            return Err(self.mixed_clauses_error(predicate));
        }
        let mut in_place =
            |goal| if module == body_module { goal } else { self.qualified(body_module, goal) };
        let (guard, body) = (guard.map(&mut in_place), in_place(body));
        let (head, body) = self.single_sided_rule(head, guard, body)?;
        let clause = self.new_compound(known::NECK, &[head, body]);
        predicate.has_rules.set(false);
        let added = self.add_clause(module, clause, addition);
        predicate.has_rules.set(had_rules);
        added.inspect(|_| self.declare_rules(predicate, true))
    }

    /// Says whether the clauses of a predicate are `=>` rules.
    pub fn declare_rules(&mut self, predicate: Predicate, has_rules: bool) {
        if predicate.has_rules.replace(has_rules) != has_rules {
            self.engine.shared.database.note_declaration(predicate);
            self.engine.shared.database.forget_targets(predicate);
        }
    }

    /// Adds a clause of a source. A rule, which is a clause by now, goes before any closing clause.
    pub fn add_stored_clause(&mut self, module: Atom, clause: Cell) -> Fallible<ClauseRef> {
        let parts = self.clause_parts(module, clause)?;
        let predicate = self.definable_predicate(parts.module, parts.functor)?;
        if !predicate.has_rules.get() || predicate.is_dynamic() {
            return self.add_clause(module, clause, Addition::Consult);
        }
        self.reopen_rules(predicate)?;
        let added = self.add_clause(module, clause, Addition::Consult);
        if predicate.is_defined() && !predicate.is_multifile.get() {
            self.close_rules(predicate)?;
        }
        added
    }

    /// Removes the closing clause of a predicate, so that more rules can follow.
    pub fn reopen_rules(&mut self, predicate: Predicate) -> Fallible<()> {
        self.leave_image(predicate)?;
        let database = &mut self.engine.shared.database;
        let last = predicate.clauses().linked().filter(|it| database.sees(it)).last();
        if let Some(last) = last.filter(|last| database.is_closing(last)).map(Clause::counted) {
            database.erase(&last, false);
        }
        database.forget_targets(predicate);
        Ok(())
    }

    /// Ends the rules of a static predicate with the closing clause.
    pub(super) fn close_rules(&mut self, predicate: Predicate) -> Fallible<()> {
        let parts = self.no_matching_rule((predicate.module, predicate.functor));
        let clause = self.new_compound(known::NECK, &parts);
        self.add_clause(predicate.module, clause, Addition::Consult).map(drop)
    }

    /// `body` with each `$` among its conjuncts replaced, if there is one.
    pub fn without_determinism_marks(&mut self, body: Cell, owner: Key) -> Option<Cell> {
        let mut goals = conjuncts(body);
        let mut rewritten = None;
        while let Some(position) = goals.iter().rposition(|&goal| is_atom_named(self, goal, "$")) {
            let rest = conjunction(self, &goals[position + 1..]);
            goals.truncate(position);
            let owner = self.predicate(owner.0, owner.1);
            let parts = [rest, self.predicate_indicator(owner), self.atom("guard_in_caller")];
            goals.extend([self.atom("!"), self.new_named("$call_det", &parts)]);
            rewritten = Some(conjunction(self, &goals));
        }
        rewritten
    }
}

fn restore_form(m: &mut Machine, [indicator, form]: [Cell; 2]) -> Outcome {
    let (module, functor) = m.expect_indicator(known::USER, indicator)?;
    let predicate = m.predicate(module, functor);
    match &*name_of(m, form) {
        "rules" => m.declare_rules(predicate, true),
        "marks" => predicate.has_marks.set(true),
        attribute => predicate.declare_attribute(attribute),
    }
    Ok(true)
}
