//! Compiled code for the rest of a clause that has bailed out.
//!
//! That rest is normally interpreted. But a recursion that is millions deep bails out at every
//! level, so what follows a clause's only recursive call also gets a block.

use prolog_rt::__translator::Instruction;

use super::state::{Slot, State, Value};
use super::{Activation, BlockId, Expr, Lowering, Stmt, Unit};
use crate::common::kind::Kind;
use crate::common::term::Term;
use crate::middle::analyse::VersionId;

/// The most goals that are compiled a second time.
const LONGEST_REST: usize = 6;

/// The rest of a clause, and the predicate of the image that it serves.
#[derive(Clone)]
pub struct Resumption {
    predicate: u32,
    activation: Activation,
    goal: usize,
    state: State,
    /// The predicate's arguments: the live values, then the terms that the others unify with.
    live: Vec<Term>,
    returned: Vec<Term>,
}

impl Unit<'_> {
    /// The block for each predicate of the image that has one of these.
    pub fn resumption_entries(&self) -> impl Iterator<Item = (u32, BlockId)> {
        let entry = |(index, rest): (usize, &Resumption)| {
            (rest.predicate, BlockId::Resume(rest.activation.version, index))
        };
        self.resumptions.iter().enumerate().map(entry)
    }
}

impl Lowering<'_, '_> {
    /// Whether a goal is the only recursive call of its clause, and little follows it.
    pub(super) fn may_recurse_deeply(&self, activation: Activation, goal: usize) -> bool {
        let facts = &self.version_of(activation.version).clauses[activation.clause];
        let is_recursive =
            |callee: Option<VersionId>| callee.is_some_and(|callee| self.is_in_own_cycle(callee));
        let recursive: Vec<usize> = (0..facts.goals.len())
            .filter(|&index| is_recursive(facts.goals[index].callee))
            .collect();
        let rest = &self.clauses_of(activation.version)[activation.clause].goals[goal + 1..];
        // A native callee cannot cut the choice points that a bail-out may have left.
        let passes_level = rest
            .iter()
            .filter_map(|goal| goal.callee())
            .any(|callee| self.plan.program[callee].takes_level);
        self.is_native && recursive == [goal] && rest.len() <= LONGEST_REST && !passes_level
    }

    pub(super) fn compile_rest(
        &mut self,
        predicate: usize,
        state: &State,
        activation: Activation,
        goal: usize,
        [live, returned]: [Vec<Term>; 2],
    ) {
        let predicate = predicate as u32;
        if !self.unit.linker.is_trial()
            && self.unit.resumptions.iter().all(|rest| rest.predicate != predicate)
        {
            let activation = Activation { commits_after: None, ..activation };
            self.unit.resumptions.push(Resumption {
                predicate,
                activation,
                goal,
                state: state.clone(),
                live,
                returned,
            });
        }
    }

    pub(super) fn resume(&mut self, id: &BlockId, index: usize) {
        let Resumption { predicate, activation, goal, state: before, live, returned } =
            self.unit.resumptions[index].clone();
        let pause = self.interrupt(id.clone(), live.len() + returned.len(), |_| predicate as usize);
        self.emit(Stmt::when(Expr::of(Instruction::MustPause, []), vec![pause]));
        let unheld =
            |slot: &Slot| if matches!(slot, Slot::Held(_)) { Slot::Fresh } else { slot.clone() };
        let mut state = State { slots: before.slots.iter().map(unheld).collect(), ..State::new() };
        let mut registers = (0..live.len() + returned.len())
            .map(|index| self.keep(Expr::Register(index)))
            .collect::<Vec<_>>()
            .into_iter();
        for (term, cell) in live.iter().zip(&mut registers) {
            let var = term.as_var().expect("a live value is a variable");
            state.set(var, Slot::Held(Value::cell(cell, before.kind(term))));
        }
        for (term, cell) in returned.iter().zip(registers) {
            let value = state.hold(Value::cell(cell, Kind::Loose));
            self.unify(&mut state, &value, term);
        }
        self.goals(state, activation, goal);
    }
}
