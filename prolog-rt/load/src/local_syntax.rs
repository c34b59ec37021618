//! The syntax that is local to a module: its operators, and the flags that steer the reader.
//!
//! The engine's own table and flags are those of the *source module*: the one that is being loaded,
//! and otherwise `user`. What the other modules have defined waits here.

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::flags::ReaderFlags;
use prolog_rt_core::machine::Context;
use prolog_rt_core::term::{Atom, known};
use prolog_rt_syntax::{Operator, Operators};
use rustc_hash::FxHashMap;

use super::state::Loading;

/// The syntax of every module.
#[derive(Clone)]
pub(super) struct Scopes {
    pub source_module: Atom,
    /// The table of `user`, while another is the source module.
    shelved_operators: Option<Operators>,
    /// The operators that each other module has defined or removed for itself, oldest first.
    operators: FxHashMap<Atom, Vec<(Box<str>, Operator)>>,
    /// The flags of the modules that have changed theirs. The source module's may be out of date.
    flags: FxHashMap<Atom, ReaderFlags>,
}

impl Default for Scopes {
    fn default() -> Scopes {
        let (operators, flags) = Default::default();
        Scopes { source_module: known::USER, shelved_operators: None, operators, flags }
    }
}

impl Scopes {
    pub fn operator_count(&self) -> usize {
        self.operators.values().map(Vec::len).sum()
    }

    pub fn modules(&self) -> impl Iterator<Item = Atom> {
        self.operators.keys().chain(self.flags.keys()).copied().chain([self.source_module])
    }

    pub fn forget(&mut self, module: Atom) {
        self.operators.remove(&module);
        self.flags.remove(&module);
    }
}

/// The syntax of the program's modules, while no load is under way.
pub struct Syntax {
    of_user: Operators,
    scopes: Scopes,
}

impl Syntax {
    pub fn of(m: &Context) -> Syntax {
        Syntax { of_user: operators_of_user(m), scopes: m.part::<Loading>().scopes.clone() }
    }

    /// Makes it that of an engine, whose libraries keep their own.
    pub fn apply(&self, m: &mut Context) {
        let mut own = std::mem::take(&mut m.part_mut::<Loading>().scopes);
        own.operators.retain(|&module, _| m.database().is_library(module));
        own.flags.retain(|&module, _| m.database().is_library(module));
        let mut scopes = self.scopes.clone();
        scopes.operators.extend(own.operators);
        scopes.flags.extend(own.flags);
        scopes.shelved_operators = Some(self.of_user.clone());
        m.part_mut::<Loading>().scopes = scopes;
        refresh_operators(m);
    }
}

/// The module that is being loaded, or `user`.
pub fn source_module(m: &Context) -> Atom {
    m.part::<Loading>().scopes.source_module
}

/// Makes the reader use the syntax of `module`. Returns the module whose syntax it used before.
pub(super) fn enter_module(m: &mut Context, module: Atom) -> Atom {
    let previous = source_module(m);
    if previous != module {
        let (flags, next) = (m.flags().reader, reader_flags(m, module));
        shelve_flags(m, previous, flags);
        m.flags_mut().reader = next;
        let user = operators_of_user(m);
        let scopes = &mut m.part_mut::<Loading>().scopes;
        (scopes.source_module, scopes.shelved_operators) = (module, Some(user));
        refresh_operators(m);
    }
    previous
}

/// Makes `module` take the clauses of the file that is being loaded. Returns the one that did.
pub(super) fn set_source_module(m: &mut Context, module: Atom) -> Atom {
    if let Some(load) = m.part_mut::<Loading>().open.last_mut() {
        load.module = module;
    }
    enter_module(m, module)
}

/// Builds the engine's table again, after a change to what the source module inherits.
pub(super) fn refresh_operators(m: &mut Context) {
    *m.part_mut::<Operators>() = inherited_operators(m, source_module(m));
    if source_module(m) == known::USER {
        m.part_mut::<Loading>().scopes.shelved_operators = None;
    }
}

/// Defines an operator in `module`, or else in the source module.
pub fn define_operator(m: &mut Context, module: Option<Atom>, name: &str, operator: Operator) {
    let Operator { priority, specifier } = operator;
    let current = source_module(m);
    let module = module.unwrap_or(current);
    let module = if module == known::SYSTEM { known::USER } else { module };
    let scopes = &mut m.part_mut::<Loading>().scopes;
    if module != known::USER {
        let own = scopes.operators.entry(module).or_default();
        own.retain(|old| (&*old.0, old.1.specifier.fixity()) != (name, specifier.fixity()));
        own.push((name.into(), operator));
    } else if let Some(shelved) = &mut scopes.shelved_operators {
        shelved.set(name, priority, specifier);
    }
    if module == current {
        m.part_mut::<Operators>().set(name, priority, specifier);
    } else if current != known::USER {
        refresh_operators(m);
    }
}

/// The operators that `module` sees, or else those of the source module.
pub fn operators_of(m: &Context, module: Option<Atom>) -> Operators {
    match module.filter(|&module| module != source_module(m)) {
        Some(module) => inherited_operators(m, module),
        None => m.part::<Operators>().clone(),
    }
}

fn operators_of_user(m: &Context) -> Operators {
    m.part::<Loading>().scopes.shelved_operators.as_ref().unwrap_or(m.part::<Operators>()).clone()
}

fn inherited_operators(m: &Context, module: Atom) -> Operators {
    let ancestors = m.database().lookup_order(module);
    let mut table = match module == known::USER || ancestors.contains(&known::USER) {
        true => operators_of_user(m),
        false => Operators::new(dialect_of(m, module)),
    };
    let defined = &m.part::<Loading>().scopes.operators;
    if module != known::USER {
        for (name, own) in ancestors.iter().rev().filter_map(|it| defined.get(it)).flatten() {
            table.set(name, own.priority, own.specifier);
        }
    }
    table
}

/// The library is written in one dialect, whichever the program is in.
fn dialect_of(m: &Context, module: Atom) -> Dialect {
    if m.database().is_library(module) { Dialect::Swi } else { m.dialect() }
}

/// The flags of `module`. It inherits none, and starts with those of the dialect.
pub fn reader_flags(m: &Context, module: Atom) -> ReaderFlags {
    if module == source_module(m) {
        return m.flags().reader;
    }
    let own = m.part::<Loading>().scopes.flags.get(&module).copied();
    own.unwrap_or_else(|| ReaderFlags::new(dialect_of(m, module)))
}

pub fn set_reader_flags(m: &mut Context, module: Atom, flags: ReaderFlags) {
    if module == source_module(m) {
        m.flags_mut().reader = flags;
    } else {
        shelve_flags(m, module, flags);
    }
}

fn shelve_flags(m: &mut Context, module: Atom, flags: ReaderFlags) {
    let is_usual = flags == ReaderFlags::new(dialect_of(m, module));
    let shelved = &mut m.part_mut::<Loading>().scopes.flags;
    if is_usual {
        shelved.remove(&module);
    } else {
        shelved.insert(module, flags);
    }
}
