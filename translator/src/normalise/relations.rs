//! The type tests and comparisons that compiled code runs in line.

use std::cmp::Ordering;

use prolog_rt::__translator::Node;

use crate::term::Term;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeTest {
    Var,
    Nonvar,
    Atom,
    Number,
    Integer,
    Float,
    Atomic,
    Compound,
    Callable,
    String,
}

/// The kinds of term that type tests tell apart, as bits.
mod class {
    pub const VAR: u8 = 1;
    pub const ATOM: u8 = 2;
    pub const INTEGER: u8 = 4;
    pub const FLOAT: u8 = 8;
    pub const OTHER_NUMBER: u8 = 16;
    pub const STRING: u8 = 32;
    pub const COMPOUND: u8 = 64;
}

impl TypeTest {
    const ALL: [(TypeTest, &str, u8); 10] = [
        (TypeTest::Var, "var", class::VAR),
        (TypeTest::Nonvar, "nonvar", !class::VAR),
        (TypeTest::Atom, "atom", class::ATOM),
        (TypeTest::Number, "number", class::INTEGER | class::FLOAT | class::OTHER_NUMBER),
        (TypeTest::Integer, "integer", class::INTEGER),
        (TypeTest::Float, "float", class::FLOAT),
        (TypeTest::Atomic, "atomic", !(class::VAR | class::COMPOUND)),
        (TypeTest::Compound, "compound", class::COMPOUND),
        (TypeTest::Callable, "callable", class::ATOM | class::COMPOUND),
        (TypeTest::String, "string", class::STRING),
    ];

    pub fn named(name: &str) -> Option<TypeTest> {
        TypeTest::ALL.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    pub fn name(self) -> &'static str {
        TypeTest::ALL[self as usize].1
    }

    fn classes(self) -> u8 {
        TypeTest::ALL[self as usize].2
    }

    /// Whether no term passes both tests.
    pub fn excludes(self, other: TypeTest) -> bool {
        self.classes() & other.classes() == 0
    }

    /// Whether only atomic terms pass.
    pub fn implies_atomic(self) -> bool {
        self.classes() & (class::VAR | class::COMPOUND) == 0
    }

    /// The outcome for a term, taking a variable to be unbound.
    pub fn accepts(self, term: &Term) -> bool {
        let class = match term {
            Term::Var(_) => class::VAR,
            Term::Atom(_) => class::ATOM,
            Term::Int(_) | Term::Boxed(Node::Big(_)) => class::INTEGER,
            Term::Float(_) => class::FLOAT,
            Term::Boxed(Node::String(_)) => class::STRING,
            Term::Boxed(_) => class::OTHER_NUMBER,
            Term::Compound(..) => class::COMPOUND,
        };
        self.classes() & class != 0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    Unequal,
    AtLeast,
    Greater,
}

impl Relation {
    /// Each relation with its names for numbers and for the standard order.
    const ALL: [(Relation, &str, &str); 6] = [
        (Relation::Less, "<", "@<"),
        (Relation::AtMost, "=<", "@=<"),
        (Relation::Equal, "=:=", "=="),
        (Relation::Unequal, "=\\=", "\\=="),
        (Relation::AtLeast, ">=", "@>="),
        (Relation::Greater, ">", "@>"),
    ];

    pub fn of_numbers(name: &str) -> Option<Relation> {
        Relation::ALL.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    pub fn of_terms(name: &str) -> Option<Relation> {
        Relation::ALL.iter().find(|entry| entry.2 == name).map(|entry| entry.0)
    }

    pub fn name_for_numbers(self) -> &'static str {
        Relation::ALL[self as usize].1
    }

    pub fn name_for_terms(self) -> &'static str {
        Relation::ALL[self as usize].2
    }

    pub fn holds(self, ordering: Ordering) -> bool {
        match self {
            Relation::Less => ordering.is_lt(),
            Relation::AtMost => ordering.is_le(),
            Relation::Equal => ordering.is_eq(),
            Relation::Unequal => ordering.is_ne(),
            Relation::AtLeast => ordering.is_ge(),
            Relation::Greater => ordering.is_gt(),
        }
    }

    /// The relation with its operands exchanged.
    #[must_use]
    pub fn flipped(self) -> Relation {
        match self {
            Relation::Less => Relation::Greater,
            Relation::AtMost => Relation::AtLeast,
            Relation::AtLeast => Relation::AtMost,
            Relation::Greater => Relation::Less,
            symmetric => symmetric,
        }
    }

    /// Whether no two operands are in both relations.
    pub fn excludes(self, other: Relation) -> bool {
        let orderings = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        !orderings.into_iter().any(|ordering| self.holds(ordering) && other.holds(ordering))
    }
}
