//! Loops whose state is a nest of structures and lists, which the translator passes in pieces.

use std::fmt::Write;

use crate::generator::{Generator, Role, Signature};
use crate::goals::conjunction;
use crate::terms::apply;

#[derive(Clone)]
enum Skeleton {
    Leaf(Role),
    Record(&'static str, Vec<Skeleton>),
    List(Box<Skeleton>, usize),
}

impl Generator {
    /// A predicate that starts such a loop, and the loop.
    pub fn state_loop(&mut self, name: &str) -> String {
        let state = self.skeleton(2);
        let (step, turn) = (format!("{name}_step"), format!("{name}_loop"));
        let mut text = self.step(&step, &state);

        self.start_clause(0);
        let last = match self.dice.below(3) {
            0 => format!("{}, {}", self.read(&state), self.term(1)),
            _ => "S, S".to_owned(),
        };
        let again = format!("{step}(S0, S), M is N - 1, {turn}(M, S, Out)");
        text += &match self.dice.below(4) {
            0 => format!("{turn}(N, S0, Out) :- ( N > 0 -> {again} ; Out = S0 ).\n"),
            1 => format!("{turn}(N, S0, Out) :- N > 0, {again}.\n{turn}(_, {last}).\n"),
            2 => format!("{turn}(0, {last}) :- !.\n{turn}(N, S0, Out) :- N > 0, {again}.\n"),
            _ => format!("{turn}(0, {last}).\n{turn}(N, S0, Out) :- N > 0, {again}.\n"),
        };

        self.start_clause(0);
        self.declare("A", Role::Number);
        self.declare("B", Role::Any);
        let start = self.write(&state, &mut |this, role| this.argument(role));
        let body = match self.dice.below(5) {
            3 => format!(
                "S = {start}, ( {} -> {turn}(N, S, Out) ; Out = S )",
                self.branch(Self::test)
            ),
            4 => {
                _ = writeln!(text, "{name}_start(0, S, S) :- !.");
                _ = writeln!(text, "{name}_start(N, S, Out) :- {turn}(N, S, Out).");
                format!("{name}_start(N, {start}, Out)")
            }
            0 => format!("{turn}(N, {start}, Out)"),
            1 => format!("S = {start}, {turn}(N, S, Out)"),
            _ => format!("{step}({start}, S), {turn}(N, S, Out)"),
        };
        _ = writeln!(text, "{name}(N, A, B, Out) :- {body}.");
        let roles = vec![Role::Count, Role::Number, Role::Any, Role::Output];
        self.callable.push(Signature { name: name.to_owned(), roles });
        text
    }

    fn skeleton(&mut self, depth: usize) -> Skeleton {
        if depth == 0 || depth == 1 && self.dice.percent(60) {
            return Skeleton::Leaf(self.dice.pick(&[Role::Number, Role::Number, Role::Any]));
        }
        if self.dice.percent(30) {
            return Skeleton::List(self.skeleton(depth - 1).into(), 1 + self.dice.below(2));
        }
        let (name, arity) = self.dice.pick(&[("f", 1), ("g", 2), ("g", 2), ("s", 3)]);
        Skeleton::Record(name, (0..arity).map(|_| self.skeleton(depth - 1)).collect())
    }

    fn write(
        &mut self,
        skeleton: &Skeleton,
        leaf: &mut impl FnMut(&mut Self, Role) -> String,
    ) -> String {
        match skeleton {
            Skeleton::Leaf(role) => leaf(self, *role),
            Skeleton::Record(name, parts) => {
                apply(name, &parts.iter().map(|part| self.write(part, leaf)).collect::<Vec<_>>())
            }
            Skeleton::List(item, length) => {
                let items: Vec<_> = (0..*length).map(|_| self.write(item, leaf)).collect();
                format!("[{}]", items.join(","))
            }
        }
    }

    /// A pattern for a state.
    fn read(&mut self, skeleton: &Skeleton) -> String {
        self.write(skeleton, &mut |this, role| {
            if this.is_wild() { this.pattern(role, 1) } else { this.new_variable(role) }
        })
    }

    /// A predicate from one state to the next.
    fn step(&mut self, name: &str, state: &Skeleton) -> String {
        if let (Skeleton::List(item, _), true) = (state, self.dice.percent(70)) {
            let each = format!("{name}_item");
            return self.step(&each, item)
                + &match self.dice.below(2) {
                    0 => {
                        format!("{name}(Xs, Ys) :- maplist({each}, Xs, Ys).\n")
                    }
                    _ => format!(
                        "{name}([], []).\n{name}([X|Xs], [Y|Ys]) :- {each}(X, Y), {name}(Xs, Ys).\n"
                    ),
                };
        }
        let (count, mut text) = (self.dice.pick(&[1, 1, 2]), String::new());
        for index in 1..=count {
            self.start_clause(0);
            let (before, mut body) = (self.read(state), Vec::new());
            if index < count {
                body.push(self.test());
                body.extend(self.dice.percent(70).then(|| "!".to_owned()));
            }
            body.extend(self.dice.percent(25).then(|| self.goal(1)));
            let after = self.write(state, &mut |this, role| {
                if role != Role::Number || this.dice.percent(25) {
                    return this.argument(role);
                }
                let expression = this.expression(1);
                body.push(format!("{} is {expression}", this.new_variable(role)));
                this.scope.known.last().expect("it has just been added").0.clone()
            });
            let after = if self.dice.percent(25) {
                body.push(format!("After = {after}"));
                "After"
            } else {
                &after
            };
            _ = writeln!(text, "{name}({before}, {after}) :- {}.", conjunction(&body));
        }
        text
    }
}
