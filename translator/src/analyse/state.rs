//! The abstract state of one clause.
//!
//! Kinds are forecasts, but *freshness* is exact: a fresh variable is unbound and no term outside
//! the clause's own pending structures holds it. Only a fresh variable becomes an output.

use super::Kind;
use crate::term::{Term, Var};

#[derive(Clone)]
enum Status {
    Fresh,
    /// Nothing is known of its structure.
    Open(Kind),
    Is(Term),
}

pub(super) struct State(Vec<Status>);

impl State {
    pub fn new(variables: usize) -> State {
        State(vec![Status::Fresh; variables])
    }

    /// A new variable of some kind, or a fresh one.
    pub fn add(&mut self, kind: Option<Kind>) -> Term {
        self.0.push(kind.map_or(Status::Fresh, Status::Open));
        Term::Var(Var(self.0.len() as u32 - 1))
    }

    pub fn resolve<'a>(&'a self, mut term: &'a Term) -> &'a Term {
        while let Some(Status::Is(value)) = term.as_var().map(|var| &self.0[var.index()]) {
            term = value;
        }
        term
    }

    /// The variables of a term that have no known structure.
    fn leaves(&self, term: &Term) -> Vec<Var> {
        let (mut leaves, mut entered) = (Vec::new(), Vec::new());
        let mut pending: Vec<Var> = term.variables().collect();
        while let Some(var) = pending.pop() {
            match &self.0[var.index()] {
                Status::Is(_) if entered.contains(&var) => {}
                Status::Is(value) => {
                    entered.push(var);
                    pending.extend(value.variables());
                }
                _ => leaves.push(var),
            }
        }
        leaves
    }

    fn holds(&self, term: &Term, var: Var) -> bool {
        self.leaves(term).contains(&var)
    }

    pub fn is_fresh(&self, term: &Term) -> bool {
        self.resolve(term).as_var().is_some_and(|var| matches!(self.0[var.index()], Status::Fresh))
    }

    /// Whether one of a goal's arguments is a fresh variable that no other argument holds.
    pub fn is_output(&self, arguments: &[Term], position: usize) -> bool {
        let Some(var) = self.resolve(&arguments[position]).as_var() else { return false };
        let mut others = arguments.iter().enumerate().filter(|(other, _)| *other != position);
        self.is_fresh(&arguments[position]) && !others.any(|(_, other)| self.holds(other, var))
    }

    pub fn kind(&self, term: &Term) -> Kind {
        let of_leaf = |var: Var| match self.0[var.index()] {
            Status::Open(kind) => kind,
            _ => Kind::Loose,
        };
        match self.resolve(term) {
            Term::Var(var) => of_leaf(*var),
            Term::Int(_) => Kind::Int,
            Term::Float(_) => Kind::Float,
            other if self.leaves(other).into_iter().all(|var| of_leaf(var).is_ground()) => {
                Kind::Ground
            }
            _ => Kind::Bound,
        }
    }

    /// The kinds of the first `count` variables.
    pub fn kinds(&self, count: usize) -> Vec<Kind> {
        (0..count as u32).map(|number| self.kind(&Term::Var(Var(number)))).collect()
    }

    /// Learns that a term is of some kind, and that others may now hold its variables.
    pub fn learn(&mut self, term: &Term, kind: Kind) {
        let kind = if self.resolve(term).as_var().is_some() { kind } else { kind.inner() };
        for var in self.leaves(term) {
            let status = &mut self.0[var.index()];
            *status = match status {
                Status::Open(known) => Status::Open(known.meet(kind)),
                _ => Status::Open(kind),
            };
        }
    }

    pub fn unify(&mut self, left: &Term, right: &Term) {
        let (left, right) = (self.resolve(left).clone(), self.resolve(right).clone());
        match (&left, &right) {
            _ if left == right => {}
            (_, Term::Var(var)) if self.is_fresh(&right) => self.bind(*var, &left),
            (Term::Var(var), _) => self.bind(*var, &right),
            (_, Term::Var(var)) => self.bind(*var, &left),
            _ if left.key() == right.key() => {
                for (one, other) in left.arguments().iter().zip(right.arguments()) {
                    self.unify(one, other);
                }
            }
            // They can still unify, if one was updated in place.
            _ => [left, right].iter().for_each(|term| self.learn(term, Kind::Unknown)),
        }
    }

    fn bind(&mut self, var: Var, value: &Term) {
        if self.holds(value, var) {
            self.learn(value, Kind::Loose);
            self.learn(&Term::Var(var), Kind::Bound);
            return;
        }
        if let Status::Open(kind) = self.0[var.index()] {
            self.learn(value, kind);
        }
        self.0[var.index()] = Status::Is(value.clone());
    }
}
