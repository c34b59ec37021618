//! The text of a document, in the encoding that it declares.

use prolog_rt_core::machine::{Context, Fallible};
use prolog_rt_core::stream::{self, Device, Encoding, StreamId, peek_char, read_char};
use quick_xml::events::{BytesDecl, BytesStart};

use super::{Fault, malformed};

/// The rest of a stream, with each line ended by a newline.
pub(super) fn document_text(m: &mut Context, id: StreamId) -> Result<String, Fault> {
    let stream = stream::stream(m, id)?;
    let is_decoded = stream.has_byte_order_mark
        || matches!(stream.device, Device::Memory) && stream.encoding == Encoding::Utf8;
    if stream.encoding == Encoding::Octet {
        stream.encoding = Encoding::Utf8;
    }
    if peek_char(m, id)? == Some('\u{feff}') {
        read_char(m, id)?;
    }
    let mut text = String::new();
    read_through(m, id, Some('>'), &mut text)?;
    if let Some(label) = declared_encoding(&text).filter(|_| !is_decoded) {
        let stream = stream::stream(m, id)?;
        match &*label.to_ascii_lowercase() {
            "iso-8859-1" | "latin1" => stream.encoding = Encoding::Latin1,
            // The declaration has just been read, so the stream has the right one of these.
            "utf-8" | "us-ascii" | "utf-16" => {}
            _ => return Err(malformed(format!("the encoding `{label}` is not supported"))),
        }
    }
    read_through(m, id, None, &mut text)?;
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

fn declared_encoding(tag: &str) -> Option<String> {
    let content = tag.strip_prefix("<?")?.strip_suffix("?>").filter(|it| it.starts_with("xml"))?;
    let declaration = BytesDecl::from_start(BytesStart::from_content(content, "xml".len()));
    Some(declaration.encoding()?.ok()?.into_owned())
}

fn read_through(
    m: &mut Context,
    id: StreamId,
    last: Option<char>,
    text: &mut String,
) -> Fallible<()> {
    while let Some(character) = read_char(m, id)? {
        text.push(character);
        if Some(character) == last {
            break;
        }
        if text.capacity() - text.len() < size_of::<char>() {
            m.reserve_text(text.len())?;
        }
    }
    Ok(())
}
