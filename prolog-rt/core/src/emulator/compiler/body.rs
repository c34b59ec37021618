//! Code for calls, cuts and branches.
//!
//! ```text
//! ( p(X) -> q ; X > 0 -> r ; s )      GetChoice L   TryElse second   Call p   Cut L   Execute q
//!                             second: Compare X > 0 else third   Execute r
//!                              third: Execute s
//! ```

use super::Compiler;
use super::goals::{Action, Branch, Goal, Guard};
use super::registers::{Content, Location, State};
use super::terms::emit_for;
use super::variables::Variables;
use crate::database::Predicate;
use crate::emulator::generate::Encoding;
use crate::emulator::instructions::*;
use crate::emulator::operands::{Label, X};
use crate::template::Word;
use crate::term::Stack;

impl Compiler<'_> {
    /// Code for goals, which end the clause if they are `last`. Says whether control gets past it.
    pub(super) fn goals(&mut self, goals: &[Goal], is_last: bool) -> Option<bool> {
        for (index, goal) in goals.iter().enumerate() {
            if !self.goal(goal, is_last && index + 1 == goals.len(), Label::FAIL)? {
                return Some(false);
            }
        }
        if is_last {
            self.deallocate();
            self.emit(Proceed::new());
        }
        Some(!is_last)
    }

    fn deallocate(&mut self) {
        if self.frame.is_some() {
            self.emit(Deallocate::new());
        }
    }

    fn goal(&mut self, goal: &Goal, is_last: bool, otherwise: Label) -> Option<bool> {
        let arguments = &goal.arguments[..];
        match (&goal.action, arguments) {
            (Action::Call(_), _) => {}
            (Action::Unify, &[left, right])
                if self.is_assignment(left, right) || self.is_assignment(right, left) => {}
            _ => self.wake(),
        }
        self.state.live = goal.live.clone();
        self.expect(arguments);
        let mut goes_on = true;
        match &goal.action {
            Action::Call(callee) => {
                self.call(*callee, arguments, is_last)?;
                goes_on = !is_last;
            }
            Action::Unify => self.unify(arguments[0], arguments[1])?,
            Action::InLine(kind, callee) => self.builtin(*kind, *callee, arguments, otherwise)?,
            Action::Choice => {
                emit_for!(self, self.define(arguments[0].number())?, GetChoiceX | GetChoiceY)
            }
            Action::Cut => {
                emit_for!(
                    self,
                    self.locate(arguments[0].number()),
                    CutX | CutY,
                    self.registers_in_use()
                );
            }
            Action::NeckCut => self.emit(NeckCut::new(self.registers_in_use())),
            Action::SoftCut => {
                let found = self.load(arguments[0])?;
                self.emit(SoftCut::new(found));
            }
            Action::Fail => {
                self.emit(Fail::new());
                goes_on = false;
            }
            Action::Branches(branches, shared) => {
                goes_on = self.branches(goal, branches, shared, is_last)?
            }
        }
        self.settle(arguments);
        (self.code.len() < super::MOST_WORDS).then_some(goes_on)
    }

    fn call(&mut self, callee: Predicate, arguments: &[Word], is_last: bool) -> Option<()> {
        // Constants and slots are loaded last. They overwrite nothing that is still needed then, and
        // instructions of one kind stand together, which lets more of them merge.
        let mut late = Stack::new();
        for (&word, register) in arguments.iter().zip((0..).map(X)) {
            if word.is_variable() && self.content(register) == Content::Variable(word.number()) {
                continue;
            }
            let is_set = word.is_variable() && !self.is_new(word);
            let slot = is_set.then(|| self.slots[word.number()]).flatten();
            if slot.is_some() || word.as_constant().is_some() {
                late.push((word, register, slot));
            } else {
                self.vacate(register)?;
                self.put(word, register)?;
            }
        }
        for &(word, register, _) in late.iter().filter(|it| it.2.is_none()) {
            self.emit(PutConstant::new(register, word.as_constant()?));
        }
        for &(_, register, slot) in &late {
            slot.into_iter().for_each(|slot| self.emit(PutValue::new(slot, register)));
        }
        if is_last {
            self.deallocate();
            self.emit(Execute::new((self.code.len() + Execute::Encoded::WORDS) as u32, callee));
        } else {
            let point = self.code.point_of::<Call::Encoded>(self.live_slots(&self.state.live));
            self.emit(Call::new(callee, point));
        }
        self.state.registers.clear();
        self.state.may_have_woken = false;
        Some(())
    }

    fn branches(
        &mut self,
        whole: &Goal,
        branches: &[Branch],
        shared: &Variables,
        is_last: bool,
    ) -> Option<bool> {
        // Until a goal says otherwise, every variable may be needed.
        self.state.live = self.state.set.clone();
        self.state.live.add(shared);
        for word in shared.iter().map(Word::variable) {
            if self.is_new(word) {
                self.load(word)?;
            }
        }
        let (end, mut joined) = (self.code.label(), None::<State>);
        for (index, branch) in branches.iter().enumerate() {
            let (mut next, otherwise) = (self.state.clone(), self.code.label());
            let has_choice = self.guard(&branch.guard, otherwise, &mut next)?;
            if self.goals(&branch.goals, is_last)? {
                joined.get_or_insert_with(|| self.state.clone()).join(&self.state);
                if index + 1 < branches.len() {
                    self.emit(Jump::new(end));
                }
            }
            self.state = next;
            self.state.live = branch.otherwise.clone();
            if has_choice {
                self.code.landing(self.live_slots(&branch.otherwise));
            }
            self.code.place(otherwise);
        }
        self.code.place(end);
        let Some(joined) = joined else { return Some(false) };
        self.state = State { live: whole.live.clone(), ..joined };
        Some(true)
    }

    /// Starts a branch, and says whether that pushes a choice point. The `next` starts in that state.
    fn guard(&mut self, guard: &Guard, otherwise: Label, next: &mut State) -> Option<bool> {
        match *guard {
            Guard::Tests(ref tests) => {
                self.keeps_copies = true;
                tests.iter().try_for_each(|test| self.goal(test, false, otherwise).map(drop))?;
                self.keeps_copies = false;
                return Some(false);
            }
            Guard::Choice(level) => {
                if let Some(level) = level {
                    emit_for!(self, self.define(level)?, GetChoiceX | GetChoiceY);
                }
                self.emit(TryElse::new(otherwise));
            }
            Guard::Soft(found) => {
                let found = self.load(Word::variable(found))?;
                self.emit(TrySoftly::new(found, otherwise));
            }
        }
        next.registers.clear();
        Some(true)
    }
}
