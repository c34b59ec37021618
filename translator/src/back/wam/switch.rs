//! Lowering the cases of a switch. Each kind of key has a `match` of its own.
//!
//! ```text
//! if t.is_list() { ... }
//! if t.is_struct() { match t.functor() { F_2 => ... } }
//! match t { RED => ... }
//! if t.is_small() { match t.small_value() { 1 => ... } }
//! if t.is_float() { match t.float_bits() { 0x3fe0000000000000 => ... } }
//! match t.blob_hash(1) { 0x5e1c... => if t.equals_blob(m.literal(0)) { ... } }
//! ```
//!
//! No case falls through, so the code after them is for any other term.

use std::collections::BTreeMap;

use prolog_rt::__translator::{Instruction, Node};

use super::build::constant;
use super::{Code, Expr, Lowering, Stmt};
use crate::common::kind::Kind;
use crate::common::term::{Blob, Functor, Key, Term};

/// So many strings and big numbers are compared in turn, and more are hashed first.
const FEW_BLOBS: usize = 3;

/// The case that an unboxed number of some kind takes for a key, if it can have that key.
pub(super) fn number_case(kind: Kind, key: &Key) -> Option<Expr> {
    match (kind, key) {
        (Kind::Int, Key::Int(value)) => Some(Expr::Int(*value)),
        (Kind::Int, Key::Blob(Blob(Node::Big(value)))) => value.try_into().ok().map(Expr::Int),
        (Kind::Float, Key::Float(bits)) => Some(Expr::Word(*bits)),
        _ => None,
    }
}

impl Lowering<'_, '_> {
    /// Switches on an unboxed number. Each key has a [`number_case`].
    pub(super) fn switch_on_number(&mut self, kind: Kind, number: Expr, cases: Vec<(&Key, Code)>) {
        let arm = |(key, code)| (number_case(kind, key).expect("the caller has checked"), code);
        let arms: Vec<(Expr, Code)> = cases.into_iter().map(arm).collect();
        let value =
            if kind == Kind::Int { number } else { Expr::of(Instruction::FloatToBits, [number]) };
        if !arms.is_empty() {
            self.emit(Stmt::Match(value, arms));
        }
    }

    /// Switches on a dereferenced cell.
    pub(super) fn switch_on_cell(&mut self, cell: &Expr, cases: Vec<(&Key, Code)>) {
        let [mut structures, mut atoms, mut integers, mut floats] = [const { Vec::new() }; 4];
        let mut blobs = Vec::new();
        for (key, code) in cases {
            match key {
                Key::Compound(Functor::Cons, _) => {
                    self.emit(Stmt::when(cell.call(Instruction::IsList, []), code))
                }
                Key::Compound(Functor::Named(name), arity) => {
                    structures.push((Expr::Functor(name.clone(), *arity), code))
                }
                Key::Atom(name) => {
                    atoms.extend(constant(&Term::Atom(name.clone())).map(|atom| (atom, code)))
                }
                Key::Int(value) => integers.push((Expr::Int(*value), code)),
                Key::Float(bits) => floats.push((Expr::Word(*bits), code)),
                Key::Blob(Blob(node)) => blobs.push((node, code)),
            }
        }
        let tagged = |test, content, arms: Vec<(Expr, Code)>| {
            (!arms.is_empty()).then(|| {
                Stmt::when(cell.call(test, []), vec![Stmt::Match(cell.call(content, []), arms)])
            })
        };
        self.code.extend(tagged(Instruction::IsStruct, Instruction::Functor, structures));
        self.code.extend((!atoms.is_empty()).then(|| Stmt::Match(cell.clone(), atoms)));
        self.code.extend(tagged(Instruction::IsSmall, Instruction::SmallValue, integers));
        self.code.extend(tagged(Instruction::IsFloat, Instruction::FloatBits, floats));
        self.switch_on_blob(cell, blobs);
    }

    fn switch_on_blob(&mut self, cell: &Expr, cases: Vec<(&Node, Code)>) {
        let is_hashed = cases.len() > FEW_BLOBS;
        let (mut buckets, mut longest) = (BTreeMap::<u64, Code>::new(), 0);
        for (node, code) in cases {
            let number = self.unit.linker.literal(&Term::Boxed(node.clone()));
            let literal = Expr::of(Instruction::Literal, [Expr::Link(number)]);
            let case = Stmt::when(cell.call(Instruction::EqualsBlob, [literal]), code);
            match node.blob_hash().filter(|_| is_hashed) {
                Some((hash, words)) => {
                    buckets.entry(hash).or_default().push(case);
                    longest = longest.max(words);
                }
                None => self.emit(case),
            }
        }
        if is_hashed {
            let arms = buckets.into_iter().map(|(hash, code)| (Expr::Word(hash), code)).collect();
            self.emit(Stmt::Match(cell.call(Instruction::BlobHash, [Expr::Index(longest)]), arms));
        }
    }
}
