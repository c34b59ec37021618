//! Terms that Rust owns.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::Dialect;
use crate::term::Node;

/// Any finite Prolog term, independent of every engine.
///
/// Cloning one or taking an argument copies nothing, and no operation on it recurses, so it may be
/// of any depth. It prints and parses in the syntax of SWI-Prolog. A Rust string converts to an
/// atom and is never parsed; only [`str::parse`] does that.
///
/// A variable is the same wherever it or a clone of it is used within one call. Two terms are equal
/// if they differ only in the names of their variables.
///
/// ```
/// use prolog_rt::Term;
///
/// let built = Term::compound("road", [Term::atom("Oslo"), Term::from(vec![1, 2])]);
/// assert_eq!(built.to_string(), "road('Oslo',[1,2])");
/// assert_eq!(built, "road('Oslo', [1, 2])".parse()?);
/// # Ok::<(), prolog_rt::Error>(())
/// ```
#[derive(Clone)]
pub struct Term {
    tree: Arc<Tree>,
    span: Range<usize>,
}

/// A term and all its subterms.
struct Tree {
    nodes: Vec<Node>,
    /// The identity of each variable, by its number.
    identities: Vec<u64>,
    /// Where the subterm that starts at each node ends.
    ends: OnceLock<Vec<usize>>,
}

/// An identity that no other variable in the process has.
pub(super) fn new_identity() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// Numbers things in the order in which they are first met.
#[derive(Default)]
struct Numbering(FxHashMap<u64, u32>);

impl Numbering {
    fn number(&mut self, identity: u64) -> u32 {
        let next = self.0.len() as u32;
        *self.0.entry(identity).or_insert(next)
    }
}

/// Joins terms into a larger one.
#[derive(Default)]
struct Joiner {
    nodes: Vec<Node>,
    identities: Vec<u64>,
    numbering: Numbering,
}

impl Joiner {
    fn add(&mut self, term: &Term) {
        for node in term.nodes() {
            self.nodes.push(match *node {
                Node::Var(old) => {
                    let number = self.numbering.number(term.identity(old));
                    if number as usize == self.identities.len() {
                        self.identities.push(term.identity(old));
                    }
                    Node::Var(number)
                }
                _ => node.clone(),
            });
        }
    }
}

impl Term {
    /// An atom.
    pub fn atom(name: &str) -> Term {
        Term::leaf(Node::Atom(name.into()))
    }

    /// A string object.
    pub fn string(text: &str) -> Term {
        Term::leaf(Node::String(text.into()))
    }

    /// The list of the character codes of `text`, as a grammar reads it.
    pub fn codes(text: &str) -> Term {
        let cells = text.chars().flat_map(|code| [Node::Cons, Node::Small(u32::from(code).into())]);
        Term::new(cells.chain([Node::Atom("[]".into())]).collect(), Vec::new())
    }

    /// A new variable.
    pub fn variable() -> Term {
        Term::new(vec![Node::Var(0)], vec![new_identity()])
    }

    /// A compound term, or an atom if there are no arguments. The arguments are copied.
    pub fn compound(name: &str, arguments: impl IntoIterator<Item: Into<Term>>) -> Term {
        let mut joiner = Joiner { nodes: vec![Node::Cons], ..Joiner::default() };
        let mut arity = 0;
        for argument in arguments {
            joiner.add(&argument.into());
            arity += 1;
        }
        joiner.nodes[0] = match arity {
            0 => Node::Atom(name.into()),
            2 if name == Dialect::Swi.list_name() => Node::Cons,
            _ => Node::Struct(name.into(), arity),
        };
        Term::new(joiner.nodes, joiner.identities)
    }

    /// A list.
    pub fn list(items: impl IntoIterator<Item: Into<Term>>) -> Term {
        let mut joiner = Joiner::default();
        for item in items {
            joiner.nodes.push(Node::Cons);
            joiner.add(&item.into());
        }
        joiner.nodes.push(Node::Atom("[]".into()));
        Term::new(joiner.nodes, joiner.identities)
    }

