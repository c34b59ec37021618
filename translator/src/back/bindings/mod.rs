//! The typed Rust API of a library.
//!
//! [`Api::new`] decides what Rust can call and with which types, before the program is normalised,
//! since each function needs an entry point. [`Api::tokens`] writes it once those are linked.
//!
//! ```text
//! %! fib(+N:integer, -F:integer) is det.      pub fn fib(n: i64) -> Result<i64, Error>
//! ```

mod comments;
mod documentation;
mod engines;
mod functions;
mod items;
mod own_types;
mod regular;
mod rust_types;
mod type_clauses;
mod type_conversions;
mod type_items;
mod updates;

use std::collections::{BTreeMap, HashSet};

use proc_macro2::Ident;
use prolog_rt::__translator::{Diagnostic, FlatTerm, Loaded, Node, PredicateName};
use prolog_rt::Dialect;

use crate::back::emit::names::{PublicScope, snake_case};
use crate::common::kind::Kind;
use crate::common::term::Name;
use crate::front::normalise::EntryPoint;
use crate::front::signatures::{Determinism, Direction, Signature, Signatures, nowhere};
use regular::RegularTypes;

/// The functions that every generated module has.
const OWN_FUNCTIONS: &[&str] = &["new", "with_limits", "with_engine"];

pub struct Api {
    module: Name,
    types: RegularTypes,
    functions: Vec<Function>,
    /// The predicates that Rust can change or define.
    dynamic: Vec<Dynamic>,
    /// The predicates of any module that Rust is to define.
    foreign: Vec<PredicateName>,
    engine_names: engines::EngineNames,
}

/// A predicate in one of its modes.
struct Function {
    name: Ident,
    predicate: PredicateName,
    signature: Signature,
}

struct Dynamic {
    predicate: PredicateName,
    /// Its first signature.
    signature: Signature,
    /// The names of the functions that assert, retract, and retract all, if it is exported.
    updates: Option<[Ident; 3]>,
    /// The name of the function that defines it in Rust, if it has inputs and outputs only.
    definition: Option<Ident>,
}

