//! Upper and lower case. Each character maps to one character, so lengths never change.

use prolog_rt_core::interface::{TextForm, builtins};
use prolog_rt_core::machine::{Context, Outcome};
use prolog_rt_core::term::Cell;
use prolog_rt_core::text::{Accept, text_of};

use super::unify_or_match;

builtins! {
    /// Upper is the atom of Text in upper case.
    ext semidet Pure "upcase_atom"(In, Ground) =>
        |m, arguments| change_case(m, arguments, upper, TextForm::Atom);
    /// Lower is the atom of Text in lower case.
    ext semidet Pure "downcase_atom"(In, Ground) =>
        |m, arguments| change_case(m, arguments, lower, TextForm::Atom);
    /// Upper is the string of Text in upper case.
    ext semidet Pure "string_upper"(In, Ground) =>
        |m, arguments| change_case(m, arguments, upper, TextForm::String);
    /// Lower is the string of Text in lower case.
    ext semidet Pure "string_lower"(In, Ground) =>
        |m, arguments| change_case(m, arguments, lower, TextForm::String);
}

pub(super) fn upper(character: char) -> char {
    if character.is_ascii() {
        return character.to_ascii_uppercase();
    }
    let mut mapped = character.to_uppercase();
    if mapped.len() == 1 { mapped.next().unwrap_or(character) } else { character }
}

pub(super) fn lower(character: char) -> char {
    if character.is_ascii() {
        return character.to_ascii_lowercase();
    }
    character.to_lowercase().next().unwrap_or(character)
}

fn change_case(
    m: &mut Context,
    [source, result]: [Cell; 2],
    map: fn(char) -> char,
    form: TextForm,
) -> Outcome {
    let text = text_of(m, source, Accept::ATOMIC)?;
    let mut changed = String::with_capacity(text.len());
    changed.extend(text.chars().map(map));
    unify_or_match(m, result, &changed, form)
}
