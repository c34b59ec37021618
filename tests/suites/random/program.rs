//! A random program: a few predicates, the clauses that query them, and the cases to run.

use std::collections::BTreeSet;
use std::fmt::Write;

use crate::features::Theme;
use crate::generator::{Generator, Role, Signature};
use crate::goals::{TYPE_TESTS, conjunction};
use crate::terms::apply;

pub struct Program {
    pub seed: u64,
    pub text: String,
    /// The themes that it has goals of.
    pub themes: BTreeSet<Theme>,
    pub uses_coroutines: bool,
}

/// The program of a seed. Its names hold the seed, so that many programs can share a file.
pub fn program(seed: u64) -> Program {
    let mut generator = Generator::new(seed);
    let mut text = format!("% Seed {seed}\n");
    generator.name_made_predicates(seed);
    for made in &generator.made {
        _ = writeln!(text, "forget({seed}) :- retractall({}(_, _)).", made.name);
    }
    for letter in ["a", "b", "c"].into_iter().take(generator.dice.pick(&[1, 1, 1, 1, 2, 2, 2, 3])) {
        let name = format!("p{seed}{letter}");
        text += &match generator.dice.below(10) {
            0 | 1 => generator.table(&name),
            2 | 3 => generator.walk(&name),
            4..7 if generator.features.has(Theme::NestedQueries) => generator.walk(&name),
            _ => generator.predicates(&name),
        };
    }
    if generator.dice.percent(15) {
        text += &generator.state_loop(&format!("p{seed}s"));
    }
    for letter in ["a", "b"].into_iter().take(generator.dice.pick(&[1, 1, 1, 2])) {
        text += &generator.query(seed, &format!("q{seed}{letter}"));
    }
    _ = writeln!(text, "cases({seed}, {}).", generator.cases);
    Program { seed, text, themes: generator.used, uses_coroutines: generator.features.coroutines }
}

/// A clause in parts.
struct Clause {
    head: Vec<String>,
    guards: Vec<String>,
    body: Vec<String>,
}

impl Generator {
    fn roles(&mut self) -> Vec<Role> {
        let inputs = [Role::Number, Role::Number, Role::Ground, Role::Any, Role::Any];
        let mut roles: Vec<Role> =
            (0..self.dice.below(3)).map(|_| self.dice.pick(&inputs)).collect();
        if roles.is_empty() || self.dice.percent(50) {
            let measure = self.dice.pick(&[Role::List, Role::List, Role::Count, Role::Tree]);
            roles.insert(self.dice.pick(&[0, 0, roles.len()]), measure);
        }
        if !self.features.is_closed && self.dice.percent(15) {
            roles.insert(0, Role::Closure);
        }
        if self.features.has_boxes() && self.dice.percent(70) {
            roles.insert(0, Role::Box);
        }
        roles.extend(vec![Role::Output; self.dice.pick(&[0, 1, 1, 1, 1, 2, 2])]);
        roles
    }

    /// One predicate, or two that call each other.
    fn predicates(&mut self, name: &str) -> String {
        let mut group = vec![Signature { name: name.to_owned(), roles: self.roles() }];
        if group[0].roles.iter().any(|role| role.is_measure()) && self.dice.percent(12) {
            group.push(Signature { name: format!("{name}_twin"), ..group[0].clone() });
        }
        self.unfinished = group.clone();
        let pairs = group.iter().zip(group.iter().rev());
        let text = pairs.map(|(own, next)| self.predicate(own, next)).collect();
        self.callable.append(&mut self.unfinished);
        text
    }

