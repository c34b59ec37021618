//! What assertions, PlDoc mode lines and mode declarations say about predicates.
//!
//! Afterwards each predicate has one [`Signature`] for each way of calling it, whichever notations
//! described that way. Signatures choose Rust types and representations, and prove nothing.
//! Only an assertion can refuse a program: a comment or a `mode` that makes no sense is left out.

mod answers;
mod assertions;
mod mode_lines;
mod slips;
#[cfg(test)]
mod tests;
mod type_declarations;
mod types;

use std::collections::{BTreeMap, HashSet};

use prolog_rt::__translator::{
    Declaration, Diagnostic, Loaded, Node, Place, PredicateName, Severity, find_builtin,
};
use prolog_rt::Dialect;

pub use answers::{Answers, Determinism};
pub use type_declarations::{TYPE_TAG, nowhere};
pub use types::{Basic, DEEPEST_TYPE, Type, Vocabulary};

use crate::common::term::{Name, Term};

/// The most subterms in a declaration or in a clause of a type, which are read as trees.
pub const LARGEST_DECLARATION: usize = 50_000;

/// All that a program declares.
#[derive(Default)]
pub struct Signatures {
    /// In the order of their first declarations.
    pub by_predicate: BTreeMap<PredicateName, Vec<Signature>>,
    /// The `regtype` declarations, which [`Type::Regular`] numbers.
    pub regular_types: Vec<TypeDeclaration>,
}

/// One way of calling a predicate.
#[derive(Clone, Debug)]
pub struct Signature {
    pub arguments: Vec<Argument>,
    pub answers: Answers,
    /// Whether Rust defines the predicate.
    pub is_foreign: bool,
    pub documentation: String,
    pub place: Place,
    pub notation: Notation,
    /// Whether it is one of the assertions that between them cover every call.
    pub limits_calls: bool,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub name: Option<Name>,
    pub direction: Direction,
    pub of_type: Type,
    /// The properties that an assertion asks of it at the call, besides being bound.
    pub conditions: Vec<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Input,
    Output,
    /// It may be given or not.
    Either,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Assertion,
    ModeLine,
}

pub struct TypeDeclaration {
    /// Its last argument is the value, and the others are parameters.
    pub predicate: PredicateName,
    pub documentation: String,
    pub place: Place,
    pub notation: Notation,
    /// The host's own type that stands for it. The program need not declare such a one.
    pub rust_type: Option<String>,
}

impl Direction {
    /// The direction that a mode mark stands for, in any of the notations.
    fn of_mark(mark: &str) -> Option<Direction> {
        match mark {
            "+" | "++" | "@" | ":" | "!" | "in" => Some(Direction::Input),
            "-" | "--" | "---" | "out" | "go" => Some(Direction::Output),
            "?" => Some(Direction::Either),
            _ => None,
        }
    }
}

impl Argument {
    fn new(name: Option<Name>, direction: Direction, of_type: Type) -> Argument {
        Argument { name, direction, of_type, conditions: Vec::new() }
    }
}

impl Signature {
    /// The signature of a predicate that has no declaration.
    pub fn unknown(arity: usize, place: Place) -> Signature {
        Signature {
            arguments: vec![Argument::new(None, Direction::Either, Type::Any); arity],
            answers: Answers::default(),
            is_foreign: false,
            documentation: String::new(),
            place,
            notation: Notation::ModeLine,
            limits_calls: false,
        }
    }

    /// Whether it is an assertion about every call, such as `comp p/2 + det`.
    fn is_general(&self) -> bool {
        let says_nothing =
            |one: &Argument| one.direction == Direction::Either && one.of_type == Type::Any;
        self.notation == Notation::Assertion && self.arguments.iter().all(says_nothing)
    }

