//! Writing a term as JSON. An array or an object that fits in the width takes one line.

use std::fmt::Write as _;

use prolog_rt_core::arith::Number;
use prolog_rt_core::interface::{Dict, arguments_of};
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::stream::{self, Sink, expect_sink, send_to_sink};
use prolog_rt_core::term::{Atom, Cell, ListShape, View, known};
use prolog_rt_core::text::{Accept, AnyText, format_float, text_of};
use prolog_rt_syntax::{WriteOptions, term_text};

use super::layout::Page;
use super::{CONSTANTS, Options};
use crate::libraries::documents::check_depth;

pub(super) fn json_write(m: &mut Context, [sink, form, options, value]: [Cell; 4]) -> Outcome {
    let (sink, options) = (expect_sink(m, sink)?, Options::of(m, form, options)?);
    let page = match sink {
        Sink::Stream(id) => {
            let stream = stream::stream(m, id)?;
            Page::new(stream.position.column as usize, stream.encoding.widest())
        }
        Sink::Term { .. } => Page::new(0, char::MAX),
    };
    let json = m.intern("json");
    let mut writer = Writer { m, options, json, page, unmeasured: Vec::new() };
    writer.document(value)?;
    let text = writer.page.text;
    send_to_sink(m, sink, &text)
}

/// What a term stands for.
enum Value {
    Integer(i64),
    /// Any other number.
    Word(AnyText),
    Constant(&'static str),
    String(AnyText),
    Nested(Items),
}

/// What is left of an array or an object.
#[derive(Clone, Copy)]
enum Items {
    Array(Cell),
    Pairs(Cell),
    /// With the position of the next pair, and the key of the tag if that is still to come.
    Dict(Dict, usize, Option<Cell>),
}

struct Open {
    items: Items,
    /// That of its closing bracket.
    indent: usize,
    is_on_one_line: bool,
    is_empty: bool,
}

struct Writer<'m> {
    m: &'m mut Context,
    options: Options,
    json: Atom,
    page: Page,
    /// The work list of [`Writer::fits`], which is kept for its capacity.
    unmeasured: Vec<Items>,
}

