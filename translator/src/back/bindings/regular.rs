//! The regular types of a program, and how they are made of one another.
//!
//! ```text
//! tree(_, leaf).                                        enum Tree<A> { Leaf,
//! tree(T, node(L, X)) :- tree(T, L), call(T, X).                       Node(Box<Tree<A>>, A) }
//! ```
//!
//! A type whose clauses have another form gets a warning, and Rust sees its values as terms.

use std::collections::HashSet;

use proc_macro2::Ident;
use prolog_rt::__translator::{Definition, Diagnostic, Loaded, Severity};
use prolog_rt::Dialect;

use super::type_clauses::alternatives;
use super::{comments, own_types};
use crate::back::emit::names::{PublicScope, camel_case};
use crate::common::graph::Components;
use crate::common::term::Name;
use crate::front::signatures::{Signatures, Type, TypeDeclaration, indicator};

/// The names that a type of the program must not hide.
const OWN_TYPES: &[&str] = &["Engine", "Ok", "Err", "Some", "None"];

/// By the number of their declarations. `None` is a type that is not regular.
pub(super) struct RegularTypes {
    pub all: Vec<Option<RegularType>>,
    /// The types that are made of one another.
    components: Components,
    /// The names of type parameters, which no type has.
    pub parameters: Vec<Ident>,
    /// Whether the variants of enums have them.
    pub has_named_fields: bool,
}

pub(super) struct RegularType {
    pub name: Ident,
    pub prolog_name: Name,
    pub parameter_count: usize,
    pub alternatives: Vec<Alternative>,
    /// The comment on each alternative.
    pub comments: Vec<String>,
    pub documentation: String,
    /// The host's own type that stands for it. It then has no alternatives, and no items.
    pub rust_type: Option<syn::Type>,
}

pub(super) enum Alternative {
    /// An atom or a compound term.
    Constructor(Name, Vec<Field>),
    Integer(i64),
    /// Any value of another type, which has this name.
    Included(Name, Type),
}

pub(super) struct Field {
    pub name: Option<Name>,
    pub comment: String,
    pub of_type: Type,
}

pub(super) type Reason = &'static str;

impl Alternative {
    fn types(&self) -> Vec<&Type> {
        match self {
            Alternative::Constructor(_, fields) => {
                fields.iter().map(|field| &field.of_type).collect()
            }
            Alternative::Integer(_) => Vec::new(),
            Alternative::Included(_, included) => vec![included],
        }
    }
}

impl RegularType {
    pub fn types(&self) -> impl Iterator<Item = &Type> {
        self.alternatives.iter().flat_map(Alternative::types)
    }
}

/// The regular types that are named anywhere in a type, with their arguments.
fn named_in(whole: &Type) -> impl Iterator<Item = (usize, &[Type])> {
    whole.parts().filter_map(|part| match part {
        Type::Regular(number, arguments) => Some((*number, &arguments[..])),
        _ => None,
    })
}

