//! Parts of text by position: sub_atom/5, sub_string/5 and string_code/3.
//!
//! Text is UTF-8, so a position in characters is an offset in bytes only if all of it is ASCII.
//! An enumeration counts the characters once and then carries both, which keeps it linear.

use prolog_rt_core::interface::{Answer, TextForm, builtins};
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::Cell;
use prolog_rt_core::term::char_index::{BLOCK_BYTES, offset_by_scan};
use prolog_rt_core::text::{self, Accept, AnyText, char_offset, text_of};

use super::case::lower;
use super::subject_text;

builtins! {
    /// sub_atom/5 when the arguments fix one part.
    ext semidet Pure "$sub_atom"(In, Int, Int, Int, Ground) =>
        |m, arguments| one_part(m, arguments, TextForm::Atom);
    /// Checks the arguments of sub_atom/5, and counts the characters of the first.
    ext semidet Pure "$sub_atom_count"(In, In, In, In, In, Int) =>
        |m, arguments| count(m, arguments, TextForm::Atom);
    /// The answers of sub_atom/5, given that count.
    ext nondet Pure "$sub_atoms"(In, Int, Int, Int, Ground, In) =>
        |m, arguments, state| next_part(m, arguments, state, TextForm::Atom);
    /// sub_string/5 when the arguments fix one part.
    ext semidet Pure "$sub_string"(In, Int, Int, Int, Ground) =>
        |m, arguments| one_part(m, arguments, TextForm::String);
    /// Checks the arguments of sub_string/5, and counts the characters of the first.
    ext semidet Pure "$sub_string_count"(In, In, In, In, In, Int) =>
        |m, arguments| count(m, arguments, TextForm::String);
    /// The answers of sub_string/5, given that count.
    ext nondet Pure "$sub_strings"(In, Int, Int, Int, Ground, In) =>
        |m, arguments, state| next_part(m, arguments, state, TextForm::String);
    /// Part, which is in lower case, first occurs in Text at Start, whatever its case there.
    ext semidet Pure "sub_atom_icasechk"(In, Int, In) => sub_atom_icasechk;
    /// string_code/3 when the index is given.
    ext semidet Pure "$string_code"(In, In, Int) => string_code;
    /// Code is at Index in Text, counting from 1. An index out of range is an error.
    ext semidet Pure "get_string_code"(In, In, Int) => get_string_code;
}

/// An enumeration's state holds two numbers of this many bits.
const STATE_BITS: u32 = 30;

/// What the arguments of sub_atom/5 or sub_string/5 give.
struct Given {
    whole: AnyText,
    before: Option<usize>,
    length: Option<usize>,
    after: Option<usize>,
    part: Option<AnyText>,
}

impl Given {
    #[inline]
    fn new(m: &mut Context, arguments: [Cell; 5], form: TextForm) -> Fallible<Given> {
        let name = if form == TextForm::Atom { "sub_atom" } else { "sub_string" };
        Given::checked(m, arguments, form).map_err(|error| m.raised_by(error, name, 5))
    }

    #[inline]
    fn checked(
        m: &mut Context,
        [whole, before, length, after, part]: [Cell; 5],
        form: TextForm,
    ) -> Fallible<Given> {
        Ok(Given {
            whole: subject_text(m, whole, form)?,
            part: if part.is_var() { None } else { Some(subject_text(m, part, form)?) },
            before: m.expect_natural_or_var(before)?,
            length: m.expect_natural_or_var(length)?,
            after: m.expect_natural_or_var(after)?,
        })
    }
}

/// The offset that lies `chars` characters after `start`, in a text of `total` characters.
#[inline]
fn advance(text: &str, total: usize, start: usize, chars: usize) -> Option<usize> {
    if total == text.len() {
        return start.checked_add(chars).filter(|&end| end <= total);
    }
    offset_by_scan(text, start, chars)
}

/// Where a part lies.
struct Place {
    /// The characters before it.
    before: usize,
    /// The characters in it.
    length: usize,
    /// The bytes before it.
    start: usize,
}

