//! The operands of instructions.
//!
//! Their `unsafe` methods share one contract: the operand belongs to the running instruction, so
//! its register or slot exists, and holds a term if it is read.

use super::control::fail_unless;
use super::generate::{Exit, Step, rarely, require};
use crate::database::{Address, CodeWord};
use crate::instructions::Hole;
use crate::machine::Machine;
use crate::term::{Cell, Functor, Tag, known};

/// A register.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct X(pub u16);

/// A slot of the current frame.
#[derive(Clone, Copy)]
pub(crate) struct Y(pub u16);

/// A small integer or an atom.
#[derive(Clone, Copy)]
pub(crate) struct Constant(pub Cell);

/// A place in the same code, as its distance in words from the end of the instruction.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Label(pub i32);

impl X {
    #[inline(always)]
    pub(super) unsafe fn get(self, m: &Machine) -> Cell {
        // SAFETY: the contract above.
        unsafe { *m.a.get_unchecked(usize::from(self.0)) }
    }

    #[inline(always)]
    pub(super) unsafe fn set(self, m: &mut Machine, cell: Cell) -> Step {
        // SAFETY: the contract above.
        unsafe { *m.a.get_unchecked_mut(usize::from(self.0)) = cell };
        Ok(())
    }

    /// Its term, dereferenced.
    #[inline(always)]
    pub(super) unsafe fn value(self, m: &Machine) -> Cell {
        // SAFETY: the contract above.
        unsafe { self.get(m) }.deref()
    }

    /// The same, which it then holds, so that the clause that is selected need not look again.
    #[inline(always)]
    pub(super) unsafe fn settle(self, m: &mut Machine) -> Cell {
        // SAFETY: the contract above.
        unsafe {
            let value = self.value(m);
            _ = self.set(m, value);
            value
        }
    }
}

impl Y {
    #[inline(always)]
    pub(super) unsafe fn get(self, m: &Machine) -> Cell {
        // SAFETY: the contract above.
        unsafe { m.slot(self.0.into()) }
    }

    #[inline(always)]
    pub(super) unsafe fn set(self, m: &mut Machine, cell: Cell) -> Step {
        // SAFETY: the contract above.
        unsafe { m.set_slot(self.0.into(), cell) };
        Ok(())
    }
}

impl Constant {
    #[inline(always)]
    pub(super) fn value(self, _: &Machine) -> Cell {
        self.0
    }
}

impl Label {
    /// Where a clause fails. No jump needs this distance, and no other label has this number.
    pub const FAIL: Label = Label(-1);

    /// Its address, given the end of the instruction.
    #[inline(always)]
    pub(super) fn from(self, end: Address) -> Address {
        end.wrapping_offset(self.0 as isize)
    }

    #[inline(always)]
    pub(super) fn exit(self, end: Address) -> Exit {
        Exit::Jump(self.from(end))
    }

    /// Goes there unless `holds`.
    #[inline(always)]
    pub(super) fn unless(self, holds: bool, end: Address) -> Step {
        require(holds, || if self == Label::FAIL { Exit::Fail } else { self.exit(end) })
    }
}

/// The address that a word after an instruction holds.
#[inline(always)]
pub(super) unsafe fn address_in(word: *const CodeWord) -> Address {
    // SAFETY: the contract above.
    unsafe { *word.cast() }
}

/// The next argument of the structure that is being read or written.
///
/// It is the address of that word. While a head writes a structure, it is one byte more.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Structure(*mut Cell);

impl Structure {
    pub const NONE: Structure = Structure(std::ptr::null_mut());

    #[inline(always)]
    pub fn is_writing(self) -> bool {
        self.0.addr() & 1 == 1
    }

    /// Steps over so many words, and gives the place of the first, in a body or in a head that reads.
    #[inline(always)]
    pub fn advance(&mut self, words: usize) -> *mut Cell {
        let first = self.0;
        self.0 = first.wrapping_add(words);
        first
    }

    /// [`Structure::advance`] in a head that writes.
    #[inline(always)]
    pub fn advance_writing(&mut self) -> *mut Cell {
        self.advance(1).wrapping_byte_sub(1)
    }

