//! char_type/2 and code_type/2.

use prolog_rt_core::interface::TextForm::{self, Chars, Codes};
use prolog_rt_core::interface::{Answer, builtins};
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::{Cell, View, known};
use prolog_rt_syntax::characters::{
    continues_word, decimal_weight, is_symbol, starts_variable, starts_word,
};

use super::case::{lower, upper};

builtins! {
    /// char_type/2 when both arguments are given.
    ext semidet Pure "$char_type"(In, Ground) => |m, arguments| test(m, arguments, Chars);
    /// char_type/2 when an argument is unbound.
    ext nondet Pure "$char_types"(Ground, Ground) =>
        |m, arguments, state| enumerate(m, arguments, state, Chars);
    /// code_type/2 when both arguments are given.
    ext semidet Pure "$code_type"(In, Ground) => |m, arguments| test(m, arguments, Codes);
    /// code_type/2 when an argument is unbound.
    ext nondet Pure "$code_types"(Ground, Ground) =>
        |m, arguments, state| enumerate(m, arguments, state, Codes);
}

/// What a type says of a character.
#[derive(Clone, Copy)]
enum Rule {
    Class(fn(char) -> bool),
    /// The type's argument is the character's value as a digit.
    Weight(fn(char) -> Option<u32>),
    /// The type's argument is another character: found from this one, and the other way.
    Partner(fn(char) -> Option<char>, fn(char) -> Option<char>),
    EndOfFile,
}
use Rule::{Class, Partner, Weight};

const ASCII: char = '\x7F';
const ALL: char = char::MAX;

/// Each type's name, the last character that can have it, and its rule.
const TYPES: &[(&str, char, Rule)] = &[
    ("alnum", ALL, Class(is_alphanumeric)),
    ("alpha", ALL, Class(is_alphabetic)),
    ("csym", ALL, Class(|c| is_alphanumeric(c) || c == '_')),
    ("csymf", ALL, Class(|c| is_alphabetic(c) || c == '_')),
    ("prolog_var_start", ALL, Class(starts_variable)),
    ("prolog_atom_start", ALL, Class(|c| starts_word(c) && !starts_variable(c))),
    ("prolog_identifier_continue", ALL, Class(continues_word)),
    ("prolog_symbol", ALL, Class(is_symbol)),
    ("decimal", ALL, Class(|c| decimal_weight(c).is_some())),
    ("decimal", ALL, Weight(decimal_weight)),
    ("ascii", ASCII, Class(|c| c.is_ascii())),
    ("white", ASCII, Class(|c| matches!(c, ' ' | '\t'))),
    ("cntrl", '\u{2029}', Class(is_control)),
    ("digit", ASCII, Class(|c| c.is_ascii_digit())),
    ("print", ALL, Class(|c| !is_control(c))),
    ("space", '\u{3000}', Class(is_space)),
    ("graph", ALL, Class(is_graphic)),
    ("lower", ALL, Class(char::is_lowercase)),
    ("upper", ALL, Class(char::is_uppercase)),
    ("punct", ALL, Class(|c| is_graphic(c) && !is_alphanumeric(c))),
    ("end_of_file", '\0', Rule::EndOfFile),
    ("end_of_line", ASCII, Class(|c| matches!(c, '\n'..='\r'))),
    ("newline", ASCII, Class(|c| c == '\n')),
    ("period", ASCII, Class(|c| matches!(c, '.' | '?' | '!'))),
    ("quote", ASCII, Class(|c| matches!(c, '\'' | '"' | '`'))),
    ("lower", ALL, Partner(upper_of_lower, lower_of_upper)),
    ("upper", ALL, Partner(lower_of_upper, upper_of_lower)),
    ("to_lower", ALL, Partner(|c| Some(upper(c)), |c| Some(lower(c)))),
    ("to_upper", ALL, Partner(|c| Some(lower(c)), |c| Some(upper(c)))),
    ("paren", ASCII, Partner(|c| bracket(c, "([{", ")]}"), |c| bracket(c, ")]}", "([{"))),
    ("digit", ASCII, Weight(|c| c.to_digit(10))),
    ("xdigit", ASCII, Weight(|c| c.to_digit(16))),
];

fn is_alphabetic(c: char) -> bool {
    c.is_alphabetic() || !c.is_ascii() && decimal_weight(c).is_some()
}

fn is_alphanumeric(c: char) -> bool {
    c.is_ascii_digit() || is_alphabetic(c)
}

fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')
}

/// White space at which a line can be broken.
pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() && !matches!(c, '\u{85}' | '\u{A0}' | '\u{2007}' | '\u{202F}')
}

fn is_graphic(c: char) -> bool {
    !is_control(c) && !is_space(c)
}

fn upper_of_lower(c: char) -> Option<char> {
    c.is_lowercase().then(|| upper(c))
}

fn lower_of_upper(c: char) -> Option<char> {
    c.is_uppercase().then(|| lower(c))
}

fn bracket(c: char, from: &str, to: &str) -> Option<char> {
    to.chars().nth(from.find(c)?)
}

impl Rule {
    fn has_argument(self) -> bool {
        matches!(self, Weight(_) | Partner(..))
    }

