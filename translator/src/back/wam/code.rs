//! Structured WAM code: the machine's instructions inside ordinary control flow.
//!
//! The runtime defines the instructions, with their operands and their effects.

use std::rc::Rc;

use prolog_rt::__translator::{Effects, Instruction, Place};

use crate::common::kind::Kind;
use crate::common::term::{Name, Var};
use crate::front::normalise::PredicateId;
use crate::middle::analyse::VersionId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Local(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub usize);

/// A basic block.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum BlockId {
    /// Selects a clause. The arguments are in the registers.
    Entry(VersionId),
    /// Calls a native function for the interpreter.
    Reentry(VersionId),
    /// The alternative of a choice point: tries these clauses in turn.
    Retry(VersionId, Vec<usize>),
    /// One clause, for several callers. The register after the arguments holds its level.
    Clause(VersionId, usize),
    /// The rest of a clause after a bail-out, by its number among those that are compiled.
    Resume(VersionId, usize),
    /// The continuation of a call, whose frame holds the variables `saved`.
    After { version: VersionId, clause: usize, goal: usize, saved: Vec<Var> },
}

impl BlockId {
    pub fn version(&self) -> VersionId {
        match *self {
            BlockId::Entry(version)
            | BlockId::Reentry(version)
            | BlockId::Retry(version, _)
            | BlockId::Clause(version, _)
            | BlockId::Resume(version, _)
            | BlockId::After { version, .. } => version,
        }
    }
}

pub type Code = Vec<Stmt>;