impl Writer<'_> {
    fn document(&mut self, term: Cell) -> Fallible<()> {
        let mut open = Vec::new();
        open.extend(self.begin(term, self.options.indent, self.options.width == 0)?);
        while let Some(innermost) = open.last_mut() {
            let Open { indent, is_on_one_line, is_empty, .. } = *innermost;
            let Some((key, item)) = self.next_item(&mut innermost.items)? else {
                let is_array = matches!(innermost.items, Items::Array(_));
                if !is_on_one_line {
                    self.new_line(indent)?;
                } else if is_array && !is_empty {
                    self.page.text.push(' ');
                }
                self.page.text.push(if is_array { ']' } else { '}' });
                open.pop();
                continue;
            };
            innermost.is_empty = false;
            if !is_empty {
                self.page.text.push_str(if is_on_one_line { ", " } else { "," });
            }
            let inner = if is_on_one_line { indent } else { indent + self.options.step };
            if !is_on_one_line {
                self.new_line(inner)?;
            }
            if let Some(key) = key {
                self.page.string(&key);
                self.page.text.push(':');
            }
            open.extend(self.begin(item, inner, is_on_one_line)?);
            check_depth(self.m, open.len())?;
            self.m.reserve_text(self.page.text.len())?;
        }
        Ok(())
    }

    fn new_line(&mut self, indent: usize) -> Fallible<()> {
        self.m.reserve_text(self.page.text.len() + indent)?;
        self.page.new_line(indent, self.options.tab);
        Ok(())
    }

    /// Writes a scalar, or opens an array or an object.
    fn begin(&mut self, term: Cell, indent: usize, must_fit: bool) -> Fallible<Option<Open>> {
        match self.value(term)? {
            Value::Integer(value) => _ = write!(self.page.text, "{value}"),
            Value::Word(text) => self.page.text.push_str(&text),
            Value::Constant(name) => self.page.text.push_str(name),
            Value::String(text) => self.page.string(&text),
            Value::Nested(items) => {
                if self.page.is_beyond(indent) {
                    self.page.text.push(' ');
                }
                self.page.text.push(if matches!(items, Items::Array(_)) { '[' } else { '{' });
                let is_on_one_line = must_fit || self.fits(items, indent)?;
                return Ok(Some(Open { items, indent, is_on_one_line, is_empty: true }));
            }
        }
        Ok(None)
    }

    /// Whether it would end within the width. It is measured no further than that.
    fn fits(&mut self, items: Items, indent: usize) -> Fallible<bool> {
        let (mut column, width) = (indent, self.options.width);
        let quoted = |text: &str| text.chars().take(width).count() + 2;
        self.unmeasured.clear();
        self.unmeasured.push(items);
        while let Some(mut items) = self.unmeasured.pop() {
            // Two columns go with each item: those of the brackets, or of a separator.
            let mut count = 0;
            while let Some((key, item)) = self.next_item(&mut items)? {
                count += 1;
                column += 2 + key.map_or(0, |key| quoted(&key) + 2);
                column += match self.value(item)? {
                    Value::Integer(value) => {
                        let digits = value.unsigned_abs().checked_ilog10().unwrap_or(0) + 1;
                        digits as usize + usize::from(value < 0)
                    }
                    Value::Word(text) => text.len(),
                    Value::Constant(name) => name.len(),
                    Value::String(text) => quoted(&text),
                    Value::Nested(inner) => {
                        self.unmeasured.push(inner);
                        self.m.reserve(4 * self.unmeasured.len())?;
                        0
                    }
                };
                if column > width {
                    return Ok(false);
                }
            }
            column += if count == 0 { 2 } else { 0 };
        }
        Ok(column <= width)
    }

    fn value(&mut self, term: Cell) -> Fallible<Value> {
        let (m, term) = (&mut *self.m, term.deref());
        let is_it = |constant: &Cell| {
            *constant == term
                || !constant.is_atom() && !term.is_atom() && m.identical(*constant, term)
        };
        if let Some(index) = self.options.constants.iter().position(is_it) {
            return Ok(Value::Constant(CONSTANTS[index]));
        }
        Ok(match term.view() {
            View::Var(_) => return Err(m.instantiation_error()),
            View::Small(value) => Value::Integer(value),
            View::Big(_) => Value::Word(text_of(m, term, Accept::NUMBER)?),
            View::Float(_) | View::Rational(_) => {
                let value =
                    Number::of(term).map(|it| it.nearest_float()).filter(|it| it.is_finite());
                let value = value.ok_or_else(|| m.type_error("json_term", term))?;
                Value::Word(AnyText::Made(format_float(value)))
            }
            View::Atom(known::NIL) => Value::Nested(Items::Array(term)),
            View::Atom(atom) => Value::String(AnyText::Stored(m.text(atom))),
            View::String(text) => Value::String(AnyText::Stored(text)),
            View::Compound(_) => return self.compound(term),
        })
    }

    fn compound(&mut self, term: Cell) -> Fallible<Value> {
        let m = &mut *self.m;
        let (term, options) = if let Some(dict) = Dict::of(term) {
            let tag_key = self.options.tag_key.filter(|_| !dict.tag().deref().is_var());
            return Ok(Value::Nested(Items::Dict(dict, 0, tag_key)));
        } else if term.is_list() && ListShape::of(term).tail == Cell::NIL {
            return Ok(Value::Nested(Items::Array(term)));
        } else if let Some([pairs]) = term.args_of(self.json) {
            m.expect_list_length(pairs)?;
            return Ok(Value::Nested(Items::Pairs(pairs)));
        } else if let Some([inner]) = arguments_of(m, term, "#") {
            (
                inner,
                if inner.as_compound().is_some() {
                    WriteOptions::quoted()
                } else {
                    WriteOptions::plain()
                },
            )
        } else if self.options.serializes_unknown {
            (term, WriteOptions::quoted())
        } else {
            return Err(m.type_error("json_term", term));
        };
        Ok(Value::String(AnyText::Made(term_text(m, term, &options)?)))
    }

    /// Takes the next item, with its key in an object.
    fn next_item(&mut self, items: &mut Items) -> Fallible<Option<(Option<AnyText>, Cell)>> {
        let [key, value] = match items {
            Items::Array(rest) => {
                let Some((item, tail)) = rest.deref().as_cons() else { return Ok(None) };
                *rest = tail;
                return Ok(Some((None, item)));
            }
            Items::Pairs(rest) => {
                let Some((pair, tail)) = rest.deref().as_cons() else { return Ok(None) };
                *rest = tail;
                parts_of(pair.deref()).ok_or_else(|| self.m.expected("pair", pair))?
            }
            Items::Dict(dict, position, tag_key) => match tag_key.take() {
                Some(key) => [key, dict.tag()],
                None if *position == dict.len() => return Ok(None),
                None => dict.pair(std::mem::replace(position, *position + 1)),
            },
        };
        Ok(Some((Some(text_of(self.m, key, Accept::ATOMIC)?), value)))
    }
}

/// The key and the value of `Key=Value`, `Key-Value` or `Key(Value)`.
fn parts_of(pair: Cell) -> Option<[Cell; 2]> {
    let named = pair.as_compound().filter(|it| it.arity() == 1);
    let named = named.map(|it| [Cell::atom(it.name()), it.arg(0)]);
    pair.args_of(known::EQUALS).or(pair.args_of(known::MINUS)).or(named)
}