    #[inline(always)]
    pub unsafe fn read(&mut self) -> Cell {
        // SAFETY: the contract above; the functor has been matched first.
        unsafe { *self.advance(1) }
    }

    /// Starts to build a term of so many words, which is a list cell if it has no functor.
    #[inline(always)]
    pub unsafe fn start(
        &mut self,
        m: &mut Machine,
        functor: Option<Functor>,
        words: usize,
    ) -> Cell {
        // SAFETY: a clause takes few words between polls, or has reserved them.
        unsafe {
            self.0 = m.allocate(words);
            let Some(functor) = functor else { return Cell::pointer(Tag::List, self.0) };
            let start = self.advance(1);
            start.write(functor.word());
            Cell::pointer(Tag::Struct, start)
        }
    }

    #[inline(always)]
    unsafe fn start_writing(&mut self, m: &mut Machine, functor: Option<Functor>) -> Cell {
        // SAFETY: the contract above.
        let built = unsafe { self.start(m, functor, functor.map_or(2, |it| 1 + it.arity())) };
        self.0 = self.0.wrapping_byte_add(1);
        // SAFETY: words are aligned.
        unsafe { std::hint::assert_unchecked(self.is_writing()) };
        built
    }

    /// Starts to read `term`, or to write it if it is a variable. It fails for any other term.
    #[inline(always)]
    pub unsafe fn enter<const QUICK: bool>(
        &mut self,
        m: &mut Machine,
        term: Cell,
        functor: Option<Functor>,
    ) -> Step {
        let term = term.deref();
        if !term.is_var() {
            fail_unless(functor.map_or(term.is_list(), |functor| term.has_functor(functor)))?;
            self.0 = match functor {
                Some(_) => term.address_as(Tag::Struct).wrapping_add(1),
                None => term.address_as(Tag::List),
            };
            // SAFETY: words are aligned.
            unsafe { std::hint::assert_unchecked(!self.is_writing()) };
            return Ok(());
        } else if !term.is_plain_var() {
            rarely::<QUICK>()?;
        }
        if !QUICK && m.checks_occurrences() {
            // Reading a term of new variables leaves each argument to be checked as it is unified.
            let skeleton = m.new_skeleton(functor.unwrap_or(known::CONS));
            self.0 = skeleton.address().wrapping_add(functor.is_some().into());
            // SAFETY: it is dereferenced and a variable.
            unsafe { m.bind(term, skeleton) };
            return Ok(());
        }
        // SAFETY: it is dereferenced and a variable. The arguments are written before any poll.
        unsafe {
            let built = self.start_writing(m, functor);
            m.bind(term, built);
        }
        Ok(())
    }

    /// [`Structure::enter`] for the next argument.
    #[inline(always)]
    pub unsafe fn descend<const QUICK: bool>(
        &mut self,
        m: &mut Machine,
        functor: Option<Functor>,
    ) -> Step {
        // SAFETY: the contract above.
        unsafe {
            if !self.is_writing() {
                return self.enter::<QUICK>(m, *self.0, functor);
            }
            let argument = self.advance_writing();
            write(argument, self.start_writing(m, functor))
        }
    }

    /// What to go on with after the next argument, as a small integer.
    #[inline(always)]
    pub fn save(self) -> Cell {
        Cell::small(self.0.wrapping_add(1).expose_provenance() as i64)
    }

    #[inline(always)]
    pub fn restored(saved: Cell) -> Structure {
        Structure(std::ptr::with_exposed_provenance_mut(saved.small_value() as usize))
    }
}

/// Sets a word of a new term.
#[inline(always)]
pub(super) unsafe fn write(place: *mut Cell, word: Cell) -> Step {
    // SAFETY: the contract above; the words of a new term are allocated first.
    unsafe { Hole::at(place).fill(word) };
    Ok(())
}

/// Makes a word of a new term an unbound variable.
#[inline(always)]
pub(super) unsafe fn unbound(place: *mut Cell) -> Cell {
    // SAFETY: as for `write`.
    unsafe { Hole::at(place).unbound() }
}
