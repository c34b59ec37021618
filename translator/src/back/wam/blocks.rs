//! Blocks: their entries, frames and calls.
//!
//! ```text
//! p(X, Z) :- q(X, Y), r(Y, Z).
//!
//! fn p_2(m) -> Next {                          fn p_2_after_q(m) -> Next {
//!     let y = m.fresh();                           m.a[0] = m.slot(1);
//!     m.push_frame(2); m.set_slot(..);             m.a[1] = m.slot(0);
//!     m.return_to(&P_2_AFTER_Q);                   m.pop_frame();
//!     m.a[1] = y;                                  r_2(m)
//!     q_2(m)                                   }
//! }
//! ```

use prolog_rt::__translator::Instruction;

use super::build::unboxed;
use super::calls::CallSite;
use super::reuse::reuse_choice;
use super::select::Call;
use super::state::{Alternative, Slot, State, Value};
use super::{Activation, BlockId, Expr, Function, Local, Lowering, Stmt, Unit};
use crate::common::kind::Kind;
use crate::common::term::{Term, Var, distinct_variables};
use crate::front::normalise::Goal;
use crate::middle::analyse::VersionId;
use crate::middle::specialise::{Commit, Path, Plan, runs_in_line};

pub fn lower_block(unit: &mut Unit, id: &BlockId) -> Function {
    let mut lowering = Lowering::new(unit, id.version(), false);
    let code = lowering.body(|this| match id {
        BlockId::Entry(_) => this.entry(),
        BlockId::Reentry(_) => this.reentry(),
        BlockId::Resume(_, index) => this.resume(id, *index),
        BlockId::Retry(_, clauses) => this.retry(clauses),
        BlockId::Clause(_, index) => this.shared_clause(*index),
        BlockId::After { clause, goal, saved, .. } => this.continuation(id, *clause, *goal, saved),
    });
    let may_reuse = matches!(id, BlockId::Retry(..)) && lowering.summary.loops;
    let mut function = lowering.finish(code);
    if may_reuse {
        reuse_choice(&mut function.code, unit.plan.analysis[id.version()].entry.len());
    }
    function
}

/// The variables that a clause may keep across a call of blocks. Their order gives their slots.
fn frame_variables(plan: &Plan, version: VersionId, index: usize) -> Vec<Var> {
    let version = &plan.analysis[version];
    let clause = &plan.program[version.call_pattern.predicate].clauses[index];
    let facts = &version.clauses[index].goals;
    let goals = &clause.goals;
    let mut earlier = distinct_variables(&clause.head);
    earlier.push(clause.level);
    let mut kept = Vec::new();
    for (position, (goal, facts)) in goals.iter().zip(facts).enumerate() {
        earlier.extend(goal.variables());
        if !runs_in_line(&plan.analysis, goal, facts.callee) {
            kept.extend(
                goals[position + 1..]
                    .iter()
                    .flat_map(Goal::variables)
                    .filter(|var| earlier.contains(var)),
            );
        }
    }
    kept.sort();
    kept.dedup();
    kept
}

/// The slots of some variables in the frame of their clause.
pub fn frame_slots(
    plan: &Plan,
    version: VersionId,
    clause: usize,
    variables: &[Var],
) -> Vec<usize> {
    let all = frame_variables(plan, version, clause);
    variables
        .iter()
        .map(|var| all.binary_search(var).expect("a saved variable has a slot"))
        .collect()
}

impl Lowering<'_, '_> {
    /// Loads the arguments of this function's version into locals.
    fn load_arguments(
        &mut self,
        state: &mut State,
        load: impl Fn(usize) -> Expr,
    ) -> (Vec<Local>, Vec<Term>) {
        let kinds = &self.version_of(self.version).entry;
        let load = |(position, &kind): (usize, &Kind)| {
            let local = self.parameter_local(position);
            self.emit(Stmt::Let(local, load(position)));
            (local, state.hold(Value::cell(Expr::Local(local), kind)))
        };
        kinds.iter().enumerate().map(load).unzip()
    }

    fn entry(&mut self) {
        let mut state = State::new();
        let (locals, arguments) = self.load_arguments(&mut state, Expr::Register);
        let label = self.label("again");
        self.repeat = Some((label, locals.clone()));
        let select = self.body(|this| this.select(state, this.version, &arguments));
        let mut pause = Vec::new();
        if self.summary.loops {
            pause.extend(
                locals
                    .iter()
                    .enumerate()
                    .map(|(index, local)| Stmt::SetRegister(index, Expr::Local(*local))),
            );
        }
        let own = |this: &mut Self| this.unit.linker.version(this.version);
        pause.push(self.interrupt(BlockId::Entry(self.version), locals.len(), own));
        let tick = self.unit.is_metered.then(|| Stmt::Do(Expr::of(Instruction::Tick, [])));
        let poll = Stmt::when(Expr::of(Instruction::MustPause, []), pause);
        self.emit(Stmt::Loop(label, tick.into_iter().chain([poll]).chain(select).collect()));
    }

