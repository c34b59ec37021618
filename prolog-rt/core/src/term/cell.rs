//! The tag scheme. No other module knows it.
//!
//! A cell is one word whose three low bits say what the rest holds:
//!
//! | Bits  | Holds |
//! |-------|-------|
//! | `000` | The address of a variable. An unbound one holds its own cell. |
//! | `100` | The same for an attributed variable, whose attributes are in the next word. |
//! | `001` | The address of a functor word, followed by the arguments. |
//! | `010` | The address of a list's head, followed by its tail. |
//! | `101` | The address of a float: a blob header and one raw word. |
//! | `110` | The address of any other blob: a header and raw words. |
//! | `011` | An atom, a functor word, a blob header or a marker, told apart by two more bits. |
//! | `111` | A 61-bit integer. |
//!
//! **The cell invariant.** A cell that holds an address points into the heap of the running
//! machine or into its engine's literals. It stays valid until that machine collects or
//! backtracks past its creation. Only a machine hands such cells out, and it collects only
//! between blocks, so a built-in can keep cells in Rust variables for as long as it runs.

use std::marker::PhantomData;

use super::Atom;

// A cell has 64 bits everywhere. With narrower addresses, a word must still be aligned to its size
// and have its low half first.
const _: () = assert!(
    size_of::<usize>() == 8 || cfg!(all(target_arch = "wasm32", not(unix))),
    "prolog-rt needs a 64-bit target, or WebAssembly without Emscripten"
);

const TAG_MASK: u64 = 0b111;
const KIND_MASK: u64 = 0b11_111;
const ATOM: u64 = 0b00_011;
const FUNCTOR: u64 = 0b01_011;
const BLOB_HEADER: u64 = 0b10_011;
const MARKER: u64 = 0b11_011;
const KIND_BITS: u32 = 5;
const ARITY_SHIFT: u32 = 35;
pub(super) const NAME_MASK: u64 = (1 << (ARITY_SHIFT - KIND_BITS)) - 1;
const BLOB_LENGTH_SHIFT: u32 = 8;

/// The largest integer that fits in a cell.
pub const MAX_SMALL: i64 = i64::MAX >> 3;
/// The smallest integer that fits in a cell.
pub const MIN_SMALL: i64 = i64::MIN >> 3;

/// A term, or one word of one.
///
/// It is neither `Send` nor `Sync`, and whatever outlives a call must be `Send`. So a static cannot keep one:
///
/// ```compile_fail,E0277
/// use prolog_rt::__generated::Cell;
/// static KEPT: std::sync::Mutex<Cell> = std::sync::Mutex::new(Cell::small(1));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[repr(transparent)]
pub struct Cell(u64, PhantomData<*const ()>);

/// What a cell holds.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[repr(u8)]
pub enum Tag {
    Var = 0b000,
    Struct = 0b001,
    List = 0b010,
    Symbol = 0b011,
    AttVar = 0b100,
    Float = 0b101,
    Blob = 0b110,
    Small = 0b111,
}

/// A set of tags.
#[derive(Clone, Copy)]
pub(crate) struct Tags(u8);

impl Tags {
    pub const NONE: Tags = Tags(0);

    pub fn of(tag: Tag) -> Tags {
        Tags(1 << tag as u8)
    }

    pub fn and(self, other: Tags) -> Tags {
        Tags(self.0 | other.0)
    }

    pub fn overlaps(self, other: Tags) -> bool {
        self.0 & other.0 != 0
    }

    #[inline(always)]
    pub fn has(self, cell: Cell) -> bool {
        u32::from(self.0) >> cell.tag() as u32 & 1 == 1
    }
}

/// What the raw words after a blob header mean.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum BlobKind {
    Float,
    /// The magnitude of an integer above [`MAX_SMALL`], least significant word first.
    Positive,
    /// The magnitude of an integer below [`MIN_SMALL`].
    Negative,
    /// ASCII text, padded with zeros. Its characters can be found without a scan.
    AsciiString,
    /// Any other short UTF-8 text, padded with zeros.
    String,
    /// Any other text, padded with zeros, then its [index](super::char_index) and its length in bytes.
    IndexedString,
    /// A fraction that is not an integer, as `Rational::to_bytes` gives it.
    Rational,
}

/// A name and an arity.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[repr(transparent)]
pub struct Functor(u64);

impl Functor {
    /// The largest arity of a compound term.
    pub const MAX_ARITY: usize = (1 << (64 - ARITY_SHIFT)) - 1;

