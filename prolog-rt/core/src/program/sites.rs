//! The sites of an image: which clause of the source a piece of compiled code stands for.
//!
//! Only a backtrace reads them. Compiled code names a site where it raises an exception, and the
//! points and the terms that the translator has made up each have one.

use std::sync::Arc;

use super::Program;
use super::encoding::{self, PREDICATE_WORDS, Section};
use crate::term::{Atom, Functor};

/// Sites are numbered from here on, so that one word can name a site or a predicate.
pub(super) const FIRST_SITE: u32 = 1 << 20;

/// Module, name, arity, file, line, depth, whether it has a frame, and the outer site or 0.
pub(super) const SITE_WORDS: usize = 8;

/// A term with a site is located in this file, with the site for its line.
pub(crate) const FILE_OF_SITES: &str = "$sites";

/// A site, as the translator describes it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SiteEntry {
    /// `None` in a library, whose clauses no backtrace shows.
    pub clause: Option<SiteClause>,
    /// Whether the current frame is the clause's own when it raises an exception there.
    pub has_frame: bool,
    /// The site of a caller that leaves no other trace, such as one that has inlined the clause.
    pub outer: Option<u32>,
}

/// A clause of the program's source, or a part of one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SiteClause {
    /// The module of its predicate.
    pub module: Arc<str>,
    /// The name of its predicate.
    pub name: Arc<str>,
    /// The arity of its predicate.
    pub arity: usize,
    /// Its file.
    pub file: Arc<str>,
    /// The line on which it starts.
    pub line: u32,
    /// 0 in a wrapper, 1 in the clause itself, and one more inside each control construct.
    pub depth: u32,
}

/// A clause that is running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RunningClause {
    pub module: Atom,
    pub functor: Functor,
    /// Its file and line, unless it was asserted.
    pub place: Option<(Atom, u32)>,
    /// See [`SiteClause::depth`].
    pub(crate) depth: u32,
}

/// A [`SiteEntry`] as it is read.
pub(crate) struct Site {
    pub clause: Option<RunningClause>,
    pub has_frame: bool,
    pub outer: Option<u32>,
}

impl Program {
    pub(crate) fn site(&self, number: u32) -> Option<Site> {
        let (rows, _) = encoding::section(self.data, Section::Sites)
            .as_chunks::<{ SITE_WORDS * size_of::<u32>() }>();
        let row = rows.get(number.checked_sub(FIRST_SITE)? as usize)?;
        let field = |index| encoding::word(row, index);
        let atom = |index| Atom::from_index(field(index));
        let clause = (field(4) != 0).then(|| RunningClause {
            module: atom(0),
            functor: Functor::new(atom(1), field(2) as usize),
            place: Some((atom(3), field(4))),
            depth: field(5),
        });
        Some(Site { clause, has_frame: field(6) != 0, outer: Some(field(7)).filter(|&it| it != 0) })
    }

    /// The site that a word names, or that the first clause of the predicate that it names has.
    /// It is no site if that clause has none.
    pub(crate) fn site_named_by(&self, word: u32) -> u32 {
        match word < self.predicate_count() {
            true => self.predicate(word).clauses.map_or(0, |terms| self.site_of_term(terms.start)),
            false => word,
        }
    }

    /// The site from which a predicate without clauses is called, if it has an entry for that.
    pub(crate) fn site_of_call(&self, predicate: u32) -> Option<u32> {
        let start = predicate as usize * PREDICATE_WORDS;
        let [first, end] = [3, 4].map(|field| self.word(Section::Predicates, start + field));
        (first == end && first != 0).then_some(first)
    }

    pub(crate) fn site_of_literal(&self, number: u32) -> u32 {
        self.site_of_term(self.literal_term(number as usize))
    }

    fn site_of_term(&self, term: u32) -> u32 {
        self.clause_location(term).map_or(0, |(_, _, site)| site)
    }
}
