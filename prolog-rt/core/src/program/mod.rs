//! A translated program: the static part that all its engines share.
//!
//! Besides its compiled blocks, a program carries an *image*: its atoms, and as data every clause,
//! literal and start-up goal. The interpreter can therefore run any predicate, or the rest of any
//! clause, that compiled code leaves to it.

#![forbid(unsafe_code)]

mod assumptions;
mod encoding;
mod sites;
mod support;
mod writer;

use std::ops::Range;

pub use assumptions::{Assumption, LASTING_UPDATES, Premise};
pub(crate) use sites::FILE_OF_SITES;
pub use sites::{RunningClause, SiteClause, SiteEntry};
pub use support::OpenWorld;
pub use support::Support;
pub use writer::{Image, ImageWriter, PredicateEntry, text_hash};

use crate::dialect::Dialect;
use crate::machine::{Block, Entries};
use crate::term::{Atom, Functor, StaticAtoms};
use encoding::{FILE_WORDS, PREDICATE_WORDS, Section};

/// A translated program.
pub struct Program {
    dialect: Dialect,
    pub atoms: StaticAtoms,
    data: &'static [u8],
    entries: Entries,
    support: &'static Support,
}

/// A predicate that the program defines or calls.
#[derive(Clone, Debug)]
pub struct LinkedPredicate {
    pub module: Atom,
    pub functor: Functor,
    /// The terms that are its clauses, if it is static and the program defines it.
    /// Any other predicate is looked up by name from `module` when it is called.
    pub clauses: Option<Range<u32>>,
}

impl Program {
    /// A program from its image and the entry blocks of its predicates, by index.
    pub const fn from_parts(
        dialect: Dialect,
        atom_text: &'static str,
        data: &'static [u8],
        entries: Entries,
        support: &'static Support,
    ) -> Program {
        let atoms =
            StaticAtoms::new(dialect, atom_text, encoding::section(data, Section::AtomEnds));
        Program { dialect, atoms, data, entries, support }
    }

    /// A program without predicates.
    pub const fn without_image(dialect: Dialect, support: &'static Support) -> Program {
        Program::from_parts(dialect, "", encoding::EMPTY, Entries::NONE, support)
    }

    /// A program without predicates or built-ins, on which terms can be read, written and evaluated.
    pub fn for_terms(dialect: Dialect) -> &'static Program {
        static SWI: Program = Program::without_image(Dialect::Swi, &Support::TERMS);
        static ISO: Program = Program::without_image(Dialect::Iso, &Support::TERMS);
        match dialect {
            Dialect::Swi => &SWI,
            Dialect::Iso => &ISO,
        }
    }

    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    #[inline]
    fn word(&self, section: Section, index: usize) -> u32 {
        encoding::word(encoding::section(self.data, section), index)
    }

    fn words(&self, section: Section) -> usize {
        encoding::section(self.data, section).len() / size_of::<u32>()
    }

    pub(crate) fn predicate_count(&self) -> u32 {
        (self.words(Section::Predicates) / PREDICATE_WORDS) as u32
    }

    pub fn predicate(&self, index: u32) -> LinkedPredicate {
        let fields = encoding::section(self.data, Section::Predicates);
        let field = |offset| encoding::word(fields, index as usize * PREDICATE_WORDS + offset);
        let clauses = field(3)..field(4);
        LinkedPredicate {
            module: Atom::from_index(field(0)),
            functor: Functor::new(Atom::from_index(field(1)), field(2) as usize),
            clauses: (!clauses.is_empty()).then_some(clauses),
        }
    }

    /// The compiled code of a predicate, if it has any.
    #[inline(always)]
    pub fn entry(&self, predicate: u32) -> Option<Block> {
        self.entries.get(predicate)
    }

    /// The index of the static predicate that `module` itself defines.
    pub(crate) fn find_predicate(&self, module: Atom, functor: Functor) -> Option<u32> {
        let key = |module: Atom, functor: Functor| {
            (module.index(), functor.name().index(), functor.arity())
        };
        let (sorted, _) = encoding::section(self.data, Section::ByName).as_chunks();
        let position = sorted.binary_search_by_key(&key(module, functor), |index| {
            let predicate = self.predicate(u32::from_le_bytes(*index));
            key(predicate.module, predicate.functor)
        });
        position.ok().map(|position| u32::from_le_bytes(sorted[position]))
    }

    /// The file, the loaded file and the line of a term that is a clause of the program's source.
    pub(crate) fn clause_location(&self, term: u32) -> Option<(Atom, Atom, u32)> {
        let (lines, _) = encoding::section(self.data, Section::Lines).as_chunks();
        let line = lines.get(term as usize).map(|line| u32::from_le_bytes(*line));
        let line = line.filter(|&line| line != 0)?;
        let (runs, _) = encoding::section(self.data, Section::Files)
            .as_chunks::<{ FILE_WORDS * size_of::<u32>() }>();
        let run = &runs[runs.partition_point(|run| encoding::word(run, 0) <= term) - 1];
        let atom = |field| Atom::from_index(encoding::word(run, field));
        Some((atom(1), atom(2), line))
    }

    pub(crate) fn literal_count(&self) -> usize {
        self.words(Section::Literals)
    }

    /// The term of the image that a literal is built from.
    pub(crate) fn literal_term(&self, number: usize) -> u32 {
        self.word(Section::Literals, number)
    }

    /// How many terms are run as goals, in order, when an engine starts.
    pub fn startup_count(&self) -> usize {
        self.words(Section::Startup)
    }

    pub fn startup_goal(&self, index: usize) -> u32 {
        self.word(Section::Startup, index)
    }
}
