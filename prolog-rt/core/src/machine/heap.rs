//! Building terms on the heap.

use dashu_int::{IBig, Sign};

use super::memory::SLACK_BYTES;
use super::{Context, Fallible, Machine};
use crate::term::{Atom, BlobKind, Cell, Functor, Rational, Stack, Tag, char_index, known};

impl Machine {
    /// Takes uninitialised words from the heap.
    ///
    /// # Safety
    /// They fit: the words taken since the last poll are few beside the heap's slack.
    #[inline(always)]
    pub(crate) unsafe fn allocate(&mut self, words: usize) -> *mut Cell {
        let start = self.heap_top;
        // SAFETY: the caller's promise.
        self.heap_top = unsafe { start.add(words) };
        start
    }

    /// Takes uninitialised words from the heap, after any [`Machine::reserve`] that they need.
    #[inline]
    pub(crate) fn allocate_checked(&mut self, words: usize) -> *mut Cell {
        let room = (self.memory.heap.end.addr() - SLACK_BYTES).saturating_sub(self.heap_top.addr());
        assert!(words <= room / size_of::<Cell>(), "a large term was built without a reservation");
        // SAFETY: there is room.
        unsafe { self.allocate(words) }
    }

    /// Raises a resource error unless `words` more fit under the stack limit.
    ///
    /// A built-in calls this before it builds anything that can be larger than its arguments.
    /// The heap may hold garbage up to the limit, so it is the collector that has the last word.
    #[inline]
    pub fn reserve(&mut self, words: usize) -> Fallible<()> {
        if words <= self.room() { Ok(()) } else { Err(self.stack_overflow()) }
    }

    /// The most words that [`Machine::reserve`] grants now.
    #[inline]
    pub(crate) fn room(&self) -> usize {
        let limit = self.memory.limit / size_of::<Cell>();
        let used = (self.heap_top.addr() - self.memory.heap.start.addr()) / size_of::<Cell>();
        (limit + limit / 2).saturating_sub(used).min(limit)
    }

    /// Keeps everything now on the heap from being freed by backtracking.
    pub(crate) fn freeze_heap(&mut self) {
        self.gc.frozen_top = self.heap_top;
        self.heap_floor = self.heap_top;
        self.trail_below = self.heap_top;
    }

    #[inline]
    pub fn new_var(&mut self) -> Cell {
        let slot = self.allocate_checked(1);
        // SAFETY: the word has just been allocated.
        unsafe { unbound_at(slot) }
    }

    #[inline]
    pub fn new_cons(&mut self, head: Cell, tail: Cell) -> Cell {
        let pair = self.allocate_checked(2);
        // SAFETY: both words have just been allocated.
        unsafe {
            pair.write(head);
            pair.add(1).write(tail);
            Cell::pointer(Tag::List, pair)
        }
    }

    /// The list of `items`, ending in `tail`.
    pub fn new_list_with_tail(&mut self, items: &[Cell], tail: Cell) -> Cell {
        let pairs = self.allocate_checked(2 * items.len());
        items.iter().enumerate().rfold(tail, |rest, (index, &item)| {
            // SAFETY: each item has two of the words just allocated.
            unsafe {
                let pair = pairs.add(2 * index);
                pair.write(item);
                pair.add(1).write(rest);
                Cell::pointer(Tag::List, pair)
            }
        })
    }

    pub fn new_list(&mut self, items: &[Cell]) -> Cell {
        self.new_list_with_tail(items, Cell::NIL)
    }

    /// A structure or a list cell, and the first of its uninitialised arguments.
    ///
    /// # Safety
    /// The arguments are written before the term is inspected.
    #[inline]
    pub(crate) unsafe fn new_unfilled(&mut self, functor: Functor) -> (Cell, *mut Cell) {
        // SAFETY: the functor word is among those allocated, and the caller writes the rest.
        unsafe {
            if functor == known::CONS {
                let pair = self.allocate_checked(2);
                return (Cell::pointer(Tag::List, pair), pair);
            }
            let start = self.allocate_checked(1 + functor.arity());
            start.write(functor.word());
            (Cell::pointer(Tag::Struct, start), start.add(1))
        }
    }