    /// The clauses of a predicate whose recursive calls go to `next`.
    fn predicate(&mut self, own: &Signature, next: &Signature) -> String {
        let is_recursive = own.roles.iter().any(|role| role.is_measure());
        let count = self.dice.pick(if is_recursive { &[2, 2, 3, 3] } else { &[1, 2, 2, 3] });
        let base = if is_recursive { self.dice.pick(&[0, 0, count - 1]) } else { count };
        let is_guarded = count > 1 + usize::from(is_recursive) || self.dice.percent(10);
        let mut guards = if is_guarded { self.related_guards(&own.roles) } else { Vec::new() };
        let is_chain = count > 1 && self.dice.percent(15);
        let cut_chance = self.dice.pick(&[0, 0, 50, 100]);
        let mut clauses = Vec::new();
        for index in 0..count {
            self.start_clause(1);
            let guard = if index == base { None } else { guards.pop() };
            let next = (is_recursive && index != base).then_some(next);
            clauses.push(self.clause(&own.roles, next, guard, is_chain));
        }
        if is_chain {
            return chain(&own.name, &clauses);
        }
        let mut text = String::new();
        for Clause { head, mut guards, body } in clauses {
            guards.extend(self.dice.percent(cut_chance).then(|| "!".to_owned()));
            let body = conjunction(&[guards, body].concat());
            _ = writeln!(text, "{} :- {body}.", apply(&own.name, &head));
        }
        text
    }

    /// Guards on the same operands for successive clauses. They often exclude each other.
    fn related_guards(&mut self, roles: &[Role]) -> Vec<String> {
        self.start_clause(0);
        for (position, &role) in roles.iter().enumerate() {
            match role {
                Role::List | Role::Tree => _ = self.declare("E", self.features.elements),
                Role::Output | Role::Closure | Role::Box => {}
                _ => _ = self.declare(&format!("A{position}"), role),
            }
        }
        if self.scope.known.is_empty() {
            return Vec::new();
        }
        let (left, relations, right) = match (self.dice.below(10), self.numeric_variable()) {
            (0..5, Some(number)) => {
                let left = if self.dice.percent(75) { number } else { self.expression(1) };
                let sets = ["< >= =:=", "> =< <", "=:= =\\= >", "< > =:=", "=< >= >"];
                let right = self.operand();
                let right = if right == left { self.number() } else { right };
                (left, self.dice.pick(&sets), right)
            }
            (4 | 5, _) => {
                (self.variable(), self.dice.pick(&["@< @>= ==", "@> @< =="]), self.ground_term(0))
            }
            (3 | 6, _) => {
                (self.variable(), self.dice.pick(&["== \\== =", "= \\= =="]), self.term(0))
            }
            (2 | 7, _) => {
                let tested = self.variable();
                return (0..3)
                    .map(|_| format!("{}({tested})", self.dice.word(TYPE_TESTS)))
                    .collect();
            }
            _ => return Vec::new(),
        };
        relations.split(' ').rev().map(|relation| format!("{left} {relation} {right}")).collect()
    }

    fn clause(
        &mut self,
        roles: &[Role],
        next: Option<&Signature>,
        guard: Option<String>,
        has_plain_head: bool,
    ) -> Clause {
        let mut clause = Clause { head: Vec::new(), guards: Vec::new(), body: Vec::new() };
        let mut parts = Vec::new();
        for (position, &role) in roles.iter().enumerate() {
            let name = format!("A{position}");
            let is_tested = guard.as_ref().is_some_and(|guard| guard.contains(&name));
            let pattern = match role {
                _ if role.is_measure() => self.measure(role, &name, next, &mut clause, &mut parts),
                Role::Output => self.output_pattern(),
                Role::Box if self.dice.percent(35) => {
                    let pattern = self.box_pattern();
                    if has_plain_head || self.dice.percent(60) {
                        clause.guards.push(format!("{name} = {pattern}"));
                        None
                    } else {
                        Some(pattern)
                    }
                }
                Role::Number | Role::Ground | Role::Any if !is_tested => {
                    let is_rare =
                        role == Role::Number || roles.iter().any(|role| role.is_measure());
                    let chance = if is_rare { 10 } else { 40 };
                    self.dice.percent(chance).then(|| self.pattern(role, 2))
                }
                _ => None,
            };
            let in_body = has_plain_head || self.dice.percent(15);
            match pattern {
                Some(pattern) if !in_body => {
                    clause.head.push(pattern);
                    continue;
                }
                Some(pattern) if role == Role::Output => {
                    clause.body.push(format!("{name} = {pattern}"))
                }
                Some(pattern) => clause.guards.insert(0, format!("{name} = {pattern}")),
                None if role == Role::Output => self.scope.unset.push(name.clone()),
                None if role.is_measure() && role != Role::Count => {}
                None => _ = self.declare(&name, role),
            }
            clause.head.push(name);
        }
        clause.guards.extend(guard);
        if self.dice.percent(12) {
            clause.guards.push(self.goal(1));
        }
        self.body(next, &parts, &mut clause.body);
        clause
    }

