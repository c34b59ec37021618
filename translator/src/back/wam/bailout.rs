//! Leaving the rest of a clause to the interpreter.
//!
//! The rest becomes a clause of the image, whose arguments are the values that are live. A native
//! function records that call and returns; each caller does the same for its own rest; the block
//! at the bottom then replays the records as frames and choice points.
//!
//! ```text
//! len([_|T], N) :- len(T, M), N is M+1.       resume(M, N) :- N is M+1.
//!
//! let Some(m1) = len(m, t) else {
//!     if m.is_unwinding() { m.bail_out(RESUME, &[], 1); }
//!     return None;
//! };
//! ```
//!
//! Nothing is undone or run twice, so this serves for collection, stack depth, overflow, woken
//! goals and unexpected modes alike.

use std::collections::HashSet;

use prolog_rt::__translator::Instruction;

use super::state::{Alternative, Slot, State};
use super::{Activation, Code, Expr, Lowering, Stmt};
use crate::common::kind::Kind;
use crate::common::term::{Term, Var};
use crate::middle::analyse::VersionId;

/// The terms of a clause of the image, in terms of what a state holds.
struct Template<'a> {
    state: &'a State,
    /// The held variables that it needs.
    live: Vec<Term>,
    /// One for each unbuilt term that it needs, inner ones first.
    equations: Vec<Term>,
    seen: HashSet<Var>,
}

impl Template<'_> {
    fn term(&mut self, term: &Term) -> Term {
        term.substitute(&mut |var| {
            let resolved = self.state.resolve(&Term::Var(var));
            if resolved.as_var().is_some_and(|var| self.seen.insert(var)) {
                match self.state.slot(&resolved) {
                    Some(Slot::Held(_)) => self.live.push(resolved.clone()),
                    Some(Slot::Lazy(unbuilt)) => {
                        let unbuilt = self.term(unbuilt);
                        self.equations.push(Term::apply("=", [resolved.clone(), unbuilt]));
                    }
                    _ => {}
                }
            }
            resolved
        })
    }
}

impl Lowering<'_, '_> {
    /// Bails out before a goal. `results` are the outputs of a callee that has just bailed out.
    pub(super) fn bail_out_at(
        &mut self,
        state: &State,
        activation: Activation,
        goal: usize,
        results: &[Term],
    ) {
        let Activation { version, clause, base, .. } = activation;
        let mut goals = self.unit.linker.goals_from(version, clause, goal, base);
        let is_compiled = !results.is_empty() && self.may_recurse_deeply(activation, goal - 1);
        if is_compiled {
            // That makes it another predicate than the one that its own block bails out to.
            goals.insert(0, Term::atom("true"));
        }
        let site = self.unit.linker.site_of_clause(version, clause);
        let (predicate, arguments) = self.bail_out_to(state, &goals, results, site);
        if is_compiled {
            self.compile_rest(predicate, state, activation, goal, arguments);
        }
    }

    /// Bails out to the clauses of a version from one on, none of which has started.
    pub(super) fn bail_out_before(
        &mut self,
        state: &State,
        version: VersionId,
        clause: usize,
        arguments: &[Term],
    ) {
        let goal = self.unit.linker.suffix_goal(version, clause, arguments);
        self.bail_out_to(
            &State { alternative: Alternative::Outside, ..state.clone() },
            &[goal],
            &[],
            None,
        );
    }

    /// Returns the predicate that it bails out to, with its live and its returned arguments.
    fn bail_out_to(
        &mut self,
        state: &State,
        goals: &[Term],
        results: &[Term],
        site: Option<u32>,
    ) -> (usize, [Vec<Term>; 2]) {
        let (predicate, arguments) = self.resumption(state, goals, results, site);
        let (instruction, live) = live_values(state, &arguments[0]);
        if instruction == Instruction::BailOut && !self.is_native && !state.is_pending() {
            let leave =
                if state.frame.is_some() { Instruction::LeaveFrame } else { Instruction::Leave };
            self.emit(Stmt::Return(Expr::of(leave, [Expr::Link(predicate), live])));
            return (predicate, arguments);
        }
        self.run(instruction, [Expr::Link(predicate), live, Expr::Index(self.outputs.len())]);
        if let Alternative::Pending { later, mark, .. } = &state.alternative {
            let goal =
                self.unit.linker.suffix_goal(later.version, later.clauses[0], &later.arguments);
            let (predicate, [live, _]) = self.resumption(&later.state, &[goal], &[], None);
            let live = self.live_cells(&later.state, &live);
            let mark = mark.map_or(Expr::None, |mark| Expr::Some(vec![Expr::Local(mark)]));
            self.run(Instruction::RecordChoice, [Expr::Link(predicate), live, mark]);
        }
        self.finish_bailout(state);
        (predicate, arguments)
    }

