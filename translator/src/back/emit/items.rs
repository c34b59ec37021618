//! The names of a program's functions, points and constants.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use proc_macro2::Ident;

use super::names::{Scope, snake_case, upper_case};
use super::size::levels_to_unroll;
use crate::back::assemble::Assembly;
use crate::back::wam::{BlockId, Expr, Function, visit_expressions};
use crate::common::term::Name;
use crate::front::normalise::{Origin, PredicateId};
use crate::middle::analyse::VersionId;
use crate::middle::specialise::Plan;

/// A Rust function.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Routine {
    Native(VersionId),
    Block(BlockId),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Constant {
    Atom(Name),
    Functor(Name, usize),
    Builtin(&'static str, usize),
    Candidates(VersionId, Rc<[usize]>),
    /// A predicate that is called by name, and its number in the image.
    Callee(PredicateId, usize),
}

pub struct Items {
    pub scope: Scope<'static>,
    /// Those of one source predicate together, in an order that does not depend on the others.
    pub routines: Vec<Routine>,
    pub blocks: HashMap<BlockId, Ident>,
    pub natives: HashMap<VersionId, Ident>,
    /// The further copies of each native function, one for each level that is unrolled.
    pub unrolled: HashMap<VersionId, Vec<Ident>>,
    pub points: BTreeMap<BlockId, Ident>,
    pub constants: BTreeMap<Constant, Ident>,
    /// For each source predicate, the array of the numbers in the image that its code needs.
    pub links: BTreeMap<PredicateId, (Ident, Vec<usize>)>,
}

impl Routine {
    pub fn version(&self) -> VersionId {
        match self {
            Routine::Native(id) => *id,
            Routine::Block(id) => id.version(),
        }
    }

    pub fn source(&self, plan: &Plan) -> PredicateId {
        plan.program.source_of(plan.analysis[self.version()].call_pattern.predicate)
    }

    pub fn function<'a>(&self, assembly: &'a Assembly) -> &'a Function {
        match self {
            Routine::Native(id) => &assembly.natives[id],
            Routine::Block(id) => &assembly.blocks[id],
        }
    }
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
            Expr::Callee(predicate, number) => Some(Constant::Callee(*predicate, *number)),
            _ => None,
        }
    }

    fn stem(&self, plan: &Plan, points: &BTreeMap<BlockId, Ident>) -> String {
        match self {
            Constant::Atom(name) => upper_case(name),
            Constant::Functor(name, arity) => format!("{}_{arity}", upper_case(name)),
            Constant::Builtin(name, arity) => format!("BUILTIN_{}_{arity}", upper_case(name)),
            Constant::Candidates(version, clauses) => {
                format!("{}_ON", points[&BlockId::Retry(*version, clauses.to_vec())])
            }
            Constant::Callee(id, _) => format!("CALL_{}", predicate_stem(plan, *id).to_uppercase()),
        }
    }
}

pub fn predicate_stem(plan: &Plan, id: PredicateId) -> String {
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

impl Items {
    pub fn new(assembly: &Assembly) -> Items {
        let plan = assembly.plan;
        let natives = assembly.natives.keys().copied().map(Routine::Native);
        let mut routines: Vec<Routine> =
            natives.chain(assembly.blocks.keys().cloned().map(Routine::Block)).collect();
        routines.sort_by_cached_key(|routine| {
            let pattern = &plan.analysis[routine.version()].call_pattern;
            (&plan.program[routine.source(plan)].name, routine.source(plan), pattern)
        });
        let mut items = Items {
            scope: Scope::default(),
            routines: Vec::new(),
            blocks: HashMap::new(),
            natives: HashMap::new(),
            unrolled: HashMap::new(),
            points: BTreeMap::new(),
            constants: BTreeMap::new(),
            links: BTreeMap::new(),
        };
        routines.iter().for_each(|routine| items.name_function(assembly, routine));
        let mut constants = BTreeSet::new();
        for routine in &routines {
            visit_expressions(&routine.function(assembly).code, &mut |expression| {
                items.name_operand(plan, routine, expression);
                constants.extend(Constant::of(expression));
            });
        }
        for constant in constants {
            let name = items.scope.claim(&constant.stem(plan, &items.points));
            items.constants.insert(constant, name);
        }
        Items { routines, ..items }
    }

    fn name_function(&mut self, assembly: &Assembly, routine: &Routine) {
        let plan = assembly.plan;
        match routine {
            Routine::Native(id) => {
                let stem = predicate_stem(plan, plan.analysis[*id].call_pattern.predicate);
                self.natives.insert(*id, self.scope.claim(&stem));
                let levels = levels_to_unroll(&assembly.natives[id], *id);
                let levels = if plan.is_compact(*id) { 0 } else { levels };
                let copies = (0..levels).map(|_| self.scope.claim(&format!("{stem}_inner")));
                self.unrolled.insert(*id, copies.collect());
            }
            Routine::Block(id) => {
                self.blocks.insert(id.clone(), self.scope.claim(&block_stem(plan, id)));
            }
        }
    }

    fn name_operand(&mut self, plan: &Plan, routine: &Routine, expression: &Expr) {
        if let Some(id) = expression.point() {
            let stem = self.blocks[&id].to_string().to_uppercase();
            self.points.entry(id).or_insert_with(|| self.scope.claim(&stem));
        } else if let Expr::Link(number) = expression {
            let new = |&source: &PredicateId| {
                (self.scope.claim(&predicate_stem(plan, source).to_uppercase()), Vec::new())
            };
            let (_, numbers) = self.links.entry(routine.source(plan)).or_insert_with_key(new);
            if !numbers.contains(number) {
                numbers.push(*number);
            }
        }
    }
}
