//! `reset/3` and `shift/1`. The driver's `serve/1` answers the balls that no inner reset takes.

use crate::generator::{Generator, Role};

impl Generator {
    pub(super) fn continuation_goal(&mut self, depth: usize) -> String {
        if !self.may_nest() {
            return self.shift();
        }
        match self.dice.below(12) {
            0 | 1 => {
                let chosen = self.enclosed(|this| {
                    let (shift, test) = (this.shift(), this.condition(depth));
                    let arrow = if this.dice.percent(10) { "*->" } else { "->" };
                    format!("{shift}, {test} {arrow} {}", this.definition())
                });
                format!("( {chosen} ; {} )", self.enclosed(Self::definition))
            }
            2 => {
                let guarded = self.enclosed(|this| {
                    let (shift, test) = (this.shift(), this.test());
                    format!("{shift}, ( {test} -> throw(ball({})) ; true )", this.ground_term(0))
                });
                format!("catch(({guarded}), ball(_), {})", self.enclosed(Self::definition))
            }
            3 => format!("serve(({}))", self.shifting_goals(depth)),
            4..7 => self.reset(depth),
            _ => self.shift(),
        }
    }

    fn shift(&mut self) -> String {
        match self.dice.below(5) {
            0 | 1 => format!("shift(ask({}))", self.result(Role::Any)),
            2 => format!("shift(choose({}))", self.result(Role::Any)),
            _ => format!("shift(tell({}))", self.term(1)),
        }
    }

    fn shifting_goals(&mut self, depth: usize) -> String {
        self.enclosed(|this| match this.dice.below(3) {
            0 => format!("{}, {}", this.goal(depth), this.shift()),
            1 => format!("{}, {}", this.shift(), this.goal(depth)),
            _ => format!("{}, {}, {}", this.shift(), this.shift(), this.goal(depth)),
        })
    }

    /// A reset that takes some balls and lets others pass. Its continuation stays out of answers.
    fn reset(&mut self, depth: usize) -> String {
        let (goals, rest) = (self.shifting_goals(depth), self.new_name());
        let ball = match self.dice.below(4) {
            0 => format!("ask({})", self.constant()),
            1 => format!("tell({})", self.new_variable(Role::Any)),
            _ => self.new_variable(Role::Any),
        };
        let resumed = match self.dice.below(6) {
            0 => "write(dropped)".to_owned(),
            1 => format!("( call({rest}) ; write(again), call({rest}) )"),
            2 => format!("garbage_collect, serve({rest})"),
            _ => format!("call({rest})"),
        };
        format!("reset(({goals}), {ball}, {rest}), ( {rest} == 0 -> true ; {resumed} )")
    }
}
