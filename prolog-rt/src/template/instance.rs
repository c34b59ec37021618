//! Building the terms of a template on the heap, and matching them against it.

use super::{Template, Word};
use crate::machine::{Machine, unbound_at};
use crate::term::{Cell, Tag};

/// Matching recurses this deep in arguments other than the last. Below, it builds and unifies.
const MATCHED_DEPTH: u32 = 12;

/// A template with values for its variables.
///
/// Its methods trust their words to be the template's own, and the heap to have room for them.
#[derive(Clone, Copy)]
pub(crate) struct Instance {
    words: *const Word,
    /// [`Cell::UNSET`] stands for a variable that has not been met yet.
    variables: *mut Cell,
}

impl Instance {
    /// Variables are cleared this many at a time.
    pub const GROUP: usize = 8;

    /// # Safety
    /// `variables` starts with the `arity` arguments of a call, and has room for the variables of
    /// the template and a [`Instance::GROUP`] more. Both outlive the instance, and the machine
    /// does not collect or backtrack while it is used.
    #[inline(always)]
    pub unsafe fn new(template: &Template, variables: *mut Cell, arity: usize) -> Instance {
        let mut cleared = 0;
        loop {
            let group = variables.wrapping_add(arity + cleared).cast::<[Cell; Instance::GROUP]>();
            // SAFETY: the caller's promise.
            unsafe { group.write([Cell::UNSET; Instance::GROUP]) };
            cleared += Instance::GROUP;
            if cleared >= template.variable_count as usize {
                return Instance { words: template.words().as_ptr(), variables };
            }
            // This keeps a short loop from becoming a library call.
            std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
        }
    }

    /// The arguments of the call.
    #[inline(always)]
    pub fn arguments(self) -> *const Cell {
        self.variables
    }

    /// The word at `index` of the template.
    #[inline(always)]
    pub fn word(self, index: usize) -> Word {
        // SAFETY: the promise made to `new`.
        unsafe { *self.words.add(index) }
    }

    /// The value of a variable, or [`Cell::UNSET`].
    #[inline(always)]
    pub fn value(self, variable: Word) -> Cell {
        // SAFETY: the promise made to `new`.
        unsafe { *self.variables.add(variable.payload()) }
    }

    #[inline(always)]
    fn set(self, variable: Word, value: Cell) -> Cell {
        // SAFETY: the promise made to `new`.
        unsafe { self.variables.add(variable.payload()).write(value) };
        value
    }

    /// One of its terms, on the heap.
    #[inline(always)]
    pub fn build(self, m: &mut Machine, word: Word) -> Cell {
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

    /// Builds the `count` arguments of a goal, and gives each with its position to `put`.
    #[inline(always)]
    pub fn build_arguments(
        self,
        m: &mut Machine,
        goal: Word,
        count: usize,
        put: impl Fn(&mut Machine, usize, Cell),
    ) {
        let first = goal.start() + usize::from(goal.0.is_struct());
        for index in 0..count {
            let argument = self.build(m, self.word(first + index));
            put(m, index, argument);
        }
    }

    /// Puts the `count` arguments of a goal in the registers.
    #[inline(never)]
    pub fn load_arguments(self, m: &mut Machine, goal: Word, count: usize) {
        self.build_arguments(m, goal, count, |m, index, argument| m.a[index] = argument);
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
        let (start, end) = (term.start(), term.start() + term.len());
        // Where word 0 of the template would go.
        // SAFETY: a clause takes few words, or has reserved them.
        let origin = unsafe { m.allocate(term.len()) }.wrapping_sub(start);
        let mut index = start;
        // SAFETY: each word of the range goes to its own allocated word, as do those it points to.
        unsafe {
            while index < end {
                let (word, place) = (self.word(index), origin.wrapping_add(index));
                index += 1;
                if word.is_variable() {
                    self.write_leaf(word, place);
                } else if word.0.is_pointer() {
                    place.write(Cell::pointer(word.0.tag(), origin.wrapping_add(word.start())));
                } else {
                    place.write(word.0);
                    if word.0.as_blob_header().is_some() {
                        let raw = word.0.raw_words_after();
                        place.add(1).copy_from_nonoverlapping(self.words.add(index).cast(), raw);
                        index += raw;
                    }
                }
            }
            Cell::pointer(term.0.tag(), origin.wrapping_add(start))
        }
    }

    /// Unifies one of its terms with a term on the heap.
    #[inline(always)]
    pub fn unify(self, m: &mut Machine, word: Word, term: Cell) -> bool {
        match self.unify_leaf(m, word, term) {
            Some(unified) => unified,
            None => self.unify_range(m, word, term, 0),
        }
    }

    /// Unifies the head with the `arity` arguments of the call.
    #[inline(always)]
    pub fn unify_head(self, m: &mut Machine, arity: usize) -> bool {
        for position in 0..arity {
            let (word, own) = (self.word(position), Word::new(Tag::Var, position));
            if word == own {
                continue;
            }
            let argument = self.value(own);
            let unified = match word.0.is_list() {
                true => self.unify_pair(m, word, argument.deref()),
                false => self.unify(m, word, argument),
            };
            if !unified {
                return false;
            }
        }
        true
    }

    /// [`Instance::unify_range`] for a list cell, which most recursion goes through.
    #[inline(always)]
    fn unify_pair(self, m: &mut Machine, pair: Word, term: Cell) -> bool {
        let (head, tail) = (self.word(pair.start()), self.word(pair.start() + 1));
        if let Some((first, rest)) = term.as_cons() {
            return self.unify(m, head, first) && self.unify(m, tail, rest);
        }
        if !term.is_plain_var() || pair.len() > 2 {
            return self.unify_range(m, pair, term, 0);
        }
        // SAFETY: a range of two words holds only leaves, and the term is a plain variable.
        unsafe {
            let place = m.allocate(2);
            self.write_leaf(head, place);
            self.write_leaf(tail, place.add(1));
            m.bind_plain(term, Cell::pointer(Tag::List, place));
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