    /// A structure or a list cell.
    #[inline]
    pub fn new_compound(&mut self, name: Atom, arguments: &[Cell]) -> Cell {
        assert!(arguments.len() <= Functor::MAX_ARITY);
        // SAFETY: every argument is written.
        unsafe {
            let (term, slots) = self.new_unfilled(Functor::new(name, arguments.len()));
            slots.copy_from_nonoverlapping(arguments.as_ptr(), arguments.len());
            term
        }
    }

    /// [`Machine::new_compound`] for cold code, which names the functor by its text.
    pub fn new_named(&mut self, name: &str, arguments: &[Cell]) -> Cell {
        let name = self.intern(name);
        self.new_compound(name, arguments)
    }

    /// A compound term whose arguments are distinct variables.
    #[inline]
    pub fn new_skeleton(&mut self, functor: Functor) -> Cell {
        // SAFETY: every argument is written.
        unsafe {
            let (term, slots) = self.new_unfilled(functor);
            for index in 0..functor.arity() {
                unbound_at(slots.add(index));
            }
            term
        }
    }

    /// A float.
    #[inline(always)]
    pub fn new_float(&mut self, value: f64) -> Cell {
        let start = self.allocate_checked(2);
        // SAFETY: both words have just been allocated.
        unsafe {
            start.write(Cell::blob_header(BlobKind::Float, size_of::<f64>()));
            start.add(1).cast::<f64>().write(value);
            Cell::pointer(Tag::Float, start)
        }
    }

    /// An integer, boxed if it does not fit in a cell.
    #[inline(always)]
    pub fn new_int(&mut self, value: i64) -> Cell {
        match Cell::try_small(value) {
            Some(cell) => cell,
            None => self.new_wide_int(value),
        }
    }

    #[cold]
    #[inline(never)]
    fn new_wide_int(&mut self, value: i64) -> Cell {
        self.new_double_word(value.into())
    }

    /// An integer of up to two words, boxed if it does not fit in a cell.
    #[inline]
    pub(crate) fn new_double_word(&mut self, value: i128) -> Cell {
        if let Some(cell) = i64::try_from(value).ok().and_then(Cell::try_small) {
            return cell;
        }
        let kind = if value < 0 { BlobKind::Negative } else { BlobKind::Positive };
        match [value.unsigned_abs() as u64, (value.unsigned_abs() >> 64) as u64] {
            [low, 0] => self.new_short_blob(kind, [low]),
            both => self.new_short_blob(kind, both),
        }
    }

    /// A fraction in its lowest terms, whose denominator is above 1.
    #[inline]
    pub(crate) fn new_short_fraction(&mut self, top: i64, bottom: i64) -> Cell {
        self.new_short_blob(BlobKind::Rational, [top, bottom].map(|it| it.to_le() as u64))
    }

    #[inline(always)]
    fn new_short_blob<const N: usize>(&mut self, kind: BlobKind, words: [u64; N]) -> Cell {
        let start = self.allocate_checked(1 + N);
        // SAFETY: these are the words just allocated.
        unsafe {
            start.write(Cell::blob_header(kind, size_of_val(&words)));
            start.add(1).cast::<[u64; N]>().write(words);
            Cell::pointer(Tag::Blob, start)
        }
    }

    /// An integer of any size, boxed only if it does not fit in a cell.
    pub fn new_big(&mut self, value: &IBig) -> Cell {
        if let Some(cell) = i64::try_from(value).ok().and_then(Cell::try_small) {
            return cell;
        }
        let (sign, words) = (value.sign(), &*crate::term::magnitude_of(value));
        let kind = if sign == Sign::Negative { BlobKind::Negative } else { BlobKind::Positive };
        // SAFETY: any initialised memory can be read as bytes.
        self.new_blob(kind, unsafe {
            std::slice::from_raw_parts(words.as_ptr().cast(), size_of_val(words))
        })
    }

