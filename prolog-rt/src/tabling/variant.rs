//! Terms as runs of words that are equal exactly if the terms are variants.
//!
//! The words are the nodes in prefix order: an atom or a small integer is its own cell, a compound
//! term is its functor word, a blob is its header and raw words, and a variable is a marker that
//! holds its number. No run of some terms is a prefix of a run of as many others.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::machine::{Fallible, Machine, Outcome};
use crate::term::{BlobKind, Cell, Stack, Tag, known};
use crate::traverse::{self, Found, Marks};

/// Terms are tested for cycles only once they have this many words.
const UNSUSPECTED_WORDS: usize = 1 << 16;

enum Refusal {
    TooLong,
    Attributed,
}

#[inline(always)]
pub(super) fn hash(words: &[Cell]) -> u32 {
    let hash = FxBuildHasher.hash_one(words);
    (hash ^ hash >> 32) as u32
}

/// Replaces `words` by those of `terms`, and `variables` by theirs in order.
#[inline(always)]
pub(super) fn encode(
    m: &mut Machine,
    terms: &[Cell],
    words: &mut Vec<Cell>,
    variables: &mut Vec<Cell>,
) -> Fallible<()> {
    words.clear();
    variables.clear();
    for term in terms.iter().map(|term| term.deref()) {
        if term.is_pointer() {
            return encode_any(m, terms, words, variables);
        }
        words.push(term);
    }
    Ok(())
}

fn encode_any(
    m: &mut Machine,
    terms: &[Cell],
    words: &mut Vec<Cell>,
    variables: &mut Vec<Cell>,
) -> Fallible<()> {
    let mut result = walk(terms, words, variables, UNSUSPECTED_WORDS);
    if let Err(Refusal::TooLong) = result {
        if let Some(&cyclic) = terms.iter().find(|&&term| traverse::is_cyclic(m, term)) {
            return Err(m.type_error("acyclic_term", cyclic));
        }
        result = walk(terms, words, variables, m.memory.limit / size_of::<Cell>());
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
    let mut marks = Marks::default();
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

/// Builds the terms whose words came from [`encode`], and gives each to `take` with its position.
#[inline(always)]
pub(super) fn decode(
    m: &mut Machine,
    words: &[Cell],
    mut take: impl FnMut(&mut Machine, usize, Cell),
) -> Fallible<()> {
    let (mut rest, mut position, mut variables) = (words, 0, Stack::new());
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
fn build(m: &mut Machine, rest: &mut &[Cell], variables: &mut Stack<Cell>) -> Fallible<Cell> {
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
                let (term, arguments) = m.new_unfilled(functor);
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
                let start = m.allocate_checked(length);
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

/// The terms whose words came from [`encode`].
pub(super) fn decode_all(m: &mut Machine, words: &[Cell]) -> Fallible<Stack<Cell>> {
    let mut terms = Stack::new();
    decode(m, words, |_, _, term| terms.push(term))?;
    Ok(terms)
}

/// A term whose arguments are the variables of a call. An answer is their values.
#[inline]
pub(super) fn new_template(m: &mut Machine, variables: &[Cell]) -> Cell {
    m.new_compound(known::CURLY, variables)
}

/// Gives the variables of a template the values in an answer.
///
/// They are unbound unless `nb_setarg/3` has replaced one, and then the answer must unify.
#[inline(always)]
pub(super) fn bind_answer(m: &mut Machine, template: Cell, answer: &[Cell]) -> Outcome {
    let (variables, mut holds) = (template.arguments(), true);
    decode(m, answer, |m, position, value| match variables.get(position).map(|it| it.deref()) {
        // SAFETY: it is dereferenced, and its tag has just been tested.
        Some(variable) if variable.is_plain_var() => unsafe { m.bind_plain(variable, value) },
        other => holds &= other.is_some_and(|term| m.unify(term, value)),
    })?;
    Ok(holds)
}
