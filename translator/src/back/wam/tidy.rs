//! Removing what lowering leaves behind: unreachable code, and labels and values that nothing uses.

use std::collections::{HashMap, HashSet};

use prolog_rt::__translator::Effects;

use super::code::{Code, Expr, Label, Local, Stmt, visit_expressions, visit_statements};

/// A handler of at most this many statements moves to its only `break`.
const SHORT_HANDLER: usize = 8;

/// The effects that nobody misses if an unused value is not computed.
const UNNOTICED: Effects =
    Effects::of(&[Effects::ALLOCATES, Effects::READS_FRAME, Effects::READS_CHOICE]);

pub(super) fn tidy(code: &mut Code) {
    simplify(code, &mut HashMap::new());
    while drop_unused(code, &used_locals(code)) {}
}

pub fn used_locals(code: &Code) -> HashSet<Local> {
    let mut used = HashSet::new();
    visit_expressions(code, &mut |expression| {
        if let Expr::Local(local) | Expr::Address(local) = expression {
            used.insert(*local);
        }
    });
    used
}

/// Simplifies code and counts the jumps to each label. True if it never falls through.
fn simplify(code: &mut Code, jumps: &mut HashMap<Label, usize>) -> bool {
    let mut rest = std::mem::take(code).into_iter();
    while let Some(mut statement) = rest.next() {
        let ends: Vec<bool> =
            statement.bodies_mut().into_iter().map(|body| simplify(body, jumps)).collect();
        let ends = match statement {
            Stmt::Labelled(label, body) | Stmt::Loop(label, body)
                if !jumps.contains_key(&label) =>
            {
                code.extend(body);
                if ends[0] {
                    return true;
                }
                continue;
            }
            Stmt::Labelled(label, mut body)
                if ends[0] && jumps[&label] == 1 && is_short(rest.as_slice()) =>
            {
                let mut handler: Code = rest.collect();
                let handler_ends = simplify(&mut handler, jumps);
                if handler_ends {
                    replace_break(&mut body, label, &mut handler);
                    code.extend(body);
                } else {
                    code.push(Stmt::Labelled(label, body));
                    code.extend(handler);
                }
                return handler_ends;
            }
            Stmt::Break(label) | Stmt::Continue(label) => {
                *jumps.entry(label).or_default() += 1;
                true
            }
            Stmt::Return(_) | Stmt::Jump(_) | Stmt::Loop(..) => true,
            Stmt::If(..) => ends[0] && ends[1],
            _ => false,
        };
        code.push(statement);
        if ends {
            return true;
        }
    }
    false
}

fn is_short(code: &[Stmt]) -> bool {
    let mut count = 0;
    visit_statements(code, &mut |_| count += 1);
    count <= SHORT_HANDLER
}

fn replace_break(code: &mut Code, label: Label, handler: &mut Code) {
    if matches!(code.last(), Some(Stmt::Break(target)) if *target == label) {
        code.pop();
        code.append(handler);
        return;
    }
    for body in code.iter_mut().flat_map(Stmt::bodies_mut) {
        replace_break(body, label, handler);
    }
}

/// One round of dropping unused values. True if it dropped any.
fn drop_unused(code: &mut Code, used: &HashSet<Local>) -> bool {
    let mut changed = false;
    code.retain_mut(|statement| {
        for body in statement.bodies_mut() {
            changed |= drop_unused(body, used);
        }
        let keep = match statement {
            Stmt::Let(local, value) if !used.contains(local) => {
                let has_effect = !UNNOTICED.contains(value.effects());
                *statement = Stmt::Do(value.clone());
                changed = true;
                has_effect
            }
            Stmt::Declare(local) => used.contains(local),
            Stmt::Assign(pairs) => {
                let before = pairs.len();
                pairs
                    .retain(|(local, value)| used.contains(local) && *value != Expr::Local(*local));
                changed |= pairs.len() < before;
                !pairs.is_empty()
            }
            _ => true,
        };
        changed |= !keep;
        keep
    });
    changed
}
