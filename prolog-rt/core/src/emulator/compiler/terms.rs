//! Code that matches and builds the terms of a clause.
//!
//! ```text
//! p(f([X|_], a)) :- q(g(X, [Y])).     GetStructure f/2   SaveStructure   UnifyList
//!                                     UnifyVariable X    UnifyVoid       RestoreStructure
//!                                     UnifyConstant a
//!                                     PutStructure g/2   SetValue X      SetPointer
//!                                     SetVoid            SetConstant []
//! ```
//!
//! Matching goes depth first, which is the order in which goals must be woken. Building writes the
//! words of a whole term from first to last.

use super::Compiler;
use super::registers::{Content, Location};
use crate::emulator::instructions::*;
use crate::emulator::operands::X;
use crate::template::Word;

/// A ground term of more words is matched as data.
const LONGEST_MATCHED: usize = 24;

/// So many words without a variable are copied as data.
const SHORTEST_COPIED: usize = 6;

/// So many unused variables in a row take one instruction. Fewer are merged with their neighbours.
const SHORTEST_VOID_RUN: usize = 3;

/// A clause of more words checks the heap for room.
const UNRESERVED_WORDS: usize = 1 << 14;

/// Terms that are nested deeper than this, other than in last arguments, are not compiled.
const DEEPEST: usize = 64;

/// Emits the first instruction for a register, or the second for a slot.
macro_rules! emit_for {
    ($compiler:expr, $location:expr, $x:ident | $y:ident $(, $operand:expr)*) => {
        match $location {
            Location::Register(register) => $compiler.emit($x::new(register $(, $operand)*)),
            Location::Slot(slot) => $compiler.emit($y::new(slot $(, $operand)*)),
        }
    };
}
pub(super) use emit_for;

