//! The goals with which a translated program repeats what loading has recorded.

use super::{Loaded, goal};
use crate::database::Key;
use crate::library::Library;
use crate::load::recording::Step;
use crate::load::startup::Role;
use crate::load::{Loading, Place};
use crate::term::{Atom, FlatTerm, Node, known};

impl Loaded {
    /// The goals to run in `user` when the program starts. Call this after the last `resolve`.
    pub fn startup_goals(&self) -> Vec<FlatTerm> {
        let (m, recording) = (&*self.machine, self.recording());
        let loading = m.part::<Loading>();
        let mut goals = Vec::new();
        for &module in &self.machine.database().program_modules {
            goals.push(goal("$program_module", &[&self.atom(module)]));
        }
        goals.extend(self.restoring_goals());
        for source in &loading.translated_sources {
            goals.push(goal("$translated_source", &[&[Node::Atom(source.as_str().into())]]));
        }
        // The program's clauses for a library's predicate come after the library's own.
        let extended = recording.predicates.iter().filter(|predicate| !predicate.is_library);
        let mut started = self.reached.clone();
        started.extend(extended.map(|predicate| predicate.key.0));
        for module in loading.units.iter().filter_map(|unit| unit.module) {
            if started.contains(&module) && m.database().is_library(module) {
                goals.push(goal("$started_library", &[&self.atom(module)]));
                let steps = recording.script.iter().filter(|step| step.0 == Some(module));
                goals.extend(steps.filter_map(|(_, step)| self.replay(step)));
            }
        }
        let steps = recording.script.iter().filter(|step| step.0.is_none());
        goals.extend(steps.filter_map(|(_, step)| self.replay(step)));
        let main_goal = recording.main_goal.iter();
        goals.extend(main_goal.map(|(goal, place)| source_goal(Role::Main, &goal.0, place)));
        goals
    }

    /// The start-up goal for a step, unless it needs none.
    fn replay(&self, step: &Step) -> Option<FlatTerm> {
        match step {
            Step::Declare(goal) => Some(goal.clone()),
            &Step::Import { alias, source } => self.needs_import(alias, source).then(|| {
                let arity = [Node::Small(source.1.arity() as i64)];
                let indicator = goal("/", &[&self.atom(source.1.name()), &arity]);
                let source = goal(":", &[&self.atom(source.0), &indicator.0]);
                goal("$import", &[&self.atom(alias.0), &self.atom(alias.1.name()), &source.0])
            }),
            &Step::Clause(position, number) => {
                let recorded = &self.recording().predicates[position];
                let (module, functor) = recorded.key;
                let predicate = self.machine.database().find(module, functor)?;
                let clause = recorded.clauses.get(number).filter(|_| predicate.is_open())?;
                let (module, term) = (self.atom(module), &clause.term.0);
                let Some(source) = clause.source.clone() else {
                    return Some(goal("$add_clause", &[&module, term]));
                };
                let [file, line] = file_and_line(&clause.place);
                Some(goal("$add_clause", &[&module, term, &file, &[Node::Atom(source)], &line]))
            }
            Step::Run(run) => {
                let qualified = goal(":", &[&self.atom(run.module), &run.goal.0]);
                Some(source_goal(run.role, &qualified.0, &run.place))
            }
        }
    }

    /// Whether the name would mean something else if it were left to autoloading.
    fn needs_import(&self, alias: Key, source: Key) -> bool {
        let (m, functor) = (&*self.machine, alias.1);
        let exporter = Library::exporting(&m.text(functor.name()), functor.arity());
        let in_user = m.database().find(known::USER, functor).map(|found| found.origin());
        functor != source.1
            || exporter.is_none()
            || exporter != m.library_of_module(source.0)
            || in_user.is_some_and(|found| found.is_defined() && found.module != source.0)
            || m.database().find(source.0, functor).is_some_and(|found| found.is_multifile.get())
    }

    pub(super) fn atom(&self, atom: Atom) -> [Node; 1] {
        [Node::Atom(self.text(atom))]
    }
}

/// A goal of the source, wrapped so that its failure or error is reported with its place.
fn source_goal(role: Role, qualified: &[Node], place: &Place) -> FlatTerm {
    let role = [Node::Atom(role.name().into())];
    let [file, line] = file_and_line(place);
    goal("$source_goal", &[&role, qualified, &file, &line])
}

fn file_and_line(place: &Place) -> [[Node; 1]; 2] {
    [[Node::Atom(place.file.name.clone())], [Node::Small(place.line.into())]]
}
