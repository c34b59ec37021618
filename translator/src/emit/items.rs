//! The names of a program's functions, points and constants.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::names::{Scope, quoted, snake_case, upper_case};
use super::size::levels_to_unroll;
use crate::analyse::{Scheme, VersionId};
use crate::assemble::Assembly;
use crate::normalise::{Origin, PredicateId};
use crate::specialise::Plan;
use crate::term::Name;
use crate::wam::{BlockId, Expr, frame_slots, visit_expressions};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Constant {
    Atom(Name),
    Functor(Name, usize),
    Builtin(&'static str, usize),
    Candidates(VersionId, Rc<[usize]>),
}

pub struct Items {
    pub scope: Scope<'static>,
    pub blocks: HashMap<BlockId, Ident>,
    pub natives: HashMap<VersionId, Ident>,
    /// The further copies of each native function, one for each level that is unrolled.
    pub unrolled: HashMap<VersionId, Vec<Ident>>,
    pub points: BTreeMap<BlockId, Ident>,
    pub constants: BTreeMap<Constant, Ident>,
}

impl Constant {
    pub fn of(expression: &Expr) -> Option<Constant> {
        match expression {
            Expr::Atom(name) => Some(Constant::Atom(name.clone())),
            Expr::Functor(name, arity) => Some(Constant::Functor(name.clone(), *arity)),
            Expr::Builtin(name, arity) => Some(Constant::Builtin(name, *arity)),
            Expr::Candidates(version, clauses) => {
                Some(Constant::Candidates(*version, clauses.clone()))
            }
            _ => None,
        }
    }

    fn stem(&self, points: &BTreeMap<BlockId, Ident>) -> String {
        match self {
            Constant::Atom(name) => upper_case(name),
            Constant::Functor(name, arity) => format!("{}_{arity}", upper_case(name)),
            Constant::Builtin(name, arity) => format!("BUILTIN_{}_{arity}", upper_case(name)),
            Constant::Candidates(version, clauses) => {
                format!("{}_ON", points[&BlockId::Retry(*version, clauses.to_vec())])
            }
        }
    }
}

fn predicate_stem(plan: &Plan, id: PredicateId) -> String {
    let name = &plan.program[plan.program.source_of(id)].name;
    let part = match plan.program[id].origin {
        Origin::Construct { .. } => "_branch",
        Origin::Copy { .. } => "_copy",
        Origin::Unpacked { .. } => "_unpacked",
        _ => "",
    };
    format!("{}_{}{part}", snake_case(&name.name), name.arity)
}

fn block_stem(plan: &Plan, id: &BlockId) -> String {
    let stem = predicate_stem(plan, plan.analysis[id.version()].call_pattern.predicate);
    match id {
        BlockId::Entry(_) => format!("{stem}_entry"),
        BlockId::Reentry(_) => format!("{stem}_reentry"),
        BlockId::Resume(..) => format!("{stem}_resume"),
        BlockId::Retry(_, clauses) => format!("{stem}_retry{}", clauses[0] + 1),
        BlockId::Clause(_, clause) => format!("{stem}_clause{}", clause + 1),
        BlockId::After { clause, goal, .. } => {
            format!("{stem}_clause{}_after{}", clause + 1, goal + 1)
        }
    }
}

/// The doc comment of a function: its predicate, its modes and where its clause is.
pub fn description(plan: &Plan, id: VersionId, clause: usize) -> String {
    let version = &plan.analysis[id];
    let predicate = &plan.program[version.call_pattern.predicate];
    let name = &plan.program[plan.program.source_of(version.call_pattern.predicate)].name;
    let indicator = quoted(&format!("{}/{}", name.name, name.arity));
    let subject = match predicate.origin {
        Origin::Construct { .. } => format!("A control construct in {indicator}"),
        _ => indicator,
    };
    let usage = match version.call_pattern.scheme {
        Scheme::Native => format!(" as ({})", version.signature()),
        Scheme::FirstAnswer => format!(" as ({}), first answer only", version.signature()),
        Scheme::Blocks => String::new(),
    };
    let place = &predicate.clauses[clause].place;
    format!(" {subject}{usage}, from {}.", quoted(&format!("{}:{}", place.file.name, place.line)))
}

impl Items {
    pub fn new(assembly: &Assembly) -> Items {
        let plan = assembly.plan;
        let mut scope = Scope::default();
        let native_stem =
            |id: VersionId| predicate_stem(plan, plan.analysis[id].call_pattern.predicate);
        let natives =
            assembly.natives.keys().map(|&id| (id, scope.claim(&native_stem(id)))).collect();
        let mut copies = |id, function| {
            let copy = |_| scope.claim(&format!("{}_inner", native_stem(id)));
            (0..levels_to_unroll(function, id)).map(copy).collect()
        };
        let unrolled = assembly.natives.iter().map(|(&id, code)| (id, copies(id, code))).collect();
        let blocks: HashMap<BlockId, Ident> = assembly
            .blocks
            .keys()
            .map(|id| (id.clone(), scope.claim(&block_stem(plan, id))))
            .collect();
        let (mut points, mut constants) = (BTreeMap::new(), BTreeMap::new());
        for function in assembly.natives.values().chain(assembly.blocks.values()) {
            visit_expressions(&function.code, &mut |expression| {
                if let Some(id) = expression.point() {
                    let stem = blocks[&id].to_string().to_uppercase();
                    points.entry(id).or_insert_with(|| scope.claim(&stem));
                }
                if let Some(constant) = Constant::of(expression) {
                    constants
                        .entry(constant)
                        .or_insert_with_key(|constant| scope.claim(&constant.stem(&points)));
                }
            });
        }
        Items { scope, blocks, natives, unrolled, points, constants }
    }

    pub fn constant_definitions(&self, mut atom_index: impl FnMut(&str) -> u32) -> TokenStream {
        let mut atom = |name: &str| {
            let index = Literal::u32_unsuffixed(atom_index(name));
            quote!(Atom::from_index(#index))
        };
        let define = |(constant, ident): (&Constant, &Ident)| match constant {
            Constant::Atom(name) => {
                let atom = atom(name);
                quote!(const #ident: Cell = Cell::atom(#atom);)
            }
            Constant::Functor(name, arity) => {
                let (atom, arity) = (atom(name), Literal::usize_unsuffixed(*arity));
                quote!(const #ident: Functor = Functor::new(#atom, #arity);)
            }
            Constant::Builtin(name, arity) => {
                let arity = Literal::usize_unsuffixed(*arity);
                quote!(static #ident: Semidet = semidet(#name, #arity);)
            }
            Constant::Candidates(version, clauses) => {
                let candidates = (0..clauses.len()).map(|first| {
                    let point = &self.points[&BlockId::Retry(*version, clauses[first..].to_vec())];
                    let clause = Literal::usize_unsuffixed(clauses[first]);
                    quote!((#clause, &#point))
                });
                let count = Literal::usize_unsuffixed(clauses.len());
                quote!(static #ident: [Candidate; #count] = [#(#candidates),*];)
            }
        };
        self.constants.iter().map(define).collect()
    }

    /// The point of a block, if anything comes back to it.
    pub fn point_definition(&self, assembly: &Assembly, id: &BlockId) -> Option<TokenStream> {
        let (plan, point, block) = (assembly.plan, self.points.get(id)?, &self.blocks[id]);
        let value = if let BlockId::After { version, clause, saved, .. } = id {
            let slots = frame_slots(plan, *version, *clause, saved)
                .into_iter()
                .map(Literal::usize_unsuffixed);
            quote!(Point::with_slots(#block, &[#(#slots),*]))
        } else {
            let arity = Literal::usize_unsuffixed(plan.analysis[id.version()].entry.len());
            quote!(Point::with_first(#block, #arity))
        };
        let fallback = assembly.fallbacks.get(id).map(|&number| Literal::u32_unsuffixed(number));
        let fallback = fallback.map(|predicate| quote!(.or_interpret(#predicate)));
        Some(quote!(pub(super) static #point: Point = #value #fallback;))
    }
}
