//! A clause under partial evaluation: what is known of its variables, and the goals left to run.

use std::collections::HashSet;

use super::shape::Shape;
use crate::common::arithmetic::is_float;
use crate::common::term::{Name, Term, Var};
use crate::front::normalise::{Action, Clause, Goal, new_variable};

#[derive(Clone, Default)]
struct Slot {
    value: Option<Term>,
    /// Whether the head or a goal has it. Until then it can be given any value, for free.
    is_mentioned: bool,
    /// Whether it stands for a structure that was passed in pieces.
    is_passed: bool,
    is_float: bool,
}

#[derive(Default)]
pub struct Residual {
    pub names: Vec<Option<Name>>,
    pub goals: Vec<Goal>,
    slots: Vec<Slot>,
    /// Whether a structure that was passed in pieces is put together again.
    pub rebuilds: bool,
    /// Whether a structure that the source builds is only passed on in pieces.
    pub saves_building: bool,
}

/// The outcome of matching a head with the shapes of its arguments.
pub enum Head {
    Matches(Vec<Term>),
    Clashes,
    /// Passing the pieces would change the order in which the head binds variables.
    Unsuitable,
}

impl Residual {
    /// Adds the variables of a clause, and returns the number of the first.
    pub fn add_variables(&mut self, clause: &Clause) -> u32 {
        let base = self.names.len() as u32;
        self.names.extend(clause.names.iter().cloned());
        self.slots.resize(self.names.len(), Slot::default());
        base
    }

    /// What is known, to try something out on.
    pub fn without_goals(&self) -> Residual {
        Residual { names: self.names.clone(), slots: self.slots.clone(), ..Residual::default() }
    }

    fn add(&mut self, slot: Slot) -> Term {
        self.slots.push(slot);
        Term::Var(new_variable(&mut self.names, None))
    }

    pub fn has_failed(&self) -> bool {
        self.goals.last().is_some_and(|goal| matches!(goal.action, Action::Fail | Action::Throw))
    }

    /// A term's top as far as it is known.
    pub fn top(&self, term: &Term) -> Term {
        let mut term = term;
        while let Some(value) = term.as_var().and_then(|var| self.slots[var.index()].value.as_ref())
        {
            term = value;
        }
        term.clone()
    }

    pub fn shape(&self, term: &Term) -> Shape {
        Shape::of(term, &|term| self.sample(term))
    }

    /// A term's top, or some float if that is all that is known of it.
    fn sample(&self, term: &Term) -> Term {
        match self.top(term) {
            Term::Var(var) if self.slots[var.index()].is_float => Term::Float(0.0),
            top => top,
        }
    }

    /// The variable that a term is, if nothing has mentioned or set it.
    fn as_unset(&self, term: &Term) -> Option<Var> {
        self.top(term).as_var().filter(|var| !self.slots[var.index()].is_mentioned)
    }

    fn holds(&self, term: &Term, var: Var) -> bool {
        let (mut pending, mut seen): (Vec<Var>, _) = (term.variables().collect(), HashSet::new());
        while let Some(next) = pending.pop() {
            if next == var {
                return true;
            }
            if seen.insert(next) {
                pending.extend(self.slots[next.index()].value.iter().flat_map(Term::variables));
            }
        }
        false
    }

    /// Gives an argument a shape ahead of the call that would, if no one can tell.
    pub fn prepare_output(&mut self, arguments: &[Term], position: usize, shape: &Shape) {
        let Some(var) = self.as_unset(&arguments[position]) else { return };
        if arguments.iter().filter(|argument| self.holds(argument, var)).count() == 1 {
            let value = shape.instance(&mut |_| self.add(Slot::default()));
            self.slots[var.index()].value = Some(value);
        }
    }

    /// A term as the code that is left has it. A structure that a variable stands for is built once.
    pub fn mention(&mut self, term: &Term) -> Term {
        term.substitute(&mut |var| {
            let slot = self.slots[var.index()].clone();
            match slot.value.filter(|_| !slot.is_mentioned) {
                Some(value @ Term::Compound(..)) => {
                    self.rebuilds |= slot.is_passed;
                    let value = self.mention(&value);
                    self.goals.push(Goal::new(Action::Unify, [Term::Var(var), value]));
                }
                Some(value) => return self.mention(&value),
                None => {}
            }
            self.slots[var.index()].is_mentioned = true;
            Term::Var(var)
        })
    }

    /// Leaves a goal to run.
    pub fn keep(&mut self, goal: &Goal) {
        let arguments: Vec<Term> = goal.arguments.iter().map(|term| self.mention(term)).collect();
        self.goals.push(Goal::new(goal.action, arguments));
        if let (Action::Is, [result, expression]) = (goal.action, &goal.arguments[..])
            && let Term::Var(result) = self.top(result)
        {
            let is_operand_float = |var| matches!(self.sample(&Term::Var(var)), Term::Float(_));
            self.slots[result.index()].is_float |= is_float(expression, &is_operand_float);
        }
    }

    /// Adds the leaves of a term that has a shape.
    pub fn split(&mut self, term: &Term, shape: &Shape, leaves: &mut Vec<Term>) {
        match shape {
            Shape::Leaf | Shape::Float => leaves.push(term.clone()),
            Shape::End => {}
            Shape::Node(_, parts) => {
                self.saves_building |= !self.exists(term);
                let top = self.top(term);
                top.arguments()
                    .iter()
                    .zip(parts)
                    .for_each(|(it, part)| self.split(it, part, leaves));
            }
        }
    }

