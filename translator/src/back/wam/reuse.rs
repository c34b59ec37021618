//! Reusing a choice point, where the last clause only calls its predicate again.
//!
//! ```text
//! member(X, [X|_]).                      m.restore();
//! member(X, [_|T]) :- member(X, T).      ...                  // no `pop_choice`
//!                                        m.reuse_choice(&RETRY, [x, t]);
//! ```
//!
//! The block of that clause goes on to select a clause itself. Its `pop_choice` then moves down
//! past everything that cannot tell, and where it meets a `push_choice` the two become one.

use prolog_rt::__translator::{Effects, Instruction};

use super::{Code, Expr, Stmt};

/// `slots` is the size of the choice point that the code pops.
pub(super) fn reuse_choice(code: &mut Code, slots: usize) {
    let is_pop = |statement: &Stmt| {
        matches!(statement, Stmt::Do(Expr::Instruction(Instruction::PopChoice, _)))
    };
    if let Some(position) = code.iter().position(is_pop) {
        let mut rest = code.split_off(position + 1);
        code.pop();
        pop_by_the_end(&mut rest, slots);
        code.extend(rest);
    }
}

fn pop() -> Stmt {
    Stmt::Do(Expr::of(Instruction::PopChoice, []))
}

fn pop_by_the_end(code: &mut Code, slots: usize) {
    if postpone_pop(code, slots) {
        code.push(pop());
    }
}

/// Pops the choice point as late as can be. True if that is after the code.
fn postpone_pop(code: &mut Code, slots: usize) -> bool {
    for position in 0..code.len() {
        let statement = &mut code[position];
        let is_indifferent = statement.expressions().into_iter().all(is_indifferent);
        match statement {
            Stmt::Do(Expr::Instruction(push @ Instruction::PushChoice, operands))
                if operands[1].operands().len() == slots =>
            {
                *push = Instruction::ReuseChoice;
                return false;
            }
            Stmt::Let(_, Expr::Instruction(read @ Instruction::Level, _)) => {
                *read = Instruction::LevelBelow
            }
            Stmt::Let(..) | Stmt::Declare(_) | Stmt::Assign(_) if is_indifferent => {}
            Stmt::Labelled(_, body) => {
                pop_by_the_end(body, slots);
                return false;
            }
            Stmt::If(..) | Stmt::Match(..) | Stmt::LetElse(..)
                if is_indifferent && statement.bodies().into_iter().all(leaves_or_is_empty) =>
            {
                statement.bodies_mut().into_iter().for_each(|body| _ = postpone_pop(body, slots));
            }
            _ => {
                code.insert(position, pop());
                return false;
            }
        }
    }
    true
}

fn leaves_or_is_empty(code: &Code) -> bool {
    matches!(code.last(), None | Some(Stmt::Break(_) | Stmt::Return(_) | Stmt::Jump(_)))
}

/// Whether it neither depends on the newest choice point nor changes what a new one would save.
fn is_indifferent(expression: &Expr) -> bool {
    Effects::READS_FRAME.contains(expression.effects())
}
