//! The control constructs, and the conversion of a term to a body (ISO 7.6.2).

use crate::dialect::Dialect;
use crate::machine::{Fallible, Machine, traverse};
use crate::term::{Cell, Compound, Functor, Stack, known};

pub const TRUE: Functor = Functor::new(known::TRUE, 0);
pub const CUT: Functor = Functor::new(known::CUT, 0);
pub(crate) const AND: Functor = Functor::new(known::COMMA, 2);
pub(crate) const OR: Functor = Functor::new(known::SEMICOLON, 2);
pub(crate) const BAR: Functor = Functor::new(known::BAR, 2);
pub(crate) const IF_THEN: Functor = Functor::new(known::ARROW, 2);
pub(crate) const SOFT_IF_THEN: Functor = Functor::new(known::SOFT_ARROW, 2);
pub(crate) const NOT: Functor = Functor::new(known::NOT_PROVABLE, 1);
pub(crate) const QUALIFIED: Functor = Functor::new(known::COLON, 2);
pub(crate) const LEVEL: Functor = Functor::new(known::LEVEL, 1);
pub(crate) const UNIFY: Functor = Functor::new(known::EQUALS, 2);
pub(super) const IDENTICAL: Functor = Functor::new(known::IDENTICAL, 2);
pub(super) const NONVAR: Functor = Functor::new(known::NONVAR, 1);
pub(crate) const CONDITION: Functor = Functor::new(known::CONDITION, 0);

/// A body with more goals than this is checked for a cycle.
const UNCHECKED_GOALS: usize = 1 << 16;

/// Whether the solver itself runs goals with this functor.
#[inline(always)]
pub(crate) fn is_construct(functor: Functor) -> bool {
    matches!(functor, CUT | AND | OR | BAR | IF_THEN | SOFT_IF_THEN | NOT | QUALIFIED | LEVEL)
}

/// What stands where a goal should.
enum Position {
    Goal,
    /// Something that is only known when it is reached, so it gets a `call/1` around it.
    Unknown,
    /// A construct whose arguments from this one on are goals.
    Construct(Compound, usize),
    NotCallable,
}

impl Position {
    #[inline(always)]
    fn of(term: Cell, dialect: Dialect) -> Position {
        let term = term.deref();
        let Some(compound) = term.as_compound() else {
            return match term {
                _ if term.is_atom() => Position::Goal,
                _ if term.is_var() => Position::Unknown,
                _ => Position::NotCallable,
            };
        };
        match compound.functor() {
            AND | OR | BAR | IF_THEN | SOFT_IF_THEN => Position::Construct(compound, 0),
            NOT if dialect == Dialect::Swi => Position::Construct(compound, 0),
            QUALIFIED if compound.args().any(|part| part.deref().is_var()) => Position::Unknown,
            QUALIFIED => Position::Construct(compound, 1),
            _ => Position::Goal,
        }
    }
}

impl Machine {
    /// Checks that every goal of a body is callable, and wraps those that are variables.
    #[inline]
    pub fn convert_body(&mut self, body: Cell) -> Fallible<Cell> {
        match Position::of(body, Dialect::Swi) {
            Position::Goal => Ok(body),
            _ if self.has_unknown_goals(body)? => self.wrap_unknown_goals(body),
            _ => Ok(body),
        }
    }

    fn has_unknown_goals(&mut self, body: Cell) -> Fallible<bool> {
        let dialect = self.engine.thread.dialect;
        let mut pending = Stack::<Cell>::new();
        let (mut next, mut found) = (Some(body), false);
        let mut count = 0;
        while let Some(goal) = next.take().or_else(|| pending.pop()) {
            count += 1;
            if count == UNCHECKED_GOALS && traverse::is_cyclic(self, body) {
                return Err(self.representation_error("cyclic_term"));
            }
            match Position::of(goal, dialect) {
                Position::Goal => {}
                Position::Unknown => found = true,
                Position::NotCallable => return Err(self.type_error("callable", body)),
                Position::Construct(construct, first) => {
                    if first + 1 < construct.arity() {
                        pending.push(construct.arg(first + 1));
                    }
                    next = Some(construct.arg(first));
                }
            }
        }
        Ok(found)
    }

    #[cold]
    fn wrap_unknown_goals(&mut self, body: Cell) -> Fallible<Cell> {
        let mut converted = body;
        let mut pending = vec![&raw mut converted];
        while let Some(place) = pending.pop() {
            self.reserve(0)?;
            // SAFETY: each place is the local, or an argument of a construct built in this loop.
            let goal = unsafe { *place }.deref();
            let replacement = match Position::of(goal, self.engine.thread.dialect) {
                Position::Goal | Position::NotCallable => continue,
                Position::Unknown => self.new_compound(known::CALL, &[goal]),
                Position::Construct(construct, first) => {
                    let copy = self.new_compound(construct.name(), goal.arguments());
                    let slots = copy.as_compound().map(Compound::slots).into_iter();
                    pending.extend(slots.flat_map(|slots| {
                        (first..construct.arity()).map(move |index| slots.wrapping_add(index))
                    }));
                    copy
                }
            };
            // SAFETY: as above.
            unsafe { place.write(replacement) };
        }
        Ok(converted)
    }
}
