//! Failure, cut and choice points.
//!
//! A clause with later alternatives starts without a choice point. If it may bind, it takes a
//! *mark* that it can undo to. Only if it gets to a call of blocks or to its end without having
//! committed does it push one.

use prolog_rt::__translator::{Effects, Instruction};

use super::goals::Site;
use super::state::{Alternative, State};
use super::{BlockId, Code, Expr, Handler, Lowering, Stmt};
use crate::common::term::Term;

impl Lowering<'_, '_> {
    pub(super) fn failure(&self, state: &State) -> Code {
        vec![match &state.alternative {
            Alternative::Pending { label, .. } => Stmt::Break(*label),
            Alternative::Kept(next) => Stmt::Jump(next.clone()),
            Alternative::Outside if self.is_native => Stmt::Return(Expr::None),
            Alternative::Outside => Stmt::Return(Expr::of(Instruction::Fail, [])),
        }]
    }

    pub(super) fn fail(&mut self, state: &mut State) {
        self.code.extend(self.failure(state));
        state.is_dead = true;
    }

    pub(super) fn require(&mut self, state: &State, condition: Expr) {
        self.emit(Stmt::unless(condition, self.failure(state)));
    }

    /// Comes before every instruction that may bind a variable.
    pub(super) fn prepare_to_bind(&mut self, state: &mut State) {
        self.summary.effects |= Effects::BINDS;
        self.bail = None;
        state.bindings += 1;
        state.may_wake = self.plan.program.uses_attributes;
        self.take_mark(state);
    }

    /// Makes failure undo the bindings and free the terms that are made from here on.
    pub(super) fn take_mark(&mut self, state: &mut State) {
        if let Alternative::Pending { label, mark: mark @ None, .. } = &mut state.alternative {
            let local = self.local(Some("mark".into()));
            self.emit(Stmt::Let(local, Expr::of(Instruction::Mark, [])));
            let code = vec![
                Stmt::Do(Expr::of(Instruction::Undo, [Expr::Local(local)])),
                Stmt::Break(*label),
            ];
            (*label, *mark) = (self.label("undo"), Some(local));
            self.handlers.push(Handler { start: self.code.len(), label: *label, code });
        }
    }

    /// Gives up the clauses that are pending.
    pub(super) fn commit(&mut self, state: &mut State) {
        if let Alternative::Pending { mark, .. } = state.alternative {
            if let Some(mark) = mark {
                self.run(Instruction::Commit, [Expr::Local(mark)]);
            }
            state.alternative = Alternative::Outside;
        }
    }

    pub(super) fn cut(&mut self, state: &mut State, level: &Term, (activation, index): Site) {
        self.commit(state);
        if self.is_native {
            return;
        }
        let var = state.resolve(level).as_var();
        let is_clean = var.is_some_and(|var| state.clean_levels.contains(&var));
        let has_choice = matches!(state.alternative, Alternative::Kept(_));
        state.alternative = Alternative::Outside;
        if !is_clean {
            let level = self.cell(state, level);
            let is_open = self.plan.program.world.is_open;
            // Without a record, replaying enters the continuation again, and a cut can be repeated.
            let stop = if is_open && state.repeatable_goal != Some((activation.base, index)) {
                self.body(|this| this.bail_out_at(state, activation, index + 1, &[]))
            } else {
                self.unwinding()
            };
            let cut = if is_open { Instruction::CutOrBailOut } else { Instruction::CutTo };
            self.emit(Stmt::unless(Expr::of(cut, [level]), stop));
            // A clean-up handler may have run.
            state.bindings += 1;
            if self.is_mutable() {
                state.forget_arguments();
            }
            state.clean_levels = Vec::from_iter(var);
        } else if has_choice {
            self.run(Instruction::PopChoice, []);
        }
    }

    /// Makes the clause's alternative an ordinary choice point, before control leaves the block.
    pub(super) fn leave_choice(&mut self, state: &mut State) {
        match std::mem::replace(&mut state.alternative, Alternative::Outside) {
            Alternative::Outside => return,
            Alternative::Kept(_) => {}
            Alternative::Pending { later, mark, .. } => {
                let point = Expr::Point(BlockId::Retry(later.version, later.clauses.clone()));
                let saved = Expr::Array(self.cells(&mut later.state.clone(), &later.arguments));
                match mark {
                    Some(mark) => {
                        self.run(Instruction::PushChoiceAt, [Expr::Local(mark), point, saved])
                    }
                    None => self.run(Instruction::PushChoice, [point, saved]),
                }
            }
        }
        self.look_ahead(state);
        state.clean_levels.clear();
    }
}
