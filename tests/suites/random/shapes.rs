//! Predicates of the shapes that the translator treats best, which chance alone would rarely give.

use std::fmt::Write;

use crate::generator::{Generator, Role, Signature};
use crate::goals::{TYPE_TESTS, conjunction};
use crate::terms::apply;

impl Generator {
    /// Many short clauses that differ in their keys, for clause selection.
    pub fn table(&mut self, name: &str) -> String {
        let inputs = [Role::Any, Role::Any, Role::Ground];
        let mut roles: Vec<Role> =
            (0..=self.dice.below(2)).map(|_| self.dice.pick(&inputs)).collect();
        roles.push(Role::Output);
        let cut_chance = self.dice.pick(&[0, 50, 100]);
        let mut text = String::new();
        for number in 0..3 + self.dice.below(4) {
            self.start_clause(0);
            let (mut head, mut body) = (Vec::new(), Vec::new());
            for &role in &roles[..roles.len() - 1] {
                let (key, variable) = (self.key(role), self.new_variable(role));
                match self.dice.below(12) {
                    0 => body.push(format!("{variable} = {key}")),
                    1 => body.push(format!(
                        "{variable} {} {}",
                        self.dice.word("== \\=="),
                        self.small_key()
                    )),
                    2 => body.push(format!("{}({variable})", self.dice.word(TYPE_TESTS))),
                    3 | 4 => {}
                    _ => {
                        self.scope.known.pop();
                        head.push(key);
                        continue;
                    }
                }
                head.push(variable);
            }
            // A variable of a key that is not used stays unbound.
            self.scope.known.iter_mut().for_each(|(_, role)| *role = Role::Any);
            body.extend(self.dice.percent(15).then(|| self.goal(0)));
            body.extend(self.dice.percent(cut_chance).then(|| "!".to_owned()));
            head.push(if self.dice.percent(70) { number.to_string() } else { self.term(1) });
            _ = writeln!(text, "{} :- {}.", apply(name, &head), conjunction(&body));
        }
        self.callable.push(Signature { name: name.to_owned(), roles });
        text
    }

    fn small_key(&mut self) -> String {
        if self.dice.percent(80) {
            self.dice.word("a b 0 1 []").to_owned()
        } else {
            self.constant()
        }
    }

    fn key(&mut self, role: Role) -> String {
        if self.dice.percent(50) {
            return self.small_key();
        }
        self.compound(|this| match this.dice.below(10) {
            0..4 => this.small_key(),
            4 => this.variable(),
            _ => this.new_variable(role),
        })
    }

    /// A loop over a list with an accumulator, which builds its other outputs in place.
    pub fn walk(&mut self, name: &str) -> String {
        let accumulated = self.dice.pick(&[Role::Number, Role::Any]);
        let built = 1 + self.dice.below(2);
        let mut roles = vec![Role::List, accumulated];
        roles.extend(vec![Role::Output; built + 1]);

        self.start_clause(0);
        let mut last = vec!["[]".to_owned(), self.declare("Sum", accumulated)];
        last.extend(
            (0..built).map(|_| if self.dice.percent(60) { "[]".to_owned() } else { self.term(1) }),
        );
        last.push("Sum".to_owned());
        let mut text = format!("{}.\n", apply(name, &last));
        self.unfinished = vec![Signature { name: name.to_owned(), roles }];

        let steps = 1 + self.dice.below(2);
        for step in 1..=steps {
            self.start_clause(1);
            self.declare("Sum", accumulated);
            self.declare("E", self.features.elements);
            let mut body = Vec::new();
            if step < steps {
                let guard = if self.dice.percent(50) {
                    self.test()
                } else {
                    self.branch(|this| this.goal(1))
                };
                body.extend([guard, "!".to_owned()]);
            }
            body.extend(self.dice.percent(40).then(|| self.goal(1)));
            body.extend(self.themed_goal(60, 1));
            let next = if accumulated == Role::Number {
                body.push(format!("Next is Sum {} {}", self.dice.word("+ - *"), self.operand()));
                self.declare("Next", Role::Number)
            } else {
                self.term(1)
            };
            let mut head = vec!["[E|Tail]".to_owned(), "Sum".to_owned()];
            let mut call = vec!["Tail".to_owned(), next];
            for index in 0..built {
                head.push(self.around(&format!("Rest{index}")));
                call.push(format!("Rest{index}"));
            }
            head.push("Total".to_owned());
            call.push("Total".to_owned());
            if self.is_wild() {
                call.swap(2, 3);
            }
            body.push(apply(name, &call));
            _ = writeln!(text, "{} :- {}.", apply(name, &head), conjunction(&body));
        }
        self.callable.append(&mut self.unfinished);
        text
    }

    /// A term with a place for what the rest of a loop builds.
    fn around(&mut self, rest: &str) -> String {
        match self.dice.below(12) {
            0 | 1 => rest.to_owned(),
            2 => format!("g({rest},{})", self.term(1)),
            3 => format!("[{},f({rest})]", self.term(0)),
            4 => format!("[{},{}|{rest}]", self.term(0), self.term(0)),
            5 if self.is_wild() => format!("g({rest},{rest})"),
            _ => format!("[{}|{rest}]", self.term(1)),
        }
    }
}
