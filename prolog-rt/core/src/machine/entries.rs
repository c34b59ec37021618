//! The blocks that a program names: the entries of its predicates, and that of the emulator.

use super::Block;
use crate::dialect::Dialect;
use crate::program::{Program, Support};

/// For each predicate of an image, its compiled code if it has any.
#[derive(Clone, Copy)]
pub struct Entries(&'static [Option<Block>]);

impl Entries {
    /// Those of a program that is only interpreted.
    pub const NONE: Entries = Entries(&[]);

    #[inline(always)]
    pub fn get(self, predicate: u32) -> Option<Block> {
        *self.0.get(predicate as usize)?
    }
}

impl Program {
    /// A program from its image and the entry blocks of its predicates, by index.
    ///
    /// # Safety
    /// The translator of this version made all of them together.
    pub const unsafe fn new(
        dialect: Dialect,
        atom_text: &'static str,
        data: &'static [u8],
        entries: &'static [Option<Block>],
        support: &'static Support,
    ) -> Program {
        Program::from_parts(dialect, atom_text, data, Entries(entries), support)
    }
}

/// The block that runs the clauses of the interpreter's current call as bytecode.
#[derive(Clone, Copy)]
pub struct Emulator {
    block: Block,
    heed_occurs_check: fn(),
}

impl Emulator {
    /// # Safety
    /// It is that block.
    pub const unsafe fn new(block: Block, heed_occurs_check: fn()) -> Emulator {
        Emulator { block, heed_occurs_check }
    }

    /// Has all bytecode look at the flag `occurs_check` from now on.
    pub(crate) fn heed_occurs_check(self) {
        (self.heed_occurs_check)();
    }

    #[inline(always)]
    pub(crate) fn block(self) -> Block {
        self.block
    }
}
