//! Random terms, expressions and arguments.

use crate::features::Theme;
use crate::generator::{Generator, Role};

/// Around the limits of a cell, of `i64` and of a product that fits.
const EDGE_INTEGERS: &str = "1152921504606846975 1152921504606846976 -1152921504606846976 \
    -1152921504606846977 576460752303423488 4611686018427387904 9223372036854775807 \
    9223372036854775808 -9223372036854775808 3037000500 2147483648 18446744073709551616";
const EDGE_FLOATS: &str = "1.0e308 -1.0e308 -0.0 0.0 5.0e-324 1.0e19 1.5NaN";

impl Generator {
    pub fn number(&mut self) -> String {
        let is_edge = self.features.edge_numbers && self.dice.percent(30);
        let words = match (self.features.floats && self.dice.percent(35), is_edge) {
            (false, false) => "0 0 1 1 2 2 3 5 -1",
            (false, true) => EDGE_INTEGERS,
            (true, false) => "0.5 1.0 2.0 -1.5 0.0",
            (true, true) => EDGE_FLOATS,
        };
        self.dice.word(words).to_owned()
    }

    pub fn constant(&mut self) -> String {
        match self.dice.below(20) {
            0..9 => self.number(),
            9 => "\"text\"".to_owned(),
            _ => self.dice.word("a a b b c []").to_owned(),
        }
    }

    /// A compound term of the parts that `part` makes.
    pub fn compound(&mut self, mut part: impl FnMut(&mut Self) -> String) -> String {
        match self.dice.below(8) {
            0 | 1 => format!("f({})", part(self)),
            2 | 3 => format!("g({},{})", part(self), part(self)),
            4 => format!("[{}]", part(self)),
            5 => format!("[{},{}]", part(self), part(self)),
            _ => format!("[{}|{}]", part(self), part(self)),
        }
    }

    pub fn ground_term(&mut self, depth: usize) -> String {
        match self.dice.below(10) {
            0..4 => self.variable_where(Role::is_ground).unwrap_or_else(|| self.constant()),
            4..7 if depth > 0 => self.compound(|this| this.ground_term(depth - 1)),
            _ => self.constant(),
        }
    }

    pub fn term(&mut self, depth: usize) -> String {
        match self.dice.below(20) {
            0..6 if depth > 0 => self.compound(|this| this.term(depth - 1)),
            0..14 => self.variable(),
            14 | 15 => self.new_variable(Role::Any),
            _ => self.constant(),
        }
    }

    /// A term to match an argument against. Its variables get the argument's role.
    pub fn pattern(&mut self, role: Role, depth: usize) -> String {
        match self.dice.below(10) {
            0..5 if role == Role::Number => self.number(),
            0..6 if depth > 0 && role != Role::Number => self.compound(|this| {
                let is_variable = this.dice.percent(65);
                if is_variable { this.new_variable(role) } else { this.pattern(role, depth - 1) }
            }),
            0..8 => self.constant(),
            _ => self.variable(),
        }
    }

    pub fn operand(&mut self) -> String {
        if self.is_wild() {
            return self.variable();
        }
        self.numeric_variable().filter(|_| self.dice.percent(70)).unwrap_or_else(|| self.number())
    }

    pub fn numeric_variable(&mut self) -> Option<String> {
        self.variable_where(|role| matches!(role, Role::Number | Role::Count))
    }

    pub fn expression(&mut self, depth: usize) -> String {
        if depth == 0 {
            return self.operand();
        }
        let left = self.expression(depth - 1);
        let inner = self.dice.below(depth);
        match self.dice.below(20) {
            0..10 => format!("({left} {} {})", self.dice.word("+ + - *"), self.expression(inner)),
            10..13 => {
                let operator = self.dice.word("// mod rem div /\\ \\/ xor");
                format!("({left} {operator} {})", self.expression(inner))
            }
            13 => format!("{}({left},{})", self.dice.word("min max"), self.expression(inner)),
            14 => format!("({left} {} {})", self.dice.word("<< >>"), self.dice.word("1 3 60 64")),
            15 => format!("{}({left})", self.dice.word("- abs sign \\")),
            16 => format!("({left} {} {})", self.dice.word("^ **"), self.dice.word("2 2 1 0")),
            19 if self.dice.percent(30) => format!("gcd({left},{})", self.expression(inner)),
            17 if self.features.floats => format!("({left} / {})", self.expression(inner)),
            18 if self.features.floats => {
                format!(
                    "{}({left})",
                    self.dice.word("float sqrt truncate round floor ceiling integer")
                )
            }
            _ => left,
        }
    }

    pub fn argument(&mut self, role: Role) -> String {
        if role.is_measure()
            && let Some(known) = self.variable_where(|other| other == role)
            && self.dice.percent(80)
        {
            return known;
        }
        match role {
            Role::List => {
                let length = self.dice.pick(&[0, 1, 2, 3, 3, 4]);
                let elements: Vec<_> = (0..length).map(|_| self.element()).collect();
                format!("[{}]", elements.join(","))
            }
            Role::Tree => self.tree(2),
            Role::Count => self.dice.word("0 1 2 3 3 4").to_owned(),
            Role::Number if self.is_wild() => {
                if self.dice.percent(50) {
                    self.dice.word("1+1 a").to_owned()
                } else {
                    self.ground_term(1)
                }
            }
            Role::Number => self.numeric_variable().unwrap_or_else(|| self.number()),
            Role::Ground => self.ground_term(2),
            Role::Any if self.dice.percent(40) => self.variable(),
            Role::Any => self.term(2),
            Role::Output => self.result(Role::Any),
            Role::Closure => self.closure(),
            Role::Box | Role::Holder => {
                self.variable_where(|other| other == role).unwrap_or("box(0,a)".into())
            }
        }
    }

    fn element(&mut self) -> String {
        match self.features.elements {
            Role::Any => self.term(1),
            role => self.argument(role),
        }
    }

    fn tree(&mut self, depth: usize) -> String {
        if depth == 0 || self.dice.percent(20) {
            return "leaf".to_owned();
        }
        format!("node({},{},{})", self.tree(depth - 1), self.element(), self.tree(depth - 1))
    }

    /// A goal that lacks two arguments, which may be any terms.
    pub fn closure(&mut self) -> String {
        if let Some(known) = self.variable_where(|role| role == Role::Closure) {
            return known;
        }
        if self.features.has(Theme::Lambdas)
            && !self.features.is_closed
            && self.may_nest()
            && self.dice.percent(50)
        {
            return self.lambda_closure();
        }
        let is_open = |role: &Role| matches!(role, Role::Any | Role::Output);
        let mut fitting = self.callable.clone();
        fitting.retain(|callee| {
            !callee.roles.contains(&Role::Closure)
                && callee.roles.last_chunk::<2>().is_some_and(|last| last.iter().all(is_open))
        });
        if fitting.is_empty() || self.calls_left == 0 || self.dice.percent(25) {
            return match self.dice.below(5) {
                0 => self.dice.word("(=) (\\==) (\\=)").to_owned(),
                1 => format!("either({})", self.term(0)),
                2 => format!("sum({})", self.operand()),
                _ => format!("pair({})", self.term(0)),
            };
        }
        self.calls_left -= 1;
        let callee = self.dice.pick(&fitting);
        let given = &callee.roles[..callee.roles.len() - 2];
        let arguments: Vec<_> = given.iter().map(|&role| self.argument(role)).collect();
        apply(&callee.name, &arguments)
    }
}

pub fn apply(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(", ")) }
}
