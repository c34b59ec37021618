//! The skeleton that a term is known to have.

use crate::common::term::{Functor, Term};

/// Lists in a shape are complete: one of unknown length is a leaf.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// Any term.
    Leaf,
    /// A leaf that is a float. Copies are not told apart by this.
    Float,
    /// The end of a list that has items.
    End,
    Node(Functor, Vec<Shape>),
}

/// A larger term is data, not a record.
const MOST_NODES: usize = 150;

impl Shape {
    /// The shape of a term, given a way to see what its variables stand for.
    pub fn of(term: &Term, top: &impl Fn(&Term) -> Term) -> Shape {
        Shape::within(term, top, &mut { MOST_NODES }).unwrap_or(Shape::Leaf)
    }

    fn within(term: &Term, top: &impl Fn(&Term) -> Term, room: &mut usize) -> Option<Shape> {
        *room = room.checked_sub(1)?;
        let (functor, arguments) = match top(term) {
            Term::Compound(functor, arguments) => (functor, arguments),
            Term::Float(_) => return Some(Shape::Float),
            _ => return Some(Shape::Leaf),
        };
        let parts = arguments.iter().map(|argument| Shape::within(argument, top, room));
        let mut parts: Vec<Shape> = parts.collect::<Option<_>>()?;
        if functor == Functor::Cons && top(&arguments[1]) == Term::nil() {
            parts[1] = Shape::End;
        }
        Some(Shape::node(functor, parts))
    }

    fn node(functor: Functor, parts: Vec<Shape>) -> Shape {
        match (&functor, &parts[..]) {
            (
                Functor::Cons,
                [_, Shape::Leaf | Shape::Float | Shape::Node(Functor::Named(_), _)],
            )
            | (_, []) => Shape::Leaf,
            _ => Shape::Node(functor, parts),
        }
    }

    /// The most detailed shape that terms of both have.
    #[must_use]
    pub fn common(&self, other: &Shape) -> Shape {
        match (self, other) {
            (Shape::End, Shape::End) | (Shape::Float, Shape::Float) => self.clone(),
            (Shape::Node(functor, own), Shape::Node(name, theirs))
                if functor == name && own.len() == theirs.len() =>
            {
                let parts = own.iter().zip(theirs).map(|(one, other)| one.common(other));
                Shape::node(functor.clone(), parts.collect())
            }
            _ => Shape::Leaf,
        }
    }

    /// The same without types.
    #[must_use]
    pub fn untyped(&self) -> Shape {
        match self {
            Shape::Float => Shape::Leaf,
            Shape::Node(functor, parts) => {
                Shape::Node(functor.clone(), parts.iter().map(Shape::untyped).collect())
            }
            other => other.clone(),
        }
    }

    pub fn is_leaf(&self) -> bool {
        *self == Shape::Leaf
    }

    pub fn leaves(&self) -> usize {
        match self {
            Shape::Leaf | Shape::Float => 1,
            Shape::End => 0,
            Shape::Node(_, parts) => parts.iter().map(Shape::leaves).sum(),
        }
    }

    pub fn floats(&self) -> usize {
        match self {
            Shape::Node(_, parts) => parts.iter().map(Shape::floats).sum(),
            leaf => usize::from(*leaf == Shape::Float),
        }
    }

    /// A term of this shape.
    pub fn instance(&self, leaf: &mut impl FnMut(&Shape) -> Term) -> Term {
        match self {
            Shape::Leaf | Shape::Float => leaf(self),
            Shape::End => Term::nil(),
            Shape::Node(functor, parts) => {
                Term::Compound(functor.clone(), parts.iter().map(|it| it.instance(leaf)).collect())
            }
        }
    }
}