    /// Whether the two describe the same calls. Inputs tell calls apart only within one notation.
    fn has_calls_of(&self, other: &Signature) -> bool {
        self.arguments.iter().zip(&other.arguments).all(|(one, another)| {
            let types = [&one.of_type, &another.of_type];
            let is_alike = match (self.notation, other.notation) {
                (Notation::Assertion, Notation::Assertion) => one.conditions == another.conditions,
                (Notation::ModeLine, Notation::ModeLine) => {
                    types[0] == types[1] || types.contains(&&Type::Any)
                }
                _ => true,
            };
            one.direction == another.direction && (is_alike || one.direction == Direction::Output)
        })
    }

    /// Adds what another declaration says about the same calls, or says how that contradicts it.
    /// An assertion overrules a mode line, and so does an earlier mode line.
    fn absorb(&mut self, mut other: Signature) -> Result<(), String> {
        if (self.notation, other.notation) == (Notation::ModeLine, Notation::Assertion) {
            std::mem::swap(self, &mut other);
        }
        let is_general = other.is_general();
        let is_binding = other.notation == Notation::Assertion;
        for (position, (own, more)) in self.arguments.iter_mut().zip(other.arguments).enumerate() {
            own.name = own.name.take().or(more.name);
            if let (Err(conflict), true) = (own.of_type.narrow(more.of_type), is_binding) {
                return Err(format!("argument {} {conflict}", position + 1));
            }
        }
        if is_binding {
            self.answers = self.answers.and(other.answers)?;
        } else if self.answers == Answers::default() {
            self.answers = other.answers;
        }
        self.is_foreign |= other.is_foreign;
        self.limits_calls |= other.limits_calls && !is_general;
        if !self.documentation.contains(&other.documentation) {
            let both = [&*self.documentation, &other.documentation].join("\n\n");
            self.documentation = both.trim_start().to_owned();
        }
        Ok(())
    }
}

