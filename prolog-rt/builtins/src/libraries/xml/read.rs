//! Building the terms of a document from the events of `quick-xml`.

use std::collections::HashSet;

use prolog_rt_core::interface::{Setting, TextForm};
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::stream::{self, input_stream};
use prolog_rt_core::term::{Cell, known};
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::doctype::{Doctype, MOST_ADDED};
use super::namespaces::Namespaces;
use super::source::document_text;
use super::text::{Space, WHITE_SPACE, is_name, referenced_char};
use super::{Fault, malformed};
use crate::libraries::documents::{self, check_depth, take_list};

const TEXT_FORMS: &[(&str, TextForm)] = &[("atom", TextForm::Atom), ("string", TextForm::String)];

pub(super) fn xml_read(m: &mut Context, [stream, options, content]: [Cell; 3]) -> Outcome {
    let id = input_stream(m, Some(stream))?;
    let mut position = stream::stream(m, id)?.position;
    let mut builder = Builder::new(m, options)?;
    let built = document_text(builder.m, id).and_then(|text| {
        builder.document(&text).inspect_err(|_| {
            let before = text.char_indices().take_while(|it| (it.0 as u64) < builder.offset);
            before.for_each(|(_, character)| position.pass(character));
        })
    });
    match built {
        Ok(nodes) => Ok(m.unify(content, nodes)),
        Err(Fault::Raised(exception)) => Err(exception),
        Err(Fault::Entities) => Err(m.resource_error("xml_entities")),
        Err(Fault::Malformed(cause)) => {
            let cause = m.atom(&cause);
            Err(documents::malformed(m, cause, id, position))
        }
    }
}

/// An element whose end is yet to come.
struct Open {
    written_name: String,
    name: Cell,
    attributes: Cell,
    /// Where its content starts among the nodes.
    start: usize,
    outer_space: Space,
    namespace_mark: usize,
}

struct Builder<'m> {
    m: &'m mut Context,
    space: Space,
    text_form: TextForm,
    attribute_form: TextForm,
    /// Present in the dialect `xmlns`.
    namespaces: Option<Namespaces>,
    open: Vec<Open>,
    /// The content so far of the document and of the open elements.
    nodes: Vec<Cell>,
    /// The text since the last tag.
    text: String,
    /// How many more bytes the declarations may add.
    allowance: usize,
    /// Where the latest event starts in the document, in bytes.
    offset: u64,
}

