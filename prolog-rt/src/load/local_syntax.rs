//! The syntax that is local to a module: its operators, and the flags that steer the reader.
//!
//! The engine's table is that of the module being loaded, and otherwise that of `user`. What other
//! modules define is only listed, and becomes a table when a goal names the module.

use crate::flags::QuotedText;
use crate::machine::Machine;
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

impl Machine {
    /// Defines an operator in `module`, or else in the one that is being loaded.
    pub(crate) fn define_operator(&mut self, module: Option<Atom>, name: &str, operator: Operator) {
        let Operator { priority, specifier } = operator;
        let module = module.unwrap_or(self.source_module());
        let is_global = module == known::USER || module == known::SYSTEM;
        if is_global || module == self.source_module() {
            self.engine.operators.set(name, priority, specifier);
        }
        if !is_global {
            let local = &mut self.engine.loading.local_operators;
            let place = (module, name, specifier.fixity());
            local.retain(|old| (old.module, &*old.name, old.operator.specifier.fixity()) != place);
            local.push(LocalOperator { module, name: name.into(), operator });
        } else if let Some(shelved) = self.shelved_user_syntax() {
            shelved.operators.set(name, priority, specifier);
        }
    }

    /// The operators that `module` sees, or else those that the reader and the writer use now.
    pub(crate) fn operators_of(&mut self, module: Option<Atom>) -> Operators {
        let current = self.engine.operators.clone();
        let Some(module) = module.filter(|&module| module != self.source_module()) else {
            return current;
        };
        let mut table = self.shelved_user_syntax().map_or(current, |it| it.operators.clone());
        for ancestor in self.engine.database.lineage(module).collect::<Vec<_>>().into_iter().rev() {
            for own in self.engine.loading.local_operators.iter().filter(|it| it.module == ancestor)
            {
                table.set(&own.name, own.operator.priority, own.operator.specifier);
            }
        }
        table
    }

    pub(super) fn syntax(&self) -> Syntax {
        let flags = &self.engine.flags;
        Syntax {
            operators: self.engine.operators.clone(),
            double_quotes: flags.double_quotes,
            back_quotes: flags.back_quotes,
            character_escapes: flags.character_escapes,
        }
    }

    /// Makes the reader use `syntax`, and returns what it used before.
    pub(super) fn replace_syntax(&mut self, syntax: Syntax) -> Syntax {
        let previous = self.syntax();
        self.engine.operators = syntax.operators;
        let flags = &mut self.engine.flags;
        flags.double_quotes = syntax.double_quotes;
        flags.back_quotes = syntax.back_quotes;
        flags.character_escapes = syntax.character_escapes;
        previous
    }

    /// Where the syntax of `user` is kept while a module is being loaded.
    pub(super) fn shelved_user_syntax(&mut self) -> Option<&mut Syntax> {
        self.engine.loading.open.iter_mut().find_map(|load| load.outer_syntax.as_mut())
    }
}