    /// The functor `name/arity`.
    #[inline(always)]
    pub const fn new(name: Atom, arity: usize) -> Functor {
        Functor((arity as u64) << ARITY_SHIFT | (name.index() as u64) << KIND_BITS | FUNCTOR)
    }

    /// Its name.
    #[inline(always)]
    pub const fn name(self) -> Atom {
        Atom::in_word((self.0 >> KIND_BITS & NAME_MASK) as u32)
    }

    /// Its arity.
    #[inline(always)]
    pub const fn arity(self) -> usize {
        (self.0 >> ARITY_SHIFT) as usize
    }

    /// The first word of a structure.
    #[inline(always)]
    pub(in crate::core) const fn word(self) -> Cell {
        Cell::from_bits(self.0)
    }
}

impl Cell {
    #[inline(always)]
    const fn from_bits(bits: u64) -> Cell {
        Cell(bits, PhantomData)
    }

    /// The empty list.
    pub const NIL: Cell = Cell::atom(super::known::NIL);
    /// Stands for the cut level of a native function, which is only known once it has bailed out.
    pub(in crate::core) const OWN_LEVEL: Cell = Cell::marker(1);
    /// [`Cell::OWN_LEVEL`] for a function whose cut ends a condition.
    pub(in crate::core) const OWN_CONDITION: Cell = Cell::marker(3);
    /// No term: the content of a register or slot that has not been set.
    pub(in crate::core) const UNSET: Cell = Cell::marker(0);

    /// An atom.
    #[inline(always)]
    pub const fn atom(atom: Atom) -> Cell {
        Cell::from_bits((atom.index() as u64) << KIND_BITS | ATOM)
    }

    /// An integer between [`MIN_SMALL`] and [`MAX_SMALL`].
    #[inline(always)]
    pub const fn small(value: i64) -> Cell {
        Cell::from_bits((value as u64) << 3 | Tag::Small as u64)
    }

    /// The integer, if it fits in a cell.
    #[inline(always)]
    pub const fn try_small(value: i64) -> Option<Cell> {
        match value.checked_mul(8) {
            Some(shifted) => Some(Cell::from_bits(shifted as u64 | Tag::Small as u64)),
            None => None,
        }
    }

    /// A word that is not a term and that the collector leaves alone.
    #[inline(always)]
    pub(in crate::core) const fn marker(number: usize) -> Cell {
        Cell::from_bits((number as u64) << KIND_BITS | MARKER)
    }

    #[inline(always)]
    pub(crate) const fn as_marker(self) -> Option<usize> {
        if self.0 & KIND_MASK == MARKER { Some((self.0 >> KIND_BITS) as usize) } else { None }
    }

    #[inline(always)]
    pub(in crate::core) const fn blob_header(kind: BlobKind, bytes: usize) -> Cell {
        Cell::from_bits(
            (bytes as u64) << BLOB_LENGTH_SHIFT | (kind as u64) << KIND_BITS | BLOB_HEADER,
        )
    }

    /// The kind and the length in bytes, if this word is a blob header.
    #[inline(always)]
    pub(crate) const fn as_blob_header(self) -> Option<(BlobKind, usize)> {
        if self.0 & KIND_MASK != BLOB_HEADER {
            return None;
        }
        let kind = match self.0 >> KIND_BITS & 0b111 {
            0 => BlobKind::Float,
            1 => BlobKind::Positive,
            2 => BlobKind::Negative,
            3 => BlobKind::AsciiString,
            4 => BlobKind::String,
            5 => BlobKind::IndexedString,
            _ => BlobKind::Rational,
        };
        Some((kind, (self.0 >> BLOB_LENGTH_SHIFT) as usize))
    }

    /// The functor, if this word starts a structure.
    #[inline(always)]
    pub(crate) const fn as_functor_word(self) -> Option<Functor> {
        if self.0 & KIND_MASK == FUNCTOR { Some(Functor(self.0)) } else { None }
    }

    /// A cell that points at `address`.
    ///
    /// # Safety
    /// What `tag` describes must be at `address` before the cell is inspected.
    #[inline(always)]
    pub unsafe fn pointer(tag: Tag, address: *mut Cell) -> Cell {
        Cell::from_bits(address as u64 + tag as u64)
    }

    #[inline(always)]
    pub const fn tag(self) -> Tag {
        // SAFETY: every three-bit value is a variant.
        unsafe { std::mem::transmute((self.0 & TAG_MASK) as u8) }
    }

    /// Whether the cell holds an address.
    #[inline(always)]
    pub(crate) const fn is_pointer(self) -> bool {
        self.0 & 0b011 != 0b011
    }