impl Compiler<'_> {
    fn is_ground_beyond(&self, word: Word, length: usize) -> bool {
        let is_blob = word.0.is_pointer() && !word.0.is_compound() && !word.is_variable();
        is_blob
            || word.0.is_compound()
                && word.len() > length
                && self.template.variables(word).next().is_none()
    }

    fn reserve(&mut self, word: Word) {
        if self.template.words().len() > UNRESERVED_WORDS
            && word.0.is_pointer()
            && !word.is_variable()
        {
            self.emit(Reserve::new(word.len() as u32));
        }
    }

    /// Unifies a register with a term, and releases it.
    pub(super) fn get(&mut self, word: Word, register: X) -> Option<()> {
        self.reserve(word);
        if self.is_new(word) {
            return self.get_variable(word, register);
        }
        self.release(register);
        if word.is_variable() {
            emit_for!(self, self.locate(word.number()), GetValueX | GetValueY, register);
            self.pass(word.number());
        } else if let Some(constant) = word.as_constant() {
            self.emit(GetConstant::new(register, constant));
        } else if self.is_ground_beyond(word, LONGEST_MATCHED) {
            self.emit(GetTerm::new(register, self.template, word));
        } else {
            match self.template.as_callable(word)? {
                _ if word.0.is_list() => self.emit(GetList::new(register)),
                (functor, _) => self.emit(GetStructure::new(register, functor)),
            }
            self.unify_arguments(word, 0)?;
        }
        Some(())
    }

    fn get_variable(&mut self, word: Word, register: X) -> Option<()> {
        let variable = word.number();
        let is_spare = self.content(register) == Content::Busy;
        if self.is_void(variable) {
            self.release(register);
        } else if is_spare {
            self.slots[variable]
                .into_iter()
                .for_each(|it| self.emit(GetVariableY::new(it, register)));
            self.hold(register, Content::Variable(variable));
            self.state.set.insert(variable);
        } else {
            emit_for!(self, self.define(variable)?, GetVariableX | GetVariableY, register);
        }
        self.pass(variable);
        Some(())
    }

    fn unify_arguments(&mut self, mut term: Word, depth: usize) -> Option<()> {
        let template = Some(self.template).filter(|_| depth < DEEPEST)?;
        'last: loop {
            let arguments = template.arguments_of(term);
            let mut words = arguments.iter().enumerate();
            while let Some((index, &word)) = words.next() {
                if let Some(count) = self.pass_voids(&arguments[index..]) {
                    self.emit(UnifyVoids::new(count as u32));
                    words.nth(count - 2);
                } else if word.is_variable() {
                    self.unify_variable(word)?;
                } else if let Some(constant) = word.as_constant() {
                    self.emit(UnifyConstant::new(constant));
                } else if self.is_ground_beyond(word, LONGEST_MATCHED) {
                    let register = self.take_register(None)?;
                    self.emit(UnifyVariableX::new(register));
                    self.get(word, register)?;
                } else if index + 1 == arguments.len() {
                    self.descend(word)?;
                    term = word;
                    continue 'last;
                } else {
                    let register = self.take_register(None)?;
                    self.emit(SaveStructure::new(register));
                    self.descend(word)?;
                    self.unify_arguments(word, depth + 1)?;
                    self.emit(RestoreStructure::new(register));
                    self.release(register);
                }
            }
            return Some(());
        }
    }

    /// Passes the unused variables that `words` start with, and counts them, if they make a run.
    fn pass_voids(&mut self, words: &[Word]) -> Option<usize> {
        let is_void = |word: &&Word| word.is_variable() && self.is_void(word.number());
        let count =
            Some(words.iter().take_while(is_void).count()).filter(|&it| it >= SHORTEST_VOID_RUN)?;
        words[..count].iter().for_each(|word| self.pass(word.number()));
        Some(count)
    }

    fn descend(&mut self, word: Word) -> Option<()> {
        match self.template.as_callable(word)? {
            _ if word.0.is_list() => self.emit(UnifyList::new()),
            (functor, _) => self.emit(UnifyStructure::new(functor)),
        }
        Some(())
    }

    fn unify_variable(&mut self, word: Word) -> Option<()> {
        let variable = word.number();
        if self.is_void(variable) {
            self.emit(UnifyVoid::new());
        } else if self.is_new(word) {
            emit_for!(self, self.define(variable)?, UnifyVariableX | UnifyVariableY);
        } else {
            emit_for!(self, self.locate(variable), UnifyValueX | UnifyValueY);
        }
        self.pass(variable);
        Some(())
    }

    /// A register that holds a term until the end of the goal.
    pub(super) fn load(&mut self, word: Word) -> Option<X> {
        if word.is_variable()
            && !self.is_new(word)
            && let Location::Register(register) = self.locate(word.number())
        {
            return Some(register);
        }
        let register = self.take_register(word.is_variable().then(|| word.number()))?;
        self.put(word, register).map(|()| register)
    }

    /// Puts a term in a register that has been taken.
    pub(super) fn put(&mut self, word: Word, register: X) -> Option<()> {
        self.reserve(word);
        if self.is_new(word) {
            match self.slots[word.number()] {
                Some(slot) => self.emit(PutVariableY::new(slot, register)),
                None => self.emit(PutVariableX::new(register)),
            }
            self.hold(register, Content::Variable(word.number()));
            self.state.set.insert(word.number());
        } else if word.is_variable() {
            self.copy_to(register, word.number());
        } else if let Some(constant) = word.as_constant() {
            self.emit(PutConstant::new(register, constant));
        } else if self.is_ground_beyond(word, SHORTEST_COPIED) {
            self.emit(PutTerm::new(register, self.template, word));
        } else {
            let words = word.len() as u32;
            match self.template.as_callable(word)? {
                _ if word.0.is_list() => self.emit(PutList::new(register, words)),
                (functor, _) => self.emit(PutStructure::new(register, words, functor)),
            }
            self.set_words(
                word.start() + usize::from(word.0.is_struct()),
                word.start() + word.len(),
            )?;
        }
        Some(())
    }

    fn set_words(&mut self, mut index: usize, end: usize) -> Option<()> {
        let words = &self.template.words()[..end];
        while let Some(&word) = words.get(index) {
            let (mut run, mut has_blob) = (0, false);
            while let Some(next) = words.get(index + run).filter(|next| !next.is_variable()) {
                has_blob |= next.0.as_blob_header().is_some();
                run += 1 + next.0.raw_words_after();
            }
            if has_blob || run >= SHORTEST_COPIED {
                self.emit(SetWords::new(index as u32, run as u32, self.template));
                index += run;
                continue;
            }
            if let Some(count) = self.pass_voids(&words[index..]) {
                self.emit(SetVoids::new(count as u32));
                index += count;
                continue;
            }
            let variable = word.number();
            if !word.0.is_pointer() {
                self.emit(SetConstant::new(word.0));
            } else if !word.is_variable() {
                self.emit(SetPointer::new(word.0.tag(), (word.start() - index) as u32));
            } else {
                if self.is_void(variable) {
                    self.emit(SetVoid::new());
                } else if self.is_new(word) {
                    emit_for!(self, self.define(variable)?, SetVariableX | SetVariableY);
                } else {
                    emit_for!(self, self.locate(variable), SetValueX | SetValueY);
                }
                self.pass(variable);
            }
            index += 1;
        }
        Some(())
    }

    /// Whether a unification only gives a new variable its value, so that it cannot fail or wake.
    pub(super) fn is_assignment(&self, variable: Word, value: Word) -> bool {
        self.is_new(variable) && self.template.variables(value).all(|inner| inner != variable)
    }

    pub(super) fn unify(&mut self, left: Word, right: Word) -> Option<()> {
        let (pattern, term) = match (left, right) {
            _ if self.is_assignment(left, right) => (left, right),
            _ if self.is_assignment(right, left) || left.is_variable() => (right, left),
            _ => (left, right),
        };
        let register = if term.is_variable() {
            let register = self.load(term)?;
            self.pass(term.number());
            register
        } else {
            let register = self.take_register_for(pattern)?;
            self.put(term, register)?;
            register
        };
        self.get(pattern, register)
    }
}
