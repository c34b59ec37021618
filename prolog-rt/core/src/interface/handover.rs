//! What a built-in can leave to the interpreter, which has the choice points.

use crate::machine::{Context, Fallible};
use crate::term::{Cell, Stack};

/// How the call of a [`Code::Handover`](super::Code::Handover) built-in goes on.
#[derive(Clone, Copy)]
pub enum Handover {
    /// By unifying a term with each item of a list in turn.
    Each { term: Cell, items: Cell },
    /// By calling a goal, whose errors are not the built-in's own.
    Goal(Cell),
}

impl Handover {
    /// Succeeds once if `holds`, and binds nothing.
    pub fn test(m: &mut Context, holds: bool) -> Handover {
        let items = if holds { m.new_list(&[Cell::NIL]) } else { Cell::NIL };
        Handover::Each { term: Cell::NIL, items }
    }

    /// Unifies the terms in `wanted` with those of each answer in turn.
    pub fn answers<const N: usize>(
        m: &mut Context,
        wanted: [Cell; N],
        answers: &[[Cell; N]],
    ) -> Fallible<Handover> {
        m.reserve(answers.len() * (2 * N + 2))?;
        let term = m.new_list(&wanted);
        let mut fitting = Stack::new();
        for answer in answers {
            let answer = m.new_list(answer);
            // Leaving out those that do not unify leaves no choice point after the last that does.
            fitting.extend(m.without_binding(|m| m.unify(term, answer)).then_some(answer));
        }
        Ok(Handover::Each { term, items: m.new_list(&fitting) })
    }
}