/// Unifies the arguments with the part at `place`, if the text has one there.
#[inline]
fn unify_part(
    m: &mut Context,
    [whole, before, length, after, part]: [Cell; 5],
    given: &Given,
    (place, total): (Place, usize),
    form: TextForm,
) -> Outcome {
    let end = match place.length {
        ..BLOCK_BYTES => advance(&given.whole, total, place.start, place.length),
        _ => {
            char_offset(m, whole, (&given.whole, total), place.before.saturating_add(place.length))
        }
    };
    let Some(text) = end.and_then(|end| given.whole.get(place.start..end)) else {
        return Ok(false);
    };
    let rest = total.saturating_sub(place.before + place.length);
    let fits = given.part.as_ref().is_none_or(|part| **part == *text)
        && [(before, place.before), (length, place.length), (after, rest)]
            .into_iter()
            .all(|(term, value)| m.unify_constant(term, Cell::small(value as i64)));
    Ok(fits && (given.part.is_some() || m.unify_text(part, text, form)?))
}

/// One character of an atom or a string by its position, which is how most loops go through a text.
#[inline(always)]
fn one_character(
    m: &mut Context,
    [whole, before, length, after, part]: [Cell; 5],
    form: TextForm,
) -> Option<bool> {
    let is_usual = length == Cell::small(1) && after.is_var() && part.is_var();
    let chars = usize::try_from(before.as_small().filter(|_| is_usual)?).ok()?;
    let text = match whole.as_atom() {
        Some(atom) => m.text(atom),
        None => whole.as_string().filter(|_| form == TextForm::String)?,
    };
    let total = text::char_count(m, whole, &text);
    let start = char_offset(m, whole, (&text, total), chars)?;
    let character = text[start..].chars().next()?;
    let found = match form {
        TextForm::Atom => m.char_atom(character),
        _ => m.new_string(character.encode_utf8(&mut [0; 4])),
    };
    Some(m.unify_constant(after, Cell::small((total - chars - 1) as i64)) && m.unify(part, found))
}

#[inline(always)]
fn one_part(m: &mut Context, arguments: [Cell; 5], form: TextForm) -> Outcome {
    one_character(m, arguments, form).map_or_else(|| any_part(m, arguments, form), Ok)
}

fn any_part(m: &mut Context, arguments: [Cell; 5], form: TextForm) -> Outcome {
    let given = Given::new(m, arguments, form)?;
    let total = text::char_count(m, arguments[0], &given.whole);
    let left_by =
        |one: Option<usize>, other: Option<usize>| total.checked_sub(one?)?.checked_sub(other?);
    let length = given.part.as_ref().map(|part| part.chars().count()).or(given.length);
    let place = length.or_else(|| left_by(given.before, given.after)).and_then(|length| {
        let before = given.before.or_else(|| left_by(Some(length), given.after))?;
        let start = char_offset(m, arguments[0], (&given.whole, total), before)?;
        Some(Place { before, length, start })
    });
    place.map_or(Ok(false), |place| unify_part(m, arguments, &given, (place, total), form))
}

fn count(m: &mut Context, [arguments @ .., total]: [Cell; 6], form: TextForm) -> Outcome {
    let given = Given::new(m, arguments, form)?;
    if given.whole.len() >> STATE_BITS != 0 {
        return Err(m.representation_error("text_length"));
    }
    let counted = text::char_count(m, arguments[0], &given.whole);
    Ok(m.unify(total, Cell::small(counted as i64)))
}

