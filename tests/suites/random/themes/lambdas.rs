//! Lambda expressions that share variables with their clause.

use crate::features::Theme;
use crate::generator::{Generator, Role};

impl Generator {
    pub(super) fn lambda_call(&mut self, depth: usize) -> String {
        // The body can then reach one variable by two names, of which only one may be free.
        let alias = self.dice.percent(40).then(|| {
            let shared = self.new_variable(Role::Any);
            let around = self.dice.pick(&[shared.clone(), format!("f({shared})")]);
            format!("{} = {around}, ", self.new_variable(Role::Any))
        });
        let is_open = !self.features.is_closed;
        let callers = [
            ("maplist", 1),
            ("maplist", 2),
            ("maplist", 2),
            ("foldl", 3),
            ("include", 1),
            ("call", 2),
        ];
        let (name, count) = self.dice.pick(&callers[..if is_open { 6 } else { 5 }]);
        let mut lambda = self.lambda(count, depth);
        let mut goals = alias.unwrap_or_default();
        if is_open && self.dice.percent(15) {
            let variable = self.new_name();
            goals += &format!("{variable} = {lambda}, ");
            lambda = variable;
        }
        let input = if name == "call" { self.term(1) } else { self.argument(Role::List) };
        let rest = match (name, count) {
            ("maplist", 1) => String::new(),
            ("foldl", _) => format!(", {}, {}", self.term(0), self.result(Role::Any)),
            _ => format!(", {}", self.result(Role::Any)),
        };
        let call = format!("{name}({lambda}, {input}{rest})");
        // The answers for the elements multiply, and would again in each round of a loop.
        let may_backtrack = name == "call" || self.unfinished.is_empty() && self.nesting == 0;
        if may_backtrack { goals + &call } else { format!("{goals}once({call})") }
    }

    /// A lambda to pass to a predicate, which may call it often.
    pub fn lambda_closure(&mut self) -> String {
        let calls_left = std::mem::take(&mut self.calls_left);
        let lambda = self.lambda(2, 0);
        self.calls_left = calls_left;
        lambda
    }

    /// A lambda in brackets that takes `count` arguments.
    fn lambda(&mut self, count: usize, depth: usize) -> String {
        self.used.insert(Theme::Lambdas);
        let shared = |this: &mut Self| this.variable_where(|role| role == Role::Any);
        let free: Vec<_> = (0..self.dice.below(3)).filter_map(|_| shared(self)).collect();
        let reached = shared(self).filter(|_| self.dice.percent(50));
        self.enclosed(|this| {
            let mut parameters: Vec<_> = (0..count).map(|_| this.new_variable(Role::Any)).collect();
            let mut goals = Vec::from_iter(this.dice.percent(60).then(|| this.goal(depth)));
            if let Some(reached) = reached {
                let value =
                    this.dice.pick(&[parameters[0].clone(), format!("f({})", parameters[0])]);
                goals.push(format!("ignore({reached} = {value})"));
            }
            if count > 1 || goals.is_empty() {
                goals.push(format!("{} = {}", parameters[count - 1], this.term(1)));
            }
            let mut body = goals.join(", ");
            match this.dice.below(10) {
                0 if count == 2 && !this.features.is_closed => {
                    return format!("(\\{}^({body}))", parameters.join("^"));
                }
                1 if count > 1 => {
                    parameters.pop();
                    body = format!("pair({}, {})", this.term(0), this.term(1));
                }
                2 => parameters[0] = this.term(1),
                _ => {}
            }
            let free =
                if free.is_empty() { String::new() } else { format!("{{{}}}/", free.join(",")) };
            format!("({free}[{}]>>({body}))", parameters.join(","))
        })
    }
}
