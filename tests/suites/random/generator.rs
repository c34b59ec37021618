//! What the generator knows while it writes a program.
//!
//! Programs end because a predicate calls only earlier ones, or recurses on a part of a *measure*:
//! an argument that is always a proper list, a complete tree or a small count. Every other
//! argument may be anything. Programs never order two variables, which systems do in their own ways.

use harness::Dice;

/// Programs share a source file in groups of this many seeds.
pub const GROUP: u64 = 200;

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
}

impl Role {
    pub fn is_measure(self) -> bool {
        matches!(self, Role::List | Role::Tree | Role::Count)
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

/// What a program may use. Few features in one program meet each other more often than many do.
pub struct Features {
    /// The translator looks for these two in the whole file, so they go by the group.
    pub floats: bool,
    pub assignment: bool,
    pub coroutines: bool,
    pub edge_numbers: bool,
    /// Goals that no native function can run.
    pub meta_calls: bool,
    pub side_effects: bool,
    /// The chance, in percent, of an argument that goes against its role where that is safe.
    pub wildness: usize,
    /// What the lists and trees that are measures hold.
    pub elements: Role,
}

pub struct Generator {
    pub dice: Dice,
    pub features: Features,
    /// The predicates that are finished.
    pub callable: Vec<Signature>,
    pub scope: Scope,
    /// How many more calls of them the clause may make.
    pub calls_left: usize,
    variables: usize,
}

pub fn uses_coroutines(seed: u64) -> bool {
    seed % 4 == 3
}

impl Generator {
    pub fn new(seed: u64) -> Generator {
        let mut dice = Dice::new(seed);
        let features = Features {
            floats: seed / GROUP % 2 == 1,
            assignment: seed / GROUP % 3 == 1 && dice.percent(50),
            coroutines: uses_coroutines(seed),
            edge_numbers: dice.percent(35),
            meta_calls: dice.percent(30),
            side_effects: dice.percent(40),
            wildness: dice.pick(&[0, 3, 10, 25]),
            elements: dice.pick(&[Role::Number, Role::Number, Role::Ground, Role::Any]),
        };
        let (callable, scope) = (Vec::new(), Scope::default());
        Generator { dice, features, callable, scope, calls_left: 0, variables: 0 }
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
        let known = self.variable_where(|role| !matches!(role, Role::Box | Role::Closure));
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
