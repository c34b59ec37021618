//! Clauses as they were written, which undoes what [`rules`](super::rules) has made of them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::conversion::{AND, IDENTICAL, NONVAR, UNIFY};
use super::{Clause, Database, Predicate};
use crate::interface::{arguments, arguments_of, conjunction, is_atom_named};
use crate::machine::{Context, Fallible, Outcome};
use crate::term::{Cell, Node, known};

/// A new copy of a clause or of a `=>` rule.
pub struct Written {
    pub head: Cell,
    pub guard: Option<Cell>,
    pub body: Cell,
}

impl Database {
    /// How many of the clauses that a predicate holds were written.
    pub fn written_clause_count(&self, predicate: Predicate) -> usize {
        match predicate.has_rules.get() {
            true => self.clauses(predicate).iter().filter(|it| !self.is_closing(it)).count(),
            false => self.clause_count(predicate),
        }
    }

    /// Whether a clause is the one after all the rules, which is the only one there without a cut.
    pub fn is_closing(&self, clause: &Clause) -> bool {
        let is_conjunction = |body| clause.template.as_callable(body).is_some_and(|it| it.0 == AND);
        self.owner(clause).has_rules.get() && !clause.body().is_some_and(is_conjunction)
    }
}

impl Clause {
    /// What was written for it, unless nothing was.
    pub fn written(&self, m: &mut Context) -> Fallible<Option<Written>> {
        let owner = m.database().owner(self);
        if m.database().is_closing(self) {
            return Ok(None);
        }
        let [head, body] = self.terms(m)?;
        let mut written = Written { head, guard: None, body };
        if owner.has_rules.get() {
            written = rule_of(m, head, body)?;
        }
        if owner.has_marks.get() {
            written.body = with_marks(m, written.body);
        }
        Ok(Some(written))
    }

    /// [`Clause::unify`] for what was written. The guard of a rule is followed by a cut.
    #[inline(always)]
    pub fn unify_written(&self, m: &mut Context, head: Cell, body: Option<Cell>) -> Outcome {
        let owner = m.database().owner(self);
        match owner.has_rules.get() || owner.has_marks.get() {
            true => self.unify_rewritten(m, head, body),
            false => self.unify(m, head, body),
        }
    }

    #[cold]
    fn unify_rewritten(&self, m: &mut Context, head: Cell, body: Option<Cell>) -> Outcome {
        let Some(written) = self.written(m)? else { return Ok(false) };
        let mut goals = written.guard.map_or_else(Vec::new, spine);
        goals.extend(written.guard.map(|_| Cell::atom(known::CUT)));
        goals.push(written.body);
        let whole = conjunction(m, &goals);
        let mut pairs = arguments(head).into_iter().zip(arguments(written.head));
        Ok(pairs.all(|(one, other)| m.unify(one, other))
            && body.is_none_or(|it| m.unify(it, whole)))
    }
}

/// The goals of a conjunction that is nested to the right.
fn spine(mut body: Cell) -> Vec<Cell> {
    let mut goals = Vec::new();
    while let Some([first, rest]) = body.deref().args_of(known::COMMA) {
        goals.push(first.deref());
        body = rest;
    }
    goals.push(body.deref());
    goals
}

/// Puts the tests that match the head back into it. A variable that they stand for is in no others.
fn rule_of(m: &mut Context, head: Cell, body: Cell) -> Fallible<Written> {
    let goals = spine(body);
    let Some(cut) = goals.iter().position(|&goal| goal == Cell::atom(known::CUT)) else {
        return Ok(Written { head, guard: None, body });
    };
    let whole = m.new_compound(known::NECK, &[head, body]);
    let (nodes, variables) = m.flatten(whole)?;
    let mut counts = FxHashMap::<Cell, usize>::default();
    for node in &nodes.0 {
        if let &Node::Var(number) = node {
            *counts.entry(variables[number as usize]).or_default() += 1;
        }
    }
    let mut in_head = FxHashSet::from_iter(arguments(head));
    let (mut tests, mut patterns) = (&goals[..cut], Vec::new());
    loop {
        let stands_in = |term, count| in_head.contains(&term) && counts.get(&term) == Some(&count);
        let sides = |goal: Cell, functor| match arguments(goal)[..] {
            [left, right] if goal.has_functor(functor) => Some((left, right)),
            _ => None,
        };
        if let [test, rest @ ..] = tests
            && let Some((actual, pattern)) = sides(*test, IDENTICAL)
            && stands_in(actual, 2)
            && (in_head.contains(&pattern) || !pattern.is_var() && !pattern.is_compound())
        {
            patterns.push((actual, pattern));
            tests = rest;
        } else if let [test, unification, rest @ ..] = tests
            && let Some((actual, pattern)) = sides(*unification, UNIFY)
            && test.has_functor(NONVAR)
            && arguments(*test) == [actual]
            && stands_in(actual, 3)
            && pattern.is_compound()
            && arguments(pattern).into_iter().all(|part| part.is_var() && in_head.insert(part))
        {
            patterns.push((actual, pattern));
            tests = rest;
        } else {
            break;
        }
    }
    for (actual, pattern) in patterns {
        m.unify(actual, pattern);
    }
    let guard = (!tests.is_empty()).then(|| conjunction(m, tests));
    Ok(Written { head, guard, body: conjunction(m, &goals[cut + 1..]) })
}

/// A body with `$` in place of each check that one has become.
fn with_marks(m: &mut Context, body: Cell) -> Cell {
    let mut goals = spine(body);
    while let [.., cut, check] = goals[..]
        && cut == Cell::atom(known::CUT)
        && let Some([rest, _, declared]) = arguments_of(m, check, "$call_det")
        && is_atom_named(m, declared, "guard_in_caller")
    {
        goals.truncate(goals.len() - 2);
        goals.push(m.atom("$"));
        goals.extend(spine(rest));
    }
    conjunction(m, &goals)
}
