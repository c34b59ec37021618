//! Lowers trees and clauses to structured WAM code, one function at a time.
//!
//! Blocks and native functions share this one walk over a clause. Where it meets something rare,
//! such as an unexpected variable, an overflow or a woken goal, it does not compile that case: it
//! *bails out*, and the interpreter runs the rest of the clause (see `bailout`).

mod arithmetic;
mod assumptions;
mod bailout;
mod blocks;
mod build;
mod calls;
mod choice;
mod code;
mod floats;
mod goals;
mod link;
mod lookahead;
mod natives;
mod order;
mod resume;
mod reuse;
mod select;
mod sites;
mod state;
mod switch;
mod tidy;
mod unify;

use std::collections::{BTreeSet, HashMap};

use prolog_rt::__translator::Instruction;

pub use blocks::{frame_slots, lower_block};
pub use code::{
    BlockId, Code, Expr, Function, Label, Local, Stmt, visit_expressions, visit_statements,
};
pub use link::Linker;
pub use natives::{Summary, lower_native};
pub use tidy::used_locals;

use crate::common::kind::Kind;
use crate::common::term::{Name, Term};
use crate::front::normalise::{Clause, Origin};
use crate::middle::analyse::{Version, VersionId};
use crate::middle::specialise::Plan;

/// A predicate that so many goals call is taken to run often.
const MANY_CALL_SITES: usize = 4;

/// What the lowering of every function shares.
pub struct Unit<'a> {
    pub plan: &'a Plan,
    pub linker: Linker<'a>,
    /// Whether every entry and loop counts an inference.
    pub is_metered: bool,
    /// What each native function does, as far as is known.
    pub summaries: HashMap<VersionId, Summary>,
    /// The component of each version in the call graph, if it lies on a cycle.
    pub cycles: Vec<Option<usize>>,
    /// How many goals call each version.
    pub call_sites: Vec<usize>,
    /// How many times the start of each clause has been lowered into blocks.
    pub copies: HashMap<(VersionId, usize), usize>,
    /// The literal that holds the index keys of each version that has looked ahead.
    pub key_literals: HashMap<VersionId, usize>,
    pub resumptions: Vec<resume::Resumption>,
    /// The versions whose code was too large. They hand every call to the interpreter.
    pub oversized: BTreeSet<VersionId>,
}

/// The lowering of one function.
struct Lowering<'u, 'a> {
    unit: &'u mut Unit<'a>,
    plan: &'a Plan,
    version: VersionId,
    is_native: bool,
    function: Function,
    /// The statements of the innermost open body.
    code: Code,
    /// The handlers that close it.
    handlers: Vec<Handler>,
    /// Where to go if a forecast fails, while that is still possible.
    bail: Option<Label>,
    /// How to run this function's version again, if it is a loop.
    repeat: Option<(Label, Vec<Local>)>,
    /// Whether a last call of this function's version is to select its clause here.
    selects_in_place: bool,
    /// The results of a native function.
    outputs: Vec<natives::Output>,
    summary: Summary,
    /// The floats that the current step has computed and not yet tested for overflow.
    unchecked_floats: Vec<Expr>,
    /// The goal that is being lowered, unless that is a call.
    current_goal: Option<goals::Site>,
}

/// Code that runs after a `break` out of everything from `start` to the end of the open body.
struct Handler {
    start: usize,
    label: Label,
    code: Code,
}

/// A clause that is being lowered.
#[derive(Clone, Copy)]
struct Activation {
    version: VersionId,
    clause: usize,
    /// The slot of its first variable.
    base: u32,
    /// The goal after which it rules out later clauses without a cut.
    commits_after: Option<usize>,
}

impl<'u, 'a> Lowering<'u, 'a> {
    fn new(unit: &'u mut Unit<'a>, version: VersionId, is_native: bool) -> Self {
        let function = Function {
            parameters: Vec::new(),
            code: Vec::new(),
            local_names: Vec::new(),
            label_names: Vec::new(),
            places: Vec::new(),
        };
        Lowering {
            plan: unit.plan,
            unit,
            version,
            is_native,
            function,
            code: Vec::new(),
            handlers: Vec::new(),
            bail: None,
            repeat: None,
            selects_in_place: false,
            outputs: Vec::new(),
            summary: Summary::default(),
            unchecked_floats: Vec::new(),
            current_goal: None,
        }
    }

    fn finish(mut self, mut code: Code) -> Function {
        tidy::tidy(&mut code);
        self.function.code = code;
        self.function
    }

