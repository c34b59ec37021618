//! Random goals.

use crate::generator::{Generator, Role, Signature};
use crate::terms::apply;

pub const TYPE_TESTS: &str = "var nonvar var nonvar atom integer number atomic compound callable";

pub fn conjunction(goals: &[String]) -> String {
    if goals.is_empty() { "true".to_owned() } else { goals.join(", ") }
}

impl Generator {
    /// A goal with control constructs nested at most `depth` deep.
    pub fn goal(&mut self, depth: usize) -> String {
        if let Some(goal) = self.themed_goal(40, depth) {
            return goal;
        }
        let features = &self.features;
        match self.dice.below(100) {
            0..25 if self.calls_left > 0 && !self.callable.is_empty() => self.call_of_earlier(),
            25..33 if depth > 0 => self.search(),
            33..48 if depth > 0 => self.construct(depth - 1),
            48..60 if depth > 0 && features.meta_calls => self.meta_call(depth - 1),
            60..68 if features.side_effects => self.side_effect(),
            68..72 if features.coroutines && features.meta_calls => self.coroutine(),
            84..88 => "!".to_owned(),
            _ if self.variable_where(|role| role == Role::Closure).is_some() => self.closure_call(),
            _ => self.simple_goal(),
        }
    }

    fn simple_goal(&mut self) -> String {
        match self.dice.below(20) {
            0..2 => self.test(),
            2..4 => format!("{} = {}", self.variable(), self.term(2)),
            4..13 => self.definition(),
            13 => self.library_call(),
            14 => {
                let position = self.dice.word("1 1 2 0").to_owned();
                let position = if self.is_wild() { self.variable() } else { position };
                format!("arg({position}, {}, {})", self.inspected(), self.result(Role::Any))
            }
            15 if self.dice.percent(50) => {
                let shape = self.dice.word("f,1 g,2 a,0 '[|]',2");
                format!("functor({}, {shape})", self.result(Role::Any))
            }
            15 => {
                let (term, name) = (self.inspected(), self.result(Role::Ground));
                format!("functor({term}, {name}, {})", self.result(Role::Any))
            }
            16 => match self.dice.below(3) {
                0 => format!("{} =.. {}", self.inspected(), self.new_variable(Role::Any)),
                1 => format!("copy_term({}, {})", self.term(1), self.result(Role::Any)),
                _ => {
                    let (left, right) = (self.ground_term(1), self.term(0));
                    format!("compare({}, {left}, {right})", self.result(Role::Ground))
                }
            },
            17 => format!("either({}, {}, {})", self.term(0), self.term(1), self.result(Role::Any)),
            18 => self.closure_call(),
            _ => self.library_call(),
        }
    }

    fn library_call(&mut self) -> String {
        let list = self.argument(Role::List);
        match self.dice.below(8) {
            0 | 1 => {
                let name = self.dice.word("member member memberchk");
                format!("{name}({}, {list})", self.result(Role::Any))
            }
            2 => format!("length({list}, {})", self.result(Role::Number)),
            3 => format!("select({}, {list}, {})", self.term(0), self.result(Role::Any)),
            4 => {
                let (name, start) = (self.dice.word("sum pair either"), self.term(0));
                format!("foldl({name}, {list}, {start}, {})", self.result(Role::Any))
            }
            5 => {
                let test = format!("{}({})", self.dice.word("= == \\=="), self.term(0));
                format!("include({test}, {list}, {})", self.result(Role::Any))
            }
            _ => format!("append({list}, {}, {})", self.term(1), self.result(Role::Any)),
        }
    }

    fn inspected(&mut self) -> String {
        if self.dice.percent(60) { self.variable() } else { self.compound(|this| this.term(0)) }
    }

    /// A goal that gives a variable its value.
    pub fn definition(&mut self) -> String {
        if self.numeric_variable().is_some() && self.dice.percent(55) {
            let depth = self.dice.pick(&[1, 1, 2]);
            let expression = self.expression(depth);
            format!("{} is {expression}", self.result(Role::Number))
        } else {
            let depth = self.dice.pick(&[1, 1, 2]);
            let value = self.term(depth);
            format!("{} = {value}", self.result(Role::Any))
        }
    }

