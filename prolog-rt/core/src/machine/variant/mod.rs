//! Terms as runs of words that are equal exactly if the terms are variants.
//!
//! The words are the nodes in prefix order: an atom or a small integer is its own cell, a compound
//! term is its functor word, a blob is its header and raw words, and a variable is a marker that
//! holds its number. No run of some terms is a prefix of a run of as many others.

mod sequence;
mod symbol;

use std::hash::BuildHasher;
use std::ptr;

use rustc_hash::FxBuildHasher;

pub(crate) use sequence::Variants;
pub(crate) use symbol::Symbol;

use super::record::for_each_atom;
use super::traverse::{self, Found, Marks};
use super::{Context, Fallible, Outcome};
use crate::term::{Atom, BlobKind, Cell, Functor, Stack, Tag};

/// Terms are tested for cycles only once they have this many words.
const UNSUSPECTED_WORDS: usize = 1 << 16;

enum Refusal {
    TooLong,
    Attributed,
}

/// The words of some whole terms. Only an `Encoder` makes them, so decoding can rely on that.
#[derive(PartialEq, Eq)]
#[repr(transparent)]
pub struct Variant([Cell]);

// SAFETY: none of its words is an address.
unsafe impl Sync for Variant {}

impl Variant {
    /// # Safety
    /// The words are those of whole terms.
    #[inline(always)]
    unsafe fn from_words(words: &[Cell]) -> &Variant {
        // SAFETY: the type is transparent.
        unsafe { &*(ptr::from_ref(words) as *const Variant) }
    }

    #[inline(always)]
    pub fn hash(&self) -> u32 {
        let hash = FxBuildHasher.hash_one(&self.0);
        (hash ^ hash >> 32) as u32
    }

    /// Whether its first terms are those of `prefix`. Most are too short for a library call.
    #[inline(always)]
    pub fn starts_with(&self, prefix: &Variant) -> bool {
        let (words, prefix) = (&self.0, &prefix.0);
        words.len() >= prefix.len() && words.iter().zip(prefix).all(|(one, other)| one == other)
    }

    /// Whether its first terms are a module and a goal with this functor.
    pub fn is_call_of(&self, module: Atom, functor: Functor) -> bool {
        let goal = if functor.arity() == 0 { Cell::atom(functor.name()) } else { functor.word() };
        self.0.starts_with(&[Cell::atom(module), goal])
    }

    /// Shows `visit` every atom and functor name, some more than once.
    pub fn for_each_atom(&self, visit: impl FnMut(Atom)) {
        for_each_atom(self.0.iter(), visit);
    }
}

impl From<&Variant> for Box<Variant> {
    #[inline]
    fn from(variant: &Variant) -> Box<Variant> {
        let words = Box::<[Cell]>::from(&variant.0);
        // SAFETY: the type is transparent.
        unsafe { Box::from_raw(Box::into_raw(words) as *mut Variant) }
    }
}

/// A copy of a variant, which takes no allocation if it is short.
pub struct KeptVariant(Stack<Cell>);

impl From<&Variant> for KeptVariant {
    #[inline]
    fn from(variant: &Variant) -> KeptVariant {
        KeptVariant(Stack::from_slice(&variant.0))
    }
}

impl std::ops::Deref for KeptVariant {
    type Target = Variant;

    #[inline]
    fn deref(&self) -> &Variant {
        // SAFETY: these are the words of a variant.
        unsafe { Variant::from_words(&self.0) }
    }
}

/// Room for encoding terms.
#[derive(Default)]
pub(crate) struct Encoder {
    words: Vec<Cell>,
    /// The variables of the terms that were encoded last, in order.
    pub variables: Vec<Cell>,
}

impl Encoder {
    /// Encodes `terms`, in place of what it has held.
    #[inline(always)]
    pub fn encode(&mut self, m: &mut Context, terms: &[Cell]) -> Fallible<()> {
        let Encoder { words, variables } = self;
        words.clear();
        variables.clear();
        for term in terms.iter().map(|term| term.deref()) {
            if term.is_pointer() {
                return encode_any(m, terms, words, variables).inspect_err(|_| words.clear());
            }
            words.push(term);
        }
        Ok(())
    }

    /// The terms that were encoded last.
    #[inline(always)]
    pub fn variant(&self) -> &Variant {
        // SAFETY: an encoding that fails leaves no words.
        unsafe { Variant::from_words(&self.words) }
    }
}

fn encode_any(
    m: &mut Context,
    terms: &[Cell],
    words: &mut Vec<Cell>,
    variables: &mut Vec<Cell>,
) -> Fallible<()> {
    let mut result = walk(terms, words, variables, UNSUSPECTED_WORDS);
    if let Err(Refusal::TooLong) = result {
        if let Some(&cyclic) = terms.iter().find(|&&term| traverse::is_cyclic(m, term)) {
            return Err(m.type_error("acyclic_term", cyclic));
        }
        result = walk(terms, words, variables, m.0.memory.limit / size_of::<Cell>());
    }
    result.map_err(|refusal| match refusal {
        Refusal::TooLong => m.stack_overflow(),
        Refusal::Attributed => {
            let culprit = terms.iter().find(|&&term| !traverse::term_attvars(m, term).is_empty());
            m.type_error("free_of_attvar", culprit.copied().unwrap_or(Cell::NIL))
        }
    })
}

