//! Building the terms in a clause's later goals anew each time that one runs.
//!
//! Those goals are built once, before the call that they follow. Backtracking into that call runs
//! them again, and what `nb_setarg/3` has done to their arguments must not show then.

use crate::database::Clause;
use crate::database::conversion::is_construct;
use crate::interface::Builtin;
use crate::machine::Machine;
use crate::template::{Instance, Word};
use crate::term::{Cell, known};

/// How many times the words of a clause its goals can take here.
const GROWTH: usize = 16;

impl Machine {
    /// Some goals of a clause, in which each that has a compound argument runs as a copy.
    #[cold]
    pub(super) fn build_with_fresh_literals(
        &mut self,
        clause: &Clause,
        instance: Instance,
        goals: Word,
    ) -> Cell {
        let (template, built) = (&clause.template, instance.build(self, goals));
        let holder = self.new_compound(known::CALL, &[built]);
        let arity = clause.owner.arity();
        let mut unset =
            vec![Cell::UNSET; arity + template.variable_count as usize + Instance::GROUP];
        // SAFETY: there is room for every variable, and nothing collects or backtracks here.
        let pattern = unsafe { Instance::new(template, unset.as_mut_ptr(), arity) };
        let mut pending = vec![(goals, holder, 0)];
        while let Some((goal, parent, position)) = pending.pop() {
            let (Some((functor, arguments)), Some(parent)) =
                (template.as_callable(goal), parent.as_compound())
            else {
                continue;
            };
            if is_construct(functor) {
                let construct = parent.arg(position);
                pending.extend(arguments.iter().zip(0..).map(|(&part, at)| (part, construct, at)));
            } else if arguments.iter().any(|it| it.0.is_struct() || it.0.is_list())
                && !self
                    .predicate(clause.owner.module, functor)
                    .builtin
                    .is_some_and(Builtin::only_reads)
                && self.room() >= GROWTH * goal.len()
            {
                let variables = template.variables_in(goal);
                let copying = self.goal_that_copies(goal, &variables, [pattern, instance]);
                // SAFETY: it is an argument of a term that has just been built.
                unsafe { parent.slot(position).write(copying) };
            }
        }
        holder.arguments()[0]
    }

    /// `system:duplicate_term(Variables-Goal, Values-Copy), call(Copy)`.
    fn goal_that_copies(&mut self, goal: Word, variables: &[Word], both: [Instance; 2]) -> Cell {
        let [variables, values] = both.map(|instance| {
            let cells: Vec<Cell> = variables.iter().map(|&it| instance.build(self, it)).collect();
            self.new_list(&cells)
        });
        let (goal, copy) = (both[0].build(self, goal), self.new_var());
        let pairs =
            [[variables, goal], [values, copy]].map(|it| self.new_compound(known::MINUS, &it));
        let duplicate = self.new_named("duplicate_term", &pairs);
        let steps =
            [self.qualified(known::SYSTEM, duplicate), self.new_compound(known::CALL, &[copy])];
        self.new_compound(known::COMMA, &steps)
    }
}
