//! Code for rare cases, which stands after the rest of a clause and jumps back into it.
//!
//! A detour that makes a call first moves the registers to the frame, which it enlarges or makes
//! for that. So the usual path pays nothing for goals that may be woken.

use super::Compiler;
use super::registers::{Content, State};
use crate::database::Predicate;
use crate::emulator::instructions::{self, *};
use crate::emulator::operands::{Label, X, Y};
use crate::template::Word;
use crate::term::Stack;

pub(super) enum Detour {
    Wake,
    /// A real call with the arguments in these registers, of which the last gets a new variable.
    Call(Predicate, [X; 3]),
    Builtin {
        callee: Predicate,
        arguments: Vec<Argument>,
        otherwise: Label,
    },
}

#[derive(Clone, Copy)]
pub(super) enum Argument {
    Term(Word),
    Register(X),
    /// A new variable, in this register.
    Result(X),
}

/// A detour whose code is yet to be generated.
pub(super) struct Owed {
    start: Label,
    back: Label,
    state: State,
    detour: Detour,
}

impl Compiler<'_> {
    /// The state, for a goal that has yet to get to `word`.
    pub(super) fn state_with(&self, word: Word) -> State {
        let mut state = self.state.clone();
        self.template.variables(word).for_each(|variable| state.live.insert(variable.number()));
        state
    }

    /// Notes a detour that comes back to the next instruction.
    pub(super) fn add_detour(&mut self, start: Label, state: State, detour: Detour) {
        let back = self.code.label();
        self.code.place(back);
        self.owed.push(Owed { start, back, state, detour });
    }

    /// Runs any woken goals.
    pub(super) fn wake(&mut self) {
        if std::mem::take(&mut self.state.may_have_woken) {
            let start = self.code.label();
            self.emit(Wake::new(start));
            self.add_detour(start, self.state.clone(), Detour::Wake);
        }
    }

    pub(super) fn detours(&mut self) -> Option<()> {
        self.keeps_copies = true;
        for Owed { start, back, state, detour } in std::mem::take(&mut self.owed) {
            self.state = state;
            self.code.place(start);
            match detour {
                Detour::Wake => self.around_call(None)?,
                Detour::Call(callee, arguments) => {
                    self.emit(PutVariableX::new(arguments[2]));
                    self.around_call(Some((callee, arguments)))?;
                }
                Detour::Builtin { callee, arguments, otherwise } => {
                    self.general_case(callee, &arguments, otherwise)?;
                }
            }
            self.emit(Jump::new(back));
        }
        Some(())
    }

    fn general_case(
        &mut self,
        callee: Predicate,
        arguments: &[Argument],
        otherwise: Label,
    ) -> Option<()> {
        let mut terms = Stack::new();
        for &argument in arguments {
            match argument {
                Argument::Term(word) => terms.push(word),
                Argument::Register(register) | Argument::Result(register) => {
                    if self.content(register) == Content::Nothing {
                        self.hold(register, Content::Busy);
                    } else if let Content::Variable(variable) = self.content(register) {
                        self.state.live.insert(variable);
                    }
                }
            }
        }
        self.expect(&terms);
        let mut registers = [X(0); 3];
        // Results come last, since one may take the register of a variable in a term.
        for (register, &argument) in registers.iter_mut().zip(arguments) {
            *register = match argument {
                Argument::Term(word)
                    if arguments.iter().any(|it| matches!(it, Argument::Result(_))) =>
                {
                    let own = self.take_register(None)?;
                    self.put(word, own).map(|()| own)?
                }
                Argument::Term(word) => self.load(word)?,
                Argument::Register(own) | Argument::Result(own) => own,
            };
        }
        for &argument in arguments {
            if let Argument::Result(register) = argument {
                self.emit(PutVariableX::new(register));
            }
        }
        self.emit_builtin(registers, otherwise, callee);
        self.settle(&terms);
        Some(())
    }

    /// Keeps the registers across a call, or across the woken goals if there is none.
    fn around_call(&mut self, call: Option<(Predicate, [X; 3])>) -> Option<()> {
        let is_kept = |&register: &X| match self.content(register) {
            Content::Variable(variable) => self.is_needed(variable),
            content => content == Content::Busy,
        };
        let kept: Stack<X> = (0..self.registers_in_use()).map(X).filter(is_kept).collect();
        let own = self.frame.unwrap_or(0);
        let level = own.checked_add(kept.len() as u16 + 4)? - 4;
        let mut slots = self.live_slots(&self.state.live);
        slots.extend(own..=level);
        match self.frame {
            Some(own) => self.emit(Reallocate::new(own, level + 4)),
            None => self.emit(Allocate::new(level + 4)),
        }
        kept.iter().zip(own..).for_each(|(&it, slot)| self.emit(GetVariableY::new(Y(slot), it)));
        self.emit(GetLevelY::new(Y(level), false));
        if let Some((callee, arguments)) = call {
            // The three slots after the level let the arguments change places.
            let through = |index: u16| Y(level + 1 + index);
            (0..)
                .zip(arguments)
                .for_each(|(index, it)| self.emit(GetVariableY::new(through(index), it)));
            (0..3).for_each(|index| self.emit(PutValue::new(through(index), X(index))));
            let point = self.code.point_of::<instructions::Call::Encoded>(slots);
            self.emit(instructions::Call::new(callee, point));
        } else {
            let point = self.code.point_of::<Pause::Encoded>(slots);
            self.emit(Pause::new(point));
        }
        kept.iter().zip(own..).for_each(|(&it, slot)| self.emit(PutValue::new(Y(slot), it)));
        self.emit(SetLevel::new(Y(level)));
        if self.frame.is_none() {
            self.emit(Deallocate::new());
        }
        Some(())
    }
}