    /// A fraction, or the integer that it is.
    pub fn new_rational(&mut self, value: &Rational) -> Cell {
        if value.denominator.is_one() {
            return self.new_big(&value.numerator);
        }
        self.new_blob(BlobKind::Rational, &value.to_bytes())
    }

    pub fn new_string(&mut self, text: &str) -> Cell {
        if text.is_ascii() {
            return self.new_blob(BlobKind::AsciiString, text.as_bytes());
        }
        let string = self.new_blob(BlobKind::String, text.as_bytes());
        if text.len() > char_index::BLOCK_BYTES {
            let index = char_index::index_of(text);
            let (header, added) = (string.address(), index.len() + 1);
            let rest = self.allocate_checked(added);
            // SAFETY: the words just allocated follow the text, and the header takes them in.
            unsafe {
                for (place, word) in index.chain([text.len() as u64]).enumerate() {
                    rest.add(place).cast::<u64>().write(word);
                }
                let bytes = rest.add(added).byte_offset_from_unsigned(header.add(1));
                header.write(Cell::blob_header(BlobKind::IndexedString, bytes));
            }
        }
        string
    }

    fn new_blob(&mut self, kind: BlobKind, bytes: &[u8]) -> Cell {
        let words = bytes.len().div_ceil(size_of::<Cell>());
        let start = self.allocate_checked(1 + words);
        // SAFETY: all writes are to the words just allocated. Zero padding lets blobs be
        // compared word by word.
        unsafe {
            start.add(words).cast::<u64>().write(0);
            start.write(Cell::blob_header(kind, bytes.len()));
            start.add(1).cast::<u8>().copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
            Cell::pointer(Tag::Blob, start)
        }
    }
}

/// Makes the word at `slot` an unbound variable.
///
/// # Safety
/// `slot` is an allocated word of the heap.
#[inline(always)]
pub(crate) unsafe fn unbound_at(slot: *mut Cell) -> Cell {
    // SAFETY: the caller's promise.
    unsafe {
        let variable = Cell::pointer(Tag::Var, slot);
        slot.write(variable);
        variable
    }
}

/// Builds a term from its nodes in prefix order.
#[derive(Default)]
pub(crate) struct TermBuilder {
    root: Option<Cell>,
    /// For each unfinished compound, its next argument and how many are left.
    open: Stack<(*mut Cell, usize)>,
    variables: Stack<Cell>,
}

impl TermBuilder {
    /// A builder in which the first variables stand for `values`.
    pub fn with_variables(values: &[Cell]) -> TermBuilder {
        TermBuilder { variables: Stack::from_slice(values), ..TermBuilder::default() }
    }

    /// The term, once its last node has been added.
    pub fn finished(&self) -> Option<Cell> {
        self.root.filter(|_| self.open.is_empty())
    }

    #[inline]
    pub fn leaf(&mut self, term: Cell) {
        let Some((slot, left)) = self.open.last_mut() else {
            self.root = Some(term);
            return;
        };
        // SAFETY: `open` holds only arguments that are allocated and not yet written.
        unsafe { slot.write(term) };
        *slot = slot.wrapping_add(1);
        *left -= 1;
        if *left == 0 {
            self.open.pop();
        }
    }

    #[inline]
    pub fn variable(&mut self, machine: &mut Context, number: usize) {
        if self.variables.len() <= number {
            self.variables.resize(number + 1, Cell::UNSET);
        }
        if self.variables[number] == Cell::UNSET {
            self.variables[number] = machine.new_var();
        }
        self.leaf(self.variables[number]);
    }

    #[inline]
    pub fn compound(&mut self, machine: &mut Context, functor: Functor) {
        // SAFETY: the term is only handed out by `finished`, when every argument is written.
        let (term, slots) = unsafe { machine.0.new_unfilled(functor) };
        self.leaf(term);
        if functor.arity() > 0 {
            self.open.push((slots, functor.arity()));
        }
    }
}
