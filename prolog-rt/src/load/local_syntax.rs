//! The syntax that is local to a module: its operators, and the flags that steer the reader.
//!
//! The engine's table is that of the module being loaded, and otherwise that of `user`. What other
//! modules define is only listed, and becomes a table when a goal names the module.

use super::state::Loading;
use crate::flags::QuotedText;
use crate::machine::Context;
use crate::syntax::{Operator, Operators};
use crate::term::{Atom, known};

/// The settings of the reader that are local to a module.
#[derive(Clone)]
pub(super) struct Syntax {
    pub operators: Operators,
    pub double_quotes: QuotedText,
    pub back_quotes: QuotedText,
    pub character_escapes: bool,
}

/// An operator that one module has defined or removed for itself.
pub(super) struct LocalOperator {
    pub module: Atom,
    name: Box<str>,
    operator: Operator,
}

impl Loading {
    /// Where the syntax of `user` is kept while a module is being loaded.
    pub(super) fn shelved_user_syntax(&mut self) -> Option<&mut Syntax> {
        self.open.iter_mut().find_map(|load| load.outer_syntax.as_mut())
    }
}

/// Defines an operator in `module`, or else in the one that is being loaded.
pub(crate) fn define_operator(
    m: &mut Context,
    module: Option<Atom>,
    name: &str,
    operator: Operator,
) {
    let Operator { priority, specifier } = operator;
    let module = module.unwrap_or(m.part::<Loading>().source_module());
    let is_global = module == known::USER || module == known::SYSTEM;
    if is_global || module == m.part::<Loading>().source_module() {
        m.part_mut::<Operators>().set(name, priority, specifier);
    }
    if !is_global {
        let local = &mut m.part_mut::<Loading>().local_operators;
        let place = (module, name, specifier.fixity());
        local.retain(|old| (old.module, &*old.name, old.operator.specifier.fixity()) != place);
        local.push(LocalOperator { module, name: name.into(), operator });
    } else if let Some(shelved) = m.part_mut::<Loading>().shelved_user_syntax() {
        shelved.operators.set(name, priority, specifier);
    }
}

/// The operators that `module` sees, or else those that the reader and the writer use now.
pub(crate) fn operators_of(m: &mut Context, module: Option<Atom>) -> Operators {
    let current = m.part::<Operators>().clone();
    let Some(module) = module.filter(|&module| module != m.part::<Loading>().source_module())
    else {
        return current;
    };
    let mut table =
        m.part_mut::<Loading>().shelved_user_syntax().map_or(current, |it| it.operators.clone());
    for ancestor in m.database().lineage(module).collect::<Vec<_>>().into_iter().rev() {
        for own in m.part::<Loading>().local_operators.iter().filter(|it| it.module == ancestor) {
            table.set(&own.name, own.operator.priority, own.operator.specifier);
        }
    }
    table
}

pub(super) fn current_syntax(m: &Context) -> Syntax {
    let flags = m.flags();
    Syntax {
        operators: m.part::<Operators>().clone(),
        double_quotes: flags.double_quotes,
        back_quotes: flags.back_quotes,
        character_escapes: flags.character_escapes,
    }
}

/// Makes the reader use `syntax`, and returns what it used before.
pub(super) fn replace_syntax(m: &mut Context, syntax: Syntax) -> Syntax {
    let previous = current_syntax(m);
    *m.part_mut::<Operators>() = syntax.operators;
    let flags = m.flags_mut();
    flags.double_quotes = syntax.double_quotes;
    flags.back_quotes = syntax.back_quotes;
    flags.character_escapes = syntax.character_escapes;
    previous
}