impl RegularTypes {
    pub fn new(
        loaded: &mut Loaded,
        signatures: &Signatures,
        dialect: Dialect,
        has_named_fields: bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> RegularTypes {
        let declarations = &signatures.regular_types;
        let own: Vec<_> = declarations.iter().map(|it| own_types::read(it, diagnostics)).collect();
        let mut warn = |declared: &TypeDeclaration, reason: Reason| {
            diagnostics.push(Diagnostic {
                severity: Severity::Warning,
                message: format!(
                    "`{}` is not a regular type: {reason}",
                    indicator(&declared.predicate)
                ),
                place: Some(declared.place.clone()),
                help: Some("Rust sees its values as `Term`".into()),
            });
        };
        let mut scope = PublicScope::new(OWN_TYPES);
        let mut all = Vec::new();
        for (declared, own) in declarations.iter().zip(own) {
            if own.is_some() {
                all.push(own);
                continue;
            }
            let predicate = &declared.predicate;
            let Definition::Static(source) =
                loaded.resolve(&predicate.module, &predicate.name, predicate.arity)
            else {
                warn(declared, "it has no static clauses");
                all.push(None);
                continue;
            };
            let read = alternatives(
                &source.clauses,
                signatures.vocabulary(&predicate.module, dialect),
                declared.notation,
            );
            all.push(read.map_err(|reason| warn(declared, reason)).ok().map(
                |(alternatives, texts)| RegularType {
                    name: scope.claim(&camel_case(&predicate.name)),
                    prolog_name: predicate.name.clone(),
                    parameter_count: predicate.arity - 1,
                    alternatives,
                    comments: texts,
                    documentation: comments::on_type(declared, signatures, &source.clauses),
                    rust_type: None,
                },
            ));
        }
        let most_parameters =
            all.iter().flatten().map(|one| one.parameter_count).max().unwrap_or(0);
        let parameters = ('A'..='Z').cycle().take(most_parameters);
        let parameters = parameters.map(|letter| scope.claim(&letter.to_string())).collect();
        let mut types =
            RegularTypes { all, components: Components::new(&[]), parameters, has_named_fields };
        loop {
            types.settle();
            let flawed =
                (0..declarations.len()).find_map(|number| Some((number, types.flaw(number)?)));
            let Some((number, reason)) = flawed else { break };
            warn(&declarations[number], reason);
            types.all[number] = None;
        }
        diagnostics.extend(types.unused_rust_types(signatures));
        types
    }

    pub fn get(&self, number: usize) -> &RegularType {
        self.all[number].as_ref().expect("no type names an irregular one")
    }

    /// Replaces each type that is not regular by any term.
    pub fn forget_irregular(&self, within: &mut Type) {
        forget(within, &|number| self.all[number].is_none());
    }

    /// Whether a value of the type may be of any depth, as one of the host's own always may.
    pub fn is_recursive(&self, whole: &Type) -> bool {
        let is_on_cycle = |part: &Type| matches!(part, Type::Regular(number, _) if self.components.on_cycle[*number]);
        self.reached(whole)
            .into_iter()
            .any(|part| is_on_cycle(part) || self.rust_type(part).is_some())
    }

    /// The parts of a type, and of every definition that they lead to.
    pub fn reached<'a>(&'a self, whole: &'a Type) -> Vec<&'a Type> {
        let (mut seen, mut pending, mut parts) = (HashSet::new(), vec![whole], Vec::new());
        while let Some(next) = pending.pop() {
            parts.extend(next.parts());
            for (number, _) in named_in(next).filter(|(number, _)| seen.insert(*number)) {
                pending.extend(self.get(number).types());
            }
        }
        parts
    }

    /// Whether a field of the type `owner` would contain that type itself without a `Box`.
    pub fn needs_box(&self, owner: usize, field: &Type) -> bool {
        match field {
            Type::List(_) => false,
            Type::Regular(number, _) if self.are_mutual(owner, *number) => true,
            _ => field.arguments().iter().any(|argument| self.needs_box(owner, argument)),
        }
    }

    fn are_mutual(&self, one: usize, other: usize) -> bool {
        self.components.of[one] == self.components.of[other]
    }

    fn settle(&mut self) {
        let is_irregular: Vec<bool> = self.all.iter().map(Option::is_none).collect();
        let forget = |within: &mut Type| forget(within, &|number| is_irregular[number]);
        for alternative in self.all.iter_mut().flatten().flat_map(|one| &mut one.alternatives) {
            match alternative {
                Alternative::Constructor(_, fields) => {
                    fields.iter_mut().for_each(|it| forget(&mut it.of_type))
                }
                Alternative::Included(_, included) => forget(included),
                Alternative::Integer(_) => {}
            }
        }
        let named = |one: &Option<RegularType>| {
            one.iter().flat_map(RegularType::types).flat_map(named_in).map(|it| it.0).collect()
        };
        self.components = Components::new(&self.all.iter().map(named).collect::<Vec<_>>());
    }

    /// Why Rust could not define a type that reads well, if there is a reason.
    fn flaw(&self, number: usize) -> Option<Reason> {
        let own = self.all[number].as_ref()?;
        let is_parameter = |part: &Type| matches!(part, Type::Parameter(_));
        let grows = |argument: &Type| !is_parameter(argument) && argument.parts().any(is_parameter);
        let mut mutual = own.types().flat_map(named_in).filter(|it| self.are_mutual(number, it.0));
        if mutual.any(|(_, arguments)| arguments.iter().any(grows)) {
            return Some("it applies itself to ever larger types");
        }
        let is_used = |position| self.uses(number, position, &mut HashSet::new());
        (!(0..own.parameter_count).all(is_used)).then_some("one of its parameters is never used")
    }

    /// Whether a value of a type can hold one of its parameter at `position`.
    fn uses(&self, number: usize, position: usize, seen: &mut HashSet<(usize, usize)>) -> bool {
        seen.insert((number, position))
            && self.get(number).types().any(|it| self.holds(it, position, seen))
    }

    fn holds(&self, whole: &Type, position: usize, seen: &mut HashSet<(usize, usize)>) -> bool {
        let mut arguments = whole.arguments().iter().enumerate();
        match whole {
            Type::Parameter(found) => *found == position,
            Type::Regular(number, _) => arguments.any(|(inner, argument)| {
                self.holds(argument, position, seen) && self.uses(*number, inner, &mut seen.clone())
            }),
            _ => arguments.any(|(_, argument)| self.holds(argument, position, seen)),
        }
    }
}

fn forget(within: &mut Type, is_irregular: &dyn Fn(usize) -> bool) {
    match within {
        Type::Regular(number, _) if is_irregular(*number) => *within = Type::Any,
        Type::Regular(_, arguments) => arguments.iter_mut().for_each(|it| forget(it, is_irregular)),
        Type::Pair(both) => both.iter_mut().for_each(|it| forget(it, is_irregular)),
        Type::List(item) => forget(item, is_irregular),
        _ => {}
    }
}
