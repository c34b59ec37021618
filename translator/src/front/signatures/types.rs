//! The types that have a Rust counterpart, and their names in Ciao and PlDoc.

use super::TypeDeclaration;
use crate::common::term::{Term, Var};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// Any term, or a type that Rust has no better counterpart for.
    Any,
    Basic(Basic),
    List(Box<Type>),
    Pair(Box<[Type; 2]>),
    /// The regular type with this number, and its arguments.
    Regular(usize, Vec<Type>),
    /// A parameter of the regular type that is being defined.
    Parameter(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basic {
    Integer,
    Natural,
    Byte,
    BigInteger,
    Float,
    Boolean,
    Char,
    Code,
    Atom,
    String,
    Codes,
    Chars,
    Text,
}

/// Types and properties that are known, and give no Rust type.
const UNTYPED: &str = "term any var nonvar ground gnd gndstr struct num number rational constant \
    atomic callable cgoal compound nlist sequence sequence_or_list predname atm_or_atm_list \
    operator_specifier stream member mshare linear indep free nonground list_or_partial_list";

/// A type that is nested deeper than this is any term. rustc gives up on much deeper ones.
pub const DEEPEST_TYPE: usize = 16;

/// What the names of types mean at one place.
#[derive(Clone, Copy)]
pub struct Vocabulary<'a> {
    pub(super) regular_types: &'a [TypeDeclaration],
    pub(super) module: &'a str,
    /// The meaning of `string`.
    pub(super) string: Basic,
    pub(super) parameters: &'a [Var],
    /// The number of types that enclose this place.
    pub(super) depth: usize,
}

impl<'a> Vocabulary<'a> {
    /// The same, inside a clause of a regular type that has these parameters.
    pub fn with_parameters(self, parameters: &'a [Var]) -> Vocabulary<'a> {
        Vocabulary { parameters, ..self }
    }

    /// The type that a term names.
    pub fn type_of(&self, term: &Term) -> Type {
        let parameter = self.parameters.iter().position(|&known| term.as_var() == Some(known));
        let inner = Vocabulary { depth: self.depth + 1, ..*self };
        match term.shape() {
            _ if self.depth == DEEPEST_TYPE => Type::Any,
            Some((":", [_, unqualified])) => inner.type_of(unqualified),
            Some((name, arguments)) => inner.named(name, arguments).unwrap_or(Type::Any),
            None => parameter.map_or(Type::Any, Type::Parameter),
        }
    }

    /// The type `name(arguments...)`, if that is a known one.
    pub fn named(&self, name: &str, arguments: &[Term]) -> Option<Type> {
        if let Some(number) = self.regular(name, arguments.len() + 1) {
            return Some(Type::Regular(
                number,
                arguments.iter().map(|it| self.type_of(it)).collect(),
            ));
        }
        let list = |item| Some(Type::List(Box::new(item)));
        let are_all = |items: &Term, test: fn(&&Term) -> bool| {
            items.as_list().is_some_and(|it| it.iter().all(test))
        };
        Some(Type::Basic(match (name, arguments) {
            ("int" | "integer" | "negative_integer", []) => Basic::Integer,
            ("between", [Term::Int(_), Term::Int(_)]) => Basic::Integer,
            ("nnegint" | "nonneg" | "positive_integer", []) => Basic::Natural,
            ("byte", []) => Basic::Byte,
            ("bigint", []) => Basic::BigInteger,
            ("flt" | "float", []) => Basic::Float,
            ("bool" | "boolean", []) => Basic::Boolean,
            ("char" | "character", []) => Basic::Char,
            ("code" | "character_code", []) => Basic::Code,
            ("atm" | "atom", []) => Basic::Atom,
            ("oneof", [items]) if are_all(items, |item| matches!(item, Term::Atom(_))) => {
                Basic::Atom
            }
            ("string", []) => self.string,
            ("codes", []) => Basic::Codes,
            ("chars", []) => Basic::Chars,
            ("text", []) => Basic::Text,
            ("bytelist", []) => return list(Type::Basic(Basic::Byte)),
            ("list" | "proper_list" | "is_list", []) => return list(Type::Any),
            ("list" | "list_of", [item]) => return list(self.type_of(item)),
            ("pair", []) => return Some(Type::Pair(Box::new([Type::Any, Type::Any]))),
            ("pair" | "-", [key, value]) => {
                return Some(Type::Pair(Box::new([self.type_of(key), self.type_of(value)])));
            }
            _ => return UNTYPED.split(' ').any(|known| known == name).then_some(Type::Any),
        }))
    }

    /// The number of a regular type: the module's own, or else the first of that name.
    fn regular(&self, name: &str, arity: usize) -> Option<usize> {
        let all = self.regular_types.iter().map(|declared| &declared.predicate).enumerate();
        let namesakes = all.filter(|(_, it)| &*it.name == name && it.arity == arity);
        namesakes.min_by_key(|(_, it)| &*it.module != self.module).map(|(number, _)| number)
    }
}

impl Type {
    /// Takes in another type of the same term, or says why no term has both.
    pub fn narrow(&mut self, other: Type) -> Result<(), String> {
        if let (Some(one), Some(another)) = (self.class(), other.class())
            && one != another
        {
            return Err(format!("cannot be both {one} and {another}"));
        }
        let is_vague = |one: &Type| one.parts().any(|part| *part == Type::Any);
        if is_vague(self) && other != Type::Any && (*self == Type::Any || !is_vague(&other)) {
            *self = other;
        }
        Ok(())
    }

    /// One of some sets of terms that do not overlap, if the type lies within it.
    fn class(&self) -> Option<&'static str> {
        use Basic::*;
        Some(match self {
            Type::Basic(Integer | Natural | Byte | BigInteger | Code) => "an integer",
            Type::Basic(Float) => "a float",
            Type::Basic(Boolean | Char | Atom) => "an atom",
            Type::Basic(Codes | Chars) | Type::List(_) => "a list",
            Type::Pair(_) => "a pair",
            _ => return None,
        })
    }

    /// The types that it is applied to.
    pub fn arguments(&self) -> &[Type] {
        match self {
            Type::List(item) => std::slice::from_ref(item),
            Type::Pair(both) => &both[..],
            Type::Regular(_, arguments) => arguments,
            _ => &[],
        }
    }

    /// This type and all that are written inside it.
    pub fn parts(&self) -> impl Iterator<Item = &Type> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|next| pending.extend(next.arguments())))
    }
}