    /// The address that a pointer cell holds.
    #[inline(always)]
    pub(crate) const fn address(self) -> *mut Cell {
        (self.0 & !TAG_MASK) as *mut Cell
    }

    /// [`Cell::address`] for a known tag, which folds into the addressing mode.
    #[inline(always)]
    pub(crate) const fn address_as(self, tag: Tag) -> *mut Cell {
        self.0.wrapping_sub(tag as u64) as *mut Cell
    }

    /// Follows bound variables to a value or an unbound variable.
    ///
    /// The tests and accessors below look at this cell only, so they come after it.
    #[inline(always)]
    #[must_use]
    pub fn deref(self) -> Cell {
        let mut cell = self;
        while cell.is_var() {
            // SAFETY: the cell invariant.
            let next = unsafe { *cell.address() };
            if next.0 == cell.0 {
                break;
            }
            cell = next;
        }
        cell
    }

    /// Whether this is a variable, with or without attributes.
    #[inline(always)]
    pub const fn is_var(self) -> bool {
        self.0 & 0b011 == 0
    }

    /// `nonvar/1`.
    #[inline(always)]
    pub const fn is_nonvar(self) -> bool {
        !self.is_var()
    }

    /// Whether this is a variable without attributes.
    #[inline(always)]
    pub const fn is_plain_var(self) -> bool {
        self.0 & TAG_MASK == Tag::Var as u64
    }

    /// Whether this is an attributed variable.
    #[inline(always)]
    pub const fn is_attvar(self) -> bool {
        self.0 & TAG_MASK == Tag::AttVar as u64
    }

    /// Whether this is a list cell.
    #[inline(always)]
    pub const fn is_list(self) -> bool {
        self.0 & TAG_MASK == Tag::List as u64
    }

    /// Whether this is a compound term other than a list cell.
    #[inline(always)]
    pub const fn is_struct(self) -> bool {
        self.0 & TAG_MASK == Tag::Struct as u64
    }

    /// Whether this is an integer that fits in a cell.
    #[inline(always)]
    pub const fn is_small(self) -> bool {
        self.0 & TAG_MASK == Tag::Small as u64
    }

    /// `float/1`.
    #[inline(always)]
    pub const fn is_float(self) -> bool {
        self.0 & TAG_MASK == Tag::Float as u64
    }

    /// `atom/1`.
    #[inline(always)]
    pub const fn is_atom(self) -> bool {
        self.0 & KIND_MASK == ATOM
    }

    /// `compound/1`.
    #[inline(always)]
    pub const fn is_compound(self) -> bool {
        self.is_struct() | self.is_list()
    }

    /// `atomic/1`.
    #[inline(always)]
    pub const fn is_atomic(self) -> bool {
        !self.is_var() & !self.is_compound()
    }

    /// `callable/1`.
    #[inline(always)]
    pub const fn is_callable(self) -> bool {
        self.is_atom() | self.is_compound()
    }

    /// `integer/1`.
    #[inline(always)]
    pub fn is_integer(self) -> bool {
        self.is_small() || matches!(self.blob(), Some((BlobKind::Positive | BlobKind::Negative, _)))
    }

    /// `rational/1`, which holds for integers too.
    #[inline(always)]
    pub fn is_rational(self) -> bool {
        self.is_small() || self.blob().is_some() && !self.is_string()
    }

    /// `number/1`.
    #[inline(always)]
    pub fn is_number(self) -> bool {
        self.is_rational() || self.is_float()
    }

    /// `string/1`.
    #[inline(always)]
    pub fn is_string(self) -> bool {
        use BlobKind::{AsciiString, IndexedString, String};
        matches!(self.blob(), Some((AsciiString | String | IndexedString, _)))
    }

    /// The value of an integer that fits in a cell.
    #[inline(always)]
    pub const fn as_small(self) -> Option<i64> {
        if self.is_small() { Some(self.small_value()) } else { None }
    }

    /// The value of a cell that [`Cell::is_small`].
    #[inline(always)]
    pub const fn small_value(self) -> i64 {
        self.0 as i64 >> 3
    }

    /// A number that orders cells that are [`Cell::is_small`] by value.
    #[inline(always)]
    pub const fn small_rank(self) -> i64 {
        self.0 as i64
    }

    /// The sum of two cells that are [`Cell::is_small`], if that is too.
    #[inline(always)]
    pub fn small_sum(self, other: Cell) -> Option<Cell> {
        Some(Cell::from_bits((self.0 as i64).checked_add(other.untagged())? as u64))
    }

