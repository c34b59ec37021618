//! Gathering runs of like statements into one each, which reads better and costs rustc less.
//!
//! ```text
//! let x = t.arg(0);                   let [x, _, y] = t.fields();
//! let y = t.arg(2);
//! if !p { return None; }              if !p || !q { return None; }
//! if !q { return None; }
//! ```

use prolog_rt::__translator::Instruction;

use crate::back::wam::{Code, Expr, Local, Stmt};

/// The most items that are skipped between two that are named.
const LONGEST_GAP: usize = 3;

/// The most conditions that are joined. rustc recurses over them.
const MOST_CONDITIONS: usize = 8;

pub(super) fn gather(code: &mut Code) {
    let mut rest = std::mem::take(code);
    rest.iter_mut().flat_map(Stmt::bodies_mut).for_each(gather);
    let mut start = 0;
    while start < rest.len() {
        let run = &rest[start..];
        let gathered = (reads(run).or_else(|| writes(run)))
            .or_else(|| unwinding(run))
            .or_else(|| conditions(run));
        let placeholder = || Stmt::Assign(Vec::new());
        let (statement, count) =
            gathered.unwrap_or_else(|| (std::mem::replace(&mut rest[start], placeholder()), 1));
        code.push(statement);
        start += count;
    }
}

/// The array that a statement reads an item of, with the item's position and its name.
fn read(statement: &Stmt) -> Option<(Expr, usize, Local)> {
    let Stmt::Let(local, value) = statement else { return None };
    let (array, position) = match (value, value.operands()) {
        (Expr::Register(index), _) => (Expr::Registers, *index),
        (Expr::Instruction(Instruction::Saved, _), [Expr::Index(index)]) => {
            (Expr::of(Instruction::SavedSlots, []), *index)
        }
        (Expr::Instruction(Instruction::Arg, _), [term, Expr::Index(index)]) => {
            (term.call(Instruction::Arguments, []), *index)
        }
        (Expr::Instruction(part @ (Instruction::Head | Instruction::Tail), _), [list]) => {
            (list.call(Instruction::HeadAndTail, []), usize::from(*part == Instruction::Tail))
        }
        _ => return None,
    };
    Some((array, position, *local))
}

fn reads(run: &[Stmt]) -> Option<(Stmt, usize)> {
    let (array, ..) = read(&run[0])?;
    let (mut names, mut count) = (Vec::new(), 0);
    for (_, position, local) in run.iter().map_while(read).take_while(|it| it.0 == array) {
        if !(names.len()..=names.len() + LONGEST_GAP).contains(&position) {
            break;
        }
        names.resize(position, None);
        names.push(Some(local));
        count += 1;
    }
    (count > 1).then_some((Stmt::Unpack(names, array), count))
}

/// Whether a statement sets a slot rather than a register, with its position and its value.
fn written(statement: &Stmt) -> Option<(bool, usize, &Expr)> {
    match statement {
        Stmt::SetRegister(index, value) => Some((false, *index, value)),
        Stmt::Do(Expr::Instruction(Instruction::SetSlot, operands)) => match &operands[..] {
            [Expr::Index(index), value] => Some((true, *index, value)),
            _ => None,
        },
        _ => None,
    }
}

/// No value reads what its run writes: a register is only read into a local, and a slot is set once.
fn writes(run: &[Stmt]) -> Option<(Stmt, usize)> {
    let (is_slot, first, _) =
        written(&run[0]).filter(|&(is_slot, first, _)| is_slot || first == 0)?;
    let following = run.iter().map_while(written).zip(first..);
    let values: Vec<Expr> = following
        .map_while(|((kind, own, value), next)| {
            (kind == is_slot && own == next).then(|| value.clone())
        })
        .collect();
    let count = Some(values.len()).filter(|&count| count > 1)?;
    let all = match is_slot {
        true => Expr::of(Instruction::SetSlots, [Expr::Index(first), Expr::Array(values)]),
        false => Expr::of(Instruction::Pass, [Expr::Array(values)]),
    };
    Some((Stmt::Do(all), count))
}

/// A bail-out that comes only if a callee has started one.
fn unwinding(run: &[Stmt]) -> Option<(Stmt, usize)> {
    let Stmt::If(Expr::Instruction(Instruction::IsUnwinding, _), then, otherwise) = &run[0] else {
        return None;
    };
    let ([Stmt::Do(Expr::Instruction(Instruction::BailOut, operands)), leave @ ..], []) =
        (&then[..], &otherwise[..])
    else {
        return None;
    };
    let live = Expr::Array(operands[1].operands().to_vec());
    let unwinds = Expr::of(Instruction::Unwinds, [operands[0].clone(), live, operands[2].clone()]);
    let leaves_anyway = leave == &run[1..];
    Some((if leaves_anyway { Stmt::Do(unwinds) } else { Stmt::when(unwinds, leave.to_vec()) }, 1))
}

/// Tests that all leave in the same way.
fn conditions(run: &[Stmt]) -> Option<(Stmt, usize)> {
    let Stmt::If(_, first, _) = &run[0] else { return None };
    matches!(first.last()?, Stmt::Return(_) | Stmt::Jump(_) | Stmt::Break(_)).then_some(())?;
    let alike = run.iter().take(MOST_CONDITIONS).map_while(|statement| match statement {
        Stmt::If(test, then, otherwise) if otherwise.is_empty() && then == first => Some(test),
        _ => None,
    });
    let count = Some(alike.clone().count()).filter(|&count| count > 1)?;
    let any = alike.cloned().reduce(|one, other| one.infix("||", other))?;
    Some((Stmt::when(any, first.clone()), count))
}