impl Api {
    pub fn new(
        loaded: &mut Loaded,
        signatures: &Signatures,
        dialect: Dialect,
        has_named_fields: bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Api {
        let module = loaded.main_module();
        let types = RegularTypes::new(loaded, signatures, dialect, has_named_fields, diagnostics);
        let dynamic_predicates = loaded.dynamic_predicates();
        let offered = offered(loaded, &dynamic_predicates);
        let origins: Vec<_> = offered.predicates.iter().map(|it| loaded.origin(it)).collect();
        let declared = |predicate: &PredicateName| {
            // An export may come from another module, and then has its signatures there.
            let is_namesake = |other: &PredicateName| {
                (&other.name, other.arity) == (&predicate.name, predicate.arity)
            };
            let imported =
                || signatures.by_predicate.iter().find(|it| is_namesake(it.0)).map(|it| it.1);
            let is_own = offered.own.contains(predicate);
            let found =
                signatures.by_predicate.get(predicate).or_else(|| imported().filter(|_| !is_own));
            let mut found = found
                .cloned()
                .unwrap_or_else(|| vec![Signature::unknown(predicate.arity, nowhere())]);
            let arguments = found.iter_mut().flat_map(|signature| &mut signature.arguments);
            arguments.for_each(|argument| types.forget_irregular(&mut argument.of_type));
            found
        };

        let is_offered: HashSet<&PredicateName> = offered.predicates.iter().collect();
        let is_dynamic: HashSet<&PredicateName> = dynamic_predicates.iter().collect();
        let foreign = dynamic_predicates.iter().filter(|predicate| {
            predicate.module == module
                && !is_offered.contains(predicate)
                && declared(predicate).iter().any(|signature| signature.is_foreign)
        });
        let all: Vec<&PredicateName> = offered.predicates.iter().chain(foreign).collect();
        let stems = stems(&all);
        let mut scope = PublicScope::new(OWN_FUNCTIONS);
        let (mut functions, mut other_modes) = (Vec::new(), Vec::new());
        for (predicate, stem) in offered.predicates.iter().zip(&stems) {
            for (position, signature) in declared(predicate).into_iter().enumerate() {
                match position {
                    0 => functions.push(Function {
                        name: scope.claim(stem),
                        predicate: predicate.clone(),
                        signature,
                    }),
                    _ => other_modes.push((
                        format!("{stem}_{}", mode_letters(&signature)),
                        predicate,
                        signature,
                    )),
                }
            }
        }
        for (stem, predicate, signature) in other_modes {
            functions.push(Function {
                name: scope.claim(&stem),
                predicate: predicate.clone(),
                signature,
            });
        }

        let mut dynamic = Vec::new();
        // The module's own predicates have the first choice of names.
        let mut order: Vec<_> = all.iter().zip(&stems).enumerate().collect();
        order.sort_by_key(|(_, (predicate, _))| !is_dynamic.contains(**predicate));
        for (position, (&predicate, stem)) in order {
            if is_dynamic.contains(origins.get(position).unwrap_or(predicate)) {
                let signature = declared(predicate).swap_remove(0);
                let mut claim = |verb: &str| scope.claim(&format!("{verb}_{stem}"));
                let is_exported = position < offered.predicates.len();
                let updates =
                    is_exported.then(|| ["assert", "retract", "retract_all"].map(&mut claim));
                let is_moded =
                    signature.arguments.iter().all(|it| it.direction != Direction::Either);
                let definition = is_moded.then(|| claim("define"));
                dynamic.push(Dynamic {
                    predicate: predicate.clone(),
                    signature,
                    updates,
                    definition,
                });
            }
        }
        let is_foreign = |it: &PredicateName| {
            signatures.by_predicate.get(it).is_some_and(|all| all.iter().any(|it| it.is_foreign))
        };
        let foreign = dynamic_predicates.iter().filter(|it| is_foreign(it)).cloned().collect();
        let engine_names = engines::EngineNames::claim(&mut scope, &dynamic);
        Api { module, types, functions, dynamic, foreign, engine_names }
    }

    /// The goals after which a foreign predicate that has no definition is an error to call.
    pub fn startup_goals(&self) -> impl Iterator<Item = FlatTerm> {
        self.foreign.iter().map(|PredicateName { module, name, arity }| {
            FlatTerm(vec![
                Node::Struct("$foreign".into(), 1),
                Node::Struct(":".into(), 2),
                Node::Atom(module.clone()),
                Node::Struct("/".into(), 2),
                Node::Atom(name.clone()),
                Node::Small(*arity as i64),
            ])
        })
    }

    /// One for each function, in order.
    pub fn entry_points(&self) -> Vec<EntryPoint> {
        let entry_point = |Function { predicate, signature, .. }: &Function| EntryPoint {
            predicate: predicate.clone(),
            arguments: (signature.arguments.iter())
                .map(|argument| match argument.direction {
                    Direction::Input => Some(Kind::of_type(&argument.of_type)),
                    Direction::Output => None,
                    Direction::Either => Some(Kind::Unknown),
                })
                .collect(),
            takes_first_answer: signature.answers.determinism() != Determinism::Nondet,
            place: signature.place.clone(),
        };
        self.functions.iter().map(entry_point).collect()
    }
}

/// What Rust can call.
struct Offered {
    predicates: Vec<PredicateName>,
    /// Every predicate that the program defines.
    own: HashSet<PredicateName>,
}

/// The exports of the first module, or without a module all that `user` defines.
fn offered(loaded: &Loaded, dynamic: &[PredicateName]) -> Offered {
    let statics = loaded.predicates().into_iter().map(|source| source.name.clone());
    let own: Vec<PredicateName> = statics.chain(dynamic.iter().cloned()).collect();
    let is_public = |name: &&PredicateName| &*name.module == "user" && !name.name.starts_with('$');
    let predicates = match &*loaded.main_module() {
        "user" => own.iter().filter(is_public).cloned().collect(),
        _ => loaded.exports(),
    };
    Offered { predicates, own: own.into_iter().collect() }
}

/// The stem of each predicate's functions. Those that share a name get their arities.
fn stems(predicates: &[&PredicateName]) -> Vec<String> {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    predicates.iter().for_each(|predicate| *counts.entry(&predicate.name).or_default() += 1);
    let stem = |predicate: &&PredicateName| match counts[&*predicate.name] {
        1 => snake_case(&predicate.name),
        _ => format!("{}_{}", snake_case(&predicate.name), predicate.arity),
    };
    predicates.iter().map(stem).collect()
}

/// `i` for each input, `o` for each output and `e` for each that may be either.
fn mode_letters(signature: &Signature) -> String {
    let letter = |direction| match direction {
        Direction::Input => 'i',
        Direction::Output => 'o',
        Direction::Either => 'e',
    };
    signature.arguments.iter().map(|argument| letter(argument.direction)).collect()
}
