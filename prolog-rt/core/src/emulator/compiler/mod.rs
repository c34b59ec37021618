//! The compiler from a clause to bytecode.
//!
//! ```text
//! len([_|T], N) :- len(T, M), N is M + 1.
//!
//!     Allocate 2        GetVariable N, A2     GetList A1       UnifyVoid     UnifyVariable A1
//!     PutVariable M, A2                       Call len/2
//!     PutValue M, A3    AddConstant A3, 1     GetValue N, A3   Deallocate    Proceed
//! ```
//!
//! [`goals`] reads the body, [`variables`] finds what a frame must keep, and one pass generates the
//! code. A step that gives `None` has met a limit, and the clause is then run from its terms.

mod assembler;
mod body;
mod builtins;
mod detours;
mod goals;
mod registers;
mod terms;
mod variables;

pub(super) use assembler::Assembler;
use goals::Body;
use registers::{Content, Location, State};
use terms::emit_for;
use variables::Usage;

use super::control::Position;
use super::generate::Encoding;
use super::instructions::{Allocate, Builtin, GetLevelX, GetLevelY, Solve};
use super::operands::{Label, X, Y};
use crate::database::{Assembly, Clause, Predicate};
use crate::machine::Effects;
use crate::machine::Machine;
use crate::template::{Template, Word};

/// The most words of code for a clause.
const MOST_WORDS: usize = 1 << 20;

/// The most variables, and the most for the product of that number and that of the goals.
const MOST_VARIABLES: usize = 1 << 15;
const MOST_WORK: usize = 1 << 24;

/// A longer fact is matched as it is.
const LONGEST_FACT: usize = 256;

struct Compiler<'a> {
    m: &'a Machine,
    template: &'a Template,
    code: Assembler,
    /// The number of its slots, if it has a frame.
    frame: Option<u16>,
    /// For each variable: its slot, the register that it prefers, and how often the current goal
    /// has yet to get to it.
    slots: Vec<Option<Y>>,
    preferred: Vec<Option<u16>>,
    pending: Vec<u32>,
    /// The first register that is never an argument.
    first_spare: u16,
    /// Whether copies of permanent variables must stay in their registers, for code that is jumped to.
    keeps_copies: bool,
    state: State,
    owed: Vec<detours::Owed>,
}

/// The code of a clause. Its first word is the clause's address, and it starts at the second.
#[cold]
pub(super) fn compile(m: &mut Machine, clause: &Clause) -> Assembly {
    let start = || {
        let mut code = Assembler::default();
        code.data(std::ptr::from_ref(clause));
        code
    };
    let compiled = compile_clause(m, clause, start()).unwrap_or_else(|| {
        let mut code = start();
        code.emit(Solve::new(std::ptr::from_ref(clause)));
        code
    });
    compiled.finish()
}

fn compile_clause(m: &mut Machine, clause: &Clause, code: Assembler) -> Option<Assembler> {
    let mut body = Body::of(m, clause)?;
    let count = body.variable_count;
    let is_long_fact = clause.rule.is_none() && clause.template.words().len() > LONGEST_FACT;
    if is_long_fact || count > MOST_VARIABLES || count * body.goal_count > MOST_WORK {
        return None;
    }
    let Usage { in_body, permanent, needs_frame, preferred, .. } = Usage::of(clause, &mut body);
    let mut slots = vec![None; count];
    permanent.iter().zip(0..).for_each(|(variable, slot)| slots[variable] = Some(Y(slot)));
    let mut compiler = Compiler {
        m,
        template: &clause.template,
        code,
        frame: needs_frame.then(|| permanent.iter().count() as u16),
        slots,
        preferred,
        pending: vec![0; count],
        first_spare: body.widest as u16,
        keeps_copies: false,
        state: State { live: in_body, ..State::default() },
        owed: Vec::new(),
    };
    compiler.head(clause.head(), &body)?;
    compiler.goals(&body.goals, true)?;
    compiler.detours()?;
    Some(compiler.code)
}

impl Compiler<'_> {
    fn emit<I: Encoding>(&mut self, instruction: I) {
        self.state.may_have_woken |= I::EFFECTS.contains(Effects::WAKES);
        self.code.emit(instruction);
        self.code.checkpoint_if_due();
    }

    fn emit_builtin(&mut self, arguments: [X; 3], otherwise: Label, callee: Predicate) {
        let position =
            Position::new(self.code.len() + Builtin::Encoded::WORDS, self.frame.is_some());
        self.emit(Builtin::new(arguments, self.registers_in_use(), position, otherwise, callee));
    }

    fn head(&mut self, arguments: &[Word], body: &Body) -> Option<()> {
        self.frame.into_iter().for_each(|slots| self.emit(Allocate::new(slots)));
        self.state.registers = vec![Content::Busy; arguments.len()];
        self.expect(arguments);
        if self.state.live.contains(body.level) {
            emit_for!(self, self.define(body.level)?, GetLevelX | GetLevelY, body.is_condition);
        }
        // Arguments that only name a variable come first, to free what registers they can.
        for is_name in [true, false] {
            for (position, &word) in arguments.iter().enumerate() {
                if (word == Word::variable(position)) == is_name {
                    self.get(word, X(position as u16))?;
                }
            }
        }
        self.settle(arguments);
        Some(())
    }
}
