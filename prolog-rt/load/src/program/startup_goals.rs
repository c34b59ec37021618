//! The goals with which a translated program repeats what loading has recorded.

use prolog_rt_core::database::Key;
use prolog_rt_core::library::Library;
use prolog_rt_core::term::{Atom, FlatTerm, Node, known};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Loader, goal};
use crate::journal::Entry;
use crate::recording::{Recording, Step};
use crate::startup::Role;
use crate::{Loading, Place};

impl Loader {
    pub(super) fn startup_goals(&self) -> Vec<FlatTerm> {
        let (m, recording) = (&*self.machine, self.recording());
        let loading = m.part::<Loading>();
        let mut goals = Vec::new();
        for &module in &self.machine.database().program_modules {
            goals.push(goal("$program_module", &[&self.atom(module)]));
        }
        goals.extend(self.restoring_goals());
        let steps = self.steps_to_replay();
        // The program's clauses for a library's predicate come after the library's own.
        let extended = recording.predicates.iter().filter(|predicate| !predicate.is_library);
        let mut started = self.reached.clone();
        started.extend(extended.map(|predicate| predicate.key.0));
        started.extend(steps.iter().filter_map(|step| match step {
            Step::Entry(_, Entry::Dynamic(predicate)) => Some(predicate.0),
            _ => None,
        }));
        for module in loading.units.iter().filter_map(|unit| unit.module) {
            if started.contains(&module) && m.database().is_library(module) {
                goals.push(goal("$started_library", &[&self.atom(module)]));
                let steps = recording.script.iter().filter(|step| step.0 == Some(module));
                goals.extend(steps.filter_map(|(_, step)| self.replay(step)));
            }
        }
        // The loads whose goals are being listed, each with its run and its `'$translated_source'`.
        let mut loads: Vec<(usize, usize, &str)> = Vec::new();
        for step in steps {
            if let &Step::Run(run) | &Step::Load(run, _) = step
                && let Some((_, start, name)) = loads.pop_if(|load| load.0 == run)
            {
                let count = [Node::Small((goals.len() - start - 1) as i64)];
                goals[start] = goal("$translated_source", &[&[Node::Atom(name.into())], &count]);
            }
            if let Step::Load(run, name) = step {
                loads.push((*run, goals.len(), name));
                goals.push(FlatTerm(vec![Node::Atom("true".into())]));
            }
            goals.extend(self.replay(step));
        }
        let main_goal = recording.main_goal.iter();
        goals.extend(main_goal.map(|(goal, place)| source_goal(Role::Main, &goal.0, place)));
        goals
    }

    /// The program's own steps, without the journals of the goals that run, the goals whose
    /// journals are applied, and the clauses that are erased before any goal can see them.
    fn steps_to_replay(&self) -> Vec<&Step> {
        let Recording { script, runs, .. } = self.recording();
        let (mut steps, mut unseen, mut dynamic) =
            (Vec::new(), FxHashMap::default(), FxHashSet::default());
        let is_renamed = |run: usize| runs[run].parent.is_some_and(|it| !runs[it].is_applied);
        for (_, step) in script.iter().filter(|step| step.0.is_none()) {
            match step {
                &Step::Entry(Some(run), _) if !runs[run].is_applied => continue,
                &Step::Load(run, _) if runs[run].is_applied || is_renamed(run) => continue,
                &Step::Run(run) if is_renamed(run) => {
                    continue;
                }
                &Step::Run(run) if runs[run].is_applied && runs[run].mishap.is_none() => continue,
                Step::Run(_) | Step::Load(..) => unseen = FxHashMap::default(),
                Step::Entry(_, Entry::Dynamic(predicate))
                    if !dynamic.insert(predicate)
                        && !self.recording().kept_in_order.contains(predicate) =>
                {
                    continue;
                }
                Step::Entry(_, Entry::Assert { number, .. }) => {
                    _ = unseen.insert(number, steps.len())
                }
                Step::Entry(_, Entry::Erase { number, .. }) => {
                    if let Some(position) = unseen.remove(number) {
                        steps[position] = None;
                        continue;
                    }
                }
                _ => {}
            }
            steps.push(Some(step));
        }
        steps.into_iter().flatten().collect()
    }

    /// The start-up goal for a step, unless it needs none.
    fn replay(&self, step: &Step) -> Option<FlatTerm> {
        match step {
            Step::Declare(goal) => Some(goal.clone()),
            Step::Wrap(goal) => self.recording().has_late_wrappers.then(|| goal.clone()),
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
                let clause =
                    recorded.clauses.get(number).filter(|_| self.is_added_at_start(predicate))?;
                let (module, term) = (self.atom(module), &clause.term.0);
                let Some(source) = clause.source.clone() else {
                    return Some(goal("$add_clause", &[&module, term]));
                };
                let [file, line] = file_and_line(&clause.place);
                Some(goal("$add_clause", &[&module, term, &file, &[Node::Atom(source)], &line]))
            }
            &Step::Run(run) => {
                let run = &self.recording().runs[run];
                let called = run.mishap.as_ref().filter(|_| run.is_applied).unwrap_or(&run.goal);
                let qualified = goal(":", &[&self.atom(run.module), &called.0]);
                Some(source_goal(run.role, &qualified.0, &run.place))
            }
            Step::Load(..) => None,
            Step::Entry(_, Entry::Goal(goal)) => Some(goal.clone()),
            &Step::Entry(_, Entry::Dynamic(key)) => Some(goal("dynamic", &[&self.indicator(key)])),
            &Step::Entry(_, Entry::Static(key)) => {
                let list =
                    [&[Node::Cons], &self.indicator(key)[..], &self.atom(known::NIL)].concat();
                Some(goal("compile_predicates", &[&list]))
            }
            Step::Entry(_, Entry::Assert { clause, is_first, .. }) => {
                Some(goal(if *is_first { "asserta" } else { "assertz" }, &[&clause.0]))
            }
            Step::Entry(_, Entry::Erase { predicate, clause, .. }) => {
                Some(goal("$erase_clause", &[&goal(":", &[&self.atom(predicate.0), &clause.0]).0]))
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
            || m.support().builtin(&m.text(functor.name()), functor.arity()).is_some()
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
