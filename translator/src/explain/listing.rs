//! WAM code as text.

use std::fmt::Write;

use prolog_rt::__translator::Form;

use crate::back::assemble::Assembly;
use crate::back::wam::{BlockId, Expr, Function, Local, Stmt};
use crate::middle::analyse::VersionId;

/// The code of some versions.
pub(super) fn listing(assembly: &Assembly, versions: &[VersionId]) -> String {
    let natives =
        assembly.natives.iter().map(|(&id, code)| (id, format!("native v{}", id.0), code));
    let blocks = assembly
        .blocks
        .iter()
        .map(|(id, code)| (id.version(), format!("block {}", block(id)), code));
    let mut text = String::new();
    for (_, title, function) in natives.chain(blocks).filter(|(id, ..)| versions.contains(id)) {
        let Function { parameters, code, .. } = function;
        _ = writeln!(text, "\n{title}({}):", locals(parameters.iter().map(|(local, _)| local)));
        write_code(&mut text, code, 1);
    }
    text
}

fn block(id: &BlockId) -> String {
    let part = match id {
        BlockId::Entry(_) => "entry".into(),
        BlockId::Reentry(_) => "reentry".into(),
        BlockId::Resume(_, index) => format!("resume{index}"),
        BlockId::Retry(_, clauses) => format!("retry{}", clauses[0] + 1),
        BlockId::Clause(_, clause) => format!("clause{}", clause + 1),
        BlockId::After { clause, goal, .. } => format!("clause{}.after{}", clause + 1, goal + 1),
    };
    format!("v{}.{part}", id.version().0)
}

fn locals<'a>(locals: impl IntoIterator<Item = &'a Local>) -> String {
    locals.into_iter().map(|local| format!("x{}", local.0)).collect::<Vec<_>>().join(", ")
}

fn list<'a>(expressions: impl IntoIterator<Item = &'a Expr>) -> String {
    expressions.into_iter().map(expression).collect::<Vec<_>>().join(", ")
}

fn write_code(text: &mut String, code: &[Stmt], depth: usize) {
    let indent = "    ".repeat(depth);
    for statement in code {
        let line = match statement {
            Stmt::Declare(_) => continue,
            Stmt::Let(local, value) => format!("x{} = {}", local.0, expression(value)),
            Stmt::Unpack(names, value) => {
                format!("{} = {}", locals(names.iter().flatten()), expression(value))
            }
            Stmt::Assign(pairs) => {
                format!(
                    "{} = {}",
                    locals(pairs.iter().map(|pair| &pair.0)),
                    list(pairs.iter().map(|pair| &pair.1))
                )
            }
            Stmt::SetRegister(index, value) => format!("a{index} = {}", expression(value)),
            Stmt::Do(value) => expression(value),
            Stmt::LetElse(results, value, _) => {
                format!("({}) = {}, or else:", locals(results), expression(value))
            }
            Stmt::If(condition, ..) => format!("if {}:", expression(condition)),
            Stmt::Match(value, _) => format!("switch {}:", expression(value)),
            Stmt::Labelled(label, _) => format!("try L{}:", label.0),
            Stmt::Loop(label, _) => format!("loop L{}:", label.0),
            Stmt::Break(label) => format!("leave L{}", label.0),
            Stmt::Continue(label) => format!("repeat L{}", label.0),
            Stmt::Return(value) => format!("return {}", expression(value)),
            Stmt::Jump(target) => format!("execute {}", block(target)),
        };
        _ = writeln!(text, "{indent}{line}");
        for (index, body) in statement.bodies().into_iter().enumerate() {
            match statement {
                Stmt::Match(_, arms) => {
                    _ = writeln!(text, "{indent}case {}:", expression(&arms[index].0))
                }
                Stmt::If(..) if index == 1 && !body.is_empty() => {
                    _ = writeln!(text, "{indent}else:")
                }
                _ => {}
            }
            write_code(text, body, depth + 1);
        }
    }
}

fn expression(value: &Expr) -> String {
    let operands = list(value.operands());
    match value {
        Expr::Local(local) | Expr::Address(local) => locals([local]),
        Expr::Register(index) => format!("a{index}"),
        Expr::Int(number) | Expr::Small(number) => number.to_string(),
        Expr::Float(number) => format!("{number:?}"),
        Expr::Registers => "registers".into(),
        Expr::Index(index) | Expr::Link(index) | Expr::Callee(_, index) => index.to_string(),
        Expr::Word(word) => format!("{word:#x}"),
        Expr::Candidates(version, clauses) => block(&BlockId::Retry(*version, clauses.to_vec())),
        Expr::Atom(name) => format!("'{}'", name.escape_debug()),
        Expr::Nil => "nil".into(),
        Expr::Unset => "unset".into(),
        Expr::OwnLevel => "own_level".into(),
        Expr::OwnCondition => "own_condition".into(),
        Expr::Functor(name, arity) => format!("'{}'/{arity}", name.escape_debug()),
        Expr::Builtin(name, arity) => format!("{name}/{arity}"),
        Expr::Point(id) | Expr::Block(id) => block(id),
        Expr::Instruction(instruction, _) => match (instruction.form(), instruction.name()) {
            (Form::Function(owner), name) => format!("{}_{name}({operands})", owner.to_lowercase()),
            (_, name) => format!("{name}({operands})"),
        },
        Expr::Native(id, _) => format!("call v{}({operands})", id.0),
        Expr::Infix(operator, sides) => {
            format!("({} {operator} {})", expression(&sides[0]), expression(&sides[1]))
        }
        Expr::Not(_) => format!("not {operands}"),
        Expr::Array(_) | Expr::Slice(_) => format!("[{operands}]"),
        Expr::Some(_) => format!("some({operands})"),
        Expr::None => "none".into(),
    }
}
