//! The safe way to look inside a term.

use dashu_int::{IBig, Sign};

use super::{Atom, BlobKind, Cell, Functor, Rational, Tag, Text, known};

/// The top of a dereferenced term.
#[derive(Clone, Copy, Debug)]
pub enum View {
    /// An unbound variable, with or without attributes.
    Var(Cell),
    /// An integer that fits in a cell.
    Small(i64),
    Big(Big),
    Rational(Fraction),
    Float(f64),
    Atom(Atom),
    String(Text),
    /// A structure or a list cell.
    Compound(Compound),
}

/// An integer that does not fit in a cell.
#[derive(Clone, Copy, Debug)]
pub struct Big(Cell);

/// A rational number that is not an integer.
#[derive(Clone, Copy, Debug)]
pub struct Fraction(Cell);

/// A structure or a list cell.
#[derive(Clone, Copy, Debug)]
pub struct Compound {
    functor: Functor,
    arguments: *mut Cell,
}

impl Cell {
    /// Dereferences the cell and says what it is.
    #[inline(always)]
    pub fn view(self) -> View {
        let cell = self.deref();
        if cell.is_var() {
            View::Var(cell)
        } else if let Some(value) = cell.as_small() {
            View::Small(value)
        } else if let Some(atom) = cell.as_atom() {
            View::Atom(atom)
        } else if let Some(compound) = cell.as_compound() {
            View::Compound(compound)
        } else if let Some(value) = cell.as_float() {
            View::Float(value)
        } else if let Some(text) = cell.as_string() {
            View::String(text)
        } else if cell.is_integer() {
            View::Big(Big(cell))
        } else {
            assert!(cell.is_rational(), "a marker was used as a term");
            View::Rational(Fraction(cell))
        }
    }

    #[inline(always)]
    pub fn as_compound(self) -> Option<Compound> {
        if self.is_list() {
            Some(Compound { functor: known::CONS, arguments: self.address_as(Tag::List) })
        } else if self.is_struct() {
            let arguments = self.address_as(Tag::Struct).wrapping_add(1);
            // SAFETY: the tag has just been tested.
            Some(Compound { functor: unsafe { self.functor() }, arguments })
        } else {
            None
        }
    }

    /// The head and the tail, if this is a list cell.
    #[inline(always)]
    pub fn as_cons(self) -> Option<(Cell, Cell)> {
        // SAFETY: the tag is tested first.
        self.is_list().then(|| unsafe { (self.head(), self.tail()) })
    }

    /// The arguments, if this is a compound term called `name` with `N` of them.
    #[inline(always)]
    pub fn args_of<const N: usize>(self, name: Atom) -> Option<[Cell; N]> {
        let compound = self.as_compound().filter(|c| c.functor == Functor::new(name, N))?;
        Some(std::array::from_fn(|index| compound.arg(index)))
    }

    /// The functor of an atom or a compound term.
    #[inline(always)]
    pub fn callable_functor(self) -> Option<Functor> {
        match self.as_compound() {
            Some(compound) => Some(compound.functor),
            None => Some(Functor::new(self.as_atom()?, 0)),
        }
    }

    /// The arguments of a compound term, and none for any other. Nothing is bound meanwhile.
    #[inline(always)]
    pub fn arguments(&self) -> &[Cell] {
        // SAFETY: the cell invariant.
        self.as_compound().map_or(&[], |compound| unsafe {
            std::slice::from_raw_parts(compound.arguments, compound.arity())
        })
    }

    /// The arguments of two dereferenced terms, if they are compound and have one functor.
    #[inline(always)]
    pub(crate) fn beside(self, other: Cell) -> Option<impl ExactSizeIterator<Item = (Cell, Cell)>> {
        // SAFETY: each tag is tested before it is relied on, and the cell invariant holds.
        unsafe {
            let (first, count) = if self.is_list() && other.is_list() {
                (0, 2)
            } else if self.is_struct() && other.has_functor(self.functor()) {
                (1, self.functor().arity())
            } else {
                return None;
            };
            let (own, other) = (self.address(), other.address());
            Some((first..first + count).map(move |index| (*own.add(index), *other.add(index))))
        }
    }

    /// `==/2` for two dereferenced cells, unless it depends on what they point to.
    #[inline(always)]
    pub fn is_same_at_once(self, other: Cell) -> Option<bool> {
        if self == other {
            return Some(true);
        }
        (!self.is_pointer() || self.is_var() || self.tag() != other.tag()).then_some(false)
    }

    /// The number of raw words that follow this word, which is 0 unless it is a blob header.
    #[inline(always)]
    pub(crate) fn raw_words_after(self) -> usize {
        self.as_blob_header().map_or(0, |(_, bytes)| bytes.div_ceil(size_of::<Cell>()))
    }