    fn reentry(&mut self) {
        let version = self.version_of(self.version);
        self.unit.linker.note_call(self.version, None);
        let suffix = Expr::Link(self.unit.linker.suffix(self.version, 0));
        let interpret = vec![Stmt::Return(Expr::of(Instruction::CallLinked, [suffix]))];
        self.emit(Stmt::when(Expr::of(Instruction::MustPause, []), interpret.clone()));
        let mut inputs = Vec::new();
        for (register, position) in version.inputs().enumerate() {
            let (cell, kind) = (Expr::Register(register), version.entry[position]);
            inputs.push(match kind.is_number() {
                true => self.keep_some(
                    unboxed(&cell.call(Instruction::Deref, []), kind),
                    interpret.clone(),
                ),
                false => self.keep(cell),
            });
        }
        let registers = inputs.len()..version.entry.len();
        let variables: Vec<Expr> =
            registers.map(|register| self.keep(Expr::Register(register))).collect();
        let results: Vec<Local> = variables.iter().map(|_| self.local(None)).collect();
        let otherwise = vec![Stmt::Return(Expr::of(
            Instruction::FailOrReplayInto,
            [Expr::Slice(variables.clone())],
        ))];
        self.emit(Stmt::LetElse(results.clone(), Expr::Native(self.version, inputs), otherwise));
        let mut state = State::new();
        for ((variable, result), position) in
            variables.into_iter().zip(results).zip(version.outputs())
        {
            let result =
                state.hold(Value::passed(Expr::Local(result), version.exit_kind(position)));
            let cell = self.boxed_out_of_line(&state, &result);
            self.require(&state, Expr::of(Instruction::Unify, [variable, cell]));
        }
        self.proceed(&mut state);
    }

    fn retry(&mut self, clauses: &[usize]) {
        let mut state = State::new();
        self.run(Instruction::Restore, []);
        let (_, arguments) = self.load_arguments(&mut state, |position| {
            Expr::of(Instruction::Saved, [Expr::Index(position)])
        });
        let level = self.take_level(self.version, Instruction::LevelBelow);
        let level = state.hold(Value::nonvar(level, Kind::Ground));
        state.clean_levels.extend(level.as_var());
        let call = Call { version: self.version, arguments: &arguments, level };
        if clauses.len() > 1 {
            let next = BlockId::Retry(self.version, clauses[1..].to_vec());
            self.run(Instruction::Retry, [Expr::Point(next.clone())]);
            state.alternative = Alternative::Kept(next);
            let planned = self.plan.selections[&self.version].look_aheads.get(&clauses[1..]);
            let positions = planned.iter().flat_map(|look_ahead| &look_ahead.arguments);
            let paths: Vec<Path> = positions.map(|&position| vec![position]).collect();
            self.prepare_look_ahead(&mut state, &call, &clauses[1..], &paths);
        } else {
            self.run(Instruction::PopChoice, []);
            let calls = &self.version_of(self.version).clauses[clauses[0]].goals;
            self.selects_in_place = self.plan.is_specialised
                && !self.is_compact()
                && !self.unit.is_metered
                && matches!(&calls[..], [only] if only.callee == Some(self.version));
        }
        let is_copied = self.may_copy(self.version, clauses[0]);
        self.copy_or_share(state, &call, clauses[0], is_copied);
    }

    fn shared_clause(&mut self, index: usize) {
        let mut state = State::new();
        let (_, arguments) = self.load_arguments(&mut state, Expr::Register);
        let level = self.keep(Expr::Register(arguments.len()));
        let level = state.hold(Value::nonvar(level, Kind::Ground));
        self.clause(
            state,
            &Call { version: self.version, arguments: &arguments, level },
            index,
            &Commit::Late,
        );
    }

    fn continuation(&mut self, id: &BlockId, clause: usize, goal: usize, saved: &[Var]) {
        let mut state = State { frame: Some(saved.to_vec()), ..State::new() };
        let source = &self.clauses_of(self.version)[clause];
        let base = state.add_variables(source.names.len());
        for (&var, slot) in saved.iter().zip(frame_slots(self.plan, self.version, clause, saved)) {
            state.set(
                var,
                Slot::Held(Value::cell(
                    Expr::of(Instruction::Slot, [Expr::Index(slot)]),
                    Kind::Unknown,
                )),
            );
        }
        // The entry of a predicate polls by itself.
        let reached = &self.version_of(self.version).clauses[clause].goals;
        let next = reached.get(goal + 1).and_then(|facts| facts.callee);
        let is_entry = |callee| {
            !self.version_of(callee).is_native()
                && !self.plan.program[self.version_of(callee).call_pattern.predicate].is_construct()
        };
        state.repeatable_goal = Some((base, goal + 1));
        // A goal that is woken there could not redefine the callee any more.
        if self.plan.program.world.is_open || !next.is_some_and(is_entry) {
            let pause =
                Stmt::Return(Expr::of(Instruction::InterruptReturn, [Expr::Point(id.clone())]));
            self.emit(Stmt::when(Expr::of(Instruction::MustPause, []), vec![pause]));
        }
        self.goals(
            state,
            Activation { version: self.version, clause, base, commits_after: None },
            goal + 1,
        );
    }