fn next_part(
    m: &mut Context,
    [arguments @ .., total]: [Cell; 6],
    state: u64,
    form: TextForm,
) -> Fallible<Answer> {
    let given = Given::new(m, arguments, form)?;
    let total = m.expect_natural(total)?.min(given.whole.len());
    let state = ((state >> STATE_BITS) as usize, (state & ((1 << STATE_BITS) - 1)) as usize);
    let offset = |chars| char_offset(m, arguments[0], (&given.whole, total), chars);
    let Some((place, next)) = next_place(&given, total, state, offset) else {
        return Ok(Answer { found: false, next: None });
    };
    let found = unify_part(m, arguments, &given, (place, total), form)?;
    Ok(Answer { found, next: next.map(|(high, low)| (high as u64) << STATE_BITS | low as u64) })
}

type State = (usize, usize);

/// The place that `state` stands for, and the state of the one after it.
fn next_place(
    given: &Given,
    total: usize,
    state: State,
    offset: impl FnOnce(usize) -> Option<usize>,
) -> Option<(Place, Option<State>)> {
    let text = &*given.whole;
    let step = |(before, start): State| Some((before + 1, advance(text, total, start, 1)?));
    if let Some(part) = &given.part {
        let search = |(before, start): State| {
            let rest = text.get(start..)?;
            let skipped = &rest[..rest.find(&**part)?];
            let chars = if total == text.len() { skipped.len() } else { skipped.chars().count() };
            Some((before + chars, start + skipped.len()))
        };
        let (before, start) = search(state)?;
        let place = Place { before, length: part.chars().count(), start };
        return Some((place, step((before, start)).and_then(search)));
    }
    if let Some(fixed) = given.length.or(given.after) {
        let (before, start) = state;
        let spare = total.checked_sub(before)?.checked_sub(fixed)?;
        let place = Place { before, length: given.length.unwrap_or(spare), start };
        return Some((place, step(state).filter(|_| spare > 0)));
    }
    // The length varies, so the state is the position and the length in characters.
    let (before, length) = (given.before.unwrap_or(state.0), state.1);
    let place = Place { before, length, start: offset(before)? };
    let next = if before + length < total {
        Some((before, length + 1))
    } else {
        (given.before.is_none() && before < total).then_some((before + 1, 0))
    };
    Some((place, next))
}

fn sub_atom_icasechk(m: &mut Context, [whole, start, part]: [Cell; 3]) -> Outcome {
    let (whole, part) = (text_of(m, whole, Accept::ANY)?, text_of(m, part, Accept::ANY)?);
    let wanted = m.expect_natural_or_var(start)?;
    let offsets = whole.char_indices().map(|(offset, _)| offset).chain([whole.len()]);
    let found = offsets.enumerate().position(|(index, offset)| {
        let mut rest = whole[offset..].chars();
        wanted.is_none_or(|wanted| wanted == index)
            && part.chars().all(|one| rest.next().is_some_and(|at| at == one || lower(at) == one))
    });
    Ok(found.is_some_and(|index| m.unify(start, Cell::small(index as i64))))
}

/// The character at an index that counts from 1, and the length of the text.
fn char_at(m: &mut Context, index: Cell, subject: Cell) -> Fallible<(Option<char>, usize)> {
    let (index, text) = (m.expect_natural(index)?, text_of(m, subject, Accept::TEXT)?);
    let total = text::char_count(m, subject, &text);
    let before = index.checked_sub(1);
    let start = before.and_then(|before| char_offset(m, subject, (&text, total), before));
    Ok((start.and_then(|start| text[start..].chars().next()), total))
}

fn string_code(m: &mut Context, [index, subject, code]: [Cell; 3]) -> Outcome {
    let (found, _) =
        char_at(m, index, subject).map_err(|error| m.raised_by(error, "string_code", 3))?;
    Ok(found.is_some_and(|character| m.unify(code, Cell::code(character))))
}

fn get_string_code(m: &mut Context, [index, subject, code]: [Cell; 3]) -> Outcome {
    match char_at(m, index, subject)? {
        (Some(character), _) => Ok(m.unify(code, Cell::code(character))),
        (None, total) => {
            let range = m.new_named("range", &[Cell::small(1), Cell::small(total as i64)]);
            let formal = m.new_named("domain_error", &[range, index]);
            Err(m.error(formal))
        }
    }
}
