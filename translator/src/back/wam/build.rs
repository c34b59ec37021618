//! Getting the cell or the number of a term, building it if need be.

use prolog_rt::__translator::Instruction;

use super::state::{Seen, Slot, State, Value};
use super::{Expr, Lowering, Stmt};
use crate::common::kind::Kind;
use crate::common::term::{Functor, Term, Var};

/// A ground term of at most this many nodes is built in line.
const SMALL_LITERAL: usize = 3;

/// The same where each use needs its own copy.
const SMALL_COPY: usize = 7;

/// The cell of an atom or a small integer.
pub(super) fn constant(term: &Term) -> Option<Expr> {
    match term {
        Term::Atom(name) if &**name == "[]" => Some(Expr::Nil),
        Term::Atom(name) => Some(Expr::Atom(name.clone())),
        Term::Int(value) => Some(Expr::Small(*value)),
        _ => None,
    }
}

/// Reads an argument of a cell that has a functor.
pub(super) fn argument_of(cell: &Expr, functor: &Functor, position: usize) -> Expr {
    match functor {
        Functor::Cons => cell.call([Instruction::Head, Instruction::Tail][position], []),
        Functor::Named(_) => cell.call(Instruction::Arg, [Expr::Index(position)]),
    }
}

/// The place of an argument in a compound term that has just been built.
fn hole_in(cell: &Expr, functor: &Functor, position: usize) -> Expr {
    match functor {
        Functor::Cons => cell.call([Instruction::HeadHole, Instruction::TailHole][position], []),
        Functor::Named(_) => cell.call(Instruction::ArgHole, [Expr::Index(position)]),
    }
}

/// A variable whose place in a term is left unset, and that place once the term is built.
pub(super) struct Gap {
    pub var: Var,
    pub hole: Option<Expr>,
}

impl Lowering<'_, '_> {
    pub(super) fn cell(&mut self, state: &mut State, term: &Term) -> Expr {
        self.cell_with_gap(state, term, None)
    }

    pub(super) fn cells(&mut self, state: &mut State, terms: &[Term]) -> Vec<Expr> {
        // Compound terms first, so that a fresh variable gets its place inside one.
        let mut cells = vec![Expr::Unset; terms.len()];
        let (fresh, others): (Vec<usize>, Vec<usize>) =
            (0..terms.len()).partition(|&index| state.as_fresh(&terms[index]).is_some());
        for index in others.into_iter().chain(fresh) {
            cells[index] = self.cell(state, &terms[index]);
        }
        cells
    }

    pub(super) fn cell_with_gap(
        &mut self,
        state: &mut State,
        term: &Term,
        gap: Option<&mut Gap>,
    ) -> Expr {
        let term = state.resolve(term);
        let Some(var) = term.as_var() else { return self.build(state, &term, gap) };
        let value = match state.slots[var.index()].clone() {
            Slot::Held(Value { cell: Some(cell), .. }) => return cell,
            Slot::Held(value) => {
                let (kind, number) = value.number.clone().expect("a value is boxed or unboxed");
                let boxing =
                    if kind == Kind::Int { Instruction::NewInt } else { Instruction::Float };
                Value { cell: Some(self.make(boxing, [number])), ..value }
            }
            Slot::Fresh => Value::cell(self.make(Instruction::Fresh, []), Kind::Loose),
            Slot::Lazy(unbuilt) => {
                let kind = state.kind(&unbuilt);
                Value::nonvar(self.build(state, &unbuilt, gap), kind)
            }
        };
        let cell = value.cell.clone();
        state.set(var, Slot::Held(value));
        cell.expect("it has just been made")
    }

    /// Keeps the result of an instruction in a new local.
    fn make(&mut self, instruction: Instruction, operands: impl IntoIterator<Item = Expr>) -> Expr {
        self.keep(Expr::of(instruction, operands))
    }

    fn build(&mut self, state: &mut State, term: &Term, mut gap: Option<&mut Gap>) -> Expr {
        if let Some(cell) = constant(term).or_else(|| self.literal(term)) {
            return cell;
        }
        let (functor, arguments) = match term {
            Term::Compound(functor, arguments) => (functor, arguments),
            Term::Float(value) => return self.make(Instruction::Float, [Expr::Float(*value)]),
            _ => unreachable!("variables, constants and literals are dealt with above"),
        };
        let mut cells = vec![Expr::Unset; arguments.len()];
        let is_repeated = |state: &State, var| {
            arguments.iter().filter(|other| state.as_fresh(other) == Some(var)).count() > 1
        };
        for (cell, argument) in cells.iter_mut().zip(arguments.iter()) {
            if state.as_fresh(argument).is_none_or(|var| is_repeated(state, var)) {
                *cell = self.cell_with_gap(state, argument, gap.as_deref_mut());
            }
        }
        // An inner term may have given a place to a variable that was fresh before.
        for (cell, argument) in cells.iter_mut().zip(arguments.iter()) {
            if *cell == Expr::Unset && state.as_fresh(argument).is_none() {
                *cell = self.cell(state, argument);
            }
        }
        let built = match functor {
            Functor::Cons => self.make(Instruction::Cons, cells),
            Functor::Named(name) => self.make(
                Instruction::Structure,
                [Expr::Functor(name.clone(), cells.len()), Expr::Array(cells)],
            ),
        };
        for (position, argument) in arguments.iter().enumerate() {
            let Some(var) = state.as_fresh(argument) else { continue };
            let hole = hole_in(&built, functor, position);
            match gap.as_deref_mut().filter(|gap| gap.var == var) {
                Some(gap) => gap.hole = Some(hole),
                None => {
                    let variable = self.keep(hole.call(Instruction::Unbound, []));
                    state.set(var, Slot::Held(Value::cell(variable, Kind::Loose)));
                }
            }
        }
        built
    }

