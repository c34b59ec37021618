//! Global variables. The driver gives each a value before a case.

use crate::generator::{Generator, Role};

const KEYS: &str = "first first second";

impl Generator {
    pub(super) fn global_goal(&mut self, depth: usize) -> String {
        let key = self.dice.word(KEYS);
        match self.dice.below(10) {
            0..3 => self.global_value(key),
            3 => {
                let (old, new) = (self.new_name(), self.new_name());
                let set = self.dice.word("b_setval nb_setval");
                format!("b_getval(count, {old}), {new} is {old} + 1, {set}(count, {new})")
            }
            4 | 5 if self.may_nest() => {
                let undone = self.enclosed(|this| {
                    let (first, goal) = (this.set_global(key), this.goal(depth));
                    format!("{first}, {goal}, {}", this.set_global(key))
                });
                format!("( {undone}, fail ; {} )", self.enclosed(|this| this.global_value(key)))
            }
            _ => self.set_global(key),
        }
    }

    fn global_value(&mut self, key: &str) -> String {
        format!("{}({key}, {})", self.dice.word("b_getval nb_getval"), self.result(Role::Any))
    }

    fn set_global(&mut self, key: &str) -> String {
        format!("{}({key}, {})", self.dice.word("b_setval nb_setval"), self.term(1))
    }
}
