//! Terms that Rust owns.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use prolog_rt_core::dialect::HOST_LIST_NAME;
use prolog_rt_core::term::Node;
use rustc_hash::FxHashMap;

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

/// An argument of up to this many nodes is copied into the term that is built around it.
const COPIED_NODES: usize = 64;

/// A term and all its subterms.
struct Tree {
    nodes: Vec<Node>,
    /// The arguments, if one was too large to copy. `nodes` then holds only the top. Without this,
    /// building a deep term from the inside out would take quadratic time.
    linked: Vec<Term>,
    /// The identity of each variable, by its number.
    identities: Vec<u64>,
    /// Where the subterm that starts at each node ends.
    ends: OnceLock<Vec<usize>>,
}

/// An identity that no other variable in the process has.
pub(crate) fn new_identity() -> u64 {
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
    /// Adds the nodes of a term, without those of its linked arguments.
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

    /// A compound term, or an atom if there are no arguments.
    pub fn compound(name: &str, arguments: impl IntoIterator<Item: Into<Term>>) -> Term {
        let arguments: Vec<Term> = arguments.into_iter().map(Into::into).collect();
        let top = match arguments.len() {
            0 => Node::Atom(name.into()),
            2 if name == HOST_LIST_NAME => Node::Cons,
            arity => Node::Struct(name.into(), arity.try_into().expect("an arity fits in 32 bits")),
        };
        Term::joined(top, arguments)
    }

    fn joined(top: Node, arguments: Vec<Term>) -> Term {
        if !arguments.iter().all(Term::is_small) {
            return Term::with_links(vec![top], arguments, Vec::new());
        }
        let mut joiner = Joiner { nodes: vec![top], ..Joiner::default() };
        arguments.iter().for_each(|argument| joiner.add(argument));
        Term::new(joiner.nodes, joiner.identities)
    }

    /// A list.
    pub fn list(items: impl IntoIterator<Item: Into<Term>>) -> Term {
        Term::list_of(&mut items.into_iter().map(Into::into))
    }

    fn list_of(items: &mut dyn Iterator<Item = Term>) -> Term {
        let items: Vec<Term> = items.collect();
        let copied = items.iter().rposition(|item| !item.is_small()).map_or(0, |last| last + 1);
        let mut joiner = Joiner::default();
        for item in &items[copied..] {
            joiner.nodes.push(Node::Cons);
            joiner.add(item);
        }
        joiner.nodes.push(Node::Atom("[]".into()));
        let end = Term::new(joiner.nodes, joiner.identities);
        items[..copied]
            .iter()
            .rfold(end, |rest, item| Term::joined(Node::Cons, vec![item.clone(), rest]))
    }

    /// Whether it is a variable.
    pub fn is_variable(&self) -> bool {
        matches!(self.top(), Node::Var(_))
    }

    /// The name of an atom or a compound term. That of a list cell is `[|]`.
    pub fn name(&self) -> Option<&str> {
        match self.top() {
            Node::Atom(name) | Node::Struct(name, _) => Some(name),
            Node::Cons => Some(HOST_LIST_NAME),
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
        (0..self.top().arity()).map(move |index| {
            if let Some(argument) = tree.linked.get(index) {
                return argument.clone();
            }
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

    pub(crate) fn new(nodes: Vec<Node>, identities: Vec<u64>) -> Term {
        Term::with_links(nodes, Vec::new(), identities)
    }

    fn with_links(nodes: Vec<Node>, linked: Vec<Term>, identities: Vec<u64>) -> Term {
        let span = 0..nodes.len();
        Term { tree: Arc::new(Tree { nodes, linked, identities, ends: OnceLock::new() }), span }
    }

    fn is_small(&self) -> bool {
        self.tree.linked.is_empty() && self.span.len() <= COPIED_NODES
    }

    /// The same term without linked arguments.
    pub(crate) fn unlinked(&self) -> Cow<'_, Term> {
        if self.tree.linked.is_empty() {
            return Cow::Borrowed(self);
        }
        let (mut joiner, mut pending) = (Joiner::default(), vec![self]);
        while let Some(next) = pending.pop() {
            joiner.add(next);
            pending.extend(next.tree.linked.iter().rev());
        }
        Cow::Owned(Term::new(joiner.nodes, joiner.identities))
    }

    pub(crate) fn leaf(node: Node) -> Term {
        Term::new(vec![node], Vec::new())
    }

    /// All its nodes, if it is [`Term::unlinked`].
    pub(crate) fn nodes(&self) -> &[Node] {
        &self.tree.nodes[self.span.clone()]
    }

    pub(crate) fn top(&self) -> &Node {
        &self.tree.nodes[self.span.start]
    }

    pub(crate) fn identity(&self, variable: u32) -> u64 {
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

impl Drop for Tree {
    fn drop(&mut self) {
        while let Some(argument) = self.linked.pop() {
            if let Some(mut unshared) = Arc::into_inner(argument.tree) {
                self.linked.append(&mut unshared.linked);
            }
        }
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
        let (one, other) = (self.unlinked(), other.unlinked());
        one.span.len() == other.span.len() && one.keys().eq(other.keys())
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.unlinked().keys().for_each(|key| key.hash(state));
    }
}
