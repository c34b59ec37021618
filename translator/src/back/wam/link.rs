//! The program's image: every clause as data, for the interpreter to take over from compiled code.
//!
//! Each version has a predicate of its own there, with its inputs before its outputs and with calls
//! that name the versions that it calls. So interpreted code finds its way back to the same
//! compiled functions. A goal with a fallback first tests what it assumes:
//!
//! ```text
//! ( '$assumed'(7) -> '$version3'(L, X) ; user:last(L, X) )
//! ```

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use prolog_rt::__translator::{
    Assumption, FlatTerm, Image, ImageWriter, PredicateEntry, PredicateName, Premise, SiteClause,
    meta_arguments,
};
use prolog_rt::Dialect;

use super::sites::{Sites, shown};
use crate::common::term::{Term, Var, distinct_variables};
use crate::front::normalise::{Action, Clause, Goal, Origin, PredicateId, Program};
use crate::middle::analyse::{Version, VersionId};
use crate::middle::specialise::Plan;

/// The module of the predicates that the translator makes up. It sees no user definition.
const MODULE: &str = "system";

pub struct Linker<'a> {
    plan: &'a Plan,
    writer: ImageWriter,
    /// Whether to number nothing, for a trial run of lowering.
    is_trial: bool,
    by_name: HashMap<PredicateId, u32>,
    /// The clauses of each version that has them, and the versions that are still owed them.
    clauses: BTreeMap<VersionId, Range<u32>>,
    owed: Vec<VersionId>,
    /// The predicates that goals name without a version.
    owed_plain: Vec<PredicateId>,
    suffixes: HashMap<(VersionId, usize), u32>,
    /// The image's predicates that a version's compiled code runs.
    served: Vec<(u32, VersionId)>,
    made: HashMap<String, u32>,
    /// The predicate of each version in `clauses`.
    versions: HashMap<VersionId, u32>,
    premises: HashMap<Vec<Assumption>, Premise>,
    sites: Sites,
}

/// Names a version's arguments in the order of its predicate in the image.
pub fn inputs_first(version: &Version, arguments: &[Term]) -> Vec<Term> {
    version.inputs().chain(version.outputs()).map(|position| arguments[position].clone()).collect()
}

fn version_name(id: VersionId) -> String {
    format!("$version{}", id.0)
}

fn resume_name(predicate: usize) -> String {
    format!("$resume{predicate}")
}

fn inlined_from(program: &Program, goal: &Goal) -> impl DoubleEndedIterator<Item = SiteClause> {
    goal.inlined_from.iter().filter_map(|(id, place)| shown(program, *id, place))
}

fn suffix_name(id: VersionId, first_clause: usize) -> String {
    format!("$version{}_from{first_clause}", id.0)
}

