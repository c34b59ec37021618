//! What lowering knows at one point of a function.

use std::rc::Rc;

use super::code::{BlockId, Expr, Label, Local, Stmt};
use crate::common::kind::Kind;
use crate::common::term::{Key, Term, Var};
use crate::middle::analyse::VersionId;

#[derive(Clone)]
pub(super) enum Slot {
    /// Unbound, and nowhere in memory.
    Fresh,
    /// Equal to a term that is only built when something needs it.
    Lazy(Term),
    Held(Value),
}

/// A term that the running function holds, as a cell, unboxed, or both.
#[derive(Clone)]
pub(super) struct Value {
    pub cell: Option<Expr>,
    /// `Int` or `Float`, and the number.
    pub number: Option<(Kind, Expr)>,
    pub kind: Kind,
    pub seen: Seen,
}

/// What has been found out about a cell.
#[derive(Clone)]
pub(super) enum Seen {
    Nothing,
    /// It was dereferenced at this count of bindings.
    Dereferenced(u32),
    /// It was an unbound variable at this count of bindings.
    Unbound(u32),
    Nonvar,
    /// It is a compound term with this key, whose arguments must be read again.
    Top(Key),
    /// It is this constant, or this compound term of held arguments.
    Shape(Term),
}

/// Where failure goes.
#[derive(Clone)]
pub(super) enum Alternative {
    /// Out of the function.
    Outside,
    /// To the clause's own choice point, the newest one, whose alternative is this block.
    Kept(BlockId),
    /// To later clauses in this function. No choice point has been pushed for them.
    Pending { later: Rc<Later>, label: Label, mark: Option<Local> },
}

/// Clauses that have yet to be tried.
pub(super) struct Later {
    pub version: VersionId,
    pub clauses: Vec<usize>,
    pub arguments: Vec<Term>,
    /// The state in which they start.
    pub state: State,
}

#[derive(Clone)]
pub(super) struct State {
    pub slots: Vec<Slot>,
    /// Counts the instructions that may have bound a variable.
    pub bindings: u32,
    /// Whether one of those may have woken a goal that has not run.
    pub may_wake: bool,
    pub alternative: Alternative,
    /// What drops the choice point of that alternative if no later clause can match.
    pub look_ahead: Option<Rc<Stmt>>,
    /// The levels above which there is no choice point, besides the clause's own alternative.
    pub clean_levels: Vec<Var>,
    /// The variables that the frame holds, if the clause has one.
    pub frame: Option<Vec<Var>>,
    /// The pairs of variables of known shape that have been unified.
    pub unified: Vec<(Var, Var)>,
    /// The goal that a continuation starts with, by its clause's first slot and its position.
    pub repeatable_goal: Option<(u32, usize)>,
    /// Whether control cannot get here.
    pub is_dead: bool,
}

impl Value {
    pub fn cell(cell: Expr, kind: Kind) -> Value {
        Value { cell: Some(cell), number: None, kind, seen: Seen::Nothing }
    }

    pub fn nonvar(cell: Expr, kind: Kind) -> Value {
        Value { seen: Seen::Nonvar, ..Value::cell(cell, kind) }
    }

    /// A value as a native function passes it: unboxed if its kind is a number.
    pub fn passed(value: Expr, kind: Kind) -> Value {
        if kind.is_number() {
            Value { cell: None, number: Some((kind, value)), kind, seen: Seen::Nonvar }
        } else {
            Value::cell(value, kind)
        }
    }
}

impl State {
    pub fn new() -> State {
        State {
            slots: Vec::new(),
            bindings: 0,
            may_wake: false,
            alternative: Alternative::Outside,
            look_ahead: None,
            clean_levels: Vec::new(),
            frame: None,
            unified: Vec::new(),
            repeatable_goal: None,
            is_dead: false,
        }
    }

    pub fn add(&mut self, slot: Slot) -> Term {
        self.slots.push(slot);
        Term::Var(Var(self.slots.len() as u32 - 1))
    }

    pub fn hold(&mut self, value: Value) -> Term {
        self.add(Slot::Held(value))
    }

    /// Adds the variables of a clause, all fresh, and returns the number of the first.
    pub fn add_variables(&mut self, count: usize) -> u32 {
        self.slots.resize(self.slots.len() + count, Slot::Fresh);
        (self.slots.len() - count) as u32
    }

    pub fn set(&mut self, var: Var, slot: Slot) {
        self.slots[var.index()] = slot;
    }

