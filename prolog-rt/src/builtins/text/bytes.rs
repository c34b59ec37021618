//! Text as the bytes of an encoding.

use crate::interface::{TextForm, builtins};
use crate::machine::{Context, Outcome};
use crate::stream::{Decoded, Encoding};
use crate::term::Cell;
use crate::text::{Accept, text_of};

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
    let (mut text, mut rest) = (String::new(), &bytes[..]);
    while !rest.is_empty() {
        match encoding.decode(rest) {
            Decoded::Char(character, length) => {
                text.push(character);
                rest = &rest[length..];
            }
            Decoded::Invalid(_) => return Err(m.syntax_error("illegal_multibyte_sequence")),
            Decoded::Incomplete => return Err(m.syntax_error("incomplete_multibyte_sequence")),
        }
    }
    m.unify_text(string, &text, TextForm::String)
}
