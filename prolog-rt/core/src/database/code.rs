//! Bytecode as the database keeps it. Only the emulator knows what the words mean.

use std::cell::Cell as Slot;
use std::mem::MaybeUninit;
use std::ops::Range;

/// A word of bytecode. Instructions have padding.
pub(crate) type CodeWord = MaybeUninit<u64>;

/// The address of an instruction.
pub(crate) type Address = *const CodeWord;

/// Instructions that have been laid out, and can be copied to where they will run.
pub(crate) struct Assembly {
    pub words: Vec<CodeWord>,
    /// Lists of slots that the instructions point at.
    pub lists: Vec<Box<[u16]>>,
}

/// The code of a rule. Its first word is the address of its clause.
pub struct Code {
    words: Box<[CodeWord]>,
    _lists: Vec<Box<[u16]>>,
}

impl Code {
    pub fn new(Assembly { words, lists }: Assembly) -> Code {
        Code { words: words.into(), _lists: lists }
    }

    #[inline(always)]
    pub fn start(&self) -> Address {
        self.words.as_ptr().wrapping_add(1)
    }

    pub(super) fn span(&self) -> Range<usize> {
        span(&self.words)
    }
}

/// Pieces of code without points, side by side in the order in which calls have come to them.
#[derive(Default)]
pub struct Arena {
    /// None is pushed to beyond its capacity.
    chunks: Vec<Vec<Slot<CodeWord>>>,
}

/// Where a piece of an [`Arena`] is.
#[derive(Clone, Copy)]
pub struct Piece {
    chunk: usize,
    start: usize,
}

impl Arena {
    pub fn add(&mut self, words: &[CodeWord]) -> Piece {
        if self.chunks.last().is_none_or(|last| last.capacity() - last.len() < words.len()) {
            let grown = 2 * self.chunks.last().map_or(0, Vec::capacity);
            self.chunks.push(Vec::with_capacity(grown.clamp(32, 4096).max(words.len())));
        }
        let chunk = self.chunks.len() - 1;
        let start = self.chunks[chunk].len();
        self.chunks[chunk].extend(words.iter().copied().map(Slot::new));
        Piece { chunk, start }
    }

    /// The address of a word of a piece.
    pub fn at(&self, piece: Piece, word: usize) -> Address {
        self.chunks[piece.chunk].as_ptr().wrapping_add(piece.start + word).cast()
    }

    /// Overwrites a word that is an address.
    pub fn patch(&self, piece: Piece, word: usize, target: Address) {
        self.chunks[piece.chunk][piece.start + word]
            .set(CodeWord::new(target.expose_provenance() as u64));
    }

    pub(super) fn spans(&self) -> impl Iterator<Item = Range<usize>> {
        self.chunks.iter().map(|chunk| span(chunk))
    }
}

pub(super) fn span<T>(items: &[T]) -> Range<usize> {
    let Range { start, end } = items.as_ptr_range();
    start.addr()..end.addr()
}
