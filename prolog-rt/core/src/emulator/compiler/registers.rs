//! Where the variables of a clause are while its code is generated.
//!
//! A temporary variable is in a register, if possible the one in which its call wants it. A
//! permanent one has a slot of its own, which is written once, and may have a copy in a register.

use super::Compiler;
use super::assembler::Slots;
use super::variables::{Variable, Variables};
use crate::emulator::instructions::{GetVariableX, PutValue};
use crate::emulator::operands::{X, Y};
use crate::machine::MAX_PREDICATE_ARITY;
use crate::template::Word;

/// What is known at one place in the code.
#[derive(Clone, Default)]
pub(super) struct State {
    pub registers: Vec<Content>,
    /// The variables that have a value.
    pub set: Variables,
    /// The variables that are used after the current goal.
    pub live: Variables,
    pub may_have_woken: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    Nothing,
    Variable(Variable),
    /// A value that the current goal is going to use.
    Busy,
}

#[derive(Clone, Copy)]
pub(super) enum Location {
    Register(X),
    Slot(Y),
}

impl State {
    /// Keeps what is also known on another path that leads here.
    pub fn join(&mut self, other: &State) {
        self.registers.truncate(other.registers.len());
        for (own, other) in self.registers.iter_mut().zip(&other.registers) {
            if own != other {
                *own = Content::Nothing;
            }
        }
        self.set = self.set.among(&other.set);
        self.may_have_woken |= other.may_have_woken;
    }
}

impl Compiler<'_> {
    /// Notes the occurrences of variables that the current goal has yet to get to.
    pub(super) fn expect(&mut self, words: &[Word]) {
        for variable in words.iter().flat_map(|&word| self.template.variables(word)) {
            self.pending[variable.number()] += 1;
        }
    }

    /// Forgets the occurrences in `words`, and frees the registers of passing values.
    pub(super) fn settle(&mut self, words: &[Word]) {
        for variable in words.iter().flat_map(|&word| self.template.variables(word)) {
            self.pending[variable.number()] = 0;
        }
        let busy = self.state.registers.iter_mut().filter(|content| **content == Content::Busy);
        busy.for_each(|content| *content = Content::Nothing);
    }

    pub(super) fn pass(&mut self, variable: Variable) {
        self.pending[variable] = self.pending[variable].saturating_sub(1);
    }

    pub(super) fn is_needed(&self, variable: Variable) -> bool {
        self.pending[variable] > 0 || self.state.live.contains(variable)
    }

    pub(super) fn is_new(&self, word: Word) -> bool {
        word.is_variable() && !self.state.set.contains(word.number())
    }

    /// Whether the next occurrence of a variable is its first and its last.
    pub(super) fn is_void(&self, variable: Variable) -> bool {
        let State { set, live, .. } = &self.state;
        !set.contains(variable) && !live.contains(variable) && self.pending[variable] <= 1
    }

    pub(super) fn content(&self, register: X) -> Content {
        self.state.registers.get(usize::from(register.0)).copied().unwrap_or(Content::Nothing)
    }

    pub(super) fn hold(&mut self, register: X, content: Content) {
        let (index, registers) = (usize::from(register.0), &mut self.state.registers);
        registers.resize(registers.len().max(index + 1), Content::Nothing);
        registers[index] = content;
    }

    /// Frees a register, unless a variable is in it.
    pub(super) fn release(&mut self, register: X) {
        if self.content(register) == Content::Busy {
            self.hold(register, Content::Nothing);
        }
    }

    /// Whether a register can be overwritten. The copy of a permanent variable can if it is `wanted`.
    fn is_free(&self, register: X, wanted: bool) -> bool {
        match self.content(register) {
            Content::Nothing => true,
            Content::Busy => false,
            Content::Variable(variable) => {
                let is_copy = self.slots[variable].is_some() && !self.keeps_copies;
                self.pending[variable] == 0
                    && (wanted && is_copy || !self.state.live.contains(variable))
            }
        }
    }

    /// Takes a register, for a variable or for a passing value.
    pub(super) fn take_register(&mut self, variable: Option<Variable>) -> Option<X> {
        let preferred = variable.and_then(|variable| self.preferred[variable]).map(X);
        let mut spare = (self.first_spare..MAX_PREDICATE_ARITY as u16).map(X);
        let register = preferred
            .filter(|&register| self.is_free(register, true))
            .or_else(|| spare.find(|&register| self.is_free(register, false)))?;
        self.hold(register, Content::Busy);
        Some(register)
    }

    /// Takes a register for a value that is then to be unified with `word`.
    pub(super) fn take_register_for(&mut self, word: Word) -> Option<X> {
        self.take_register(self.is_new(word).then(|| word.number()))
    }

    /// Finds a home for a variable at its first occurrence.
    pub(super) fn define(&mut self, variable: Variable) -> Option<Location> {
        let location = match self.slots[variable] {
            Some(slot) => Location::Slot(slot),
            None => {
                let register = self.take_register(Some(variable))?;
                self.hold(register, Content::Variable(variable));
                Location::Register(register)
            }
        };
        self.state.set.insert(variable);
        Some(location)
    }

    /// Where a variable that has a value is.
    pub(super) fn locate(&self, variable: Variable) -> Location {
        let mut registers = self.state.registers.iter();
        match registers.position(|&content| content == Content::Variable(variable)) {
            Some(index) => Location::Register(X(index as u16)),
            None => Location::Slot(self.slots[variable].expect("a live temporary has a register")),
        }
    }

    /// Copies a variable that has a value to a register.
    pub(super) fn copy_to(&mut self, register: X, variable: Variable) {
        match self.locate(variable) {
            Location::Register(own) if own == register => {}
            Location::Register(own) => self.emit(GetVariableX::new(register, own)),
            Location::Slot(slot) => self.emit(PutValue::new(slot, register)),
        }
        self.hold(register, Content::Variable(variable));
    }

    /// Moves what is still needed out of a register.
    pub(super) fn vacate(&mut self, register: X) -> Option<()> {
        let content = self.content(register);
        self.hold(register, Content::Busy);
        if let Content::Variable(variable) = content
            && self.is_needed(variable)
            && self.slots[variable].is_none()
            && !self.state.registers.contains(&content)
        {
            let other = self.take_register(Some(variable))?;
            self.emit(GetVariableX::new(other, register));
            self.hold(other, content);
        }
        Some(())
    }

    /// The slots that hold terms which are used later, given the variables that are.
    pub(super) fn live_slots(&self, live: &Variables) -> Slots {
        live.among(&self.state.set)
            .iter()
            .filter_map(|it| self.slots[it])
            .map(|slot| slot.0)
            .collect()
    }

    /// How many registers there are up to the last that is in use.
    pub(super) fn registers_in_use(&self) -> u16 {
        self.state.registers.len() as u16
    }
}
