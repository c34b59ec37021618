//! Choosing the goal that a program runs.

use std::sync::Arc;

use prolog_rt_core::interface::flat_goal;
use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::term::{Cell, Functor, known};
use prolog_rt_syntax::{self as syntax, ReadOptions};

use super::Loader;
use crate::diagnostics::report;
use crate::recording::{names_in, set_main_goal};
use crate::runs::Run;
use crate::startup::Role;
use crate::{Diagnostic, Loading, Place, Severity, SourceFile};

impl Loader {
    /// The goal given, else that of `initialization(Goal, main)`, else `main/0` if nothing else runs.
    pub(super) fn choose_main_goal(&mut self, text: Option<&str>) -> Fallible<()> {
        if let Some(text) = text {
            return read_main_goal(&mut self.machine, text);
        }
        let recording = self.machine.part_mut::<Loading>().recording();
        if recording.main_goal_parent.is_some_and(|run| !recording.runs[run].is_applied) {
            // That run names it again.
            recording.main_goal = None;
            return Ok(());
        }
        // An initialization that a library has, or adds at the end of a file, only sets that up.
        let runs_itself = |run: &Run| {
            let is_written = !run.is_lent && !run.place.span.is_empty();
            run.role != Role::Directive && is_written
                || names_in(&run.goal).any(|name| &**name == "main")
        };
        if self.recording().main_goal.is_some() || self.runs().any(runs_itself) {
            return Ok(());
        }
        let m = &mut *self.machine;
        let functor = Functor::new(m.intern("main"), 0);
        let main =
            m.own_predicate(known::USER, functor).filter(|it| !m.database().is_library(it.module));
        let Some(main) = main.or_else(|| m.own_predicate(self.main_module, functor)) else {
            return Ok(());
        };
        let goal = flat_goal(m, ":", &[Cell::atom(main.module), Cell::atom(main.functor.name())])?;
        let recording = m.part_mut::<Loading>().recording();
        let position = recording.positions.get(&(main.module, main.functor));
        let recorded = position.map(|&position| &recording.predicates[position]);
        let clause = recorded.filter(|it| !it.is_library).and_then(|it| it.clauses.first());
        recording.main_goal = clause.map(|clause| (goal, clause.place.clone()));
        Ok(())
    }
}

fn read_main_goal(m: &mut Context, text: &str) -> Fallible<()> {
    let file = Arc::new(SourceFile { path: None, name: "--goal".into(), text: text.into() });
    let options = ReadOptions { full_stop_optional: true, ..ReadOptions::default() };
    let reading = syntax::read_term(m, text, 0, &options)?;
    let (rest, _) = syntax::layout_at(m, text, reading.end);
    let (message, span) = match reading.result {
        Err(error) => (format!("syntax error: {}", error.message), error.span),
        Ok(_) if rest < text.len() => {
            ("text follows the goal's full stop".into(), rest..text.len())
        }
        Ok(Some(read)) if read.term.is_callable() => {
            let goal = flat_goal(m, ":", &[Cell::atom(known::USER), read.term])?;
            set_main_goal(m, goal, Place::start_of(&file).moved_to(read.span));
            return Ok(());
        }
        Ok(_) => ("this is not a goal".into(), 0..text.len()),
    };
    let place = Some(Place::start_of(&file).moved_to(span));
    report(m, Diagnostic { severity: Severity::Error, message, place, help: None });
    Ok(())
}