    /// The pattern for a measure. In a recursive clause, `parts` gets what is smaller than it.
    fn measure(
        &mut self,
        role: Role,
        name: &str,
        next: Option<&Signature>,
        clause: &mut Clause,
        parts: &mut Vec<&'static str>,
    ) -> Option<String> {
        let pattern = match (role, next) {
            (_, None) if self.dice.percent(15) => return None,
            (Role::Count, None) if self.dice.percent(40) => {
                clause.guards.push(format!("{name} {} 0", self.dice.word("=< =:=")));
                return None;
            }
            (Role::Count, None) => return Some("0".to_owned()),
            (Role::List, None) => return Some("[]".to_owned()),
            (_, None) => return Some("leaf".to_owned()),
            (Role::Count, _) => {
                clause.guards.push(format!("{name} > 0"));
                clause.body.push(format!("Less is {name} - 1"));
                parts.push("Less");
                return None;
            }
            (Role::List, _) => {
                parts.push("Tail");
                if self.dice.percent(92) { "[E|Tail]" } else { "[E,_|Tail]" }
            }
            _ => {
                parts.extend(["Left", "Right"]);
                "node(Left,E,Right)"
            }
        };
        self.declare(parts[0], role);
        self.declare("E", self.features.elements);
        Some(pattern.to_owned())
    }

    fn output_pattern(&mut self) -> Option<String> {
        match self.dice.below(10) {
            0 | 1 => Some(format!("[{}|{}]", self.term(1), self.new_unset())),
            2 => Some(self.compound(|this| {
                if this.dice.percent(50) { this.new_unset() } else { this.term(1) }
            })),
            3 | 4 => Some(self.term(1)),
            _ => None,
        }
    }

    fn body(&mut self, next: Option<&Signature>, parts: &[&str], body: &mut Vec<String>) {
        let counts: &[usize] = if next.is_some() { &[0, 0, 1, 1] } else { &[0, 1, 1, 2] };
        for _ in 0..self.dice.pick(counts) {
            body.push(self.goal(2));
        }
        body.extend(self.themed_goal(40, 2));
        if let Some(next) = next {
            let is_last = self.dice.percent(55);
            let kept = if is_last { Vec::new() } else { std::mem::take(&mut self.scope.unset) };
            for (index, part) in parts.iter().enumerate() {
                let is_early = index + 1 < parts.len();
                let held =
                    if is_early { std::mem::take(&mut self.scope.unset) } else { Vec::new() };
                body.push(self.recursive_call(next, part));
                self.scope.unset.extend(held);
            }
            self.scope.unset.extend(kept);
            if !is_last && self.dice.percent(50) {
                body.push(self.goal(1));
            }
        }
        for _ in 0..self.scope.unset.len() {
            body.push(self.definition());
        }
    }

    fn recursive_call(&mut self, next: &Signature, part: &str) -> String {
        let call = |this: &mut Self| this.call(next, Some(part));
        match self.dice.below(20) {
            0 => format!("once({})", call(self)),
            1 => format!("{}, !", call(self)),
            2 => {
                let first = self.branch(|this| format!("{} -> {}", call(this), this.definition()));
                format!("( {first} ; {} )", self.branch(Self::definition))
            }
            3 | 4 => {
                let first = self.branch(|this| {
                    format!("{} -> {}, {}", this.test(), this.definition(), call(this))
                });
                let second = self.branch(call);
                self.scope.unset.clear();
                format!("( {first} ; {second} )")
            }
            _ => call(self),
        }
    }

