//! The entities and the default attributes that a document declares within itself.
//!
//! Nothing outside the document is ever read.

use std::collections::HashMap;

use quick_xml::Reader;
use quick_xml::events::Event;

use super::text::{WHITE_SPACE, referenced_char};
use super::{Fault, malformed};

/// How deep entities may refer to one another.
const MOST_NESTED: usize = 32;

/// How many bytes entities and default attributes may add to a document.
pub(super) const MOST_ADDED: usize = 1 << 24;

#[derive(Default)]
pub(super) struct Doctype {
    entities: HashMap<String, String>,
    /// For each element, the names of attributes with their values as written.
    defaults: HashMap<String, Vec<(String, String)>>,
}

impl Doctype {
    /// What the prologue of a document declares. Its errors are left to the reader.
    pub fn of(document: &str) -> Doctype {
        let (mut reader, mut doctype) = (Reader::from_str(document), Doctype::default());
        loop {
            match reader.read_event() {
                Ok(Event::DocType(content)) => doctype.declare_all(&content),
                Ok(Event::Start(_) | Event::Empty(_) | Event::Eof) | Err(_) => return doctype,
                Ok(_) => {}
            }
        }
    }

    fn declare_all(&mut self, mut rest: &str) {
        let mut words = Vec::new();
        while let Some(word) = next_word(&mut rest) {
            match word {
                "<" => words.clear(),
                ">" => self.declare(&std::mem::take(&mut words)),
                _ => words.push(word),
            }
        }
    }

    fn declare(&mut self, words: &[&str]) {
        match *words {
            ["!ENTITY", name, value] => {
                if let Some(value) = unquoted(value) {
                    self.entities.entry(name.to_owned()).or_insert_with(|| with_characters(value));
                }
            }
            ["!ATTLIST", element, ref definitions @ ..] => {
                let is_last = |word: &&str| {
                    unquoted(word).is_some() || matches!(*word, "#IMPLIED" | "#REQUIRED")
                };
                for definition in definitions.split_inclusive(is_last) {
                    if let [name, .., last] = *definition
                        && let Some(value) = unquoted(last)
                    {
                        let defaults = self.defaults.entry(element.to_owned()).or_default();
                        defaults.push((name.to_owned(), value.to_owned()));
                    }
                }
            }
            _ => {}
        }
    }

    pub fn defaults(&self, element: &str) -> &[(String, String)] {
        self.defaults.get(element).map_or(&[], Vec::as_slice)
    }

    /// The text of an entity that is met within `depth` others. It is taken from the `allowance`.
    pub fn entity(&self, name: &str, depth: usize, allowance: &mut usize) -> Result<&str, Fault> {
        let text = self.entities.get(name);
        let text = text.ok_or_else(|| malformed(format!("entity \"{name}\" does not exist")))?;
        let left = allowance.checked_sub(text.len()).filter(|_| depth < MOST_NESTED);
        *allowance = left.ok_or(Fault::Entities)?;
        Ok(text)
    }

    /// The value of an attribute, with its references replaced and its white space made spaces.
    pub fn attribute_value(&self, written: &str, allowance: &mut usize) -> Result<String, Fault> {
        let (mut value, mut pending) = (String::new(), vec![written]);
        while let Some(text) = pending.pop() {
            let (plain, reference) =
                text.split_once('&').map_or((text, None), |it| (it.0, Some(it.1)));
            value.extend(plain.chars().map(|it| if WHITE_SPACE.contains(&it) { ' ' } else { it }));
            let Some(reference) = reference else { continue };
            let (name, rest) =
                reference.split_once(';').ok_or_else(|| malformed("a reference lacks its `;`"))?;
            let depth = pending.len();
            pending.push(rest);
            match referenced_char(name) {
                Some(character) => value.push(character),
                None => pending.push(self.entity(name, depth, allowance)?),
            }
        }
        Ok(value)
    }
}

/// Takes a bracket, a quoted text with its quotes, or a run of other characters.
fn next_word<'d>(rest: &mut &'d str) -> Option<&'d str> {
    *rest = rest.trim_start_matches(WHITE_SPACE);
    while let Some(comment) = rest.strip_prefix("<!--") {
        *rest = comment.split_once("-->")?.1.trim_start_matches(WHITE_SPACE);
    }
    let length = match rest.chars().next()? {
        '<' | '>' => 1,
        quote @ ('"' | '\'') => rest[1..].find(quote)? + 2,
        _ => {
            rest.find(|it| WHITE_SPACE.contains(&it) || "<>\"'".contains(it)).unwrap_or(rest.len())
        }
    };
    let word;
    (word, *rest) = rest.split_at(length);
    Some(word)
}

fn unquoted(word: &str) -> Option<&str> {
    word.strip_prefix(['"', '\''])?.strip_suffix(['"', '\''])
}

/// Numbered characters are replaced where an entity is declared, and entities where it is used.
fn with_characters(value: &str) -> String {
    let mut pieces = value.split('&');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let numbered = piece.split_once(';').filter(|it| it.0.starts_with('#'));
        let (character, rest) =
            numbered.and_then(|it| Some((referenced_char(it.0)?, it.1))).unwrap_or(('&', piece));
        text.push(character);
        text.push_str(rest);
    }
    text
}
