//! Building the terms of a template on the heap, and matching them against it.

use std::mem::MaybeUninit;
use std::ops::Range;

use super::{Template, Word};
use crate::machine::{Fallible, Machine, Outcome, unbound_at};
use crate::term::Cell;

/// Matching recurses this deep in arguments other than the last. Below, it builds and unifies.
const MATCHED_DEPTH: u32 = 12;

/// The arguments and variables that fit on the Rust stack.
const LOCAL_VARIABLES: usize = 48;

/// A longer template reserves its heap first.
const UNRESERVED_WORDS: usize = 1 << 14;

impl Template {
    /// Unifies its arguments with those given, and its last root with any `body`.
    #[inline]
    pub fn unify(&self, m: &mut Machine, arguments: &[Cell], body: Option<Cell>) -> Outcome {
        assert_eq!(arguments.len(), self.arguments().len());
        let body = body.map(|body| (self.words()[arguments.len()], body));
        let then =
            |m: &mut Machine, it: Instance| body.is_none_or(|(word, body)| it.unify(m, word, body));
        // SAFETY: there are as many arguments as it has.
        Ok(unsafe { self.after_head(m, arguments.as_ptr(), then) }? == Some(true))
    }

    /// Unifies its arguments with the registers, and then builds any `body`.
    ///
    /// # Safety
    /// The registers hold terms, and `body` is one of its own.
    #[inline(always)]
    pub unsafe fn unify_registers(
        &self,
        m: &mut Machine,
        body: Option<Word>,
    ) -> Fallible<Option<Cell>> {
        let build =
            |m: &mut Machine, it: Instance| body.map_or(Cell::NIL, |body| it.build(m, body));
        // SAFETY: the caller's promise.
        unsafe { self.after_head(m, (&raw const m.a).cast(), build) }
    }

    /// # Safety
    /// There are as many `arguments` as it has. `then` neither collects nor backtracks.
    #[inline(always)]
    unsafe fn after_head<T>(
        &self,
        m: &mut Machine,
        arguments: *const Cell,
        then: impl FnOnce(&mut Machine, Instance) -> T,
    ) -> Fallible<Option<T>> {
        let (arity, mut spill) = (self.arguments().len(), Vec::new());
        let (count, mut locals) = (
            arity + self.variable_count as usize,
            [MaybeUninit::<Cell>::uninit(); LOCAL_VARIABLES],
        );
        let mut variables = locals.as_mut_ptr().cast::<Cell>();
        if count > LOCAL_VARIABLES || self.words().len() > UNRESERVED_WORDS {
            m.reserve(self.words().len())?;
            spill.resize(count, Cell::UNSET);
            variables = spill.as_mut_ptr();
        }
        // SAFETY: there is room for all. Volatile writes keep the loops from becoming library calls.
        unsafe {
            (0..arity).for_each(|index| variables.add(index).write_volatile(*arguments.add(index)));
            (arity..count).for_each(|index| variables.add(index).write_volatile(Cell::UNSET));
        }
        let instance = Instance { words: self.words().as_ptr(), variables };
        Ok(instance.unify_head(m, arity).then(|| then(m, instance)))
    }

    fn ground(&self) -> Instance {
        Instance { words: self.words().as_ptr(), variables: std::ptr::null_mut() }
    }

    /// # Safety
    /// `word` is one of its terms that has no variable and is no constant, and the heap has room.
    #[inline(always)]
    pub unsafe fn unify_ground(&self, m: &mut Machine, word: Word, term: Cell) -> bool {
        self.ground().unify_range(m, word, term, 0)
    }

    /// # Safety
    /// As for [`Template::unify_ground`].
    #[inline(always)]
    pub unsafe fn build_ground(&self, m: &mut Machine, word: Word) -> Cell {
        self.ground().build_range(m, word)
    }

    /// Writes some of the words of a term that is being built, from `place` on.
    ///
    /// # Safety
    /// None of them is a variable, and the whole term has been allocated.
    #[inline(never)]
    pub unsafe fn copy_ground(&self, range: Range<usize>, place: *mut Cell) {
        // SAFETY: the caller's promise.
        unsafe { self.ground().write_range(range.clone(), place.wrapping_sub(range.start)) }
    }
}

/// A template with values for its variables.
///
/// Its methods trust their words to be the template's own, and the heap to have room for them.
#[derive(Clone, Copy)]
struct Instance {
    words: *const Word,
    /// [`Cell::UNSET`] stands for a variable that has not been met yet.
    variables: *mut Cell,
}

impl Instance {
    /// The word at `index` of the template.
    #[inline(always)]
    fn word(self, index: usize) -> Word {
        // SAFETY: the words and the variables are those of one template.
        unsafe { *self.words.add(index) }
    }

    /// The value of a variable, or [`Cell::UNSET`].
    #[inline(always)]
    fn value(self, variable: Word) -> Cell {
        // SAFETY: the words and the variables are those of one template.
        unsafe { *self.variables.add(variable.number()) }
    }

