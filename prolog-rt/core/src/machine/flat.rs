//! Moving terms between the heap and [`FlatTerm`]s.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Fallible, Machine, TermBuilder};
use crate::term::{Atom, Cell, FlatTerm, Functor, Node, View, known};

impl Machine {
    /// Copies a term off the heap, without attributes. Also returns its variables, by number.
    ///
    /// A cyclic term, or one whose shared parts unfold past the stack limit, is a resource error.
    pub fn flatten(&mut self, term: Cell) -> Fallible<(FlatTerm, Vec<Cell>)> {
        let most_nodes = self.memory.limit / size_of::<Node>();
        let mut nodes = Vec::new();
        let mut variables = Vec::new();
        let mut numbers = FxHashMap::<Cell, u32>::default();
        let mut names = FxHashMap::<Atom, Arc<str>>::default();
        let mut pending = vec![term];
        while let Some(next) = pending.pop() {
            if nodes.len() + pending.len() > most_nodes {
                return Err(self.stack_overflow());
            }
            let mut name =
                |atom| names.entry(atom).or_insert_with(|| Arc::from(&*self.text(atom))).clone();
            nodes.push(match next.view() {
                View::Var(variable) => Node::Var(*numbers.entry(variable).or_insert_with(|| {
                    variables.push(variable);
                    variables.len() as u32 - 1
                })),
                View::Small(value) => Node::Small(value),
                View::Big(big) => Node::Big(big.value()),
                View::Rational(fraction) => Node::Rational(Box::new(fraction.value())),
                View::Float(value) => Node::Float(value),
                View::Atom(atom) => Node::Atom(name(atom)),
                View::String(text) => Node::String(Arc::from(&*text)),
                View::Compound(compound) => {
                    pending.extend(compound.args().rev());
                    if compound.functor() == known::CONS {
                        Node::Cons
                    } else {
                        Node::Struct(name(compound.name()), compound.arity() as u32)
                    }
                }
            });
        }
        Ok((FlatTerm(nodes), variables))
    }

    /// Copies a term onto the heap. Its first variables stand for `values`; the rest are fresh.
    pub fn unflatten(&mut self, term: &FlatTerm, values: &[Cell]) -> Fallible<Cell> {
        let mut variables = values.to_vec();
        self.build_nodes(&term.0, &mut |m, number| {
            let number = number as usize;
            if variables.len() <= number {
                variables.resize(number + 1, Cell::UNSET);
            }
            if variables[number] == Cell::UNSET {
                variables[number] = m.new_var();
            }
            variables[number]
        })
    }

    /// Builds the term that has these nodes. `variable` gives the term for a variable's number.
    pub fn build_nodes(
        &mut self,
        nodes: &[Node],
        variable: &mut dyn FnMut(&mut Machine, u32) -> Cell,
    ) -> Fallible<Cell> {
        let mut builder = TermBuilder::default();
        for node in nodes {
            self.reserve(match node {
                Node::String(text) => text.len() / size_of::<Cell>(),
                _ => node.arity(),
            })?;
            match node {
                Node::Var(number) => builder.leaf(variable(self, *number)),
                Node::Small(value) => builder.leaf(self.new_int(*value)),
                Node::Big(value) => builder.leaf(self.new_big(value)),
                Node::Rational(value) => builder.leaf(self.new_rational(value)),
                Node::Float(value) => builder.leaf(self.new_float(*value)),
                Node::Atom(text) => builder.leaf(self.atom(text)),
                Node::String(text) => builder.leaf(self.new_string(text)),
                Node::Cons => builder.compound(self, known::CONS),
                Node::Struct(name, arity) => {
                    let functor = Functor::new(self.intern(name), *arity as usize);
                    builder.compound(self, functor);
                }
            }
        }
        Ok(builder.finished().expect("a flat term holds one whole term"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dialect::Dialect;
    use crate::term::Rational;

    #[test]
    fn a_node_and_its_term_have_one_hash() {
        let mut m = crate::machine::for_test(Dialect::Swi);
        let strings = [0, 32, 33, 200].map(|length| Node::String("é".repeat(length).into()));
        let fractions = [3, u64::MAX].map(|bottom| Rational::new((-2).into(), bottom.into()));
        for node in strings.into_iter().chain(fractions.map(|it| Node::Rational(it.into()))) {
            let (hash, words) = node.blob_hash().unwrap();
            let term = m.unflatten(&FlatTerm(vec![node]), &[]).unwrap();
            assert_eq!(term.hash_of_blob(words), Some(hash));
        }
    }
}
