//! Conversions between atoms, strings, numbers and lists.

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::interface::TextForm::{self, Atom, Chars, Codes};
use prolog_rt_core::interface::builtins;
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::{Cell, ListShape};
use prolog_rt_core::text::{self, Accept, AnyText, try_text_of};
use prolog_rt_syntax as syntax;
use prolog_rt_syntax::characters::decimal_weight;

use super::{operand_text, subject_text};

builtins! {
    /// Length is the number of characters in Atom.
    iso semidet Pure "atom_length"(In, Int) => |m, arguments| length(m, arguments, Atom);
    /// Length is the number of characters in Text.
    ext semidet Pure "string_length"(In, Int) =>
        |m, arguments| length(m, arguments, TextForm::String);
    /// Chars is the list of the characters of Atom.
    iso semidet Pure "atom_chars"(Ground, Ground) => |m, arguments| atom_list(m, arguments, Chars);
    /// Codes is the list of the character codes of Atom.
    iso semidet Pure "atom_codes"(Ground, Ground) => |m, arguments| atom_list(m, arguments, Codes);
    /// Code is the character code of Char.
    iso semidet Pure "char_code"(Ground, Int) => char_code;
    /// Chars is a list of characters that spells Number.
    iso semidet Pure "number_chars"(Ground, Ground) =>
        |m, arguments| number_list(m, arguments, Chars);
    /// Codes is a list of character codes that spells Number.
    iso semidet Pure "number_codes"(Ground, Ground) =>
        |m, arguments| number_list(m, arguments, Codes);
    /// Atom spells Number. It fails if Atom is not a number.
    ext semidet Pure "atom_number"(Ground, Ground) => atom_number;
    /// String spells Number. It fails if String is not a number.
    ext semidet Pure "number_string"(Ground, Ground) => number_string;
    /// Codes spells Atomic, which is a number if it can be and an atom otherwise.
    ext semidet Pure "name"(Ground, Ground) => name;
    /// Atom and String have the same text.
    ext semidet Pure "atom_string"(Ground, Ground) => atom_string;
    /// String and Atom have the same text.
    ext semidet Pure "string_to_atom"(Ground, Ground) =>
        |m, [string, atom]: [Cell; 2]| atom_string(m, [atom, string]);
    /// Chars is the list of the characters of String.
    ext semidet Pure "string_chars"(Ground, Ground) =>
        |m, arguments| string_list(m, arguments, Chars);
    /// Codes is the list of the character codes of String.
    ext semidet Pure "string_codes"(Ground, Ground) =>
        |m, arguments| string_list(m, arguments, Codes);
    /// String has the text of an atom, a string, or a list of codes or characters.
    ext semidet Pure "text_to_string"(In, Ground) => text_to_string;
}

/// What SWI-Prolog takes for a list of codes or characters.
const LIST_LIKE: Accept = Accept::LIST.or(Accept::STRING);

fn length(m: &mut Context, [subject, length]: [Cell; 2], form: TextForm) -> Outcome {
    let text = operand_text(m, subject, form, Accept::ANY)?;
    let count = text::char_count(m, subject, &text) as i64;
    match m.expect_clamped_or_var(length)? {
        Some(..0) if m.dialect().is_strict() => Err(m.domain_error("not_less_than_zero", length)),
        _ => Ok(m.unify(length, Cell::small(count))),
    }
}

fn atom_list(m: &mut Context, [atom, list]: [Cell; 2], form: TextForm) -> Outcome {
    if atom.is_var() {
        let text = required_list_text(m, list, form)?;
        return m.unify_text(atom, &text, Atom);
    }
    let text = subject_text(m, atom, Atom)?;
    unify_spelling(m, list, &text, form)
}

fn string_list(m: &mut Context, [string, list]: [Cell; 2], form: TextForm) -> Outcome {
    if string.is_var() {
        let text = text::text_of(m, list, LIST_LIKE)?;
        return m.unify_text(string, &text, TextForm::String);
    }
    let text = text::text_of(m, string, Accept::ANY)?;
    unify_spelling(m, list, &text, form)
}

fn number_list(m: &mut Context, [number, list]: [Cell; 2], form: TextForm) -> Outcome {
    if !number.is_var() && !number.is_number() {
        return Err(m.type_error("number", number));
    }
    let text = match list_text(m, list, form)? {
        Some(text) => text,
        None if number.is_var() => required_list_text(m, list, form)?,
        None => {
            let text = text::text_of(m, number, Accept::NUMBER)?;
            return unify_spelling(m, list, &text, form);
        }
    };
    let parsed = match m.dialect() {
        Dialect::Iso => syntax::parse_number(m, &text),
        _ => bare_number(m, text.trim_start()),
    };
    let parsed = parsed.ok_or_else(|| m.syntax_error("illegal_number"))?;
    Ok(m.unify(number, parsed))
}