fn walk(
    terms: &[Cell],
    words: &mut Vec<Cell>,
    variables: &mut Vec<Cell>,
    most_words: usize,
) -> Result<(), Refusal> {
    words.clear();
    variables.clear();
    // SAFETY: the walk reads through the marks, and changes nothing that it reads.
    let mut marks = unsafe { Marks::new() };
    let mut pending = Stack::new();
    let (mut from, mut left) = (terms.as_ptr(), terms.len());
    loop {
        if left == 0 {
            let Some(outer) = pending.pop() else { return Ok(()) };
            (from, left) = outer;
        }
        // SAFETY: the run has `left` terms to go.
        let found = unsafe { marks.read(from) };
        (from, left) = (from.wrapping_add(1), left - 1);
        match found {
            Found::Value(value) if !value.is_pointer() => words.push(value),
            Found::Value(value) => {
                if words.len() > most_words {
                    return Err(Refusal::TooLong);
                }
                if let Some(compound) = value.as_compound() {
                    words.push(compound.functor().word());
                    if left > 0 {
                        pending.push((from, left));
                    }
                    (from, left) = (compound.slots().cast_const(), compound.arity());
                } else if let Some(blob) = value.blob_words() {
                    // SAFETY: a cell is a word, and raw words are never read as terms.
                    words.extend_from_slice(unsafe {
                        std::slice::from_raw_parts(blob.as_ptr().cast(), blob.len())
                    });
                }
            }
            Found::MarkedVariable(number) => words.push(Cell::marker(number)),
            Found::NewVariable(variable) if variable.is_attvar() => {
                return Err(Refusal::Attributed);
            }
            Found::NewVariable(variable) => {
                marks.mark_variable(variable, variables.len());
                words.push(Cell::marker(variables.len()));
                variables.push(variable);
            }
        }
    }
}

/// Builds the terms, and gives each to `take` with its position.
#[inline(always)]
fn decode(
    m: &mut Context,
    terms: &Variant,
    mut take: impl FnMut(&mut Context, usize, Cell),
) -> Fallible<()> {
    let (mut rest, mut position, mut variables) = (&terms.0, 0, Stack::new());
    while let Some((&word, after)) = rest.split_first() {
        let term = if word.is_small() || word.is_atom() {
            rest = after;
            word
        } else {
            build(m, &mut rest, &mut variables)?
        };
        take(m, position, term);
        position += 1;
    }
    Ok(())
}

/// Builds the first term of `rest`, and leaves the words after it.
fn build(m: &mut Context, rest: &mut &[Cell], variables: &mut Stack<Cell>) -> Fallible<Cell> {
    m.reserve(2 * rest.len())?;
    let (mut words, mut root, mut pending) = (*rest, Cell::UNSET, Stack::new());
    let (mut to, mut left) = (&raw mut root, 1);
    loop {
        if left == 0 {
            let Some(outer) = pending.pop() else { break };
            (to, left) = outer;
        }
        let (word, slot) = (words[0], to);
        (to, left) = (to.wrapping_add(1), left - 1);
        let mut length = 1;
        // SAFETY: `slot` is the root or an argument that has been allocated. The words are those of
        // whole terms, so every argument is written before the root is given out.
        unsafe {
            slot.write(if word.is_small() || word.is_atom() {
                word
            } else if let Some(functor) = word.as_functor_word() {
                let (term, arguments) = m.0.new_unfilled(functor);
                if left > 0 {
                    pending.push((to, left));
                }
                (to, left) = (arguments, functor.arity());
                term
            } else if let Some(number) = word.as_marker() {
                if number == variables.len() {
                    variables.push(m.new_var());
                }
                variables[number]
            } else {
                length += word.raw_words_after();
                let start = m.0.allocate_checked(length);
                start.copy_from_nonoverlapping(words[..length].as_ptr(), length);
                let is_float = matches!(word.as_blob_header(), Some((BlobKind::Float, _)));
                Cell::pointer(if is_float { Tag::Float } else { Tag::Blob }, start)
            });
        }
        words = &words[length..];
    }
    *rest = words;
    Ok(root)
}

/// Builds the terms.
pub fn decode_all(m: &mut Context, variant: &Variant) -> Fallible<Stack<Cell>> {
    let mut terms = Stack::new();
    decode(m, variant, |_, _, term| terms.push(term))?;
    Ok(terms)
}

/// Gives the variables that are the arguments of a template the values in an answer.
///
/// They are unbound unless `nb_setarg/3` has replaced one, and then the answer must unify.
#[inline(always)]
pub(crate) fn bind_answer(m: &mut Context, template: Cell, answer: &Variant) -> Outcome {
    let (variables, mut holds) = (template.arguments(), true);
    decode(m, answer, |m, position, value| match variables.get(position).map(|it| it.deref()) {
        // SAFETY: it is dereferenced, and its tag has just been tested.
        Some(variable) if variable.is_plain_var() => unsafe { m.0.bind_plain(variable, value) },
        other => holds &= other.is_some_and(|term| m.unify(term, value)),
    })?;
    Ok(holds)
}
