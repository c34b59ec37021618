//! The types that no assertion declares: those of a comment, and the host's own.
//!
//! ```text
//! %! shape(?Shape) is semidet.
//! %  @regtype
//! ```

use std::collections::BTreeMap;
use std::sync::Arc;

use prolog_rt::__translator::{Declaration, Place, PredicateName, SourceFile};

use super::{Notation, TypeDeclaration, split};
use crate::common::term::Term;

/// The line of a PlDoc comment that makes its predicate a regular type.
pub const TYPE_TAG: &str = "@regtype";

pub(super) fn tagged(declaration: &Declaration, term: &Term) -> Option<TypeDeclaration> {
    let Some(("pldoc", [mode])) = term.shape() else { return None };
    declaration.comment.lines().find(|line| line.trim() == TYPE_TAG)?;
    let (module, head) = match split(split(mode, "is").0, ":") {
        (Term::Atom(module), Some(head)) => (module.clone(), head),
        (head, _) => (declaration.module.clone(), head),
    };
    let (name, arguments) = head.shape().filter(|(_, arguments)| !arguments.is_empty())?;
    Some(TypeDeclaration {
        predicate: PredicateName { module, name: name.into(), arity: arguments.len() },
        documentation: String::new(),
        place: declaration.place.clone(),
        notation: Notation::ModeLine,
        rust_type: None,
    })
}

/// Gives each name its Rust type, and declares the names that the program has not.
pub(super) fn add_rust_types(
    all: &mut Vec<TypeDeclaration>,
    rust_types: &BTreeMap<String, String>,
) {
    for (name, path) in rust_types {
        let is_named =
            |it: &TypeDeclaration| *it.predicate.name == **name && it.predicate.arity == 1;
        if !all.iter().any(is_named) {
            all.push(TypeDeclaration {
                // No predicate of the program is taken for its definition.
                predicate: PredicateName {
                    module: "$host".into(),
                    name: (**name).into(),
                    arity: 1,
                },
                documentation: String::new(),
                place: nowhere(),
                notation: Notation::Assertion,
                rust_type: None,
            });
        }
        all.iter_mut().filter(|it| is_named(it)).for_each(|it| it.rust_type = Some(path.clone()));
    }
}

/// The place of what no declaration describes.
pub fn nowhere() -> Place {
    let file = SourceFile { path: None, name: "exports".into(), text: "".into() };
    Place { file: Arc::new(file), span: 0..0, line: 1 }
}