    pub(super) fn proceed(&mut self, state: &mut State) {
        self.leave_choice(state);
        if state.frame.is_some() {
            self.run(Instruction::PopFrame, []);
        }
        self.emit(Stmt::Return(Expr::of(Instruction::Proceed, [])));
    }

    /// Calls blocks or the interpreter, which ends this block.
    pub(super) fn call_blocks(&mut self, state: &mut State, site: CallSite) {
        let CallSite { activation, index, predicate, callee, arguments } = site;
        if self.clauses_of(activation.version)[activation.clause].goals[index].fallback.is_some() {
            // A woken goal may redefine the callee.
            self.wake(state, activation, index);
        }
        self.leave_choice(state);
        let cells = self.cells(state, arguments);
        state.is_dead = true;
        let is_last = self.is_last_goal(activation, index);
        if let (Some((label, parameters)), true) =
            (self.repeat.clone(), is_last && callee == Some(self.version))
        {
            self.summary.loops = true;
            self.code.extend([
                Stmt::Assign(parameters.into_iter().zip(cells).collect()),
                Stmt::Continue(label),
            ]);
            return;
        }
        if is_last && std::mem::take(&mut self.selects_in_place) {
            self.summary.loops = true;
            let (mut state, kinds) = (State::new(), &self.version_of(self.version).entry);
            let hold = |(cell, kind): (&Expr, &Kind)| state.hold(Value::cell(cell.clone(), *kind));
            let arguments: Vec<Term> = cells.iter().zip(kinds).map(hold).collect();
            let select = self.body(|this| this.select(state, this.version, &arguments));
            self.emit(Stmt::unless(Expr::of(Instruction::MustPause, []), select));
        }
        if !is_last {
            self.save_live_variables(state, activation, index);
        }
        self.set_registers(cells);
        if is_last && state.frame.is_some() {
            self.run(Instruction::PopFrame, []);
        }
        let target = match callee {
            Some(callee) if !self.plan.is_data(callee) => {
                return self.emit(Stmt::Jump(BlockId::Entry(callee)));
            }
            _ if is_last && self.plan.program.undefined.contains(&predicate) => {
                let goal = (activation.version, activation.clause, index);
                let site = self.unit.linker.site_of_goal(goal, false, None);
                Expr::Callee(predicate, self.unit.linker.called_at(predicate, site))
            }
            _ => Expr::Callee(predicate, self.unit.linker.by_name(predicate)),
        };
        self.emit(Stmt::Return(Expr::of(Instruction::CallLinked, [target])));
    }

    fn save_live_variables(&mut self, state: &mut State, activation: Activation, index: usize) {
        let Activation { version, clause, .. } = activation;
        let later = &self.clauses_of(version)[clause].goals[index + 1..];
        let all = frame_variables(self.plan, version, clause);
        let live = all
            .iter()
            .filter(|var| later.iter().flat_map(Goal::variables).any(|other| other == **var));
        let live: Vec<(Var, Term)> =
            live.map(|&var| (var, activation.term(&Term::Var(var)))).collect();
        // Building one variable's term may give a place to another that was fresh.
        let is_fresh = |state: &State, term: &Term| matches!(state.slot(term), Some(Slot::Fresh));
        for (_, term) in &live {
            if !is_fresh(state, term) {
                self.cell(state, term);
            }
        }
        let saved: Vec<&(Var, Term)> =
            live.iter().filter(|(_, term)| !is_fresh(state, term)).collect();
        let already = state.frame.clone().unwrap_or_else(|| {
            self.run(Instruction::PushFrame, [Expr::Index(all.len())]);
            Vec::new()
        });
        for (var, term) in saved.iter().filter(|(var, _)| !already.contains(var)) {
            let slot = all.binary_search(var).expect("it is one of them");
            let cell = self.cell(state, term);
            self.run(Instruction::SetSlot, [Expr::Index(slot), cell]);
        }
        let saved = saved.into_iter().map(|(var, _)| *var).collect();
        self.run(
            Instruction::ReturnTo,
            [Expr::Point(BlockId::After { version, clause, goal: index, saved })],
        );
    }
}
