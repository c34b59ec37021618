//! Letting a Prolog goal write subterms.

use prolog_rt_core::machine::Fallible;
use prolog_rt_core::stream;
use prolog_rt_core::term::{Cell, known};

use super::{Place, Writer};

impl Writer<'_> {
    /// The goal that is offered each subterm, if there is one.
    pub(super) fn find_hook(&mut self) -> Option<Cell> {
        if self.options.portray_goal.is_some() || !self.options.portray {
            return self.options.portray_goal;
        }
        self.m.hook(known::USER, "portray", 1).map(|_| self.m.atom("portray"))
    }

    /// Offers `term` to `hook`, and says whether that wrote it. The hook's bindings are undone.
    pub(super) fn portray(&mut self, hook: Cell, term: Cell, place: Place) -> Fallible<bool> {
        let mut arguments = vec![hook, term];
        if self.options.portray_goal.is_some() {
            let priority = self.m.new_named("priority", &[Cell::small(place.priority.into())]);
            let quoted = if self.options.quoted { known::TRUE } else { known::FALSE };
            let quoted = self.m.new_named("quoted", &[Cell::atom(quoted)]);
            arguments.push(self.m.new_list(&[priority, quoted]));
        }
        let goal = self.m.new_compound(known::CALL, &arguments);
        let (outcome, text) =
            stream::capture_output(self.m, |m, _| m.without_binding(|m| m.solve_once(goal)));
        self.out.token(&text);
        outcome
    }
}
