//! Bytecode as the database keeps it. Only the emulator knows what the words mean.

use std::cell::Cell as Slot;
use std::mem::MaybeUninit;
use std::ops::Range;

/// A word of bytecode. Instructions have padding.
pub(crate) type CodeWord = MaybeUninit<u64>;

/// The address of an instruction.
pub(crate) type Address = *const CodeWord;

/// Instructions that stay where they are until they are dropped.
pub(crate) struct Code {
    words: Box<[Slot<CodeWord>]>,
    /// Lists of slots that the instructions point at.
    _lists: Vec<Box<[u16]>>,
}

impl Code {
    pub fn new(words: &[CodeWord], lists: Vec<Box<[u16]>>) -> Code {
        Code { words: words.iter().copied().map(Slot::new).collect(), _lists: lists }
    }

    /// The address of the word at `index`.
    #[inline(always)]
    pub fn at(&self, index: usize) -> Address {
        self.words.as_ptr().wrapping_add(index).cast()
    }

    pub fn len(&self) -> usize {
        self.words.len()
    }

    /// Overwrites an operand that is an address.
    pub fn patch(&self, index: usize, target: Address) {
        self.words[index].set(CodeWord::new(target.expose_provenance() as u64));
    }

    pub(super) fn span(&self) -> Range<usize> {
        self.at(0).addr()..self.at(self.len()).addr()
    }
}
