//! Terms as trees, for clauses small enough to compile.

use std::hash::{Hash, Hasher};
use std::rc::Rc;
use std::sync::Arc;

use prolog_rt::__translator::{Class, FlatTerm, Node};

/// The text of an atom.
pub type Name = Arc<str>;

/// A variable, numbered within its clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub u32);

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub enum Term {
    Var(Var),
    Atom(Name),
    /// An integer that fits in a cell.
    Int(i64),
    Float(f64),
    /// A string, or a number that does not fit in a cell.
    Boxed(Node),
    Compound(Functor, Rc<[Term]>),
}

/// The name of a compound term. Its arguments give the arity.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Functor {
    Cons,
    Named(Name),
}

/// What clause selection can tell about the top of a term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Atom(Name),
    Int(i64),
    /// The bits of a float.
    Float(u64),
    Blob(Blob),
    Compound(Functor, usize),
}

/// A string or a big number.
#[derive(Clone, Debug, PartialEq)]
pub struct Blob(pub Node);

impl Eq for Blob {}

impl Hash for Blob {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.blob_hash().hash(hasher);
    }
}

impl Key {
    /// The term with this top, given its argument for each position.
    pub fn term(&self, argument: impl FnMut(usize) -> Term) -> Term {
        match self {
            Key::Atom(name) => Term::Atom(name.clone()),
            Key::Int(value) => Term::Int(*value),
            Key::Float(bits) => Term::Float(f64::from_bits(*bits)),
            Key::Blob(Blob(node)) => Term::Boxed(node.clone()),
            Key::Compound(functor, arity) => {
                Term::Compound(functor.clone(), (0..*arity).map(argument).collect())
            }
        }
    }
}

/// Identity, as `==/2` has it: `0.0` and `-0.0` differ.
impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        match (self, other) {
            (Term::Var(one), Term::Var(other)) => one == other,
            _ => self.key() == other.key() && self.arguments() == other.arguments(),
        }
    }
}

impl Term {
    /// What type tests see of it, taking a variable to be unbound.
    pub fn class(&self) -> Class {
        match self {
            Term::Var(_) => Class::Var,
            Term::Atom(_) => Class::Atom,
            Term::Int(_) => Class::Small,
            Term::Float(_) => Class::Float,
            Term::Boxed(Node::Big(_)) => Class::Big,
            Term::Boxed(Node::String(_)) => Class::String,
            Term::Boxed(_) => Class::Fraction,
            Term::Compound(..) => Class::Compound,
        }
    }

    pub fn atom(name: &str) -> Term {
        Term::Atom(name.into())
    }

    pub fn nil() -> Term {
        Term::atom("[]")
    }

    /// A compound term, or an atom if there are no arguments.
    pub fn apply(name: impl Into<Name>, arguments: impl IntoIterator<Item = Term>) -> Term {
        let arguments: Rc<[Term]> = arguments.into_iter().collect();
        if arguments.is_empty() {
            Term::Atom(name.into())
        } else {
            Term::Compound(Functor::Named(name.into()), arguments)
        }
    }

    /// `Module:Self`.
    pub fn qualified(self, module: &Name) -> Term {
        Term::apply(":", [Term::Atom(module.clone()), self])
    }

    /// The goals joined by commas.
    pub fn conjunction(goals: impl DoubleEndedIterator<Item = Term>) -> Term {
        let joined = goals.rev().reduce(|rest, goal| Term::apply(",", [goal, rest]));
        joined.unwrap_or_else(|| Term::atom("true"))
    }

    /// The name and arguments of an atom or a structure.
    pub fn as_callable(&self) -> Option<(&Name, &[Term])> {
        match self {
            Term::Atom(name) => Some((name, &[])),
            Term::Compound(Functor::Named(name), arguments) => Some((name, arguments)),
            _ => None,
        }
    }

    /// [`Term::as_callable`], in a form for `match`.
    pub fn shape(&self) -> Option<(&str, &[Term])> {
        self.as_callable().map(|(name, arguments)| (&**name, arguments))
    }