impl<'a> Linker<'a> {
    pub fn trial(plan: &'a Plan, dialect: Dialect) -> Linker<'a> {
        Linker {
            plan,
            writer: ImageWriter::new(dialect),
            is_trial: true,
            by_name: HashMap::new(),
            clauses: BTreeMap::new(),
            owed: Vec::new(),
            owed_plain: Vec::new(),
            suffixes: HashMap::new(),
            served: Vec::new(),
            made: HashMap::new(),
            versions: HashMap::new(),
            premises: HashMap::new(),
            sites: Sites::default(),
        }
    }

    /// An image that holds the source's predicates, its closures and its start-up goals.
    pub fn new(plan: &'a Plan, dialect: Dialect, startup_goals: &[FlatTerm]) -> Linker<'a> {
        let mut linker = Linker { is_trial: false, ..Linker::trial(plan, dialect) };
        if plan.program.is_large() {
            linker.writer.scatter_atoms(&atoms_of(&plan.program));
        }
        let mut general = plan.versions_by_name();
        general.retain(|_, &mut id| !plan.is_data(id));
        for (index, predicate) in plan.program.predicates.iter().enumerate() {
            let id = PredicateId(index);
            let is_closure = plan.program.closures.get(&predicate.name.name) == Some(&id);
            if is_closure || plan.program.source_of(id) == id {
                linker.name(id, general.get(&id).copied());
            }
        }
        startup_goals.iter().for_each(|goal| linker.writer.startup_goal(goal));
        linker
    }

    /// Adds a predicate under its own name, served by a version if it has one for any call.
    fn name(&mut self, id: PredicateId, version: Option<VersionId>) {
        let predicate = &self.plan.program[id];
        let clauses = match (&predicate.origin, version) {
            (Origin::Source(source), _) => source.write_clauses(&mut self.writer),
            (Origin::AtRunTime, _) => 0..0,
            (_, Some(version)) => self.clauses_of(version),
            (_, None) => {
                let plain = |clause: &Clause| {
                    let own = shown(&self.plan.program, id, &clause.place);
                    let goals =
                        clause.goals.iter().map(|it| self.goal_of(&own, it, None)).collect();
                    image_clause(&self.plan.program, id, clause, clause.head.clone(), goals)
                };
                let terms: Vec<FlatTerm> = predicate.clauses.iter().map(plain).collect();
                self.terms(id, &terms)
            }
        };
        let PredicateName { module, name, arity } = &predicate.name;
        let name = if matches!(predicate.origin, Origin::Entry) {
            format!("$entry{}", id.0)
        } else {
            name.to_string()
        };
        let number =
            self.writer.predicate(&PredicateEntry { module, name: &name, arity: *arity, clauses });
        self.by_name.insert(id, number);
        self.served.extend(version.map(|version| (number, version)));
    }

    /// The versions that calls by name reach.
    pub fn named_versions(&self) -> Vec<VersionId> {
        self.served.iter().map(|&(_, version)| version).collect()
    }

    pub(super) fn is_trial(&self) -> bool {
        self.is_trial
    }

    pub fn atom(&mut self, name: &str) -> u32 {
        self.writer.atom(name)
    }

    /// The index of a predicate that is called by name or from Rust.
    pub fn by_name(&self, predicate: PredicateId) -> usize {
        self.by_name.get(&predicate).map_or(0, |&number| number as usize)
    }

    /// An index of its own for a last call of an undefined predicate, which leads to the call's site.
    pub(super) fn called_at(&mut self, predicate: PredicateId, site: u32) -> usize {
        let PredicateName { module, name, arity } = &self.plan.program[predicate].name;
        let entry = PredicateEntry { module, name, arity: *arity, clauses: site..site };
        let purpose = format!("call{site}");
        self.once(&purpose, &Term::Int(predicate.0 as i64), |linker| {
            linker.writer.predicate(&entry)
        })
    }

    pub(super) fn literal(&mut self, term: &Term) -> usize {
        self.literal_at(term, None)
    }

    /// A literal that may raise an exception at a site when it is evaluated.
    pub(super) fn literal_at(&mut self, term: &Term, site: Option<u32>) -> usize {
        self.once(&format!("literal{site:?}"), term, |linker| {
            let number = linker.writer.literal(&term.to_flat());
            site.into_iter().for_each(|site| linker.writer.attribute(site));
            number
        })
    }

    /// A predicate of one clause, for compiled code to bail out to.
    pub(super) fn predicate_of(
        &mut self,
        parameters: Vec<Term>,
        goals: Vec<Term>,
        site: Option<u32>,
    ) -> usize {
        let arity = parameters.len();
        let clause = rule("resume", parameters, goals);
        self.once(&format!("clause{site:?}"), &clause, |linker| {
            let term = linker.writer.term(&clause.to_flat());
            site.into_iter().for_each(|site| linker.writer.attribute(site));
            let (name, clauses) = (resume_name(linker.writer.predicate_count()), term..term + 1);
            linker.writer.predicate(&PredicateEntry { module: MODULE, name: &name, arity, clauses })
        })
    }

    /// The site of a clause of a version, unless no backtrace shows it.
    pub(super) fn site_of_clause(&mut self, id: VersionId, index: usize) -> Option<u32> {
        let predicate = self.plan.analysis[id].call_pattern.predicate;
        self.site_of(predicate, &self.plan.program[predicate].clauses[index])
    }

    fn site_of(&mut self, predicate: PredicateId, clause: &Clause) -> Option<u32> {
        let own = shown(&self.plan.program, predicate, &clause.place).filter(|_| !self.is_trial)?;
        Some(self.sites.add(&mut self.writer, Some(own), std::iter::empty(), false, None))
    }

    /// The site of a goal of a version's clause, in a native `function` or else in a block.
    pub fn site_of_goal(
        &mut self,
        (id, clause, goal): (VersionId, usize, usize),
        has_frame: bool,
        function: Option<VersionId>,
    ) -> u32 {
        let (program, predicate) =
            (&self.plan.program, self.plan.analysis[id].call_pattern.predicate);
        let clause = &program[predicate].clauses[clause];
        let (own, inner) = (shown(program, predicate, &clause.place), &clause.goals[goal]);
        self.sites.add(&mut self.writer, own, inlined_from(program, inner), has_frame, function)
    }

    /// See [`Sites::note_call`].
    pub(super) fn note_call(&mut self, callee: VersionId, site: Option<u32>) {
        self.sites.note_call(callee, site);
    }

    fn once(&mut self, purpose: &str, term: &Term, make: impl FnOnce(&mut Self) -> u32) -> usize {
        if self.is_trial {
            return 0;
        }
        let key = format!("{purpose}{term:?}");
        if !self.made.contains_key(&key) {
            let number = make(self);
            self.made.insert(key.clone(), number);
        }
        self.made[&key] as usize
    }

    /// The predicate that interprets a version's clauses from one of them on.
    pub(super) fn suffix(&mut self, id: VersionId, first_clause: usize) -> usize {
        if self.is_trial {
            return 0;
        }
        if !self.suffixes.contains_key(&(id, first_clause)) {
            let mut clauses = self.clauses_of(id);
            clauses.start += first_clause as u32;
            let (name, arity) = (suffix_name(id, first_clause), self.plan.analysis[id].entry.len());
            let number = self.writer.predicate(&PredicateEntry {
                module: MODULE,
                name: &name,
                arity,
                clauses,
            });
            self.suffixes.insert((id, first_clause), number);
        }
        self.suffixes[&(id, first_clause)] as usize
    }

    /// A goal that calls [`Linker::suffix`].
    pub(super) fn suffix_goal(
        &mut self,
        id: VersionId,
        first_clause: usize,
        arguments: &[Term],
    ) -> Term {
        self.suffix(id, first_clause);
        Term::apply(suffix_name(id, first_clause), inputs_first(&self.plan.analysis[id], arguments))
    }

    /// The goals of a version's clause from one on, with variables numbered from `base`.
    pub(super) fn goals_from(
        &mut self,
        id: VersionId,
        index: usize,
        first: usize,
        base: u32,
    ) -> Vec<Term> {
        let version = &self.plan.analysis[id];
        let clause = &self.plan.program[version.call_pattern.predicate].clauses[index];
        let facts = &version.clauses[index];
        let callee = |index: usize| facts.goals.get(index).and_then(|facts| facts.callee);
        let goals = clause.goals.iter().enumerate().skip(first);
        let own = shown(&self.plan.program, version.call_pattern.predicate, &clause.place);
        goals.map(|(index, goal)| self.goal_of(&own, goal, callee(index)).shifted(base)).collect()
    }

    /// A goal of the clause `own`. If it has been inlined and may raise an exception, it gets a
    /// predicate to itself, whose site names the clause that it came from.
    fn goal_of(
        &mut self,
        own: &Option<SiteClause>,
        goal: &Goal,
        callee: Option<VersionId>,
    ) -> Term {
        use Action::{Arg, Builtin, Compare, Functor, Is, Throw};
        let (term, program) = (self.goal(goal, callee), &self.plan.program);
        let may_raise = matches!(goal.action, Is | Compare(_) | Throw | Arg | Functor | Builtin(_));
        if !may_raise || inlined_from(program, goal).next().is_none() {
            return term;
        }
        // As a part of its clause, it does not count as another call of that.
        let part = own.clone().map(|own| SiteClause { depth: own.depth + 1, ..own });
        let site = self.sites.add(&mut self.writer, part, inlined_from(program, goal), false, None);
        let variables: Vec<Term> = distinct_variables([&term]).into_iter().map(Term::Var).collect();
        let predicate = self.predicate_of(variables.clone(), vec![term], Some(site));
        Term::apply(resume_name(predicate), variables)
    }

    fn goal(&mut self, goal: &Goal, callee: Option<VersionId>) -> Term {
        let bound = self.bound_goal(goal, callee);
        let Some(fallback) = &goal.fallback else { return bound };
        let Premise(premise) = self.premise(&fallback.assumptions);
        let test = Term::apply("$assumed", [Term::Int(premise.into())]);
        let next = fallback.next.as_ref().map(|next| self.goal(next, None));
        let source = Term::conjunction([fallback.source.clone()].into_iter().chain(next));
        Term::apply(";", [Term::apply("->", [test, bound]), source])
    }

    /// The node of the image that holds as long as some assumptions do.
    pub(super) fn premise(&mut self, assumptions: &[Assumption]) -> Premise {
        if !self.premises.contains_key(assumptions) {
            self.premises.insert(assumptions.to_vec(), self.writer.premise(assumptions));
        }
        self.premises[assumptions]
    }

    /// Makes the compiled code of a predicate of the image stale whenever `premise` is.
    pub(super) fn rest_on(&mut self, predicate: usize, premise: Premise) {
        self.writer.rest_on(Premise::of_predicate(predicate as u32), premise);
    }

    /// The predicate that a version's compiled code serves, with its inputs first.
    pub(super) fn version(&mut self, id: VersionId) -> usize {
        self.clauses_of(id);
        self.versions[&id] as usize
    }

    /// A goal as compiled code runs it.
    fn bound_goal(&mut self, goal: &Goal, callee: Option<VersionId>) -> Term {
        let mut arguments = goal.arguments.clone();
        match goal.action {
            Action::Call(predicate) => return self.call(predicate, callee, arguments),
            Action::Builtin(builtin) => {
                for &position in meta_arguments(builtin.name, builtin.arity()) {
                    arguments[position] = arguments[position].clone().qualified(&"user".into());
                }
            }
            _ => {}
        }
        Term::apply(goal.action.name().expect("only a call has none"), arguments)
    }

    fn call(
        &mut self,
        predicate: PredicateId,
        callee: Option<VersionId>,
        arguments: Vec<Term>,
    ) -> Term {
        if let Some(id) = callee.filter(|&id| !self.plan.is_data(id)) {
            self.owed.push(id);
            return Term::apply(
                version_name(id),
                inputs_first(&self.plan.analysis[id], &arguments),
            );
        }
        self.owed_plain.push(predicate);
        let predicate = &self.plan.program[predicate];
        Term::apply(predicate.called_name().clone(), arguments).qualified(&predicate.name.module)
    }

    fn clauses_of(&mut self, id: VersionId) -> Range<u32> {
        if let Some(clauses) = self.clauses.get(&id) {
            return clauses.clone();
        }
        let version = &self.plan.analysis[id];
        let mut terms = Vec::new();
        let predicate = &self.plan.program[version.call_pattern.predicate];
        for (index, clause) in predicate.clauses.iter().enumerate() {
            let goals = self.goals_from(id, index, 0, 0);
            terms.push(image_clause(
                &self.plan.program,
                version.call_pattern.predicate,
                clause,
                inputs_first(version, &clause.head),
                goals,
            ));
        }
        let clauses = self.terms(version.call_pattern.predicate, &terms);
        self.clauses.insert(id, clauses.clone());
        let (name, arity) = (version_name(id), version.entry.len());
        let entry = PredicateEntry { module: MODULE, name: &name, arity, clauses: clauses.clone() };
        let number = self.writer.predicate(&entry);
        self.versions.insert(id, number);
        self.served.push((number, id));
        clauses
    }

    /// Adds the terms that stand for the clauses of a predicate.
    fn terms(&mut self, predicate: PredicateId, terms: &[FlatTerm]) -> Range<u32> {
        let start = self.writer.next_term();
        for (term, clause) in terms.iter().zip(&self.plan.program[predicate].clauses) {
            self.writer.term(term);
            if let Some(site) = self.site_of(predicate, clause) {
                self.writer.attribute(site);
            }
        }
        start..self.writer.next_term()
    }

    /// Adds the versions that clauses name. Returns each predicate that a version can serve.
    pub fn complete(&mut self) -> Vec<(u32, VersionId)> {
        while !self.owed.is_empty() || !self.owed_plain.is_empty() {
            if let Some(id) = self.owed.pop() {
                self.clauses_of(id);
            }
            if let Some(id) = self.owed_plain.pop().filter(|id| !self.by_name.contains_key(id)) {
                self.name(id, None);
            }
        }
        self.served.clone()
    }

    pub fn predicate_count(&self) -> usize {
        self.writer.predicate_count()
    }

    pub fn finish(mut self) -> Image {
        self.sites.finish(&mut self.writer);
        self.writer.finish()
    }
}

/// The atoms that compiled code may name.
fn atoms_of(program: &Program) -> BTreeSet<&str> {
    let clauses = program.predicates.iter().flat_map(|predicate| &predicate.clauses);
    let terms = clauses.flat_map(Clause::terms).flat_map(Term::subterms);
    terms.filter_map(|term| Some(term.shape()?.0)).collect()
}

/// A normalised clause as a term, given its goals as terms.
fn image_clause(
    program: &Program,
    predicate: PredicateId,
    clause: &Clause,
    parameters: Vec<Term>,
    mut goals: Vec<Term>,
) -> FlatTerm {
    let level = Term::Var(clause.level);
    let has_condition = program[predicate].has_conditions
        && goals.iter().flat_map(Term::variables).any(|var| var == clause.level);
    let own_cut = Term::apply("$cut", [level.clone()]);
    goals.iter_mut().filter(|goal| **goal == own_cut).for_each(|goal| *goal = Term::atom("!"));
    if goals.iter().flat_map(Term::variables).any(|var| var == clause.level) {
        goals.insert(0, Term::apply("$level", [level]));
    }
    if has_condition {
        goals.insert(0, Term::atom("$condition"));
    } else if program.stands_for_construct(predicate) {
        // Branches are not selected by their first unifications, as clauses are.
        goals.insert(0, Term::atom("true"));
    }
    rule("clause", parameters, goals).to_flat()
}

/// A clause, with its variables numbered from 0.
fn rule(name: &str, parameters: Vec<Term>, goals: Vec<Term>) -> Term {
    let clause =
        Term::apply(":-", [Term::apply(name, parameters), Term::conjunction(goals.into_iter())]);
    let numbers: HashMap<Var, u32> = distinct_variables([&clause]).into_iter().zip(0..).collect();
    clause.substitute(&mut |var| Term::Var(Var(numbers[&var])))
}
