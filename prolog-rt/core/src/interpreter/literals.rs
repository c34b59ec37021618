//! The ground terms and expressions of compiled code, which it shares or copies instead of building them.
//!
//! They lie outside the heap, so the collector skips them. Each engine has its own copy, made on
//! first use, which lets an operation on terms mark their words while it runs.

use crate::machine::Machine;
use crate::program::Program;
use crate::term::Cell;

pub struct Literals {
    roots: Box<[Cell]>,
    /// The words of each one that has been built. It stays empty while none has.
    words: Vec<Box<[Cell]>>,
}

impl Literals {
    pub fn new(program: &Program) -> Literals {
        let roots = vec![Cell::UNSET; program.literal_count()].into();
        Literals { roots, words: Vec::new() }
    }
}

/// The markers from this one on stand for the operands of an expression.
const FIRST_OPERAND: usize = 8;

/// Copies a ground term to `target`, and gives the root of the copy. Each constant goes through `fill`.
///
/// # Safety
/// The term at `root` consists of `words` and points only into them. `target` has room for them.
#[inline(always)]
unsafe fn relocate(
    root: Cell,
    words: &[Cell],
    target: *mut Cell,
    fill: impl Fn(Cell) -> Cell,
) -> Cell {
    let distance = target.addr().wrapping_sub(words.as_ptr().addr());
    let moved = |cell: Cell| match cell.is_pointer() {
        // SAFETY: what it points to is at the same offset in the copy.
        true => unsafe {
            Cell::pointer(
                cell.tag(),
                target.with_addr(cell.address().addr().wrapping_add(distance)),
            )
        },
        false => fill(cell),
    };
    let mut raw_words = 0;
    for (index, &word) in words.iter().enumerate() {
        let copy = if raw_words > 0 {
            raw_words -= 1;
            word
        } else {
            raw_words = word.as_blob_header().map_or(0, |(_, bytes)| bytes.div_ceil(8));
            moved(word)
        };
        // SAFETY: the caller's promise.
        unsafe { target.add(index).write(copy) };
    }
    moved(root)
}

impl Machine {
    /// A shared ground term.
    ///
    /// # Safety
    /// The program has a literal with that number, and this machine is running.
    #[inline(always)]
    pub unsafe fn literal(&mut self, number: u32) -> Cell {
        // SAFETY: the caller's promise.
        let root = unsafe {
            let engine = self.engine.0.as_deref().unwrap_unchecked();
            *engine.thread.literals.roots.get_unchecked(number as usize)
        };
        if root == Cell::UNSET { self.build_literal(number, 0) } else { root }
    }

    /// A private copy of a literal, for code whose terms may be updated in place.
    ///
    /// # Safety
    /// As for [`Machine::literal`].
    #[inline(never)]
    pub unsafe fn copy_of_literal(&mut self, number: u32) -> Cell {
        // SAFETY: the caller's promise. The translator bounds the size of literals, so they fit in
        // the heap's slack.
        unsafe {
            let root = self.literal(number);
            let target = self.allocate(self.engine.thread.literals.words[number as usize].len());
            relocate(root, &self.engine.thread.literals.words[number as usize], target, |it| it)
        }
    }

    /// A copy of a literal that has variables, with `operands` in their places.
    ///
    /// # Panics
    /// If the program has no such literal.
    pub(crate) fn instance_of_literal(&mut self, number: u32, operands: &[Cell]) -> Cell {
        let mut root = self.engine.thread.literals.roots[number as usize];
        if root == Cell::UNSET {
            root = self.build_literal(number, operands.len());
        }
        let target =
            self.allocate_checked(self.engine.thread.literals.words[number as usize].len());
        let fill = |cell: Cell| cell.as_marker().map_or(cell, |it| operands[it - FIRST_OPERAND]);
        // SAFETY: these are the literal's words, and there is room for them.
        unsafe { relocate(root, &self.engine.thread.literals.words[number as usize], target, fill) }
    }

    #[cold]
    #[inline(never)]
    fn build_literal(&mut self, number: u32, operands: usize) -> Cell {
        let (start, number) = (self.heap_top, number as usize);
        let term = self.engine.program.literal_term(number);
        let limit = std::mem::replace(&mut self.memory.limit, usize::MAX);
        let markers: Vec<Cell> = (FIRST_OPERAND..).take(operands).map(Cell::marker).collect();
        let root = self.build_image_term(term, &markers).expect("there is no limit to pass");
        self.memory.limit = limit;
        // SAFETY: these are the words just built.
        let built =
            unsafe { std::slice::from_raw_parts(start, self.heap_top.offset_from_unsigned(start)) };
        let Literals { roots, words } = &mut self.engine.thread.literals;
        words.resize(roots.len(), Box::default());
        words[number] = built.into();
        // SAFETY: they form one ground term, and the engine keeps the copy.
        roots[number] = unsafe { relocate(root, built, words[number].as_mut_ptr(), |it| it) };
        self.heap_top = start;
        self.engine.thread.literals.roots[number]
    }
}