    pub fn as_var(&self) -> Option<Var> {
        match self {
            Term::Var(var) => Some(*var),
            _ => None,
        }
    }

    /// The items of a proper list.
    pub fn as_list(&self) -> Option<Vec<&Term>> {
        let (mut items, mut rest) = (Vec::new(), self);
        while let Term::Compound(Functor::Cons, pair) = rest {
            items.push(&pair[0]);
            rest = &pair[1];
        }
        (*rest == Term::nil()).then_some(items)
    }

    pub fn arguments(&self) -> &[Term] {
        match self {
            Term::Compound(_, arguments) => arguments,
            _ => &[],
        }
    }

    pub fn key(&self) -> Option<Key> {
        match self {
            Term::Var(_) => None,
            Term::Atom(name) => Some(Key::Atom(name.clone())),
            Term::Int(value) => Some(Key::Int(*value)),
            Term::Float(value) => Some(Key::Float(value.to_bits())),
            Term::Boxed(node) => Some(Key::Blob(Blob(node.clone()))),
            Term::Compound(functor, arguments) => {
                Some(Key::Compound(functor.clone(), arguments.len()))
            }
        }
    }

    /// This term and all its subterms, in prefix order.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.arguments().iter().rev());
            Some(next)
        })
    }

    /// Every occurrence of a variable, from left to right.
    pub fn variables(&self) -> impl Iterator<Item = Var> {
        self.subterms().filter_map(Term::as_var)
    }

    pub fn is_ground(&self) -> bool {
        self.variables().next().is_none()
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.subterms().count()
    }

    #[must_use]
    pub fn substitute(&self, value_of: &mut impl FnMut(Var) -> Term) -> Term {
        match self {
            Term::Var(var) => value_of(*var),
            Term::Compound(functor, arguments) => {
                let arguments = arguments.iter().map(|argument| argument.substitute(value_of));
                Term::Compound(functor.clone(), arguments.collect())
            }
            _ => self.clone(),
        }
    }

    /// The same term with every variable's number raised by `offset`.
    #[must_use]
    pub fn shifted(&self, offset: u32) -> Term {
        self.substitute(&mut |var| Term::Var(Var(var.0 + offset)))
    }

    pub fn from_flat(flat: &FlatTerm) -> Term {
        let mut built: Vec<Term> = Vec::new();
        for node in flat.0.iter().rev() {
            let arguments = built.drain(built.len() - node.arity()..).rev();
            let term = match node {
                Node::Cons => Term::Compound(Functor::Cons, arguments.collect()),
                Node::Struct(name, _) => {
                    Term::Compound(Functor::Named(name.clone()), arguments.collect())
                }
                leaf => {
                    drop(arguments);
                    Term::from_leaf(leaf)
                }
            };
            built.push(term);
        }
        built.pop().expect("a flat term holds one whole term")
    }

    fn from_leaf(node: &Node) -> Term {
        match node {
            Node::Var(number) => Term::Var(Var(*number)),
            Node::Small(value) => Term::Int(*value),
            Node::Float(value) => Term::Float(*value),
            Node::Atom(name) => Term::Atom(name.clone()),
            boxed => Term::Boxed(boxed.clone()),
        }
    }

    pub fn to_flat(&self) -> FlatTerm {
        let node = |term: &Term| match term {
            Term::Var(var) => Node::Var(var.0),
            Term::Atom(name) => Node::Atom(name.clone()),
            Term::Int(value) => Node::Small(*value),
            Term::Float(value) => Node::Float(*value),
            Term::Boxed(node) => node.clone(),
            Term::Compound(Functor::Cons, _) => Node::Cons,
            Term::Compound(Functor::Named(name), arguments) => {
                Node::Struct(name.clone(), arguments.len() as u32)
            }
        };
        FlatTerm(self.subterms().map(node).collect())
    }
}

/// The distinct variables of some terms, in order of first occurrence.
pub fn distinct_variables<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Vec<Var> {
    let mut seen = std::collections::HashSet::new();
    terms.into_iter().flat_map(Term::variables).filter(|var| seen.insert(*var)).collect()
}