    /// Leaves the function once its records are made.
    pub(super) fn finish_bailout(&mut self, state: &State) {
        self.hand_over_holes();
        if state.frame.is_some() {
            self.run(Instruction::PopFrame, []);
        }
        self.code.extend(self.unwinding());
    }

    /// Leaves the function while the machine is unwinding.
    pub(super) fn unwinding(&self) -> Code {
        vec![Stmt::Return(if self.is_native {
            Expr::None
        } else {
            Expr::of(Instruction::Replay, [])
        })]
    }

    /// What follows an instruction that has either failed or raised an exception, for which `raising` leaves.
    pub(super) fn failure_or_raising(&self, state: &State, raising: Code) -> Code {
        if self.is_native && !state.is_pending() {
            return raising;
        }
        [vec![Stmt::when(Expr::of(Instruction::IsUnwinding, []), raising)], self.failure(state)]
            .concat()
    }

    /// The predicate that runs `goals` and gives this function's outputs, and its arguments.
    fn resumption(
        &mut self,
        state: &State,
        goals: &[Term],
        results: &[Term],
        site: Option<u32>,
    ) -> (usize, [Vec<Term>; 2]) {
        let mut template =
            Template { state, live: Vec::new(), equations: Vec::new(), seen: HashSet::new() };
        let outputs = self.outputs.iter().map(|output| &output.term);
        let returned: Vec<Term> =
            results.iter().chain(outputs).map(|term| template.term(term)).collect();
        let goals: Vec<Term> = goals.iter().map(|goal| template.term(goal)).collect();
        let Template { live, equations, .. } = template;
        let predicate = self.unit.linker.predicate_of(
            [&live[..], &returned].concat(),
            [equations, goals].concat(),
            site,
        );
        (predicate, [live, returned])
    }

    fn live_cells(&mut self, state: &State, live: &[Term]) -> Expr {
        Expr::Slice(live.iter().map(|term| self.boxed_out_of_line(state, term)).collect())
    }

    /// The cell of a held value, by the least code. That is for rare paths, for whose sake no loop
    /// polls the heap.
    pub(super) fn boxed_out_of_line(&mut self, state: &State, term: &Term) -> Expr {
        let value = state.value(term).expect("a live value is held");
        let (boxing, number) = match (&value.cell, &value.number) {
            (Some(cell), _) => return cell.clone(),
            (_, Some((Kind::Int, number))) => (Instruction::BoxInt, number),
            (_, Some((_, number))) => (Instruction::BoxFloat, number),
            (None, None) => unreachable!("a value is boxed or unboxed"),
        };
        let usual = self.summary.effects;
        let cell = self.keep(Expr::of(boxing, [number.clone()]));
        self.summary.effects = usual;
        cell
    }
}

/// The instruction that records some held values, and the values as it takes them. It boxes the
/// numbers itself, which saves a call and the spills around it for each.
fn live_values(state: &State, live: &[Term]) -> (Instruction, Expr) {
    let values = live.iter().map(|term| state.value(term).expect("a live value is held"));
    if let Some(cells) = values.clone().map(|value| value.cell.clone()).collect() {
        return (Instruction::BailOut, Expr::Slice(cells));
    }
    let tagged = values.map(|value| {
        let (variant, content) = match (&value.cell, &value.number) {
            (Some(cell), _) => (Instruction::LiveTerm, cell),
            (_, Some((Kind::Int, number))) => (Instruction::LiveInt, number),
            (_, Some((_, number))) => (Instruction::LiveFloat, number),
            (None, None) => unreachable!("a value is boxed or unboxed"),
        };
        Expr::of(variant, [content.clone()])
    });
    (Instruction::BailOutUnboxed, Expr::Slice(tagged.collect()))
}