impl<'m> Builder<'m> {
    fn new(m: &'m mut Context, options: Cell) -> Fallible<Builder<'m>> {
        let (mut space, mut forms) = (Space::Preserve, [TextForm::Atom; 2]);
        let (mut has_namespaces, mut namespaces) = (false, Namespaces::default());
        // Of two with one name, the first counts.
        for setting in Setting::list(m, options, "xml_option")?.into_iter().rev() {
            match &*setting.name {
                "space" => space = setting.choice(m, Space::NAMES)?,
                "cdata" => forms[0] = setting.choice(m, TEXT_FORMS)?,
                "attribute_value" => forms[1] = setting.choice(m, TEXT_FORMS)?,
                "dialect" => {
                    has_namespaces = setting.choice(m, &[("xml", false), ("xmlns", true)])?
                }
                "keep_prefix" => namespaces.keeps_prefixes = setting.boolean(m)?,
                "call" | "dtd" => return Err(setting.refusal(m)),
                _ => {}
            }
        }
        Ok(Builder {
            m,
            space,
            text_form: forms[0],
            attribute_form: forms[1],
            namespaces: has_namespaces.then_some(namespaces),
            open: Vec::new(),
            nodes: Vec::new(),
            text: String::new(),
            allowance: MOST_ADDED,
            offset: 0,
        })
    }

    fn document(&mut self, text: &str) -> Result<Cell, Fault> {
        if let Some(offset) = text.find('\0') {
            self.offset = offset as u64;
            return Err(malformed("a zero character, as in UTF-16 without a byte-order mark"));
        }
        let doctype = Doctype::of(text);
        // That of the document, and one for each entity that is being read.
        let mut readers = vec![Reader::from_str(text)];
        while let Some(depth) = readers.len().checked_sub(1) {
            if depth == 0 {
                self.offset = readers[0].buffer_position();
            }
            match readers[depth].read_event().map_err(malformed)? {
                Event::Start(tag) => self.start(&tag, &doctype)?,
                Event::Empty(tag) => self.start(&tag, &doctype).and_then(|()| self.end())?,
                Event::End(_) => self.end()?,
                Event::Text(text) => self.text.push_str(&text),
                Event::CData(text) => self.text.push_str(&text),
                Event::GeneralRef(name) => match referenced_char(&name) {
                    Some(character) => self.text.push(character),
                    None => {
                        let text = doctype.entity(&name, depth, &mut self.allowance)?;
                        readers.push(Reader::from_str(text));
                    }
                },
                Event::PI(instruction) => {
                    self.end_text(false)?;
                    let text = self.m.atom(&instruction);
                    self.nodes.push(self.m.new_named("pi", &[text]));
                }
                Event::Comment(_) | Event::Decl(_) | Event::DocType(_) => {}
                Event::Eof => _ = readers.pop(),
            }
        }
        if let Some(open) = self.open.last() {
            return Err(malformed(format!("the element `{}` is not closed", open.written_name)));
        }
        self.end_text(true)?;
        Ok(take_list(self.m, &mut self.nodes, 0)?)
    }

    fn start(&mut self, tag: &BytesStart, doctype: &Doctype) -> Result<(), Fault> {
        self.end_text(false)?;
        check_depth(self.m, self.open.len() + 1)?;
        let written_name = tag.name().into_inner();
        let pairs = self.attribute_texts(tag, doctype)?;
        let namespace_mark = self.namespaces.as_mut().map_or(0, |it| it.enter(&pairs));
        let (start, outer_space) = (self.nodes.len(), self.space);
        for (key, value) in &pairs {
            if (*key, value.as_str()) == ("xml:space", "preserve") {
                self.space = Space::Preserve;
            }
            let pair = [self.name(key, false)?, self.m.new_text(value, self.attribute_form)?];
            self.nodes.push(self.m.new_compound(known::EQUALS, &pair));
        }
        let attributes = take_list(self.m, &mut self.nodes, start)?;
        let (name, written_name) = (self.name(written_name, true)?, written_name.to_owned());
        self.open.push(Open { written_name, name, attributes, start, outer_space, namespace_mark });
        Ok(())
    }

    fn attribute_texts<'t>(
        &mut self,
        tag: &'t BytesStart,
        doctype: &'t Doctype,
    ) -> Result<Vec<(&'t str, String)>, Fault> {
        let (mut pairs, mut keys) = (Vec::new(), HashSet::new());
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(malformed)?;
            let key = attribute.key.into_inner();
            if !keys.insert(key) {
                return Err(malformed(format!("the attribute `{key}` comes twice")));
            }
            pairs.push((key, doctype.attribute_value(&attribute.value, &mut self.allowance)?));
        }
        for (key, value) in doctype.defaults(tag.name().into_inner()) {
            let left = self.allowance.checked_sub(key.len() + value.len());
            self.allowance = left.ok_or(Fault::Entities)?;
            if keys.insert(key) {
                pairs.push((key, doctype.attribute_value(value, &mut self.allowance)?));
            }
        }
        Ok(pairs)
    }

    fn name(&mut self, written: &str, is_element: bool) -> Result<Cell, Fault> {
        // This covers the small terms around the name too.
        self.m.reserve(2 * self.nodes.len() + 16)?;
        match &self.namespaces {
            _ if !is_name(written) => Err(malformed(format!("`{written:.80}` is not a name"))),
            Some(namespaces) => namespaces.name(self.m, written, is_element),
            None => Ok(self.m.atom(written)),
        }
    }

    fn end(&mut self) -> Result<(), Fault> {
        self.end_text(true)?;
        let open = self.open.pop().ok_or_else(|| malformed("this end tag closes nothing"))?;
        let content = take_list(self.m, &mut self.nodes, open.start)?;
        self.nodes.push(self.m.new_named("element", &[open.name, open.attributes, content]));
        self.space = open.outer_space;
        if let Some(namespaces) = &mut self.namespaces {
            namespaces.leave(open.namespace_mark);
        }
        Ok(())
    }

    fn end_text(&mut self, is_last: bool) -> Result<(), Fault> {
        self.m.reserve(2 * self.nodes.len() + 16)?;
        if let Some(open) = self.open.last() {
            let text = self.space.apply(&self.text, self.nodes.len() == open.start, is_last);
            if !text.is_empty() {
                self.nodes.push(self.m.new_text(&text, self.text_form)?);
            }
        } else if !self.text.trim_matches(WHITE_SPACE).is_empty() {
            return Err(malformed("there is text outside all elements"));
        }
        self.text.clear();
        Ok(())
    }
}