    #[inline(always)]
    fn set(self, variable: Word, value: Cell) -> Cell {
        // SAFETY: the words and the variables are those of one template.
        unsafe { self.variables.add(variable.number()).write(value) };
        value
    }

    /// One of its terms, on the heap.
    #[inline(always)]
    fn build(self, m: &mut Machine, word: Word) -> Cell {
        if word.is_variable() {
            match self.value(word) {
                Cell::UNSET => self.set(word, new_variable(m)),
                value => value,
            }
        } else if word.0.is_pointer() {
            self.build_range(m, word)
        } else {
            word.0
        }
    }

    /// Writes a term that is a variable or a constant to a new word of the heap.
    #[inline(always)]
    unsafe fn write_leaf(self, word: Word, place: *mut Cell) {
        // SAFETY: the callers have allocated the word.
        unsafe {
            match word.is_variable().then(|| self.value(word)) {
                Some(Cell::UNSET) => _ = self.set(word, unbound_at(place)),
                value => place.write(value.unwrap_or(word.0)),
            }
        }
    }

    #[inline(never)]
    fn build_range(self, m: &mut Machine, term: Word) -> Cell {
        let start = term.start();
        // SAFETY: a clause takes few words, or has reserved them.
        unsafe {
            let origin = m.allocate(term.len()).wrapping_sub(start);
            self.write_range(start..start + term.len(), origin);
            Cell::pointer(term.0.tag(), origin.wrapping_add(start))
        }
    }

    /// Writes words to their places, given where word 0 of the template would go.
    #[inline(always)]
    unsafe fn write_range(self, Range { start: mut index, end }: Range<usize>, origin: *mut Cell) {
        // SAFETY: each word of the range goes to its own allocated word, as do those it points to.
        unsafe {
            while index < end {
                let (word, place) = (self.word(index), origin.wrapping_add(index));
                index += 1;
                if !word.0.is_pointer() {
                    place.write(word.0);
                    if word.0.as_blob_header().is_some() {
                        let raw = word.0.raw_words_after();
                        place.add(1).copy_from_nonoverlapping(self.words.add(index).cast(), raw);
                        index += raw;
                    }
                } else if word.is_variable() {
                    self.write_leaf(word, place);
                } else {
                    place.write(Cell::pointer(word.0.tag(), origin.wrapping_add(word.start())));
                }
            }
        }
    }

    /// Unifies one of its terms with a term on the heap.
    #[inline(always)]
    fn unify(self, m: &mut Machine, word: Word, term: Cell) -> bool {
        match self.unify_leaf(m, word, term) {
            Some(unified) => unified,
            None => self.unify_range(m, word, term, 0),
        }
    }

    /// Unifies the head with the `arity` arguments of the call.
    #[inline(always)]
    fn unify_head(self, m: &mut Machine, arity: usize) -> bool {
        for position in 0..arity {
            let (word, own) = (self.word(position), Word::variable(position));
            if word == own {
                continue;
            }
            if !self.unify(m, word, self.value(own)) {
                return false;
            }
        }
        true
    }

    #[inline(always)]
    fn unify_leaf(self, m: &mut Machine, word: Word, term: Cell) -> Option<bool> {
        if word.is_variable() {
            Some(match self.value(word) {
                Cell::UNSET => {
                    self.set(word, term);
                    true
                }
                value => m.unify(value, term),
            })
        } else if word.0.is_pointer() {
            None
        } else {
            Some(m.unify_constant(term, word.0))
        }
    }

    #[inline(never)]
    fn unify_range(self, m: &mut Machine, mut word: Word, mut term: Cell, depth: u32) -> bool {
        loop {
            term = term.deref();
            if term.is_var() {
                let built = self.build_range(m, word);
                if m.checks_occurrences() {
                    return m.unify_checking_occurrences(term, built);
                }
                // SAFETY: it is dereferenced and a variable.
                unsafe { m.bind(term, built) };
                return true;
            }
            if term.tag() != word.0.tag() {
                return false;
            }
            let mut first = word.start();
            if term.is_struct() {
                // SAFETY: the tag has just been tested.
                if unsafe { term.functor() }.word() != self.word(first).0 {
                    return false;
                }
                first += 1;
            }
            let Some(compound) = term.as_compound().filter(|_| depth < MATCHED_DEPTH) else {
                let built = self.build_range(m, word);
                return m.unify(built, term);
            };
            let Some(last) = compound.arity().checked_sub(1) else {
                return true;
            };
            for index in 0..last {
                let (inner, argument) = (self.word(first + index), compound.arg(index));
                let unified = self.unify_leaf(m, inner, argument);
                if !unified.unwrap_or_else(|| self.unify_range(m, inner, argument, depth + 1)) {
                    return false;
                }
            }
            (word, term) = (self.word(first + last), compound.arg(last));
            if let Some(unified) = self.unify_leaf(m, word, term) {
                return unified;
            }
        }
    }
}

#[inline(always)]
fn new_variable(m: &mut Machine) -> Cell {
    // SAFETY: a clause takes few words, or has reserved them.
    unsafe { unbound_at(m.allocate(1)) }
}