impl Signatures {
    pub fn read(
        loaded: &Loaded,
        dialect: Dialect,
        rust_types: &BTreeMap<String, String>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Signatures {
        let mut signatures = Signatures::default();
        if loaded.declarations().is_empty() && rust_types.is_empty() {
            return signatures;
        }
        let statics = loaded.predicates().into_iter().map(|source| source.name.clone());
        let defined: HashSet<PredicateName> = statics.chain(loaded.dynamic_predicates()).collect();
        let known = diagnostics.len();
        let (fitting, too_large): (Vec<_>, Vec<_>) =
            loaded.declarations().iter().partition(|one| one.term.0.len() <= LARGEST_DECLARATION);
        diagnostics.extend(too_large.into_iter().map(too_large_to_read));
        let declarations: Vec<(&Declaration, Term)> =
            fitting.into_iter().map(|one| (one, Term::from_flat(&one.term))).collect();
        for (declaration, term) in &declarations {
            let declared = assertions::type_declaration(declaration, term)
                .or_else(|| type_declarations::tagged(declaration, term));
            let known = &mut signatures.regular_types;
            known.extend(
                declared.filter(|new| known.iter().all(|old| old.predicate != new.predicate)),
            );
        }
        type_declarations::add_rust_types(&mut signatures.regular_types, rust_types);

        let mut read = Vec::new();
        for (declaration, term) in &declarations {
            let mut reader = Reader {
                declaration,
                vocabulary: signatures.vocabulary(&declaration.module, dialect),
                defined: &defined,
                diagnostics,
            };
            read.extend(match term.shape() {
                Some(("pldoc", [mode])) => {
                    mode_lines::read_comment(&mut reader, mode).into_iter().collect()
                }
                Some(("mode", [modes])) => mode_lines::read_declaration(&mut reader, modes),
                Some(("pldoc_determinism", [Term::Atom(word)])) => {
                    slips::check_determinism(&mut reader, word);
                    Vec::new()
                }
                _ => assertions::read(&mut reader, term).into_iter().collect(),
            });
        }
        read.sort_by_key(|(_, signature)| signature.is_general());
        for (predicate, signature) in read {
            diagnostics.extend(signatures.add(predicate, signature).err());
        }
        let position = |place: &Place| (place.file.name.clone(), place.span.start);
        diagnostics[known..].sort_by_key(|diagnostic| diagnostic.place.as_ref().map(position));
        signatures
    }

    /// What the names of types mean in a module.
    pub fn vocabulary<'a>(&'a self, module: &'a str, dialect: Dialect) -> Vocabulary<'a> {
        let string = if dialect == Dialect::Iso { Basic::Codes } else { Basic::String };
        Vocabulary { regular_types: &self.regular_types, module, string, parameters: &[], depth: 0 }
    }

    fn add(&mut self, predicate: PredicateName, signature: Signature) -> Result<(), Diagnostic> {
        let known = self.by_predicate.entry(predicate.clone()).or_default();
        let mut is_new = true;
        for earlier in
            known.iter_mut().filter(|it| signature.is_general() || it.has_calls_of(&signature))
        {
            let line = earlier.place.line;
            earlier.absorb(signature.clone()).map_err(|conflict| Diagnostic {
                severity: Severity::Error,
                message: format!(
                    "this assertion for `{}` contradicts the one on line {line}: {conflict}",
                    indicator(&predicate)
                ),
                place: Some(signature.place.clone()),
                help: Some(
                    "both describe the same calls; correct one, or tell them apart by their modes"
                        .into(),
                ),
            })?;
            is_new = false;
        }
        known.extend(is_new.then_some(signature));
        Ok(())
    }
}

fn too_large_to_read(declaration: &Declaration) -> Diagnostic {
    let is_mode_line = matches!(
        &declaration.term.0[0], Node::Struct(name, 1) if matches!(&**name, "pldoc" | "mode")
    );
    Diagnostic {
        severity: if is_mode_line { Severity::Warning } else { Severity::Error },
        message: format!("a declaration may have at most {LARGEST_DECLARATION} subterms"),
        place: Some(declaration.place.clone()),
        help: None,
    }
}

/// `name/arity`.
pub fn indicator(predicate: &PredicateName) -> String {
    format!("{}/{}", predicate.name, predicate.arity)
}

/// What reading one declaration needs.
struct Reader<'a> {
    declaration: &'a Declaration,
    vocabulary: Vocabulary<'a>,
    defined: &'a HashSet<PredicateName>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Reader<'_> {
    fn predicate(&self, name: &str, arity: usize) -> PredicateName {
        PredicateName { module: self.declaration.module.clone(), name: name.into(), arity }
    }

    fn is_defined(&self, name: &str, arity: usize) -> bool {
        self.defined.contains(&self.predicate(name, arity))
            || self.defined.iter().any(|other| &*other.name == name && other.arity == arity)
            || find_builtin(name, arity).is_some()
    }

    fn name_of(&self, variable: &Term) -> Option<Name> {
        self.declaration.variable_names.get(variable.as_var()?.index())?.clone()
    }

    fn report(&mut self, severity: Severity, message: String, help: Option<&str>) {
        let (place, help) = (Some(self.declaration.place.clone()), help.map(str::to_owned));
        self.diagnostics.push(Diagnostic { severity, message, place, help });
    }
}

/// The operands of a term that is nested in any way with one binary operator.
pub fn operands<'a>(term: &'a Term, operator: &str) -> Vec<&'a Term> {
    let (mut found, mut pending) = (Vec::new(), vec![term]);
    while let Some(next) = pending.pop() {
        match next.shape() {
            Some((name, [left, right])) if name == operator => pending.extend([right, left]),
            _ => found.push(next),
        }
    }
    found
}

/// The operands of `term` if it has that operator, or else `term` alone.
fn split<'a>(term: &'a Term, operator: &str) -> (&'a Term, Option<&'a Term>) {
    match term.shape() {
        Some((name, [left, right])) if name == operator => (left, Some(right)),
        _ => (term, None),
    }
}
