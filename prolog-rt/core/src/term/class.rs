//! The kinds of term that type tests tell apart.

use super::{BlobKind, Cell, Functor, Tag, Tags, known};

/// A kind of term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// An unbound variable, with or without attributes.
    Var,
    /// An atom.
    Atom,
    /// An integer that fits in a cell.
    Small,
    /// Any other integer.
    Big,
    /// A float.
    Float,
    /// A rational number that is not an integer.
    Fraction,
    /// A string.
    String,
    /// A structure or a list cell.
    Compound,
}

impl Class {
    pub const ALL: [Class; 8] = {
        use Class::{Atom, Big, Compound, Float, Fraction, Small, String, Var};
        [Var, Atom, Small, Big, Float, Fraction, String, Compound]
    };

    /// The tags that its terms have.
    pub(crate) fn tags(self) -> Tags {
        match self {
            Class::Var => Tags::of(Tag::Var).and(Tags::of(Tag::AttVar)),
            Class::Atom => Tags::of(Tag::Symbol),
            Class::Small => Tags::of(Tag::Small),
            Class::Float => Tags::of(Tag::Float),
            Class::Big | Class::Fraction | Class::String => Tags::of(Tag::Blob),
            Class::Compound => Tags::of(Tag::Struct).and(Tags::of(Tag::List)),
        }
    }

    /// What a test gives for one of its terms.
    ///
    /// # Safety
    /// The test reads no more than the cell and the first word that it points to, and keeps neither.
    pub(crate) unsafe fn passes(self, test: impl FnOnce(Cell) -> bool) -> bool {
        let blob = |kind| Cell::blob_header(kind, size_of::<Cell>());
        let (tag, mut first) = match self {
            Class::Atom => return test(Cell::atom(known::TRUE)),
            Class::Small => return test(Cell::small(0)),
            Class::Var => (Tag::Var, Cell::UNSET),
            Class::Big => (Tag::Blob, blob(BlobKind::Positive)),
            Class::Float => (Tag::Float, blob(BlobKind::Float)),
            Class::Fraction => (Tag::Blob, blob(BlobKind::Rational)),
            Class::String => (Tag::Blob, blob(BlobKind::String)),
            Class::Compound => (Tag::Struct, Functor::new(known::TRUE, 1).word()),
        };
        // SAFETY: the caller's promise.
        test(unsafe { Cell::pointer(tag, &raw mut first) })
    }
}
