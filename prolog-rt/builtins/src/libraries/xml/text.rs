//! Names, references and white space.

use std::borrow::Cow;
use std::fmt::Write as _;

use prolog_rt_core::interface::TextForm;
use prolog_rt_core::machine::{Context, Outcome};
use prolog_rt_core::stream::Encoding;
use prolog_rt_core::term::Cell;
use prolog_rt_core::text::{Accept, text_of};

pub(super) const WHITE_SPACE: [char; 4] = [' ', '\t', '\n', '\r'];

const PREDEFINED: [(&str, char); 5] =
    [("lt", '<'), ("gt", '>'), ("amp", '&'), ("quot", '"'), ("apos", '\'')];

/// The production `Name` of XML 1.0.
pub(super) fn is_name(text: &str) -> bool {
    let starts = |character| {
        matches!(character, ':' | 'A'..='Z' | '_' | 'a'..='z' | '\u{c0}'..='\u{d6}' | '\u{d8}'..='\u{f6}'
            | '\u{f8}'..='\u{2ff}' | '\u{370}'..='\u{37d}' | '\u{37f}'..='\u{1fff}' | '\u{200c}' | '\u{200d}'
            | '\u{2070}'..='\u{218f}' | '\u{2c00}'..='\u{2fef}' | '\u{3001}'..='\u{d7ff}'
            | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..='\u{fffd}' | '\u{10000}'..='\u{effff}')
    };
    let continues = |character| matches!(character, '-' | '.' | '0'..='9' | '\u{b7}' | '\u{300}'..='\u{36f}' | '\u{203f}' | '\u{2040}');
    text.starts_with(starts) && text.chars().all(|it| starts(it) || continues(it))
}

/// The production `Char`. No reference can stand for another character.
fn is_allowed(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

/// The character that `&name;` stands for, unless it needs a declaration.
pub(super) fn referenced_char(name: &str) -> Option<char> {
    let Some(number) = name.strip_prefix('#') else {
        return PREDEFINED.iter().find(|entity| entity.0 == name).map(|entity| entity.1);
    };
    let (digits, radix) = number.strip_prefix('x').map_or((number, 10), |digits| (digits, 16));
    char::from_u32(u32::from_str_radix(digits, radix).ok()?).filter(|&it| is_allowed(it))
}

/// What becomes of the white space in text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Space {
    Preserve,
    /// A newline after a start tag or before an end tag goes, and so does a text of nothing else.
    Sgml,
    /// The same, and each run becomes one space.
    Default,
    /// The same, and none is left at either end.
    Remove,
}

impl Space {
    pub const NAMES: &[(&str, Space)] = &[
        ("preserve", Space::Preserve),
        ("strict", Space::Preserve),
        ("sgml", Space::Sgml),
        ("default", Space::Default),
        ("remove", Space::Remove),
    ];

    pub fn apply(self, mut text: &str, is_first: bool, is_last: bool) -> Cow<'_, str> {
        if self == Space::Preserve {
            return text.into();
        }
        let trimmed = text.trim_matches(WHITE_SPACE);
        if self == Space::Remove || trimmed.is_empty() {
            text = trimmed;
        }
        text = text.strip_prefix('\n').filter(|_| is_first).unwrap_or(text);
        text = text.strip_suffix('\n').filter(|_| is_last).unwrap_or(text);
        if self == Space::Sgml {
            return text.into();
        }
        let mut collapsed = String::new();
        for character in text.chars() {
            if !WHITE_SPACE.contains(&character) {
                collapsed.push(character);
            } else if !collapsed.ends_with(' ') {
                collapsed.push(' ');
            }
        }
        collapsed.into()
    }
}

pub(super) fn xml_name(m: &mut Context, [text, encoding]: [Cell; 2]) -> Outcome {
    let text = text_of(m, text, Accept::ATOMIC)?;
    let widest = m.expect_choice(encoding, "encoding", Encoding::NAMES)?.widest();
    Ok(is_name(&text) && text.chars().all(|character| character <= widest))
}

pub(super) fn xml_quoted(m: &mut Context, [text, special, encoding, string]: [Cell; 4]) -> Outcome {
    let (text, special) = (text_of(m, text, Accept::ATOMIC)?, text_of(m, special, Accept::ATOM)?);
    let widest = m.expect_choice(encoding, "encoding", Encoding::NAMES)?.widest();
    let mut quoted = String::with_capacity(text.len());
    for character in text.chars() {
        let code = u32::from(character);
        let _ = match PREDEFINED.iter().find(|entity| entity.1 == character) {
            _ if !is_allowed(character) => return Err(m.representation_error("xml_character")),
            _ if character > widest => write!(quoted, "&#{code};"),
            _ if !special.contains(character) => quoted.write_char(character),
            Some((name, _)) => write!(quoted, "&{name};"),
            None => write!(quoted, "&#x{code:X};"),
        };
    }
    m.unify_text(string, &quoted, TextForm::String)
}
