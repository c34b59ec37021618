//! The classes of characters that tokens are made of.
//!
//! Beyond ASCII they are derived from what Rust's standard library knows of Unicode, so that the
//! runtime carries no tables of its own.

/// Whether `c` separates tokens.
#[inline]
pub(crate) fn is_layout(c: char) -> bool {
    c.is_whitespace()
}

/// Whether `c` starts a variable.
#[inline]
pub(crate) fn starts_variable(c: char) -> bool {
    c == '_' || c.is_uppercase() && is_letter(c)
}

/// Whether `name` reads as a variable.
pub(crate) fn is_variable_name(name: &str) -> bool {
    name.starts_with(starts_variable) && name.chars().all(continues_word)
}

/// Whether `c` starts an atom made of letters and digits.
#[inline]
pub(crate) fn starts_word(c: char) -> bool {
    is_letter(c) && !c.is_uppercase()
}

/// Whether `c` can follow the first character of a variable or of a word.
#[inline]
pub(crate) fn continues_word(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || c == '_';
    }
    is_letter(c) || is_combining(c) || c > '\u{ff}' && c.is_numeric() && !is_number_sign(c)
}

/// Whether `c` is one of those that atoms such as `=..` are made of.
#[inline]
pub(crate) fn is_symbol(c: char) -> bool {
    if c.is_ascii() {
        return matches!(c, '#' | '$' | '&' | '*' | '+' | '-' | '.' | '/' | ':')
            || matches!(c, '<' | '=' | '>' | '?' | '@' | '\\' | '^' | '~');
    }
    !continues_word(c) && !is_solo_sign(c) && !is_invisible(c) && !c.is_numeric()
}

/// Whether `c` is a Latin-1 sign that is an atom by itself.
pub(super) fn is_solo_sign(c: char) -> bool {
    matches!(c, '²' | '³' | '¹' | '¼'..='¾')
}

/// Whether `c` is written as an escape inside quotes.
pub(super) fn is_invisible(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_control();
    }
    // After a letter, Rust's debug format escapes just what is not printable.
    let mut bytes = [b'a'; 5];
    let length = 1 + c.encode_utf8(&mut bytes[1..]).len();
    str::from_utf8(&bytes[..length]).is_ok_and(|text| text.escape_debug().count() > 2)
}

#[inline]
fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic()
        || !c.is_ascii() && c.is_alphabetic() && !is_number_sign(c) && !is_combining(c)
}

/// Superscripts, fractions and circled signs, which Rust counts as digits or letters.
fn is_number_sign(c: char) -> bool {
    matches!(c, '\u{2070}' | '\u{2074}'..='\u{2079}' | '\u{2080}'..='\u{2089}')
        || matches!(c, '\u{2150}'..='\u{215f}' | '\u{2460}'..='\u{24ff}' | '\u{2776}'..='\u{2793}')
}

/// Accents and other marks, which are printable but which Rust escapes when they stand alone.
fn is_combining(c: char) -> bool {
    c.escape_debug().len() > 1 && !is_invisible(c)
}
