//! The classes of characters that tokens are made of.
//!
//! Beyond ASCII they are derived from what Rust's standard library knows of Unicode, so that the
//! runtime carries no large tables of its own.

/// Whether `c` separates tokens.
#[inline]
pub(crate) fn is_layout(c: char) -> bool {
    c.is_whitespace()
}

/// Whether `c` starts a variable.
#[inline]
pub fn starts_variable(c: char) -> bool {
    c == '_' || c.is_uppercase() && is_letter(c)
}

/// Whether `name` reads as a variable.
pub fn is_variable_name(name: &str) -> bool {
    name.starts_with(starts_variable) && name.chars().all(continues_word)
}

/// Whether `c` starts an atom made of letters and digits.
#[inline]
pub fn starts_word(c: char) -> bool {
    is_letter(c) && !c.is_uppercase()
}

/// Whether `c` can follow the first character of a variable or of a word.
#[inline]
pub fn continues_word(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || c == '_';
    }
    is_letter(c) || is_combining(c) || c > '\u{ff}' && c.is_numeric() && !is_number_sign(c)
}

/// Whether `c` is one of those that atoms such as `=..` are made of.
#[inline]
pub fn is_symbol(c: char) -> bool {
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

/// The zeros of Unicode's decimal digits. The other nine follow each.
const DECIMAL_ZEROS: &[u32] = &[
    0x30, 0x660, 0x6F0, 0x7C0, 0x966, 0x9E6, 0xA66, 0xAE6, 0xB66, 0xBE6, 0xC66, 0xCE6, 0xD66,
    0xDE6, 0xE50, 0xED0, 0xF20, 0x1040, 0x1090, 0x17E0, 0x1810, 0x1946, 0x19D0, 0x1A80, 0x1A90,
    0x1B50, 0x1BB0, 0x1C40, 0x1C50, 0xA620, 0xA8D0, 0xA900, 0xA9D0, 0xA9F0, 0xAA50, 0xABF0, 0xFF10,
    0x104A0, 0x10D30, 0x11066, 0x110F0, 0x11136, 0x111D0, 0x112F0, 0x11450, 0x114D0, 0x11650,
    0x116C0, 0x11730, 0x118E0, 0x11950, 0x11C50, 0x11D50, 0x11DA0, 0x16A60, 0x16AC0, 0x16B50,
    0x1D7CE, 0x1D7D8, 0x1D7E2, 0x1D7EC, 0x1D7F6, 0x1E140, 0x1E2F0, 0x1E950, 0x1FBF0,
];

/// The value of a decimal digit of any script.
pub fn decimal_weight(c: char) -> Option<u32> {
    let code = u32::from(c);
    let zero = DECIMAL_ZEROS[..DECIMAL_ZEROS.partition_point(|&zero| zero <= code)].last()?;
    Some(code - zero).filter(|&weight| weight < 10)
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