    pub fn test(&mut self) -> String {
        match self.dice.below(10) {
            0..4 if self.numeric_variable().is_some() => {
                let (depth, relation) = (self.dice.below(2), self.dice.word("< =< > >= =:= =\\="));
                format!("{} {relation} {}", self.expression(depth), self.operand())
            }
            0..6 => format!("{}({})", self.dice.word(TYPE_TESTS), self.variable()),
            6 => {
                let relation = self.dice.word("@< @=< @> @>=");
                format!("{} {relation} {}", self.variable(), self.ground_term(0))
            }
            _ => format!(
                "{} {} {}",
                self.variable(),
                self.dice.word("= = == \\== \\="),
                self.term(1)
            ),
        }
    }

    pub fn call_of_earlier(&mut self) -> String {
        self.calls_left = self.calls_left.saturating_sub(1);
        let callee = self.dice.pick(&self.callable);
        self.call(&callee, None)
    }

    /// A call, with the given term for its measure.
    pub fn call(&mut self, callee: &Signature, measure: Option<&str>) -> String {
        let mut arguments = vec![String::new(); callee.roles.len()];
        for outputs in [false, true] {
            for (argument, &role) in arguments.iter_mut().zip(&callee.roles) {
                if (role == Role::Output) == outputs {
                    let given = measure.filter(|_| role.is_measure());
                    *argument = given.map_or_else(|| self.argument(role), str::to_owned);
                }
            }
        }
        apply(&callee.name, &arguments)
    }

    fn closure_call(&mut self) -> String {
        let closure = self.closure();
        if self.dice.percent(40) {
            format!("maplist({closure}, {}, {})", self.argument(Role::List), self.result(Role::Any))
        } else {
            format!("call({closure}, {}, {})", self.term(1), self.result(Role::Any))
        }
    }

    /// Writes something whose bindings may not last. Its variables stay known as any terms.
    pub fn branch(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let mut outer = self.scope.clone();
        let text = write(self);
        for (name, role) in &self.scope.known[outer.known.len()..] {
            if !role.is_updated() && !outer.unset.contains(name) && self.dice.percent(30) {
                outer.known.push((name.clone(), Role::Any));
            }
        }
        self.scope = outer;
        text
    }

    fn goals(&mut self, depth: usize) -> String {
        let count = self.dice.pick(&[1, 1, 2]);
        conjunction(&(0..count).map(|_| self.goal(depth)).collect::<Vec<_>>())
    }

    pub fn condition(&mut self, depth: usize) -> String {
        if self.dice.percent(50) { self.test() } else { self.goals(depth) }
    }

    fn consequence(&mut self, depth: usize) -> String {
        match self.dice.below(20) {
            0..7 => self.definition(),
            7 => format!("!, {}", self.goal(depth)),
            8 => format!("{}, {}", self.goal(depth), self.dice.word("! fail !,fail")),
            9 => format!("throw(ball({}))", self.term(1)),
            10 => "true".to_owned(),
            _ => self.goals(depth),
        }
    }

    fn construct(&mut self, depth: usize) -> String {
        let conditional = |this: &mut Self, arrow| {
            this.branch(|this| {
                format!("{} {arrow} {}", this.condition(depth), this.consequence(depth))
            })
        };
        let plain = |this: &mut Self| this.branch(|this| this.consequence(depth));
        let text = match self.dice.below(20) {
            0..7 => format!("( {} ; {} )", conditional(self, "->"), plain(self)),
            7 | 8 => {
                let first = conditional(self, "->");
                format!("( {first} ; {} ; {} )", conditional(self, "->"), plain(self))
            }
            9 => format!("( {} )", conditional(self, "->")),
            10..14 => format!("( {} ; {} )", plain(self), plain(self)),
            14..17 => return format!("\\+ ({})", self.branch(|this| this.condition(depth))),
            _ => {
                let name = self.dice.word("once once ignore call");
                format!("{name}(({}))", self.branch(|this| this.goals(depth)))
            }
        };
        if !self.scope.unset.is_empty() && self.dice.percent(70) {
            let name = self.scope.unset.remove(0);
            self.declare(&name, Role::Any);
        }
        text
    }

