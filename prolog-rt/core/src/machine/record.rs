//! Terms stored off the heap.
//!
//! A record holds the words of a heap copy, with offsets for addresses. Recalling it is one pass
//! that adds the new address to them.

use crate::machine::traverse::{Found, Marks, Pile};
use crate::machine::{Context, Fallible};
use crate::term::{Atom, Cell, Tag};

/// The most words that a machine keeps room for between two records.
const LARGEST_SCRATCH: usize = 1 << 10;

/// A term that outlives backtracking, with its sharing, cycles and attributes.
///
/// Its atoms are those of the engine that made it.
#[derive(Clone, Debug)]
pub struct Record {
    root: Cell,
    words: Box<[Cell]>,
    has_attvars: bool,
}

impl Record {
    /// The words of heap that recalling it takes.
    pub fn size(&self) -> usize {
        self.words.len()
    }

    /// The term, if it is an atom or a small integer.
    #[inline]
    pub fn as_constant(&self) -> Option<Cell> {
        self.words.is_empty().then_some(self.root)
    }

    /// Shows `visit` every atom and functor name, some more than once.
    pub fn for_each_atom(&self, visit: impl FnMut(Atom)) {
        for_each_atom(std::iter::once(&self.root).chain(&self.words), visit);
    }
}

/// A record for any thread of one database. Whoever keeps it shows its atoms to the searches.
pub struct Parcel(Record);

// SAFETY: a record holds offsets and no address, and is never changed.
unsafe impl Send for Parcel {}
// SAFETY: as above.
unsafe impl Sync for Parcel {}

impl Parcel {
    pub fn pack(m: &mut Context, term: Cell) -> Fallible<Parcel> {
        record(m, term).map(Parcel)
    }

    /// Builds a copy of its term. No search for atoms may have missed it before this returns.
    pub fn unpack(&self, m: &mut Context) -> Fallible<Cell> {
        self.0.for_each_atom(|atom| m.atoms().stamp(atom));
        recall(m, &self.0)
    }

    /// Whether its term is sure not to unify with a dereferenced one, by their functors.
    pub fn clashes_with(&self, term: Cell) -> bool {
        let own = match self.0.root {
            root if root.is_struct() => self.0.words[1],
            root if root.is_pointer() => return false,
            constant => constant,
        };
        !term.is_var() && own != term.as_compound().map_or(term, |it| it.functor().word())
    }

    /// About what it takes.
    pub fn bytes(&self) -> usize {
        2 * size_of::<Parcel>() + size_of_val(&*self.0.words)
    }

    pub fn for_each_atom(&self, visit: &mut dyn FnMut(Atom)) {
        self.0.for_each_atom(visit);
    }
}

/// A list that is stored one item at a time and recalled in one pass.
#[derive(Default)]
pub(crate) struct RecordedList {
    /// The first word is the list.
    words: Vec<Cell>,
    /// The word that holds the end of the list.
    end: usize,
    has_attvars: bool,
}

impl RecordedList {
    /// The words of heap that recalling it takes.
    pub fn size(&self) -> usize {
        self.words.len()
    }

    /// Shows `visit` every atom and functor name, some more than once.
    pub fn for_each_atom(&self, visit: impl FnMut(Atom)) {
        for_each_atom(self.words.iter(), visit);
    }

    /// Appends a copy of a term.
    #[inline]
    pub fn push(&mut self, term: Cell) {
        if self.words.is_empty() {
            self.words.reserve(32);
            self.words.push(Cell::NIL);
        }
        let (term, pair) = (term.deref(), self.words.len());
        self.words[self.end] = relative(Tag::List, pair);
        self.words.extend([term, Cell::NIL]);
        self.end = pair + 1;
        if term.is_struct() && self.push_flat(term) {
            self.words[pair] = relative(Tag::Struct, pair + 2);
        } else if term.is_pointer() {
            self.has_attvars |= store(term, &mut self.words, pair);
        }
    }

    /// Appends the words of a structure if its arguments are all constants, which need no marks.
    #[inline(always)]
    fn push_flat(&mut self, structure: Cell) -> bool {
        let start = self.words.len();
        self.words.extend(structure.callable_functor().map(|functor| functor.word()));
        for argument in structure.arguments().iter().map(|argument| argument.deref()) {
            if argument.is_pointer() {
                self.words.truncate(start);
                return false;
            }
            self.words.push(argument);
        }
        true
    }
}

/// Shows `visit` the atoms and functor names among stored words.
pub(super) fn for_each_atom<'a>(
    mut words: impl Iterator<Item = &'a Cell>,
    mut visit: impl FnMut(Atom),
) {
    while let Some(word) = words.next() {
        if let Some(atom) = word.as_atom().or(word.as_functor_word().map(|f| f.name())) {
            visit(atom);
        }
        words.by_ref().take(word.raw_words_after()).for_each(drop);
    }
}

/// Builds a stored list, ending in `tail`.
pub(crate) fn recall_list(m: &mut Context, list: &RecordedList, tail: Cell) -> Fallible<Cell> {
    if list.words.is_empty() {
        return Ok(tail);
    }
    m.0.note_attvars(list.has_attvars);
    let base = m.0.heap_top;
    let built = load(m, &list.words)?;
    // SAFETY: the words have just been copied to `base`.
    unsafe { base.add(list.end).write(tail) };
    Ok(built)
}

