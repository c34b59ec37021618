//! The ground terms that compiled code shares instead of building them at each use.
//!
//! They lie outside the heap, so the collector skips them. Each engine has its own copy, made on
//! first use, which lets an operation on terms mark their words while it runs.

use super::Program;
use super::encoding::Section;
use crate::machine::Machine;
use crate::term::Cell;

pub(crate) struct Literals {
    roots: Box<[Cell]>,
    storage: Vec<Vec<Cell>>,
}

impl Literals {
    pub fn new(program: &Program) -> Literals {
        let roots = vec![Cell::UNSET; program.words(Section::Literals)].into();
        Literals { roots, storage: Vec::new() }
    }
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
            *engine.literals.roots.get_unchecked(number as usize)
        };
        if root == Cell::UNSET { self.build_literal(number) } else { root }
    }

    #[cold]
    #[inline(never)]
    fn build_literal(&mut self, number: u32) -> Cell {
        let start = self.heap_top;
        let term = self.engine.program.word(Section::Literals, number as usize);
        let root = self.build_image_term_past_limit(term);
        // SAFETY: the words just built form one ground term that points only into itself.
        let mut words = unsafe {
            std::slice::from_raw_parts(start, self.heap_top.offset_from_unsigned(start)).to_vec()
        };
        self.heap_top = start;
        let base = words.as_mut_ptr();
        let moved = |cell: Cell| {
            if !cell.is_pointer() {
                return cell;
            }
            // SAFETY: the target is at the same offset in the copy, which the engine keeps.
            unsafe { Cell::pointer(cell.tag(), base.offset(cell.address().offset_from(start))) }
        };
        let mut index = 0;
        while let Some(word) = words.get_mut(index) {
            index += 1 + word.as_blob_header().map_or(0, |(_, bytes)| bytes.div_ceil(8));
            *word = moved(*word);
        }
        let literals = &mut self.engine.literals;
        literals.storage.push(words);
        literals.roots[number as usize] = moved(root);
        literals.roots[number as usize]
    }

    /// A private copy of a ground term of the image, for programs that update terms in place.
    #[inline(never)]
    pub fn copy_of_literal(&mut self, term: u32) -> Cell {
        self.build_image_term_past_limit(term)
    }

    /// The translator bounds the size of literals, so they fit in the heap's slack.
    fn build_image_term_past_limit(&mut self, term: u32) -> Cell {
        let limit = std::mem::replace(&mut self.memory.limit, usize::MAX);
        let built = self.build_image_term(term, &[]);
        self.memory.limit = limit;
        built.expect("there is no limit to pass")
    }
}