    /// Goals with several answers, of which only the first or none is wanted.
    fn search(&mut self) -> String {
        let steps = |this: &mut Self| {
            let mut goals = vec![this.source_of_answers()];
            for _ in 0..this.dice.pick(&[1, 1, 2]) {
                goals.push(match this.dice.below(4) {
                    0 => this.source_of_answers(),
                    1 => this.goal(1),
                    _ => this.test(),
                });
            }
            conjunction(&goals)
        };
        match self.dice.below(6) {
            0 => format!("{}, !", steps(self)),
            1 => format!("once(({}))", steps(self)),
            2 => format!("\\+ ({})", self.branch(steps)),
            3 => {
                let each = self.branch(|this| format!("{}, {}", steps(this), this.side_effect()));
                format!("( {each}, fail ; true )")
            }
            _ => {
                let found = self.branch(|this| format!("{} -> {}", steps(this), this.definition()));
                format!("( {found} ; {} )", self.branch(Self::definition))
            }
        }
    }

    fn source_of_answers(&mut self) -> String {
        match self.dice.below(6) {
            0..3 if self.calls_left > 0 && !self.callable.is_empty() => self.call_of_earlier(),
            0 | 3 => {
                let (first, second) = (self.argument(Role::Number), self.number());
                format!("either({first}, {second}, {})", self.result(Role::Number))
            }
            4 => {
                let list = format!("[g({},{}),{}]", self.term(0), self.term(0), self.term(1));
                format!("member(g({},{}), {list})", self.term(0), self.dice.word("_ _ a f(_)"))
            }
            _ => {
                let (list, role) = (self.argument(Role::List), self.features.elements);
                format!("member({}, {list})", self.result(role))
            }
        }
    }

    fn meta_call(&mut self, depth: usize) -> String {
        let inner = |this: &mut Self| this.branch(|this| this.goals(depth));
        let consequence = |this: &mut Self| this.branch(|this| this.consequence(depth));
        match self.dice.below(14) {
            0..4 => {
                let guarded = self.branch(|this| match this.dice.percent(30) {
                    true => format!("{}, throw(ball({}))", this.goal(depth), this.term(1)),
                    false => this.goals(depth),
                });
                // SWI-Prolog matches a catcher before it undoes bindings, so it shares no variable.
                let catcher = match self.dice.below(4) {
                    0 => "_".to_owned(),
                    1 => format!("ball({})", self.ground_term(0)),
                    2 => format!("ball({})", self.new_variable(Role::Any)),
                    _ => format!("error({}, _)", self.new_variable(Role::Any)),
                };
                format!("catch(({guarded}), {catcher}, ({}))", consequence(self))
            }
            4..7 => {
                let all =
                    self.branch(|this| format!("{1}, ({0})", this.goals(depth), this.term(1)));
                format!("findall({all}, {})", self.result(Role::Any))
            }
            7 => self.branch(|this| format!("forall(({}), ({}))", this.goals(depth), this.test())),
            8 | 9 => {
                format!("( {} *-> {} ; {} )", inner(self), consequence(self), consequence(self))
            }
            10 => format!("( {} *-> {} )", inner(self), consequence(self)),
            11 => format!("between(1, {}, {})", self.dice.word("2 3"), self.result(Role::Number)),
            12 if !self.features.is_closed => {
                format!("{0} = ({1}), call({0})", self.new_name(), inner(self))
            }
            _ => format!("stored({})", self.result(Role::Any)),
        }
    }

    fn side_effect(&mut self) -> String {
        match self.dice.below(6) {
            0 => format!("assertz(stored({}))", self.ground_term(1)),
            1 | 2 => format!("write({})", self.ground_term(0)),
            _ => format!("write({})", self.dice.word("h i j k l m n")),
        }
    }

    pub fn coroutine(&mut self) -> String {
        let variable = self.variable_where(|role| role == Role::Any);
        let variable = variable.unwrap_or_else(|| self.new_variable(Role::Any));
        let woken = match self.dice.below(10) {
            0 | 1 => return format!("dif({variable}, {})", self.constant()),
            2..5 => format!("write({})", self.dice.word("w x y z")),
            5 => format!("{variable} \\== {}", self.constant()),
            6 => self.dice.word("fail throw(ball(woken)) true;true").to_owned(),
            7 => self.branch(|this| format!("either(1, 2, {})", this.variable())),
            _ => self.branch(|this| format!("{} = {}", this.variable(), this.constant())),
        };
        format!("freeze({variable}, ({woken}))")
    }
}