    fn version_of(&self, id: VersionId) -> &'a Version {
        &self.plan.analysis[id]
    }

    fn clauses_of(&self, id: VersionId) -> &'a [Clause] {
        &self.plan.program[self.version_of(id).call_pattern.predicate].clauses
    }

    fn emit(&mut self, statement: Stmt) {
        for expression in statement.expressions() {
            self.summary.note(expression);
        }
        self.code.push(statement);
    }

    fn run(&mut self, instruction: Instruction, operands: impl IntoIterator<Item = Expr>) {
        self.emit(Stmt::Do(Expr::of(instruction, operands)));
    }

    fn local(&mut self, name: Option<Name>) -> Local {
        self.function.local_names.push(name);
        Local(self.function.local_names.len() - 1)
    }

    fn label(&mut self, name: &'static str) -> Label {
        self.function.label_names.push(name);
        Label(self.function.label_names.len() - 1)
    }

    /// Keeps a value in a new local.
    fn keep(&mut self, value: Expr) -> Expr {
        let name = match &value {
            Expr::Instruction(Instruction::Deref, operands) => self.name_of(&operands[0]),
            _ => None,
        };
        let local = self.local(name);
        self.emit(Stmt::Let(local, value));
        Expr::Local(local)
    }

    /// Keeps the content of an `Option` in a new local.
    fn keep_some(&mut self, value: Expr, otherwise: Code) -> Expr {
        let local = self.local(None);
        self.emit(Stmt::LetElse(vec![local], value, otherwise));
        Expr::Local(local)
    }

    fn name_of(&self, value: &Expr) -> Option<Name> {
        let Expr::Local(local) = value else { return None };
        self.function.local_names[local.0].clone()
    }

    /// Lowers a body of its own.
    fn body(&mut self, lower: impl FnOnce(&mut Self)) -> Code {
        let outer = (std::mem::take(&mut self.code), std::mem::take(&mut self.handlers));
        lower(self);
        let mut code = std::mem::replace(&mut self.code, outer.0);
        for handler in std::mem::replace(&mut self.handlers, outer.1).into_iter().rev() {
            let covered = code.split_off(handler.start);
            code.push(Stmt::Labelled(handler.label, covered));
            code.extend(handler.code);
        }
        code
    }

    /// Lowers a step that may rely on forecasts, and then `recover`, if the step can bail out.
    fn speculatively(&mut self, step: impl FnOnce(&mut Self), recover: impl FnOnce(&mut Self)) {
        let label = self.label("bail");
        let (start, position) = (self.code.len(), self.handlers.len());
        let outer = self.bail.replace(label);
        step(self);
        self.bail = outer;
        let mut is_used = false;
        visit_statements(&self.code[start..], &mut |statement| {
            is_used |= matches!(statement, Stmt::Break(target) if *target == label);
        });
        if is_used {
            let code = self.body(recover);
            self.handlers.insert(position, Handler { start, label, code });
        }
    }

    /// Gives up on the current step. It must not have bound anything.
    fn bail_out(&self) -> Code {
        vec![Stmt::Break(self.bail.expect("a step bails out only before it binds"))]
    }

    /// Whether to assume a forecast and compile no other case.
    fn speculates(&self, holds: impl FnOnce(Kind) -> bool, kind: Kind) -> bool {
        self.plan.is_specialised && self.bail.is_some() && holds(kind)
    }

    /// The instruction with which an entry block pauses, and comes back as `predicate` would.
    fn interrupt(
        &mut self,
        block: BlockId,
        arity: usize,
        predicate: impl FnOnce(&mut Self) -> usize,
    ) -> Stmt {
        Stmt::Return(if self.plan.program.world.is_open {
            Expr::of(Instruction::InterruptLinked, [Expr::Link(predicate(self))])
        } else {
            Expr::of(Instruction::Interrupt, [Expr::Block(block), Expr::Index(arity)])
        })
    }

    /// Whether the function may run often enough for longer code to pay.
    fn is_hot(&self) -> bool {
        let predicate = &self.plan.program[self.version_of(self.version).call_pattern.predicate];
        let runs_often = self.unit.cycles[self.version.0].is_some()
            || self.unit.call_sites[self.version.0] >= MANY_CALL_SITES
            || matches!(predicate.origin, Origin::Entry);
        runs_often && !predicate.is_compact
    }

    fn is_compact(&self) -> bool {
        self.plan.is_compact(self.version)
    }

    /// One of two instructions, of which the second assumes that no variable has attributes.
    fn waking_or_plain(&self, waking: Instruction, plain: Instruction) -> Instruction {
        if self.plan.program.uses_attributes { waking } else { plain }
    }
}

impl Activation {
    fn term(&self, term: &Term) -> Term {
        term.shifted(self.base)
    }
}