    /// Whether terms that this function makes may be updated in place.
    pub(super) fn is_mutable(&self) -> bool {
        let predicate = &self.plan.program[self.version_of(self.version).call_pattern.predicate];
        self.plan.program.mutable_modules.contains(&predicate.name.module)
    }

    /// The cell of a ground term that is better kept as data.
    fn literal(&mut self, term: &Term) -> Option<Expr> {
        let is_boxed = matches!(term, Term::Boxed(_));
        // The constraint solver updates these in place, even if the program has made them up.
        let is_state = |part: &Term| matches!(part.shape(), Some(("$fd" | "$propagator", _)));
        if !is_boxed && (self.is_mutable() || term.subterms().any(is_state)) {
            return (term.size() > SMALL_COPY && term.is_ground()).then(|| {
                let number = self.unit.linker.literal(term);
                self.make(Instruction::CopyOfLiteral, [Expr::Link(number)])
            });
        }
        (is_boxed || term.size() > SMALL_LITERAL && term.is_ground())
            .then(|| self.shared_literal(term))
    }

    /// The cell of a term that nothing is going to keep, so that a literal needs no copy.
    pub(super) fn cell_to_compare(&mut self, state: &mut State, term: &Term) -> Expr {
        match term.size() > SMALL_LITERAL && term.is_ground() {
            true => self.shared_literal(term),
            false => self.cell(state, term),
        }
    }

    fn shared_literal(&mut self, term: &Term) -> Expr {
        let number = self.unit.linker.literal(term);
        self.make(Instruction::Literal, [Expr::Link(number)])
    }

    /// The dereferenced cell of a term.
    pub(super) fn dereferenced(&mut self, state: &mut State, term: &Term) -> Expr {
        let cell = self.cell(state, term);
        let bindings = state.bindings;
        let Some(value) = state.value_mut(term) else { return cell };
        match value.seen {
            Seen::Nonvar | Seen::Top(_) | Seen::Shape(_) => cell,
            Seen::Dereferenced(at) | Seen::Unbound(at) if at == bindings => cell,
            _ => {
                let cell = self.keep(cell.call(Instruction::Deref, []));
                (value.cell, value.seen) = (Some(cell.clone()), Seen::Dereferenced(bindings));
                cell
            }
        }
    }

    /// A term as a native function passes it. Bails out if it is not the number that `kind` says.
    pub(super) fn passed(&mut self, state: &mut State, term: &Term, kind: Kind) -> Expr {
        if !kind.is_number() {
            return self.cell(state, term);
        }
        match (state.shape(term), state.value(term).and_then(|value| value.number.clone())) {
            (Some(Term::Int(value)), _) if kind == Kind::Int => Expr::Int(value),
            (Some(Term::Float(value)), _) if kind == Kind::Float => Expr::Float(value),
            (_, Some((held, number))) if held == kind => number,
            _ => {
                let cell = self.dereferenced(state, term);
                let number = self.keep_some(unboxed(&cell, kind), self.bail_out());
                if let Some(value) = state.value_mut(term) {
                    (value.number, value.seen) = (Some((kind, number.clone())), Seen::Nonvar);
                }
                number
            }
        }
    }

    /// Learns that a dereferenced cell has a functor, and reads its arguments.
    pub(super) fn open(
        &mut self,
        state: &mut State,
        term: &Term,
        functor: &Functor,
        arity: usize,
    ) -> Term {
        let cell = self.cell(state, term);
        let kind = state.kind(term).inner();
        let arguments = (0..arity).map(|position| {
            let argument = self.keep(argument_of(&cell, functor, position));
            state.hold(Value::cell(argument, kind))
        });
        let shape = Term::Compound(functor.clone(), arguments.collect());
        state.see(term, Seen::Shape(shape.clone()));
        shape
    }

    pub(super) fn set_registers(&mut self, cells: Vec<Expr>) {
        for (index, cell) in cells.into_iter().enumerate() {
            self.emit(Stmt::SetRegister(index, cell));
        }
    }
}

/// The `Option` of the `i64` or `f64` in a dereferenced cell.
pub(super) fn unboxed(cell: &Expr, kind: Kind) -> Expr {
    cell.call(if kind == Kind::Int { Instruction::AsI64 } else { Instruction::AsFloat }, [])
}
