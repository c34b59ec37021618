//! Conditional compilation: `if`, `elif`, `else` and `endif`. Unwanted tests are left out likewise.

use prolog_rt_core::interface::{arguments, name_of};
use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::term::Cell;
use prolog_rt_syntax as syntax;

use super::allowance::ask_program;
use super::diagnostics::{error_here, report, report_exception, warn_here};
use super::expansion::Laid;
use super::goal_expansion::expand_body;
use super::reading::directive_goal;
use super::state::Loading;
use super::testing::wants_unit;
use super::{Diagnostic, Place, Severity};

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

/// Handles `term` if it is a directive that opens, divides or closes a section.
pub(super) fn steer_conditions(m: &mut Context, term: Cell) -> Fallible<bool> {
    let Some(goal) = directive_goal(m, term) else {
        return Ok(false);
    };
    let is_skipping = m.part_mut::<Loading>().open_load().conditions.is_skipping();
    let innermost = m.part_mut::<Loading>().open_load().conditions.0.last();
    let skips_unit = innermost.is_some_and(|section| section.closer == "end_tests");
    let name = name_of(m, goal);
    match (&*name, &arguments(goal)[..]) {
        ("if", &[condition]) => {
            let branch = if is_skipping { Branch::Past } else { branch_for(m, condition)? };
            open_section(m, branch, "endif");
        }
        ("begin_tests", &[unit] | &[unit, _]) if !wants_unit(m, unit) => {
            open_section(m, Branch::Past, "end_tests");
        }
        ("end_tests", _) if m.part::<Loading>().loads_tests() && !skips_unit => return Ok(false),
        ("elif", &[condition]) => divide_section(m, &name, Some(condition))?,
        ("else", []) => divide_section(m, &name, None)?,
        ("endif", []) | ("end_tests", [_]) => {
            if m.part_mut::<Loading>()
                .open_load()
                .conditions
                .0
                .pop_if(|section| section.closer == name)
                .is_none()
            {
                error_here(m, format!("this `{name}` closes nothing"), None);
            }
        }
        _ => return Ok(false),
    }
    Ok(true)
}

fn open_section(m: &mut Context, branch: Branch, closer: &'static str) {
    let load = m.part_mut::<Loading>().open_load();
    load.conditions.0.push(Section {
        branch,
        has_else: false,
        closer,
        opening: load.place.clone(),
    });
}

fn divide_section(m: &mut Context, name: &str, condition: Option<Cell>) -> Fallible<()> {
    let is_divisible = |section: &mut Section| section.closer == "endif" && !section.has_else;
    let Some(section) = m.part_mut::<Loading>().open_load().conditions.0.pop_if(is_divisible)
    else {
        error_here(m, format!("this `{name}` does not follow an `if` or an `elif`"), None);
        return Ok(());
    };
    let branch = match (section.branch, condition) {
        (Branch::Awaited, Some(condition)) => branch_for(m, condition)?,
        (Branch::Awaited, None) => Branch::Taken,
        _ => Branch::Past,
    };
    m.part_mut::<Loading>().open_load().conditions.0.push(Section {
        branch,
        has_else: condition.is_none(),
        ..section
    });
    Ok(())
}

fn branch_for(m: &mut Context, condition: Cell) -> Fallible<Branch> {
    let module = m.part::<Loading>().source_module();
    let condition = Laid::unknown(m, condition);
    match expand_body(m, module, condition).and_then(|goal| ask_program(m, None, module, goal)) {
        Ok(true) => return Ok(Branch::Taken),
        Ok(false) => {}
        Err(exception) if m.halt_status().is_some() => report_exception(m, exception)?,
        Err(exception) => {
            let cause = syntax::explain(m, exception.0);
            warn_here(m, format!("the condition counts as false: {cause}"), None);
        }
    }
    Ok(Branch::Awaited)
}

pub(super) fn check_conditions_closed(m: &mut Context) {
    for section in std::mem::take(&mut m.part_mut::<Loading>().open_load().conditions.0) {
        let message = format!("the file ends without an `{}` for this", section.closer);
        let place = section.opening;
        report(m, Diagnostic { severity: Severity::Error, message, place, help: None });
    }
}