    /// The same for their difference.
    #[inline(always)]
    pub fn small_difference(self, other: Cell) -> Option<Cell> {
        Some(Cell::from_bits((self.0 as i64).checked_sub(other.untagged())? as u64))
    }

    /// The same for their product.
    #[inline(always)]
    pub(crate) fn small_product(self, other: Cell) -> Option<Cell> {
        Some(Cell::from_bits(
            self.small_value().checked_mul(other.untagged())? as u64 | Tag::Small as u64,
        ))
    }

    #[inline(always)]
    const fn untagged(self) -> i64 {
        (self.0 & !TAG_MASK) as i64
    }

    /// A small integer that stands for an address which is a multiple of eight.
    #[inline(always)]
    pub(in crate::core) fn of_address<T>(address: *const T) -> Cell {
        Cell::from_bits(address.expose_provenance() as u64 | Tag::Small as u64)
    }

    /// The reverse of [`Cell::of_address`]. It leaves a plain address as it is.
    #[inline(always)]
    pub(crate) fn to_address<T>(self) -> *const T {
        std::ptr::with_exposed_provenance(self.untagged() as usize)
    }

    /// [`Cell::to_address`] for bits that may be a cell, the low half of one, or anything else.
    #[inline(always)]
    pub(in crate::core) const fn address_in_bits(bits: usize) -> usize {
        bits & !(TAG_MASK as usize)
    }

    /// A word that has a number in place of an address.
    ///
    /// # Safety
    /// It is never followed.
    #[inline(always)]
    pub(in crate::core) const unsafe fn with_payload(tag: Tag, payload: u64) -> Cell {
        Cell::from_bits((payload << 3) + tag as u64)
    }

    /// The number that [`Cell::with_payload`] was given.
    #[inline(always)]
    pub(in crate::core) const fn payload(self) -> u64 {
        self.0 >> 3
    }

    /// The word as a number, which is zero for no term.
    #[inline(always)]
    pub(crate) const fn bits(self) -> u64 {
        self.0
    }

    /// The atom, if this is one.
    #[inline(always)]
    pub const fn as_atom(self) -> Option<Atom> {
        if self.is_atom() { Some(Atom::in_word((self.0 >> KIND_BITS) as u32)) } else { None }
    }

    /// The value, if this is a float.
    #[inline(always)]
    pub fn as_float(self) -> Option<f64> {
        if !self.is_float() {
            return None;
        }
        // SAFETY: the cell invariant; the bits follow the header.
        Some(unsafe { *self.address_as(Tag::Float).add(1).cast::<f64>() })
    }

    /// The kind and the length in bytes of a big integer, a fraction or a string.
    #[inline(always)]
    pub(crate) fn blob(self) -> Option<(BlobKind, usize)> {
        if self.0 & TAG_MASK != Tag::Blob as u64 {
            return None;
        }
        // SAFETY: the cell invariant.
        unsafe { *self.address_as(Tag::Blob) }.as_blob_header()
    }

    /// Whether this is a structure with that functor.
    #[inline(always)]
    pub fn has_functor(self, functor: Functor) -> bool {
        // SAFETY: the tag has just been tested.
        self.is_struct() && unsafe { self.functor() }.0 == functor.0
    }

    /// The functor of a structure.
    ///
    /// # Safety
    /// The cell [`Cell::is_struct`].
    #[inline(always)]
    pub unsafe fn functor(self) -> Functor {
        // SAFETY: the caller's promise and the cell invariant.
        Functor(unsafe { *self.address_as(Tag::Struct) }.0)
    }

    /// An argument of a structure, counted from 0.
    ///
    /// # Safety
    /// The cell [`Cell::is_struct`] and has that many arguments.
    #[inline(always)]
    pub unsafe fn arg(self, index: usize) -> Cell {
        // SAFETY: the caller's promise and the cell invariant.
        unsafe { *self.address_as(Tag::Struct).add(index + 1) }
    }

    /// The head of a list cell.
    ///
    /// # Safety
    /// The cell [`Cell::is_list`].
    #[inline(always)]
    pub unsafe fn head(self) -> Cell {
        // SAFETY: the caller's promise and the cell invariant.
        unsafe { *self.address_as(Tag::List) }
    }

    /// The tail of a list cell.
    ///
    /// # Safety
    /// The cell [`Cell::is_list`].
    #[inline(always)]
    pub unsafe fn tail(self) -> Cell {
        // SAFETY: the caller's promise and the cell invariant.
        unsafe { *self.address_as(Tag::List).add(1) }
    }
}