    /// A clause that calls the last predicate, and the cases that call the clause.
    ///
    /// The translator sees the arguments that the clause makes, but not those that it passes on.
    fn query(&mut self, seed: u64, name: &str) -> String {
        let callee = self.callable.last().expect("a program has a predicate").clone();
        if self.made.is_empty() && self.dice.percent(12) {
            return self.cases(seed, &callee, 12);
        }
        self.start_clause(1);
        let passed_chance = self.dice.pick(&[0, 60, 100, 100]);
        let (mut roles, mut head, mut goals) = (Vec::new(), Vec::new(), self.first_definitions());
        let mut arguments = Vec::new();
        for &role in &callee.roles {
            let is_passed = match role {
                Role::Box | Role::Closure => false,
                Role::Output => self.dice.percent(15),
                _ => self.dice.percent(passed_chance),
            };
            arguments.push(if role == Role::Box {
                let (source, name) = self.new_box();
                goals.push(source);
                name
            } else if is_passed {
                let name = self.new_variable(if role == Role::Output { Role::Any } else { role });
                roles.push(role);
                head.push(name.clone());
                name
            } else {
                self.argument(role)
            });
        }
        let call = apply(&callee.name, &arguments);
        goals.push(match self.dice.below(12) {
            0 | 1 => format!("{call}, !"),
            2 => format!("( {call} -> true ; write(no) )"),
            3 => format!("{call}, {}, !", self.test()),
            4 => format!("( {call}, write(y), {} -> true ; write(no) )", self.branch(Self::test)),
            _ => call,
        });
        goals.extend(self.themed_goal(30, 1));
        goals.push(format!("Answer = {}", self.known_variables()));
        head.push("Answer".to_owned());
        // A second call shows what the first has left behind.
        let count = if roles.is_empty() { 1 + 2 * self.used.len().min(1) } else { 12 };
        let cases = self.cases(seed, &Signature { name: name.to_owned(), roles }, count);
        format!("{} :- {}.\n{cases}", apply(name, &head), conjunction(&goals))
    }

    fn cases(&mut self, seed: u64, callee: &Signature, count: usize) -> String {
        let is_query = !self.callable.iter().any(|known| known.name == callee.name);
        let mut text = String::new();
        for _ in 0..count {
            self.start_clause(0);
            let mut goals = Vec::new();
            goals.extend(callee.roles.contains(&Role::Box).then(|| self.new_box().0));
            let mut arguments: Vec<_> =
                callee.roles.iter().map(|&role| self.argument(role)).collect();
            let delayed = if self.features.coroutines { self.dice.below(3) } else { 0 };
            goals.extend((0..delayed).map(|_| self.coroutine()));
            arguments.extend(is_query.then(|| self.new_variable(Role::Any)));
            let goal = apply(&callee.name, &arguments);
            let shifts = self.features.has(Theme::Continuations);
            goals.push(if shifts { format!("serve({goal})") } else { goal });
            self.cases += 1;
            let (number, shown) = (self.cases, self.known_variables());
            _ = writeln!(text, "case({seed}, {number}, {shown}) :- {}.", conjunction(&goals));
        }
        text
    }

    fn known_variables(&self) -> String {
        let names: Vec<_> = self.scope.known.iter().map(|(name, _)| name.as_str()).collect();
        format!("[{}]", names.join(","))
    }
}

/// Clauses with the same head, as one if-then-else.
fn chain(name: &str, clauses: &[Clause]) -> String {
    let branch = |clause: &Clause| {
        format!("{} -> {}", conjunction(&clause.guards), conjunction(&clause.body))
    };
    let branches: Vec<_> = clauses.iter().map(branch).collect();
    format!("{} :-\n    ( {}\n    ).\n", apply(name, &clauses[0].head), branches.join("\n    ; "))
}
