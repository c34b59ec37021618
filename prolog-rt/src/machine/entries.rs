//! The blocks that a program names: the entries of its predicates, and that of the emulator.

use super::Block;

/// For each predicate of an image, its compiled code if it has any.
#[derive(Clone, Copy)]
pub(crate) struct Entries(&'static [Option<Block>]);

impl Entries {
    /// Those of a program that is only interpreted.
    pub const NONE: Entries = Entries(&[]);

    /// # Safety
    /// They are used only with the image that the translator made together with them.
    pub const unsafe fn new(blocks: &'static [Option<Block>]) -> Entries {
        Entries(blocks)
    }

    #[inline(always)]
    pub fn get(self, predicate: u32) -> Option<Block> {
        *self.0.get(predicate as usize)?
    }
}

/// The block that runs the clauses of the interpreter's current call as bytecode.
#[derive(Clone, Copy)]
pub struct Emulator(Block);

impl Emulator {
    /// # Safety
    /// It is that block.
    pub(crate) const unsafe fn new(block: Block) -> Emulator {
        Emulator(block)
    }

    #[inline(always)]
    pub(crate) fn block(self) -> Block {
        self.0
    }
}
