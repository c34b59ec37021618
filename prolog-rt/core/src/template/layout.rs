//! Terms with numbered variables, laid out for building and matching.
//!
//! A template has the words that the term would have on the heap, with two differences: a variable
//! is its number, and a pointer is the range of words that the whole subterm takes. Building a
//! subterm is therefore one pass over a range. Matching walks the template beside the term, and
//! builds a part only where the term has a variable.
//!
//! The first variables stand for the arguments of a call. A variable that first occurs as a whole
//! argument of the head has that argument's number, so matching it takes no work.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::machine::traverse::{self, Found, Marks};
use crate::machine::{Fallible, Machine};
use crate::term::{Atom, Cell, Functor, Stack, Tag, known};

/// The bits of a pointer that hold the start of its range. The length is above them.
const START_BITS: u32 = 30;

/// A term longer than this is checked for cycles before it is laid out.
const UNCHECKED_WORDS: usize = 1 << 16;

/// A word of a template.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Word(pub(in crate::core) Cell);

impl Word {
    /// The key of a variable.
    pub(in crate::core) const ANY_KEY: Cell = Cell::UNSET;

    #[inline(always)]
    pub fn new(tag: Tag, payload: usize) -> Word {
        // SAFETY: the cell stays inside the word, where it is never followed.
        Word(unsafe { Cell::with_payload(tag, payload as u64) })
    }

    /// A pointer to so many words.
    #[inline(always)]
    fn range(tag: Tag, start: usize, length: usize) -> Word {
        // SAFETY: as in `new`.
        Word(unsafe { Cell::with_payload(tag, start as u64 | (length as u64) << START_BITS) })
    }

    pub fn variable(number: usize) -> Word {
        Word::new(Tag::Var, number)
    }

    /// The number of a variable.
    #[inline(always)]
    pub fn number(self) -> usize {
        self.0.payload() as usize
    }

    #[inline(always)]
    pub fn start(self) -> usize {
        (self.0.payload() & ((1 << START_BITS) - 1)) as usize
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        (self.0.payload() >> START_BITS) as usize
    }

    #[inline(always)]
    pub fn is_variable(self) -> bool {
        self.0.is_plain_var()
    }

    /// The atom or the small integer, if it is one.
    pub fn as_constant(self) -> Option<Cell> {
        (!self.0.is_pointer()).then_some(self.0)
    }

    /// What indexing knows about a term. Terms with different keys do not unify, unless one is
    /// [`Word::ANY_KEY`].
    #[inline(always)]
    pub fn key_of(term: Cell) -> Cell {
        let term = term.deref();
        if term.is_list() {
            known::CONS.word()
        } else if term.is_var() {
            Word::ANY_KEY
        } else {
            Word::plain_key(term).unwrap_or_else(|| blob_key(term))
        }
    }

    /// [`Word::key_of`] for an atom, a small integer or a structure that is dereferenced.
    #[inline(always)]
    pub fn plain_key(term: Cell) -> Option<Cell> {
        if term.is_struct() {
            // SAFETY: the tag has just been tested.
            Some(unsafe { term.functor() }.word())
        } else {
            (!term.is_pointer()).then_some(term)
        }
    }
}

#[inline(never)]
fn blob_key(blob: Cell) -> Cell {
    // The ends alone, so that passing a long string to a predicate takes constant time.
    let words = blob.blob_words().unwrap_or_default();
    let (front, rest) = words.split_at(words.len().min(16));
    let back = &rest[rest.len().saturating_sub(16)..];
    Cell::marker((FxBuildHasher.hash_one((front, back)) >> 8) as usize | 1)
}

/// A few terms that share their variables. The first words are their roots.
#[derive(Clone)]
pub(crate) struct Template {
    words: Box<[Word]>,
    /// The number of variables besides those that stand for arguments.
    pub variable_count: u32,
    arity: u32,
}

impl Template {
    #[inline(always)]
    pub fn words(&self) -> &[Word] {
        &self.words
    }

    /// The roots that are the arguments of a head.
    #[inline(always)]
    pub fn arguments(&self) -> &[Word] {
        &self.words[..self.arity as usize]
    }

    /// The arguments of one of its terms, and none if that is not compound.
    #[inline]
    pub fn arguments_of(&self, word: Word) -> &[Word] {
        self.as_callable(word).map_or(&[], |(_, arguments)| arguments)
    }

    /// [`Word::key_of`] for one of its terms.
    #[inline]
    pub fn key(&self, word: Word) -> Cell {
        match word.0.tag() {
            Tag::Var => Word::ANY_KEY,
            Tag::List => known::CONS.word(),
            Tag::Struct => self.words[word.start()].0,
            Tag::Float | Tag::Blob => blob_key(self.blob(word)),
            _ => word.0,
        }
    }

    /// A cell that reads a float, a big integer or a string in place. It must not reach the heap.
    fn blob(&self, word: Word) -> Cell {
        let start = self.words[word.start()..].as_ptr().cast_mut();
        // SAFETY: a blob has the same words here as on the heap.
        unsafe { Cell::pointer(word.0.tag(), start.cast()) }
    }