/// Stores a copy of a term.
#[inline]
pub fn record(m: &mut Context, term: Cell) -> Fallible<Record> {
    let term = term.deref();
    if !term.is_pointer() {
        return Ok(Record { root: term, words: Box::default(), has_attvars: false });
    }
    record_words(m, term)
}

fn record_words(m: &mut Context, term: Cell) -> Fallible<Record> {
    let mut scratch = std::mem::take(&mut m.0.record_words);
    scratch.clear();
    scratch.push(Cell::UNSET);
    let has_attvars = store(term, &mut scratch, 0);
    if scratch.len() > m.0.memory.limit / size_of::<Cell>() {
        return Err(m.stack_overflow());
    }
    // Copying a small one costs less than shrinking its allocation.
    let is_small = scratch.len() <= LARGEST_SCRATCH;
    let words: Box<[Cell]> =
        if is_small { scratch[..].into() } else { std::mem::take(&mut scratch).into() };
    m.0.record_words = scratch;
    Ok(Record { root: words[0], words, has_attvars })
}

/// Builds a fresh copy of a stored term.
#[inline]
pub fn recall(m: &mut Context, record: &Record) -> Fallible<Cell> {
    if record.words.is_empty() {
        return Ok(record.root);
    }
    m.0.note_attvars(record.has_attvars);
    load(m, &record.words)
}

/// Copies stored words to the heap, and gives the term in the first.
fn load(m: &mut Context, words: &[Cell]) -> Fallible<Cell> {
    m.reserve(words.len())?;
    let base = m.0.allocate_checked(words.len());
    let mut index = 0;
    // SAFETY: each word goes to its own place among those allocated, and so do its targets.
    unsafe {
        while let Some(&word) = words.get(index) {
            let target = base.wrapping_byte_add(word.address().addr());
            base.add(index).write(match word.is_pointer() {
                true => Cell::pointer(word.tag(), target),
                false => word,
            });
            index += 1;
            if word.as_blob_header().is_some() {
                let raw = &words[index..][..word.raw_words_after()];
                base.add(index).copy_from_nonoverlapping(raw.as_ptr(), raw.len());
                index += raw.len();
            }
        }
        Ok(*base)
    }
}

/// Appends a copy of `term` to `words`, with its root at `root`. Says whether it has attributes.
fn store(term: Cell, words: &mut Vec<Cell>, root: usize) -> bool {
    // SAFETY: the walk reads through the marks, and changes nothing that it reads.
    let mut marks = unsafe { Marks::new() };
    let mut pending = Pile::new();
    let mut has_attvars = false;
    let (mut from, mut to, mut left) = (&raw const term, root, 1);
    loop {
        while left > 0 {
            // SAFETY: the run has `left` terms to go.
            let found = unsafe { marks.read(from) };
            let (here, end) = (to, words.len());
            (from, to, left) = (from.wrapping_add(1), to + 1, left - 1);
            let mut inner = None;
            words[here] = match found {
                Found::Value(value) if !value.is_pointer() => value,
                Found::MarkedVariable(offset) => words[offset],
                Found::NewVariable(variable) if variable.is_attvar() => {
                    has_attvars = true;
                    marks.mark_variable(variable, end);
                    words.extend([relative(Tag::AttVar, end), Cell::UNSET]);
                    inner = Some((variable.address().wrapping_add(1).cast_const(), end + 1, 1));
                    words[end]
                }
                Found::NewVariable(variable) => {
                    marks.mark_variable(variable, here);
                    relative(Tag::Var, here)
                }
                Found::Value(value) => marks.note(value).copied().unwrap_or_else(|| {
                    if let Some(compound) = value.as_compound() {
                        let first = end + usize::from(value.is_struct());
                        // A short run of a fixed length is filled without a loop.
                        match first + compound.arity() - end {
                            length @ ..=4 => {
                                words.extend_from_slice(&[compound.functor().word(); 4]);
                                words.truncate(end + length);
                            }
                            length => words.resize(end + length, compound.functor().word()),
                        }
                        inner = Some((compound.slots().cast_const(), first, compound.arity()));
                    } else if let Some(blob) = value.blob_words() {
                        // SAFETY: a cell is a word, and raw words are never read as terms.
                        words.extend_from_slice(unsafe {
                            std::slice::from_raw_parts(blob.as_ptr().cast(), blob.len())
                        });
                    }
                    let copy = relative(value.tag(), end);
                    if !value.is_float() {
                        marks.mark(value, copy);
                    }
                    copy
                }),
            };
            if let Some(inner) = inner {
                if left > 0 {
                    pending.push((from, to, left));
                }
                (from, to, left) = inner;
            }
        }
        match pending.pop() {
            Some(outer) => (from, to, left) = outer,
            None => return has_attvars,
        }
    }
}

/// A pointer to the word at `offset` of a record.
#[inline(always)]
fn relative(tag: Tag, offset: usize) -> Cell {
    // SAFETY: the cell is not inspected until `load` has made its address real.
    unsafe { Cell::pointer(tag, std::ptr::null_mut::<Cell>().wrapping_add(offset)) }
}