/// The number that `text` spells without any layout before it.
fn bare_number(m: &mut Context, text: &str) -> Option<Cell> {
    text.starts_with(|c| matches!(c, '+' | '-') || decimal_weight(c).is_some())
        .then(|| syntax::parse_number(m, text))?
}

/// Unifies a list argument with the codes or characters of `text`.
fn unify_spelling(m: &mut Context, list: Cell, text: &str, form: TextForm) -> Outcome {
    if !list.is_var() {
        if let Some(given) = list_text(m, list, form)? {
            return Ok(*given == *text);
        }
        m.expect_list_or_partial(list)?;
    }
    m.unify_text(list, text, form)
}

fn required_list_text(m: &mut Context, list: Cell, form: TextForm) -> Fallible<AnyText> {
    match m.dialect() {
        Dialect::Iso => list_text(m, list, form)?.ok_or_else(|| m.instantiation_error()),
        _ => text::text_of(m, list, LIST_LIKE),
    }
}

/// The text of a list argument, if it is complete. ISO checks even an incomplete one.
fn list_text(m: &mut Context, list: Cell, form: TextForm) -> Fallible<Option<AnyText>> {
    if !m.dialect().is_strict() || list.is_string() {
        return Ok(try_text_of(m, list, LIST_LIKE));
    }
    let shape = ListShape::of(list);
    if !shape.tail.is_var() && shape.tail != Cell::NIL {
        return Err(m.type_error("list", list));
    }
    let (mut text, mut is_complete) = (String::with_capacity(shape.length), !shape.tail.is_var());
    for item in list.list_items() {
        match form {
            _ if item.is_var() => is_complete = false,
            Chars => text.push(m.expect_char(item)?),
            _ => text.push(m.expect_code(item)?),
        }
    }
    Ok(is_complete.then_some(AnyText::Made(text)))
}

fn char_code(m: &mut Context, [character, code]: [Cell; 2]) -> Outcome {
    if character.is_var() {
        let found = m.expect_code(code)?;
        let found = m.char_atom(found);
        return Ok(m.unify(character, found));
    }
    let found = m.expect_char(character)?;
    if code.is_var() {
        Ok(m.unify(code, Cell::code(found)))
    } else {
        Ok(m.expect_code(code)? == found)
    }
}

fn atom_number(m: &mut Context, [atom, number]: [Cell; 2]) -> Outcome {
    spelled_number(m, atom, number, Accept::ATOM | Accept::STRING, Atom)
}

fn number_string(m: &mut Context, [number, string]: [Cell; 2]) -> Outcome {
    spelled_number(m, string, number, LIST_LIKE, TextForm::String)
}

fn spelled_number(
    m: &mut Context,
    spelling: Cell,
    number: Cell,
    accept: Accept,
    form: TextForm,
) -> Outcome {
    if !spelling.is_var() {
        let text = text::text_of(m, spelling, accept)?;
        return Ok(bare_number(m, &text).is_some_and(|parsed| m.unify(number, parsed)));
    }
    let text =
        try_text_of(m, number, Accept::NUMBER).ok_or_else(|| m.expected("number", number))?;
    m.unify_text(spelling, &text, form)
}

fn name(m: &mut Context, [atomic, list]: [Cell; 2]) -> Outcome {
    if !atomic.is_var() {
        let text = text::text_of(m, atomic, Accept::ATOMIC)?;
        return unify_spelling(m, list, &text, Codes);
    }
    let text = text::text_of(m, list, LIST_LIKE)?;
    let value = bare_number(m, &text).unwrap_or_else(|| m.atom(&text));
    Ok(m.unify(atomic, value))
}

fn atom_string(m: &mut Context, [atom, string]: [Cell; 2]) -> Outcome {
    let text_of = |m: &mut Context, term, kind| {
        try_text_of(m, term, Accept::ANY).ok_or_else(|| m.expected(kind, term))
    };
    if atom.is_var() {
        let text = text_of(m, string, "string")?;
        return m.unify_text(atom, &text, Atom);
    }
    let text = text_of(m, atom, "atom")?;
    if string.is_var() {
        return m.unify_text(string, &text, TextForm::String);
    }
    Ok(*text == *text_of(m, string, "string")?)
}

fn text_to_string(m: &mut Context, [source, string]: [Cell; 2]) -> Outcome {
    if source.is_string() {
        return Ok(m.unify(source, string));
    }
    let text = text::text_of(m, source, Accept::TEXT)?;
    m.unify_text(string, &text, TextForm::String)
}