#[derive(Clone, Debug, PartialEq)]
pub enum Stmt {
    Let(Local, Expr),
    /// Names some items of an array.
    Unpack(Vec<Option<Local>>, Expr),
    /// A local that each branch below assigns.
    Declare(Local),
    /// Assigns all at once.
    Assign(Vec<(Local, Expr)>),
    SetRegister(usize, Expr),
    Do(Expr),
    /// `let Some(locals) = value else { code }`.
    LetElse(Vec<Local>, Expr, Code),
    If(Expr, Code, Code),
    /// Falls through if no arm matches.
    Match(Expr, Vec<(Expr, Code)>),
    Labelled(Label, Code),
    Loop(Label, Code),
    Break(Label),
    Continue(Label),
    Return(Expr),
    /// Goes on in another block, directly or through the trampoline.
    Jump(BlockId),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Local(Local),
    /// A local's address.
    Address(Local),
    Register(usize),
    /// The array of all registers.
    Registers,
    Int(i64),
    Float(f64),
    /// A position or a count.
    Index(usize),
    /// The number of a predicate or a literal of the image.
    Link(usize),
    /// The number of a predicate of the image that is called by its name.
    Callee(PredicateId, usize),
    /// The bits of a float, or a hash.
    Word(u64),
    /// Constant cells.
    Atom(Name),
    Small(i64),
    Nil,
    /// What a place holds until it is set.
    Unset,
    /// What stands for the level of a native function, for the cut of a clause or of a condition.
    OwnLevel,
    OwnCondition,
    Functor(Name, usize),
    Builtin(&'static str, usize),
    Point(BlockId),
    /// The point for each end of a list of clauses.
    Candidates(VersionId, Rc<[usize]>),
    Block(BlockId),
    /// An instruction with its operands, as [`Expr::of`] makes it.
    Instruction(Instruction, Vec<Expr>),
    Native(VersionId, Vec<Expr>),
    Infix(&'static str, Vec<Expr>),
    Not(Box<Expr>),
    Array(Vec<Expr>),
    Slice(Vec<Expr>),
    /// `Some` of one value or of a tuple.
    Some(Vec<Expr>),
    None,
}

/// A block or a native function.
#[derive(Clone, Debug)]
pub struct Function {
    pub parameters: Vec<(Local, Kind)>,
    pub code: Code,
    /// A name for each local and label to start from.
    pub local_names: Vec<Option<Name>>,
    pub label_names: Vec<&'static str>,
    /// Where the clauses are that it starts.
    pub places: Vec<Place>,
}

impl Function {
    /// The number of its statements.
    pub fn size(&self) -> usize {
        let mut count = 0;
        visit_statements(&self.code, &mut |_| count += 1);
        count
    }
}

impl Expr {
    pub fn of(instruction: Instruction, operands: impl IntoIterator<Item = Expr>) -> Expr {
        let operands: Vec<Expr> = operands.into_iter().collect();
        assert_eq!(operands.len(), instruction.operands().len(), "operands of {instruction:?}");
        Expr::Instruction(instruction, operands)
    }

    /// An instruction whose first operand is this value.
    #[must_use]
    pub fn call(&self, instruction: Instruction, rest: impl IntoIterator<Item = Expr>) -> Expr {
        Expr::of(instruction, std::iter::once(self.clone()).chain(rest))
    }

    /// What evaluating it may do. A native function is taken to do anything.
    pub fn effects(&self) -> Effects {
        let mut effects = Effects::NONE;
        self.visit(&mut |part| match part {
            Expr::Instruction(instruction, _) => effects |= instruction.effects(),
            Expr::Native(..) => effects = Effects::ALL,
            _ => {}
        });
        effects
    }

    #[must_use]
    pub fn infix(self, operator: &'static str, right: Expr) -> Expr {
        Expr::Infix(operator, vec![self, right])
    }

    #[must_use]
    pub fn negated(self) -> Expr {
        match self {
            Expr::Not(inner) => *inner,
            Expr::Infix("==", operands) => Expr::Infix("!=", operands),
            Expr::Infix("!=", operands) => Expr::Infix("==", operands),
            other => Expr::Not(other.into()),
        }
    }

    /// The point that it names. Of candidates that is the first, whose block names the next.
    pub fn point(&self) -> Option<BlockId> {
        match self {
            Expr::Point(id) => Some(id.clone()),
            Expr::Candidates(version, clauses) => Some(BlockId::Retry(*version, clauses.to_vec())),
            _ => None,
        }
    }

    pub fn operands(&self) -> &[Expr] {
        match self {
            Expr::Instruction(_, operands)
            | Expr::Native(_, operands)
            | Expr::Infix(_, operands)
            | Expr::Array(operands)
            | Expr::Slice(operands)
            | Expr::Some(operands) => operands,
            Expr::Not(operand) => std::slice::from_ref(operand),
            _ => &[],
        }
    }

    pub fn visit<'a>(&'a self, visitor: &mut impl FnMut(&'a Expr)) {
        visitor(self);
        self.operands().iter().for_each(|operand| operand.visit(visitor));
    }
}

impl Stmt {
    pub fn when(condition: Expr, then: Code) -> Stmt {
        Stmt::If(condition, then, Vec::new())
    }

    pub fn unless(condition: Expr, then: Code) -> Stmt {
        Stmt::when(condition.negated(), then)
    }

    pub fn expressions(&self) -> Vec<&Expr> {
        match self {
            Stmt::Let(_, value)
            | Stmt::Unpack(_, value)
            | Stmt::SetRegister(_, value)
            | Stmt::Do(value)
            | Stmt::LetElse(_, value, _)
            | Stmt::If(value, ..)
            | Stmt::Return(value) => vec![value],
            Stmt::Assign(pairs) => pairs.iter().map(|(_, value)| value).collect(),
            Stmt::Match(value, arms) => {
                arms.iter().map(|(pattern, _)| pattern).chain([value]).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn bodies(&self) -> Vec<&Code> {
        match self {
            Stmt::LetElse(_, _, code) | Stmt::Labelled(_, code) | Stmt::Loop(_, code) => vec![code],
            Stmt::If(_, then, otherwise) => vec![then, otherwise],
            Stmt::Match(_, arms) => arms.iter().map(|(_, code)| code).collect(),
            _ => Vec::new(),
        }
    }

    pub fn bodies_mut(&mut self) -> Vec<&mut Code> {
        match self {
            Stmt::LetElse(_, _, code) | Stmt::Labelled(_, code) | Stmt::Loop(_, code) => vec![code],
            Stmt::If(_, then, otherwise) => vec![then, otherwise],
            Stmt::Match(_, arms) => arms.iter_mut().map(|(_, code)| code).collect(),
            _ => Vec::new(),
        }
    }
}

/// Calls `visitor` on every statement, outer ones first.
pub fn visit_statements<'a>(code: &'a [Stmt], visitor: &mut impl FnMut(&'a Stmt)) {
    for statement in code {
        visitor(statement);
        statement.bodies().into_iter().for_each(|body| visit_statements(body, visitor));
    }
}

pub fn visit_expressions<'a>(code: &'a Code, visitor: &mut impl FnMut(&'a Expr)) {
    visit_statements(code, &mut |statement| {
        statement.expressions().into_iter().for_each(|expression| expression.visit(visitor));
    });
}
