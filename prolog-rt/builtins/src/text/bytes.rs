//! Text as the bytes of an encoding.

use prolog_rt_core::interface::{TextForm, builtins};
use prolog_rt_core::machine::{Context, Outcome};
use prolog_rt_core::stream::{Decoded, Encoding};
use prolog_rt_core::term::Cell;
use prolog_rt_core::text::{Accept, text_of};

builtins! {
    /// Bytes is the list that spells String in Encoding, such as `utf8`.
    ext semidet Pure "string_bytes"(Ground, Ground, In) => string_bytes;
}

fn string_bytes(m: &mut Context, [string, list, encoding]: [Cell; 3]) -> Outcome {
    let encoding = m.expect_choice(encoding, "encoding", Encoding::NAMES)?;
    let mut bytes = Vec::new();
    if !string.is_var() {
        let text = text_of(m, string, Accept::ANY)?;
        if !text.chars().all(|character| encoding.encode(character, &mut bytes)) {
            return Err(m.representation_error("encoding"));
        }
        m.reserve(2 * bytes.len())?;
        let items: Vec<Cell> = bytes.iter().map(|&byte| Cell::small(byte.into())).collect();
        return m.unify_list(list, &items, Cell::NIL);
    }
    for item in m.expect_list(list)? {
        let byte = item.deref().as_small().and_then(|value| u8::try_from(value).ok());
        bytes.push(byte.ok_or_else(|| m.expected("byte", item))?);
    }
    let text = decoded(&bytes, encoding).map_err(|cause| m.syntax_error(cause))?;
    m.unify_text(string, &text, TextForm::String)
}

/// The text that `bytes` spell, or the cause of a syntax error.
pub(crate) fn decoded(mut bytes: &[u8], encoding: Encoding) -> Result<String, &'static str> {
    let mut text = String::new();
    while !bytes.is_empty() {
        match encoding.decode(bytes) {
            Decoded::Char(character, length) => {
                text.push(character);
                bytes = &bytes[length..];
            }
            Decoded::Invalid(_) => return Err("illegal_multibyte_sequence"),
            Decoded::Incomplete => return Err("incomplete_multibyte_sequence"),
        }
    }
    Ok(text)
}
