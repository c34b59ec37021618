//! What the generator knows while it writes a program.
//!
//! Programs end because a predicate calls only earlier ones, or recurses on a part of a *measure*:
//! an argument that is always a proper list, a complete tree or a small count. Every other
//! argument may be anything. Programs never order two variables, which systems do in their own ways.

use std::collections::BTreeSet;

use harness::Dice;

use crate::features::{Features, Theme};
use crate::themes::Made;

/// What an argument or a variable is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// The measures.
    List,
    Tree,
    Count,
    /// Always ground, and mostly a number.
    Number,
    /// Always ground.
    Ground,
    Any,
    /// Mostly unbound at the call.
    Output,
    /// Takes two more arguments.
    Closure,
    /// A term `box(_, _)` whose arguments are ground and are assigned to.
    Box,
    /// A ground term with a box in it.
    Holder,
}

impl Role {
    pub fn is_measure(self) -> bool {
        matches!(self, Role::List | Role::Tree | Role::Count)
    }

    pub fn is_updated(self) -> bool {
        matches!(self, Role::Box | Role::Holder)
    }

    pub fn is_ground(self) -> bool {
        matches!(self, Role::Count | Role::Number | Role::Ground)
    }
}

#[derive(Clone)]
pub struct Signature {
    pub name: String,
    pub roles: Vec<Role>,
}

/// The variables of the clause that is being written.
#[derive(Clone, Default)]
pub struct Scope {
    pub known: Vec<(String, Role)>,
    /// Those that a later goal should give a value.
    pub unset: Vec<String>,
}

pub struct Generator {
    pub dice: Dice,
    pub features: Features,
    /// The predicates that are finished.
    pub callable: Vec<Signature>,
    /// Those whose clauses are being written.
    pub unfinished: Vec<Signature>,
    /// Those that get their clauses when the program runs.
    pub made: Vec<Made>,
    /// The themes of the goals written so far.
    pub used: BTreeSet<Theme>,
    pub scope: Scope,
    /// How many goals of themes hold the goal that is being written.
    pub nesting: usize,
    /// How many more calls of them the clause may make.
    pub calls_left: usize,
    /// How many cases have been written.
    pub cases: usize,
    variables: usize,
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        let mut dice = Dice::new(seed);
        Generator {
            features: Features::new(seed, &mut dice),
            dice,
            callable: Vec::new(),
            unfinished: Vec::new(),
            made: Vec::new(),
            used: BTreeSet::new(),
            scope: Scope::default(),
            nesting: 0,
            calls_left: 0,
            cases: 0,
            variables: 0,
        }
    }

    pub fn start_clause(&mut self, calls: usize) {
        (self.scope, self.calls_left, self.variables) = (Scope::default(), calls, 0);
    }

    pub fn is_wild(&mut self) -> bool {
        self.dice.percent(self.features.wildness)
    }

    pub fn new_name(&mut self) -> String {
        self.variables += 1;
        format!("V{}", self.variables)
    }

    pub fn declare(&mut self, name: &str, role: Role) -> String {
        self.scope.known.push((name.to_owned(), role));
        name.to_owned()
    }

    pub fn new_variable(&mut self, role: Role) -> String {
        let name = self.new_name();
        self.declare(&name, role)
    }

    pub fn new_unset(&mut self) -> String {
        let name = self.new_name();
        self.scope.unset.push(name.clone());
        name
    }

    /// A known variable whose role passes a test. Recent ones are likelier.
    pub fn variable_where(&mut self, test: impl Fn(Role) -> bool) -> Option<String> {
        let fitting: Vec<_> = self.scope.known.iter().filter(|(_, role)| test(*role)).collect();
        let count = Some(fitting.len()).filter(|&count| count > 0)?;
        Some(fitting[self.dice.below(count).max(self.dice.below(count))].0.clone())
    }

    /// A variable that may hold anything. A box stays out of other terms, since systems differ in
    /// when equal terms come to share their memory.
    pub fn variable(&mut self) -> String {
        if !self.scope.unset.is_empty() && self.is_wild() {
            return self.dice.pick(&self.scope.unset);
        }
        let known = self.variable_where(|role| !role.is_updated() && role != Role::Closure);
        known.unwrap_or_else(|| self.new_variable(Role::Any))
    }

    /// Where a goal puts a result: mostly a variable without a value, but also a term to match.
    pub fn result(&mut self, role: Role) -> String {
        if self.is_wild() {
            return self.term(1);
        }
        if self.scope.unset.is_empty() || self.dice.percent(25) {
            return self.new_variable(role);
        }
        let name = self.scope.unset.remove(0);
        self.declare(&name, role)
    }
}