    /// The attributes of a dereferenced term: `[]` unless it is an attributed variable.
    #[inline]
    pub fn attributes(self) -> Cell {
        // SAFETY: an attributed variable is followed by its attributes.
        if self.is_attvar() { unsafe { *self.address().add(1) }.deref() } else { Cell::NIL }
    }

    /// The value of an integer that is too large for a cell, but not for two words.
    #[inline(always)]
    pub(crate) fn as_double_word(self) -> Option<i128> {
        let (kind, _) = self.blob()?;
        let magnitude = match *self.blob_words()? {
            [_, low] => i128::from(low),
            [_, low, high] => i128::from(i64::try_from(high).ok()?) << 64 | i128::from(low),
            _ => return None,
        };
        match kind {
            BlobKind::Positive => Some(magnitude),
            BlobKind::Negative => Some(-magnitude),
            _ => None,
        }
    }

    /// The numerator and the denominator of a fraction, if each fits in a word.
    #[inline(always)]
    pub(crate) fn as_short_fraction(self) -> Option<(i64, i64)> {
        match (self.blob()?.0, self.blob_words()?) {
            (BlobKind::Rational, &[_, top, bottom]) => {
                Some((u64::from_le(top) as i64, u64::from_le(bottom) as i64))
            }
            _ => None,
        }
    }

    /// The [index](super::char_index) of a string that has one, and the bytes in its text.
    #[inline]
    pub(crate) fn string_index(&self) -> Option<(&[u64], usize)> {
        self.blob().filter(|blob| blob.0 == BlobKind::IndexedString)?;
        let (&length, words) = self.blob_words()?[1..].split_last()?;
        Some((&words[(length as usize).div_ceil(size_of::<Cell>())..], length as usize))
    }

    #[inline]
    pub fn as_string(self) -> Option<Text> {
        let length = match self.blob()? {
            (BlobKind::AsciiString | BlobKind::String, length) => length,
            _ => self.string_index()?.1,
        };
        // SAFETY: a string blob holds `length` bytes of UTF-8, under the cell invariant.
        Some(unsafe {
            let bytes = std::slice::from_raw_parts(self.address().add(1).cast::<u8>(), length);
            Text::new(std::str::from_utf8_unchecked(bytes))
        })
    }

    /// The header and the raw words of a string or of a number that is not small.
    #[inline]
    pub(crate) fn blob_words(&self) -> Option<&[u64]> {
        if !matches!(self.tag(), Tag::Float | Tag::Blob) {
            return None;
        }
        // SAFETY: the header gives the length, under the cell invariant.
        unsafe {
            let (_, bytes) = (*self.address()).as_blob_header()?;
            Some(std::slice::from_raw_parts(self.address().cast(), 1 + bytes.div_ceil(8)))
        }
    }
}

impl Big {
    pub fn sign(self) -> Sign {
        match self.0.blob() {
            Some((BlobKind::Negative, _)) => Sign::Negative,
            _ => Sign::Positive,
        }
    }

    /// The magnitude, least significant word first.
    pub fn magnitude(&self) -> &[u64] {
        self.0.blob_words().map_or(&[], |words| &words[1..])
    }

    pub fn value(self) -> IBig {
        IBig::from_parts(self.sign(), super::with_magnitude(self.magnitude()))
    }
}

impl Fraction {
    pub fn value(self) -> Rational {
        let length = self.0.blob().map_or(0, |(_, length)| length);
        // SAFETY: the blob holds `length` bytes after its header, under the cell invariant.
        Rational::from_bytes(unsafe {
            std::slice::from_raw_parts(self.0.address().add(1).cast(), length)
        })
    }
}

impl Compound {
    #[inline(always)]
    pub fn functor(self) -> Functor {
        self.functor
    }

    #[inline(always)]
    pub fn name(self) -> Atom {
        self.functor.name()
    }

    #[inline(always)]
    pub fn arity(self) -> usize {
        self.functor.arity()
    }

    /// An argument, counted from 0 and not dereferenced.
    #[inline(always)]
    pub fn arg(self, index: usize) -> Cell {
        // SAFETY: `slot` checks the index, and the cell invariant holds.
        unsafe { *self.slot(index) }
    }

    #[inline(always)]
    pub fn args(self) -> impl DoubleEndedIterator<Item = Cell> + ExactSizeIterator {
        (0..self.arity()).map(move |index| self.arg(index))
    }

    /// Where the arguments start.
    #[inline(always)]
    pub fn slots(self) -> *mut Cell {
        self.arguments
    }

    /// Where an argument is stored.
    #[inline(always)]
    pub fn slot(self, index: usize) -> *mut Cell {
        assert!(index < self.arity());
        self.arguments.wrapping_add(index)
    }
}
