//! Built-ins that run a goal while their caller waits.

use crate::generator::{Generator, Role};

impl Generator {
    pub(super) fn nested_query(&mut self, depth: usize) -> String {
        let goal = self.busy_goal(depth);
        match self.dice.below(15) {
            0..11 if self.features.is_closed => {
                format!("with_output_to({}, {goal})", self.sink("string codes"))
            }
            0..6 => format!("with_output_to({}, {goal})", self.sink("string string codes")),
            // SWI-Prolog ends a goal of `~@` by undoing it, which a clean-up handler would see.
            6..9 => {
                let before = self.ground_term(1);
                format!(
                    "format({}, \"~w~@.\", [{before}, once({goal})])",
                    self.sink("string atom codes")
                )
            }
            9 => format!("format(\"<~@>\", [once({goal})])"),
            10 => {
                let after = self.ground_term(1);
                format!(
                    "format({}, \"~p\", [g(portrayed({goal}), {after})])",
                    self.sink("string atom codes")
                )
            }
            // A handler runs when no choice point is left, and modes may differ in those. So the
            // goal either leaves none or is sure to leave one.
            11 | 12 => {
                let (setup, handler) = (self.side_goal(), self.side_goal());
                format!("setup_call_cleanup({setup}, once({goal}), {handler})")
            }
            13 => format!("once(call_cleanup({goal}, \\+ {}))", self.side_goal()),
            // SWI-Prolog may have collected the clause's bindings when a later cut runs this one.
            _ => {
                let handler = self.detached(|this| this.side_goal());
                format!("call_cleanup(({goal} ; write(z), fail), \\+ {handler})")
            }
        }
    }

    /// A set-up or a handler. These are interpreted, and a library call there would open the file.
    fn side_goal(&mut self) -> String {
        if self.features.is_closed {
            format!("(litter(10), write({}))", self.ground_term(1))
        } else {
            self.busy_goal(0)
        }
    }

    fn sink(&mut self, kinds: &'static str) -> String {
        format!("{}({})", self.dice.word(kinds), self.result(Role::Ground))
    }

    /// A goal in brackets that prints, and mostly gives the collector work.
    fn busy_goal(&mut self, depth: usize) -> String {
        self.enclosed(|this| {
            let mut goals = Vec::from_iter(this.dice.percent(65).then(|| this.goal(depth)));
            goals.push(format!("write({})", this.ground_term(1)));
            let work = this.dice.word("litter(3) litter(10) litter(30) garbage_collect true");
            goals.insert(this.dice.below(goals.len() + 1), work.to_owned());
            format!("({})", goals.join(", "))
        })
    }
}
