//! Conditional compilation: `if`, `elif`, `else` and `endif`. Unwanted tests are left out likewise.

use super::{Diagnostic, Place, Severity};
use crate::interface::arguments;
use crate::machine::{Fallible, Machine};
use crate::term::Cell;

/// The open sections of a file, outermost first.
#[derive(Default)]
pub(super) struct Conditions(Vec<Section>);

struct Section {
    branch: Branch,
    has_else: bool,
    /// The directive that ends it.
    closer: &'static str,
    opening: Option<Place>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Branch {
    Taken,
    /// No condition has held yet.
    Awaited,
    /// The rest is skipped.
    Past,
}

impl Conditions {
    pub fn is_skipping(&self) -> bool {
        self.0.last().is_some_and(|section| section.branch != Branch::Taken)
    }
}

impl Machine {
    /// Handles `term` if it is a directive that opens, divides or closes a section.
    pub(super) fn steer_conditions(&mut self, term: Cell) -> Fallible<bool> {
        let Some(goal) = self.directive_goal(term) else {
            return Ok(false);
        };
        let is_skipping = self.open_load().conditions.is_skipping();
        let name = self.name_of(goal);
        match (&*name, &arguments(goal)[..]) {
            ("if", &[condition]) => {
                let branch = if is_skipping { Branch::Past } else { self.branch_for(condition)? };
                self.open_section(branch, "endif");
            }
            ("begin_tests" | "end_tests", _) if self.loads_tests() => return Ok(false),
            ("begin_tests", [_] | [_, _]) => self.open_section(Branch::Past, "end_tests"),
            ("elif", &[condition]) => self.divide_section(&name, Some(condition))?,
            ("else", []) => self.divide_section(&name, None)?,
            ("endif", []) | ("end_tests", [_]) => {
                if self.open_load().conditions.0.pop_if(|section| section.closer == name).is_none()
                {
                    self.error_here(format!("this `{name}` closes nothing"), None);
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn open_section(&mut self, branch: Branch, closer: &'static str) {
        let load = self.open_load();
        load.conditions.0.push(Section {
            branch,
            has_else: false,
            closer,
            opening: load.place.clone(),
        });
    }

    fn divide_section(&mut self, name: &str, condition: Option<Cell>) -> Fallible<()> {
        let is_divisible = |section: &mut Section| section.closer == "endif" && !section.has_else;
        let Some(section) = self.open_load().conditions.0.pop_if(is_divisible) else {
            self.error_here(format!("this `{name}` does not follow an `if` or an `elif`"), None);
            return Ok(());
        };
        let branch = match (section.branch, condition) {
            (Branch::Awaited, Some(condition)) => self.branch_for(condition)?,
            (Branch::Awaited, None) => Branch::Taken,
            _ => Branch::Past,
        };
        self.open_load().conditions.0.push(Section {
            branch,
            has_else: condition.is_none(),
            ..section
        });
        Ok(())
    }

    fn branch_for(&mut self, condition: Cell) -> Fallible<Branch> {
        self.rehearse();
        let module = self.source_module();
        match self.ask_program(None, module, condition) {
            Ok(true) => return Ok(Branch::Taken),
            Ok(false) => {}
            Err(exception) if self.halt_status().is_some() => self.report_exception(exception)?,
            Err(exception) => {
                let cause = self.explain(exception.0);
                self.warn_here(format!("the condition counts as false: {cause}"), None);
            }
        }
        Ok(Branch::Awaited)
    }

    pub(super) fn check_conditions_closed(&mut self) {
        for section in std::mem::take(&mut self.open_load().conditions.0) {
            let message = format!("the file ends without an `{}` for this", section.closer);
            let place = section.opening;
            self.report(Diagnostic { severity: Severity::Error, message, place, help: None });
        }
    }
}