    /// Whether it is a variable.
    pub fn is_variable(&self) -> bool {
        matches!(self.top(), Node::Var(_))
    }

    /// The name of an atom or a compound term. That of a list cell is `[|]`.
    pub fn name(&self) -> Option<&str> {
        match self.top() {
            Node::Atom(name) | Node::Struct(name, _) => Some(name),
            Node::Cons => Some(Dialect::Swi.list_name()),
            _ => None,
        }
    }

    /// The text of an atom or a string.
    pub fn as_text(&self) -> Option<&str> {
        match self.top() {
            Node::Atom(text) | Node::String(text) => Some(text),
            _ => None,
        }
    }

    /// The arguments of a compound term. Any other term has none.
    pub fn arguments(&self) -> impl ExactSizeIterator<Item = Term> + use<> {
        let (tree, mut start) = (self.tree.clone(), self.span.start + 1);
        (0..self.top().arity()).map(move |_| {
            let end = tree.ends()[start];
            Term { tree: tree.clone(), span: std::mem::replace(&mut start, end)..end }
        })
    }

    /// The items, if it is a proper list.
    pub fn items(&self) -> Option<Vec<Term>> {
        let (mut items, mut rest) = (Vec::new(), self.clone());
        while *rest.top() == Node::Cons {
            let mut pair = rest.arguments();
            items.extend(pair.next());
            rest = pair.next()?;
        }
        matches!(rest.top(), Node::Atom(name) if &**name == "[]").then_some(items)
    }

    pub(super) fn new(nodes: Vec<Node>, identities: Vec<u64>) -> Term {
        let span = 0..nodes.len();
        Term { tree: Arc::new(Tree { nodes, identities, ends: OnceLock::new() }), span }
    }

    pub(super) fn leaf(node: Node) -> Term {
        Term::new(vec![node], Vec::new())
    }

    pub(super) fn nodes(&self) -> &[Node] {
        &self.tree.nodes[self.span.clone()]
    }

    pub(super) fn top(&self) -> &Node {
        &self.tree.nodes[self.span.start]
    }

    pub(super) fn identity(&self, variable: u32) -> u64 {
        self.tree.identities[variable as usize]
    }

    fn keys(&self) -> impl Iterator<Item = Key<'_>> {
        let mut numbering = Numbering::default();
        self.nodes().iter().map(move |node| match node {
            Node::Var(number) => Key::Variable(numbering.number((*number).into())),
            Node::Small(value) => Key::Small(*value),
            Node::Big(value) => Key::Big(value),
            Node::Rational(value) => Key::Rational(&value.numerator, &value.denominator),
            Node::Float(value) => Key::Float(value.to_bits()),
            Node::Atom(name) => Key::Atom(name),
            Node::String(text) => Key::String(text),
            Node::Cons => Key::Cons,
            Node::Struct(name, arity) => Key::Struct(name, *arity),
        })
    }
}

impl Tree {
    fn ends(&self) -> &[usize] {
        self.ends.get_or_init(|| {
            let mut ends = vec![0; self.nodes.len()];
            for (start, node) in self.nodes.iter().enumerate().rev() {
                ends[start] = (0..node.arity()).fold(start + 1, |argument, _| ends[argument]);
            }
            ends
        })
    }
}

/// A node as equality and hashing see it.
#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    Variable(u32),
    Small(i64),
    Big(&'a dashu_int::IBig),
    Rational(&'a dashu_int::IBig, &'a dashu_int::IBig),
    Float(u64),
    Atom(&'a str),
    String(&'a str),
    Cons,
    Struct(&'a str, u32),
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.span.len() == other.span.len() && self.keys().eq(other.keys())
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.keys().for_each(|key| key.hash(state));
    }
}
