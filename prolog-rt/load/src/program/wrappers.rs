//! What the translator is told of wrappers and transparency.
//!
//! A goal is resolved as the running engine would resolve it: a call of a wrapped predicate leads
//! to the hidden predicate of a wrapper, and only a closure leads to the predicate's own clauses.

use std::sync::Arc;

use prolog_rt_core::database::{Key, Predicate, Role};
use prolog_rt_core::interface::{arguments, general_goal, new_goal};
use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::term::{Atom, Cell, FlatTerm, Functor, Node, known};

use super::{Loader, goal};
use crate::runs::{Run, Stop};
use crate::transparent::update_copy_in_context;
use crate::{Loading, Place, SourceClause, SourceFile, StaticPredicate};

fn key_of(predicate: Predicate) -> Key {
    (predicate.module, predicate.functor)
}

impl Loader {
    /// The clauses that a call from `caller` runs first, unless they can change.
    pub(super) fn entered(
        &mut self,
        caller: Atom,
        called: Predicate,
    ) -> Option<Arc<StaticPredicate>> {
        let served = self.machine.served_predicate(called);
        let own = self.static_predicate(key_of(served))?;
        let entered = self.machine.entered_predicate(called);
        if entered.is_transparent() {
            self.caller_in_context(caller, called).ok()
        } else if entered == served {
            Some(own)
        } else {
            self.hidden_predicate(entered).ok()
        }
    }

    /// Leaves to start-up the wrappers of each predicate that a goal has changed, if that goal or
    /// an earlier one runs there.
    pub(super) fn remove_late_wrappers(&mut self) {
        let m = &mut *self.machine;
        let recording = m.part_mut::<Loading>().recording();
        let runs_at_start = |run: &Run| !run.is_applied && run.stop != Some(Stop::Library);
        let first = recording.runs.iter().position(runs_at_start).unwrap_or(usize::MAX);
        let late = recording.rewrapped.iter().filter(|(_, run)| *run >= first);
        let late: Vec<Key> = late.map(|(key, _)| *key).collect();
        recording.has_late_wrappers = !late.is_empty();
        for (module, functor) in late {
            let predicate = m.predicate(module, functor);
            m.remove_wrappers(predicate);
        }
    }

    /// Adds the hidden predicates that serve the program's own to those.
    pub(super) fn add_hidden_predicates(&mut self) -> Fallible<()> {
        let database = self.machine.database();
        let own = database.listed().filter(|it| !database.is_library(it.module));
        for served in own.filter(|it| it.role.get() == Role::Own).collect::<Vec<_>>() {
            self.add_clause_holders(served)?;
        }
        Ok(())
    }

    /// Makes the hidden predicates of `served` that have clauses part of the program.
    fn add_clause_holders(&mut self, served: Predicate) -> Fallible<()> {
        let wrappers = served.wrappers().into_iter();
        let mut holders: Vec<_> =
            wrappers.map(|it| self.machine.sibling(served, it.predicate)).collect();
        if served.is_transparent() && self.static_predicate(key_of(served)).is_some() {
            let originals = [&holders[..], &[served]].concat();
            holders.extend(originals.into_iter().filter_map(|it| self.machine.copy_in_context(it)));
        }
        for holder in holders {
            let holder = self.hidden_predicate(holder)?;
            self.predicates.push(holder);
        }
        Ok(())
    }

    fn hidden_predicate(&mut self, hidden: Predicate) -> Fallible<Arc<StaticPredicate>> {
        if let Some(known) = self.compiled.get(&key_of(hidden)) {
            return Ok(known.clone());
        }
        let m = &mut *self.machine;
        update_copy_in_context(m, key_of(hidden))?;
        let mut terms = Vec::new();
        for clause in m.database().clauses(hidden) {
            let parts = clause.terms(m)?;
            terms.push(flat_clause(m, parts)?);
        }
        let served = m.served_predicate(hidden);
        let is_outermost = m.entered_predicate(served) == hidden;
        Ok(self.made_predicate(key_of(hidden), terms, served, is_outermost))
    }

    /// A predicate that passes the module `caller` on to the copy in context of `called`.
    fn caller_in_context(
        &mut self,
        caller: Atom,
        called: Predicate,
    ) -> Fallible<Arc<StaticPredicate>> {
        let m = &mut *self.machine;
        let served = m.served_predicate(called);
        let closure = if served == called { m.outer_closure(served) } else { called };
        let (from, name) = (m.text(caller), m.text(closure.functor.name()));
        let name = m.intern(&format!("$from {:?} {}", &*from, &*name));
        let key = (served.module, Functor::new(name, called.arity()));
        if let Some(known) = self.compiled.get(&key) {
            return Ok(known.clone());
        }
        let head = general_goal(m, key.1);
        let copy = closure.in_context.get();
        let copy = copy.ok_or_else(|| m.unknown_procedure_error(called.module, called.functor))?;
        let body = new_goal(m, copy, &[&[Cell::atom(caller)], &arguments(head)[..]].concat());
        let clause = flat_clause(m, [head, body])?;
        Ok(self.made_predicate(key, vec![clause], served, served == called))
    }