    /// Whether a character, or the end of a file, has this type with some argument.
    fn covers(self, character: Option<char>) -> bool {
        match self {
            Class(test) => character.is_some_and(test),
            Weight(weigh) => character.and_then(weigh).is_some(),
            Partner(forward, _) => character.and_then(forward).is_some(),
            Rule::EndOfFile => character.is_none(),
        }
    }
}

/// The last character and the rule of a type, and its argument if it has one.
#[inline]
fn expect_type(m: &mut Context, term: Cell) -> Fallible<(char, Rule, Cell)> {
    let (name, argument) = match term.view() {
        View::Atom(name) => (name, None),
        View::Compound(compound) if compound.arity() == 1 => {
            (compound.name(), Some(compound.arg(0).deref()))
        }
        _ => return Err(m.expected("char_type", term)),
    };
    let name = m.text(name);
    // Names are short and differ early, so this beats a call of `memcmp`.
    let is_named = |known: &str| known.len() == name.len() && known.bytes().eq(name.bytes());
    match TYPES.iter().find(|it| is_named(it.0) && it.2.has_argument() == argument.is_some()) {
        Some(&(_, last, rule)) => Ok((last, rule, argument.unwrap_or(Cell::NIL))),
        None => Err(m.type_error("char_type", term)),
    }
}

/// A character in any form, or nothing for the end of a file.
fn expect_subject(m: &mut Context, term: Cell) -> Fallible<Option<char>> {
    if term == Cell::small(-1) || term == Cell::atom(known::END_OF_FILE) {
        return Ok(None);
    }
    m.expect_any_char(term).map(Some)
}

/// Whether a character has a type, whose argument is unified.
#[inline]
fn holds(
    m: &mut Context,
    character: Option<char>,
    (rule, argument): (Rule, Cell),
    form: TextForm,
) -> Outcome {
    Ok(match rule {
        Class(_) | Rule::EndOfFile => rule.covers(character),
        Weight(weigh) => character
            .and_then(weigh)
            .is_some_and(|weight| m.unify(argument, Cell::small(weight.into()))),
        Partner(forward, _) if argument.is_var() => {
            character.and_then(forward).is_some_and(|other| {
                let other = m.new_char(Some(other), form);
                m.unify(argument, other)
            })
        }
        Partner(_, backward) => {
            character.is_some() && expect_subject(m, argument)?.and_then(backward) == character
        }
    })
}

fn public_name(form: TextForm) -> &'static str {
    if form == Chars { "char_type" } else { "code_type" }
}

fn test(m: &mut Context, [subject, kind]: [Cell; 2], form: TextForm) -> Outcome {
    let outcome = expect_subject(m, subject).and_then(|character| {
        let (_, rule, argument) = expect_type(m, kind)?;
        holds(m, character, (rule, argument), form)
    });
    outcome.map_err(|error| m.raised_by(error, public_name(form), 2))
}

fn enumerate(
    m: &mut Context,
    arguments: [Cell; 2],
    state: u64,
    form: TextForm,
) -> Fallible<Answer> {
    let next = if arguments[0].is_var() { next_character } else { next_type };
    next(m, arguments, state, form).map_err(|error| m.raised_by(error, public_name(form), 2))
}

const NO_ANSWER: Answer = Answer { found: false, next: None };

fn next_type(
    m: &mut Context,
    [subject, kind]: [Cell; 2],
    first: u64,
    form: TextForm,
) -> Fallible<Answer> {
    let character = expect_subject(m, subject)?;
    let mut types =
        (0..).zip(TYPES).skip(first as usize).filter(|entry| entry.1.2.covers(character));
    let Some((_, &(name, _, rule))) = types.next() else { return Ok(NO_ANSWER) };
    let argument = m.new_var();
    let term = if rule.has_argument() { m.new_named(name, &[argument]) } else { m.atom(name) };
    let found = holds(m, character, (rule, argument), form)? && m.unify(kind, term);
    Ok(Answer { found, next: types.next().map(|(index, _)| index) })
}

fn next_character(
    m: &mut Context,
    [subject, kind]: [Cell; 2],
    first: u64,
    form: TextForm,
) -> Fallible<Answer> {
    let (last, rule, argument) = expect_type(m, kind)?;
    let only = match rule {
        Partner(_, backward) if !argument.is_var() => {
            expect_subject(m, argument)?.and_then(backward)
        }
        // A weight gives one digit, in lower case.
        Weight(weigh) if !argument.is_var() && last == ASCII => ('0'..='f')
            .rfind(|&c| weigh(c).is_some_and(|weight| argument == Cell::small(weight.into()))),
        Rule::EndOfFile => None,
        _ => {
            let first = char::from_u32(first as u32).unwrap_or(last);
            let mut characters = (first..=last).filter(|&c| rule.covers(Some(c)));
            let Some(character) = characters.next() else { return Ok(NO_ANSWER) };
            let term = m.new_char(Some(character), form);
            let found =
                holds(m, Some(character), (rule, argument), form)? && m.unify(subject, term);
            return Ok(Answer { found, next: characters.next().map(u64::from) });
        }
    };
    let term = m.new_char(only, form);
    let found = (only.is_some() || matches!(rule, Rule::EndOfFile)) && m.unify(subject, term);
    Ok(Answer { found, next: None })
}
