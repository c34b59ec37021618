//! Updates in place.
//!
//! A box is made with ground arguments and is only given ground ones, since modes may differ in how
//! far `setarg/3` reaches when the argument was once a variable.

use crate::features::Theme;
use crate::generator::{Generator, Role};

impl Generator {
    pub(super) fn box_goal(&mut self, depth: usize) -> String {
        let known = self.variable_where(|role| role == Role::Box);
        let Some(target) = known.filter(|_| self.dice.percent(90)) else {
            let (source, target) = self.new_box();
            return format!("{source}, {}", self.use_of_box(&target, depth));
        };
        self.use_of_box(&target, depth)
    }

    /// A goal that makes a box, and the variable that holds it.
    pub fn new_box(&mut self) -> (String, String) {
        let literal = format!("box({}, {})", self.dice.word("0 0 1"), self.dice.word("a a b f(a)"));
        let name = self.new_variable(Role::Box);
        let goal = match self.dice.below(8) {
            0 | 1 => format!("literal({name})"),
            2 | 5 => format!("literals([_, f({name})|_])"),
            3 => format!("{0} = f({literal}), {0} = f({name})", self.new_variable(Role::Holder)),
            4 if self.features.has(Theme::GlobalVariables) => format!("nb_getval(box, {name})"),
            _ => format!("{name} = {literal}"),
        };
        (goal, name)
    }

    fn use_of_box(&mut self, target: &str, depth: usize) -> String {
        match self.dice.below(14) {
            0 => format!("arg({}, {target}, {})", self.dice.word("1 2"), self.result(Role::Ground)),
            1 => {
                let first = self.result(Role::Ground);
                format!("{target} = box({first}, {})", self.result(Role::Ground))
            }
            2 => {
                let whole = self.variable_where(|role| role == Role::Holder);
                let (update, whole) = (self.update(target), whole.unwrap_or(target.to_owned()));
                format!("{update}, duplicate_term({whole}, {})", self.result(Role::Ground))
            }
            3 => format!("{}, write({target})", self.update(target)),
            8 | 9 => format!("write({target}), {}", self.update(target)),
            4..7 if self.may_nest() => {
                let count = 2 + self.dice.below(2);
                let branches: Vec<_> =
                    (1..=count).map(|it| self.box_branch(target, it < count, depth)).collect();
                format!("( {} )", branches.join(" ; "))
            }
            7 => format!("\\+ ({}, {})", self.update(target), self.box_test(target)),
            _ => self.update(target),
        }
    }

    /// A branch whose test may see what the branches before it have changed.
    fn box_branch(&mut self, target: &str, has_next: bool, depth: usize) -> String {
        self.enclosed(|this| {
            let mut goals = Vec::new();
            goals.extend((has_next || this.dice.percent(50)).then(|| this.box_test(target)));
            goals.extend(has_next.then(|| this.update(target)));
            let fails = has_next && this.dice.percent(50);
            goals.push(if fails { "fail".to_owned() } else { this.goal(depth) });
            goals.join(", ")
        })
    }

    pub fn box_pattern(&mut self) -> String {
        self.dice.word("box(0,_) box(0,_) box(1,_) box(_,a) box(_,b) box(_,f(_))").to_owned()
    }

    fn box_test(&mut self, target: &str) -> String {
        match self.dice.below(5) {
            0 => format!("arg(1, {target}, {})", self.dice.word("0 1")),
            1 => format!("{target} {} box(0,a)", self.dice.word("== \\==")),
            _ => format!("{target} = {}", self.box_pattern()),
        }
    }

    fn update(&mut self, target: &str) -> String {
        let (position, likely) = self.dice.pick(&[(1, "0 1 1"), (2, "a b b f(b)")]);
        let value =
            if self.dice.percent(65) { self.dice.word(likely).into() } else { self.ground_term(1) };
        let (prefix, arguments) =
            (self.dice.word("set nb_set"), format!("{position}, {target}, {value}"));
        let is_named = self.features.has(Theme::Updates);
        self.used.insert(if is_named { Theme::Updates } else { Theme::HiddenUpdates });
        if is_named && (self.features.is_closed || self.dice.percent(80)) {
            return format!("{prefix}arg({arguments})");
        }
        let (name, goal) = (self.new_name(), self.new_name());
        let call = match self.dice.below(2) {
            0 => format!("call({name}, {arguments})"),
            _ => format!("{goal} =.. [{name}, {arguments}], call({goal})"),
        };
        format!("atom_concat({prefix}, arg, {name}), {call}")
    }
}
