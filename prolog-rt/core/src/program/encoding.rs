//! The byte format of an image. It is private to one version of the runtime and never stored.
//!
//! The data starts with the end offset of each [`Section`]. All but the last section are arrays of
//! little-endian 32-bit words. A term is its nodes in prefix order, each a variable-length integer
//! with the kind of node in its three low bits.

use dashu_int::IBig;

use crate::machine::{Context, Fallible, TermBuilder};
use crate::term::{Atom, Cell, Functor, Node, Rational, known};

#[derive(Clone, Copy)]
pub(super) enum Section {
    /// Where each atom's text ends.
    AtomEnds,
    /// Module, name, arity, first clause and end of clauses.
    Predicates,
    /// The static predicates, sorted by module, name and arity.
    ByName,
    /// The term of each start-up goal.
    Startup,
    /// The term of each shared literal.
    Literals,
    /// The assumed definitions, sorted: module, name, arity, origin, whether it has meta-arguments,
    /// and node.
    Definitions,
    /// Sorted pairs of a node and one that rests on it.
    Dependents,
    /// For each run of clauses from one file: its first term, the file, and the file that was loaded.
    Files,
    /// The line of each term up to the last clause that has one, or 0.
    Lines,
    /// The [sites](super::sites).
    Sites,
    /// Where each term starts.
    TermStarts,
    Terms,
}

pub(super) const SECTIONS: usize = Section::Terms as usize + 1;
pub(super) const PREDICATE_WORDS: usize = 5;
pub(super) const FILE_WORDS: usize = 3;
pub(super) const EMPTY: &[u8] = &[0; SECTIONS * size_of::<u32>()];

const VAR: u64 = 0;
const SMALL: u64 = 1;
const ATOM: u64 = 2;
const CONS: u64 = 3;
const STRUCT: u64 = 4;
const FLOAT: u64 = 5;
const STRING: u64 = 6;
/// A big integer or, if the low bit of its value is set, a fraction.
const BIG: u64 = 7;

#[inline]
pub(super) const fn word(bytes: &[u8], index: usize) -> u32 {
    u32::from_le_bytes(bytes.as_chunks().0[index])
}

#[inline]
pub(super) const fn section(data: &[u8], section: Section) -> &[u8] {
    let index = section as usize;
    let start = if index == 0 { 0 } else { word(data, index - 1) as usize };
    let (_, sections) = data.split_at(EMPTY.len());
    sections.split_at(word(data, index) as usize).0.split_at(start).1
}

pub(super) fn write_node(out: &mut Vec<u8>, node: &Node, mut atom: impl FnMut(&str) -> u32) {
    let mut head = |kind, value: u64| write_number(out, value << 3 | kind);
    match node {
        Node::Var(number) => head(VAR, u64::from(*number)),
        Node::Small(value) => head(SMALL, (value << 1 ^ value >> 63) as u64),
        Node::Atom(text) => head(ATOM, u64::from(atom(text))),
        Node::Cons => head(CONS, 0),
        Node::Struct(name, arity) => {
            head(STRUCT, u64::from(atom(name)));
            write_number(out, u64::from(*arity));
        }
        Node::Float(value) => {
            head(FLOAT, 0);
            write_number(out, value.to_bits().swap_bytes());
        }
        Node::String(text) => {
            head(STRING, text.len() as u64);
            out.extend(text.as_bytes());
        }
        Node::Big(value) => {
            let bytes = value.to_le_bytes();
            head(BIG, (bytes.len() as u64) << 1);
            out.extend(&bytes[..]);
        }
        Node::Rational(value) => {
            let bytes = value.to_bytes();
            head(BIG, (bytes.len() as u64) << 1 | 1);
            out.extend(bytes);
        }
    }
}

fn write_number(out: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

fn read_number(bytes: &mut &[u8]) -> u64 {
    let (mut number, mut shift) = (0, 0);
    while let Some(&byte) = bytes.split_off_first() {
        number |= u64::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            break;
        }
        shift += 7;
    }
    number
}

fn read_bytes<'a>(bytes: &mut &'a [u8], length: u64) -> &'a [u8] {
    bytes.split_off(..length as usize).unwrap_or_default()
}

impl Context {
    /// Builds a term of the image on the heap. Its first variables stand for `values`.
    pub fn build_image_term(&mut self, term: u32, values: &[Cell]) -> Fallible<Cell> {
        let program = self.program();
        let start = program.word(Section::TermStarts, term as usize) as usize;
        let mut bytes = &section(program.data, Section::Terms)[start..];
        let mut builder = TermBuilder::with_variables(values);
        loop {
            let head = read_number(&mut bytes);
            let value = head >> 3;
            let atom = || Atom::from_index(value as u32);
            self.reserve(0)?;
            match head & 7 {
                VAR => builder.variable(self, value as usize),
                SMALL => builder.leaf(Cell::small((value >> 1) as i64 ^ -(value as i64 & 1))),
                ATOM => builder.leaf(Cell::atom(atom())),
                CONS => builder.compound(self, known::CONS),
                STRUCT => {
                    builder.compound(self, Functor::new(atom(), read_number(&mut bytes) as usize))
                }
                FLOAT => {
                    let bits = read_number(&mut bytes).swap_bytes();
                    builder.leaf(self.new_float(f64::from_bits(bits)));
                }
                STRING => {
                    let text = String::from_utf8_lossy(read_bytes(&mut bytes, value));
                    builder.leaf(self.new_string(&text));
                }
                _ => {
                    let digits = read_bytes(&mut bytes, value >> 1);
                    builder.leaf(match value & 1 {
                        0 => self.new_big(&IBig::from_le_bytes(digits)),
                        _ => self.new_rational(&Rational::from_bytes(digits)),
                    });
                }
            }
            if let Some(term) = builder.finished() {
                return Ok(term);
            }
        }
    }
}