    /// The functor and the arguments of an atom or a compound term.
    #[inline]
    pub fn as_callable(&self, word: Word) -> Option<(Functor, &[Word])> {
        match word.0.tag() {
            Tag::List => Some((known::CONS, &self.words[word.start()..][..2])),
            Tag::Struct => {
                let functor = self.words[word.start()].0.as_functor_word()?;
                Some((functor, &self.words[word.start() + 1..][..functor.arity()]))
            }
            _ => Some((Functor::new(word.0.as_atom()?, 0), &[])),
        }
    }

    /// The words of a range, without the raw words of blobs.
    fn cells(words: &[Word]) -> impl Iterator<Item = Word> {
        let mut index = 0;
        std::iter::from_fn(move || {
            let word = *words.get(index)?;
            index += 1 + word.0.raw_words_after();
            Some(word)
        })
    }

    /// Each occurrence of a variable in one of its terms.
    pub fn variables(&self, word: Word) -> impl Iterator<Item = Word> {
        let inside =
            if word.0.is_compound() { word.start()..word.start() + word.len() } else { 0..0 };
        std::iter::once(word)
            .chain(Template::cells(&self.words[inside]))
            .filter(|it| it.is_variable())
    }

    pub fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        for Word(word) in Template::cells(&self.words) {
            word.as_atom().or(word.as_functor_word().map(Functor::name)).map(&mut visit);
        }
    }

    /// The template whose roots are the arguments of `head`, then any `body`. It has no attributes.
    pub fn new(m: &mut Machine, head: Cell, body: Option<Cell>) -> Fallible<Template> {
        let (mut words, arity) =
            (std::mem::take(&mut m.template_words), head.arguments().len() as u32);
        let mut attempt = |most_words| {
            words.clear();
            words.extend(head.arguments().iter().copied().chain(body).map(Word));
            lay_out(&mut words, head.arguments().len(), most_words)
        };
        let variable_count = match attempt(UNCHECKED_WORDS) {
            Some(count) => count,
            None if body.into_iter().chain([head]).any(|term| traverse::is_cyclic(m, term)) => {
                return Err(m.representation_error("cyclic_term"));
            }
            None => attempt((m.memory.limit / size_of::<Cell>()).min((1 << START_BITS) - 1))
                .ok_or_else(|| m.stack_overflow())?,
        };
        if words.len() > UNCHECKED_WORDS {
            return Ok(Template { words: words.into(), variable_count, arity });
        }
        let template = Template { words: words[..].into(), variable_count, arity };
        m.template_words = words;
        Ok(template)
    }
}

/// Turns `words`, which hold heap cells, into a template, and counts its variables.
fn lay_out(words: &mut Vec<Word>, arity: usize, most_words: usize) -> Option<u32> {
    // SAFETY: the walk reads through the marks, and changes nothing that it reads.
    let mut marks = unsafe { Marks::new() };
    let mut count = 0;
    // For each unfinished compound: the word that points to it, and the end of that word's run.
    let mut open = Stack::<(usize, usize)>::new();
    let (mut at, mut end) = (0, words.len());
    loop {
        while at < end {
            let start = words.len();
            // SAFETY: the words from `at` to `end` are still the cells that were copied there.
            words[at] = match unsafe { marks.read(&raw const words[at].0) } {
                Found::MarkedVariable(number) => Word::new(Tag::Var, number),
                Found::NewVariable(variable) => {
                    let number = if at < arity { at } else { arity + count };
                    count += usize::from(at >= arity);
                    marks.mark_variable(variable, number);
                    Word::new(Tag::Var, number)
                }
                Found::Value(constant) if !constant.is_pointer() => Word(constant),
                Found::Value(_) if start > most_words => return None,
                Found::Value(term) if term.is_compound() => {
                    if term.is_struct() {
                        // SAFETY: the tag has just been tested.
                        words.push(Word(unsafe { term.functor() }.word()));
                    }
                    words[at] = Word::new(term.tag(), start);
                    open.push((at, end));
                    at = words.len();
                    words.extend(term.arguments().iter().copied().map(Word));
                    end = words.len();
                    continue;
                }
                Found::Value(blob) => {
                    let raw = blob.blob_words().unwrap_or_default();
                    // SAFETY: a word is 64 bits, and raw words are never read as terms.
                    words.extend_from_slice(unsafe {
                        std::slice::from_raw_parts(raw.as_ptr().cast(), raw.len())
                    });
                    Word::range(blob.tag(), start, raw.len())
                }
            };
            at += 1;
        }
        let Some((pointer, outer_end)) = open.pop() else {
            return (words.len() <= most_words).then_some(count as u32);
        };
        let (tag, start) = (words[pointer].0.tag(), words[pointer].start());
        words[pointer] = Word::range(tag, start, words.len() - start);
        (at, end) = (pointer + 1, outer_end);
    }
}