    /// Whether a structure is built, or was before it was passed in pieces.
    fn exists(&self, term: &Term) -> bool {
        term.as_var().map(|var| &self.slots[var.index()]).is_some_and(|slot| {
            slot.is_mentioned || slot.is_passed || slot.value.iter().any(|value| self.exists(value))
        })
    }

    /// Whether two terms are known not to unify.
    pub fn clashes(&self, term: &Term, pattern: &Term) -> bool {
        let top = self.top(term);
        match (top.key(), pattern.key()) {
            (Some(one), Some(other)) if one == other => {
                top.arguments().iter().zip(pattern.arguments()).any(|(it, to)| self.clashes(it, to))
            }
            (one, other) => one.is_some() && other.is_some(),
        }
    }

    /// Unifies pairs of terms. What is left of that is one goal, since woken goals run after all.
    pub fn unify(&mut self, left: &[Term], right: &[Term]) {
        let (mut rest, mut entered) = ((Vec::new(), Vec::new()), HashSet::new());
        let mut pending: Vec<_> = left.iter().cloned().zip(right.iter().cloned()).rev().collect();
        while let Some((left, right)) = pending.pop() {
            if left.as_var().zip(right.as_var()).is_some_and(|pair| !entered.insert(pair)) {
                continue;
            }
            let tops = [self.top(&left), self.top(&right)];
            let mut sides = [(&right, &left), (&left, &right)].into_iter();
            let unset = |(one, other)| Some((self.as_unset(one)?, other));
            match (tops[0].as_var(), tops[1].as_var()) {
                (Some(one), Some(other)) if one == other => {}
                (None, None)
                    if tops[0].key() == tops[1].key() && !tops[0].arguments().is_empty() =>
                {
                    let [one, other] = tops.each_ref().map(|top| top.arguments().iter().cloned());
                    pending.extend(one.zip(other).rev());
                }
                (None, None) if tops[0] == tops[1] => {}
                (None, None) => return self.goals.push(Goal::new(Action::Fail, [])),
                (one, other) => {
                    let free = sides.find_map(unset).filter(|(var, to)| !self.holds(to, *var));
                    if let Some((var, value)) = free {
                        self.slots[var.index()].value = Some(value.clone());
                        continue;
                    }
                    let sides = [self.mention(&left), self.mention(&right)];
                    let (var, value) = match (one, other) {
                        (Some(var), _) => (var, &sides[1]),
                        (_, var) => (var.expect("one side is a variable"), &sides[0]),
                    };
                    if !self.holds(value, var) {
                        self.slots[var.index()].value = Some(value.clone());
                    }
                    let [left, right] = sides;
                    rest.0.push(left);
                    rest.1.push(right);
                }
            }
        }
        let side = |mut terms: Vec<Term>| match terms.len() {
            1 => terms.remove(0),
            _ => Term::apply("head", terms),
        };
        if !rest.0.is_empty() {
            self.goals.push(Goal::new(Action::Unify, [side(rest.0), side(rest.1)]));
        }
    }

    /// Starts a clause whose first arguments are known to have some shapes.
    pub fn enter(&mut self, head: &[Term], shapes: &[Shape]) {
        let mut leaf = |shape: &Shape| {
            self.add(Slot {
                is_mentioned: true,
                is_float: *shape == Shape::Float,
                ..Slot::default()
            })
        };
        let shapes = shapes.iter().chain(std::iter::repeat(&Shape::Leaf)).take(head.len());
        let arguments: Vec<Term> = shapes.map(|shape| shape.instance(&mut leaf)).collect();
        self.unify(&arguments, head);
    }

    /// The head of a clause whose arguments are passed as the leaves of their shapes.
    pub fn head(&mut self, patterns: &[Term], shapes: &[Shape]) -> Head {
        let (mut head, mut is_suitable) = (Vec::new(), true);
        let mut pending: Vec<(&Term, &Shape)> = patterns.iter().zip(shapes).rev().collect();
        while let Some((pattern, shape)) = pending.pop() {
            match (shape, pattern) {
                (Shape::Leaf, _) => head.push(self.in_head(pattern)),
                (_, Term::Var(var)) if self.as_unset(pattern).is_some() => {
                    self.slots[var.index()].value = Some(self.passed(shape, &mut head));
                }
                (_, Term::Var(_)) => is_suitable = false,
                (Shape::Node(functor, parts), Term::Compound(name, arguments))
                    if functor == name && parts.len() == arguments.len() =>
                {
                    pending.extend(arguments.iter().zip(parts).rev());
                }
                (Shape::End, _) if *pattern == Term::nil() => {}
                _ => return Head::Clashes,
            }
        }
        if is_suitable { Head::Matches(head) } else { Head::Unsuitable }
    }

    /// A term of some shape, whose leaves are added to the head.
    fn passed(&mut self, shape: &Shape, head: &mut Vec<Term>) -> Term {
        match shape {
            Shape::End => Term::nil(),
            Shape::Leaf | Shape::Float => {
                head.push(self.add(Slot { is_mentioned: true, ..Slot::default() }));
                head[head.len() - 1].clone()
            }
            Shape::Node(functor, parts) => {
                let parts = parts.iter().map(|part| self.passed(part, head)).collect();
                let value = Some(Term::Compound(functor.clone(), parts));
                self.add(Slot { value, is_passed: true, ..Slot::default() })
            }
        }
    }

    /// [`Residual::mention`] where no goal can come first.
    fn in_head(&mut self, term: &Term) -> Term {
        term.substitute(&mut |var| match self.slots[var.index()].clone() {
            Slot { value: Some(value), is_passed, .. } => {
                self.rebuilds |= is_passed;
                self.in_head(&value)
            }
            _ => self.mention(&Term::Var(var)),
        })
    }
}