    /// Keeps a predicate that no source has. One that `takes_calls` of `served` has its meta-arguments.
    fn made_predicate(
        &mut self,
        key: Key,
        terms: Vec<FlatTerm>,
        served: Predicate,
        takes_calls: bool,
    ) -> Arc<StaticPredicate> {
        let own = self.static_predicate(key_of(served));
        let places = own.iter().flat_map(|own| &own.clauses).map(|clause| clause.place.clone());
        let nowhere = Arc::new(SourceFile { path: None, name: "wrapper".into(), text: "".into() });
        let places = places.chain(std::iter::repeat(Place::start_of(&nowhere)));
        let clause =
            |(term, place)| SourceClause { term, variable_names: Vec::new(), place, source: None };
        let made = self.machine.predicate(key.0, key.1);
        let called_as = self.called_as(made);
        let made = Arc::new(StaticPredicate {
            name: self.name(key),
            clauses: terms.into_iter().zip(places).map(clause).collect(),
            meta_arguments: if takes_calls { meta_arguments_of(served) } else { Vec::new() },
            called_as,
            serves: Some(self.name(key_of(served))),
        });
        self.compiled.insert(key, made.clone());
        made
    }

    /// The clauses of a source as the translator gets them.
    pub(super) fn own_predicate(
        &mut self,
        predicate: Predicate,
        mut clauses: Vec<SourceClause>,
    ) -> StaticPredicate {
        let m = &mut *self.machine;
        if predicate.has_rules.get() {
            let parts = m.no_matching_rule(key_of(predicate));
            let term = flat_clause(m, parts).expect("so small a clause has room");
            let place = clauses[0].place.clone();
            clauses.push(SourceClause { term, variable_names: Vec::new(), place, source: None });
        }
        let called_as = self.called_as(predicate);
        StaticPredicate {
            name: self.name(key_of(predicate)),
            clauses,
            meta_arguments: if called_as.is_none() {
                meta_arguments_of(predicate)
            } else {
                Vec::new()
            },
            called_as,
            serves: None,
        }
    }

    /// The name that leads to the clauses of a wrapper or of a wrapped predicate.
    fn called_as(&mut self, predicate: Predicate) -> Option<Arc<str>> {
        let m = &mut *self.machine;
        let served = m.served_predicate(predicate);
        let wrappers = served.wrappers();
        let outer = match predicate.role.get() {
            // Only their copy in context is run.
            _ if predicate.is_transparent() => return Some("$uncalled".into()),
            Role::Own => Some(wrappers.first()?),
            Role::Wrapper { .. } => {
                wrappers.iter().skip_while(|it| it.predicate != predicate.functor.name()).nth(1)
            }
            _ => return None,
        };
        let called = outer.map_or(served, |outer| m.closure_of(served, outer.name));
        Some(self.text(called.functor.name()))
    }

    /// The goals that give a starting program the wrappers that it was translated with, and say
    /// which predicates are stored otherwise than they were written.
    pub(super) fn restoring_goals(&self) -> Vec<FlatTerm> {
        let database = self.machine.database();
        let is_brought = |it: &Predicate| {
            !database.is_library(it.module)
                || self.compiled.contains_key(&key_of(*it))
                || it.is_open() && self.reached.contains(&it.module)
        };
        let mut goals = Vec::new();
        for served in database.listed().filter(|it| it.role.get() == Role::Own).filter(is_brought) {
            let forms = [("rules", &served.has_rules), ("marks", &served.has_marks)];
            let forms = forms.into_iter().filter(|(_, holds)| holds.get()).map(|(form, _)| form);
            for form in forms.chain(served.attribute_names()) {
                let parts = [&self.indicator(key_of(served))[..], &[Node::Atom(form.into())]];
                goals.push(goal("$restore_form", &parts));
            }
            if served.is_wrapped() || served.is_transparent() {
                self.restore_roles(served, &mut goals);
            }
        }
        goals
    }

    fn restore_roles(&self, served: Predicate, goals: &mut Vec<FlatTerm>) {
        let (database, of) = (self.machine.database(), served.functor.name());
        let mut restore = |name: Atom, arity, role: &str, names: &[Atom]| {
            let names: Vec<[Node; 1]> = names.iter().map(|&name| self.atom(name)).collect();
            let names: Vec<&[Node]> = names.iter().map(|name| &name[..]).collect();
            let indicator = self.indicator((served.module, Functor::new(name, arity)));
            goals.push(goal("$restore_role", &[&indicator, &goal(role, &names).0]));
        };
        let (arity, wrappers) = (served.arity(), served.wrappers());
        wrappers.iter().for_each(|it| restore(it.predicate, arity, "wrapper", &[of, it.name]));
        let is_in_use = |name| wrappers.iter().any(|wrapper| wrapper.predicate == name);
        for part in database.listed().filter(|it| (it.module, it.arity()) == (served.module, arity))
        {
            let name = part.functor.name();
            match part.role.get() {
                Role::Closure { of: own, inside } if own == of && inside.is_none_or(is_in_use) => {
                    restore(
                        name,
                        arity,
                        "closure",
                        &Vec::from_iter([of].into_iter().chain(inside)),
                    );
                }
                _ if part == served || is_in_use(name) => {}
                _ => continue,
            }
            if let Some(copy) = part.in_context.get() {
                restore(copy, arity + 1, "in_context", &[name]);
            }
        }
    }

    pub(super) fn indicator(&self, (module, functor): Key) -> Vec<Node> {
        let arity = [Node::Small(functor.arity() as i64)];
        goal(":", &[&self.atom(module), &goal("/", &[&self.atom(functor.name()), &arity]).0]).0
    }
}

/// For each argument, whether it is module-sensitive. Empty if none is.
fn meta_arguments_of(predicate: Predicate) -> Vec<bool> {
    let bits = predicate.meta_arguments.get();
    let count = if bits == 0 { 0 } else { predicate.arity() as u32 };
    (0..count).map(|index| bits.unbounded_shr(index) & 1 == 1).collect()
}

fn flat_clause(m: &mut Context, parts: [Cell; 2]) -> Fallible<FlatTerm> {
    let clause = m.new_compound(known::NECK, &parts);
    Ok(m.flatten(clause)?.0)
}
