//! The abstract state of one clause.
//!
//! Kinds are forecasts, but *freshness* is exact: a fresh variable is unbound and no term outside
//! the clause's own pending structures holds it. Only a fresh variable becomes an output.

use std::collections::HashSet;

use super::fields::{Field, Fields, fields_of};
use crate::common::kind::Kind;
use crate::common::term::{Term, Var};

#[derive(Clone)]
enum Status {
    Fresh,
    /// Nothing is known of its structure.
    Open(Kind),
    Is(Term),
}

pub(super) struct State<'a> {
    statuses: Vec<Status>,
    fields: &'a Fields,
    /// The pairs of variables that have been unified, so that shared parts are walked once.
    unified: HashSet<(Var, Var)>,
}

impl<'f> State<'f> {
    pub fn new(variables: usize, fields: &'f Fields) -> Self {
        State { statuses: vec![Status::Fresh; variables], fields, unified: HashSet::new() }
    }

    /// A new variable of some kind, or a fresh one.
    pub fn add(&mut self, kind: Option<Kind>) -> Term {
        self.statuses.push(kind.map_or(Status::Fresh, Status::Open));
        Term::Var(Var(self.statuses.len() as u32 - 1))
    }

    pub fn resolve<'a>(&'a self, mut term: &'a Term) -> &'a Term {
        while let Some(Status::Is(value)) = term.as_var().map(|var| &self.statuses[var.index()]) {
            term = value;
        }
        term
    }

    /// The variables of a term that have no known structure.
    fn leaves(&self, term: &Term) -> Vec<Var> {
        let (mut leaves, mut entered) = (Vec::new(), Vec::new());
        let mut pending: Vec<Var> = term.variables().collect();
        while let Some(var) = pending.pop() {
            match &self.statuses[var.index()] {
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
        self.resolve(term)
            .as_var()
            .is_some_and(|var| matches!(self.statuses[var.index()], Status::Fresh))
    }

    /// Whether one of a goal's arguments is a fresh variable that no other argument holds.
    pub fn is_output(&self, arguments: &[Term], position: usize) -> bool {
        let Some(var) = self.resolve(&arguments[position]).as_var() else { return false };
        let mut others = arguments.iter().enumerate().filter(|(other, _)| *other != position);
        self.is_fresh(&arguments[position]) && !others.any(|(_, other)| self.holds(other, var))
    }

    pub fn kind(&self, term: &Term) -> Kind {
        let of_leaf = |var: Var| match self.statuses[var.index()] {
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
        let (loose, floats) =
            (self.in_fields(term, &self.fields.loose), self.in_fields(term, &self.fields.floats));
        for var in self.leaves(term) {
            let kind = match kind {
                Kind::Unknown if loose.contains(&var) => Kind::Loose,
                Kind::Ground | Kind::Unknown if floats.contains(&var) => Kind::Float,
                _ => kind,
            };
            let status = &mut self.statuses[var.index()];
            *status = match status {
                Status::Open(known) => Status::Open(known.meet(kind)),
                _ => Status::Open(kind),
            };
        }
    }

    /// The variables that a pattern has in some places.
    fn in_fields(&self, pattern: &Term, places: &HashSet<Field>) -> Vec<Var> {
        let found = fields_of(self.resolve(pattern)).filter(|(field, _)| places.contains(field));
        found.filter_map(|(_, argument)| self.resolve(argument).as_var()).collect()
    }

    /// The places in a term that are taken to hold floats and hold something else.
    pub fn misplaced_in(&self, term: &Term) -> Vec<Field> {
        let is_other = |argument| !matches!(self.kind(argument), Kind::Float | Kind::Loose);
        let wrong = fields_of(term)
            .filter(|(field, argument)| self.fields.floats.contains(field) && is_other(argument));
        wrong.map(|(field, _)| field).collect()
    }

    /// The places in a term that hold fresh variables, with those.
    pub fn fresh_fields(&self, term: &Term) -> Vec<(Field, Term)> {
        let fresh = fields_of(self.resolve(term)).filter(|(_, argument)| self.is_fresh(argument));
        fresh.map(|(field, variable)| (field, variable.clone())).collect()
    }

    pub fn unify(&mut self, left: &Term, right: &Term) {
        if left.as_var().zip(right.as_var()).is_some_and(|pair| !self.unified.insert(pair)) {
            return;
        }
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
        if let Status::Open(kind) = self.statuses[var.index()] {
            self.learn(value, kind);
        }
        self.statuses[var.index()] = Status::Is(value.clone());
    }
}