    /// Follows aliases. A variable that stands for an unbuilt compound term stays a variable, so
    /// that the term is built once.
    pub fn resolve(&self, term: &Term) -> Term {
        let mut term = term;
        while let Some(Slot::Lazy(value)) = self.slot(term) {
            if matches!(value, Term::Compound(..)) {
                break;
            }
            term = value;
        }
        term.clone()
    }

    pub fn slot(&self, term: &Term) -> Option<&Slot> {
        term.as_var().map(|var| &self.slots[var.index()])
    }

    pub fn as_fresh(&self, term: &Term) -> Option<Var> {
        let term = self.resolve(term);
        term.as_var().filter(|_| matches!(self.slot(&term), Some(Slot::Fresh)))
    }

    pub fn value(&self, term: &Term) -> Option<&Value> {
        match &self.slots[self.resolve(term).as_var()?.index()] {
            Slot::Held(value) => Some(value),
            _ => None,
        }
    }

    pub fn value_mut(&mut self, term: &Term) -> Option<&mut Value> {
        let var = self.resolve(term).as_var()?;
        match &mut self.slots[var.index()] {
            Slot::Held(value) => Some(value),
            _ => None,
        }
    }

    pub fn see(&mut self, term: &Term, seen: Seen) {
        if let Some(value) = self.value_mut(term) {
            value.seen = seen;
        }
    }

    /// The term's top, if it is known not to be a variable and which.
    pub fn shape(&self, term: &Term) -> Option<Term> {
        let term = self.resolve(term);
        match self.slot(&term) {
            None => Some(term),
            Some(Slot::Lazy(shape) | Slot::Held(Value { seen: Seen::Shape(shape), .. })) => {
                Some(shape.clone())
            }
            Some(_) => None,
        }
    }

    pub fn is_nonvar(&self, term: &Term) -> bool {
        self.shape(term).is_some()
            || self
                .value(term)
                .is_some_and(|value| matches!(value.seen, Seen::Nonvar | Seen::Top(_)))
    }

    pub fn is_unbound(&self, term: &Term) -> bool {
        self.value(term)
            .is_some_and(|value| matches!(value.seen, Seen::Unbound(at) if at == self.bindings))
    }

    pub fn kind(&self, term: &Term) -> Kind {
        match (self.value(term), self.resolve(term)) {
            (Some(value), _) => value.kind,
            (_, Term::Int(_)) => Kind::Int,
            (_, Term::Float(_)) => Kind::Float,
            _ if self.as_fresh(term).is_some() => Kind::Loose,
            (_, term) => {
                let is_ground =
                    |var| self.value(&Term::Var(var)).is_some_and(|value| value.kind.is_ground());
                if self.leaves(&term).into_iter().all(is_ground) {
                    Kind::Ground
                } else {
                    Kind::Bound
                }
            }
        }
    }

    /// The fresh and held variables of a term, through unbuilt terms: once for each place that
    /// building it would fill.
    pub fn leaves(&self, term: &Term) -> Vec<Var> {
        let (mut leaves, mut entered) = (Vec::new(), Vec::new());
        let mut pending: Vec<Var> = term.variables().collect();
        while let Some(var) = pending.pop() {
            match &self.slots[var.index()] {
                Slot::Lazy(Term::Compound(..)) if entered.contains(&var) => {}
                Slot::Lazy(value) => {
                    entered.push(var);
                    pending.extend(value.variables());
                }
                _ => leaves.push(var),
            }
        }
        leaves
    }

    /// Gives each compound argument of an unbuilt term a variable, so that whatever is unified
    /// with the argument is that very term and no copy.
    pub fn name_arguments(&mut self, term: &Term) {
        if let (Some(var), Some(Slot::Lazy(Term::Compound(functor, arguments)))) =
            (term.as_var(), self.slot(term).cloned())
        {
            let named = arguments.iter().map(|argument| match argument {
                Term::Compound(..) => self.add(Slot::Lazy(argument.clone())),
                _ => argument.clone(),
            });
            let named = Term::Compound(functor, named.collect());
            self.set(var, Slot::Lazy(named));
        }
    }

    /// Forgets the arguments of compound terms, after something may have updated them in place.
    pub fn forget_arguments(&mut self) {
        self.unified.clear();
        for slot in &mut self.slots {
            if let Slot::Held(Value { seen, .. }) = slot
                && let Seen::Shape(Term::Compound(functor, arguments)) = seen
            {
                *seen = Seen::Top(Key::Compound(functor.clone(), arguments.len()));
            }
        }
    }

    pub fn is_pending(&self) -> bool {
        matches!(self.alternative, Alternative::Pending { .. })
    }
}
