//! Modules for the rules of a host's users, in which a name means only what the host allows.
//!
//! Two rules confine them. [`Machine::meaning`] finds nothing else in such a module. And no qualifier
//! inside its own counts, so a goal stays in the module however it is built and whoever calls it.
//!
//! A module is confined by its name. A goal that outlives the module can thus call nothing more.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Database, Meaning};
use crate::interface::Effect;
use crate::library::Library;
use crate::machine::{Exception, Fallible, Machine};
use crate::term::{Atom, Functor, known};

const PREFIX: &str = "<rules ";

/// The predicates that any rules may call, besides the pure built-ins. Each keeps no state, and
/// calls a goal only with the qualifier that it has come with.
const HARMLESS: &str = "! , ; | -> *-> \\+ : ^ $tabled apply atom_concat bagof call call_dcg catch \
    char_type code_type dict_pairs findall forall freeze ignore length not once phrase put_dict \
    setof string_code string_concat sub_atom sub_string text_concat tnot";

/// The libraries of which the same holds for every export.
const HARMLESS_LIBRARIES: &str = "aggregate apply assoc dif error lists occurs ordsets pairs \
    rbtrees solution_sequences sort ugraphs when yall";

/// What the host allows one module, besides what is harmless.
#[derive(Default)]
pub struct Allowance {
    /// Each predicate, with the module in which its name is looked up.
    pub predicates: FxHashMap<Functor, Atom>,
    /// The modules that `use_module/1,2` may name.
    pub modules: Vec<Atom>,
}

impl Allowance {
    pub(super) fn for_each_atom(&self, visit: impl FnMut(Atom)) {
        let named = self.predicates.iter().flat_map(|(functor, &module)| [functor.name(), module]);
        named.chain(self.modules.iter().copied()).for_each(visit);
    }
}

/// The name of the confined module with this number.
pub fn confined_name(number: usize) -> String {
    format!("{PREFIX}{number}>")
}

impl Database {
    /// Makes a module that has a [`confined_name`], and inherits nothing.
    pub fn declare_confined_module(&mut self, name: Atom, allowance: Allowance) {
        self.has_confined_modules = true;
        self.declare_import_modules(name, Vec::new());
        self.module_mut(name).allowance = Some(Arc::new(allowance));
    }
}

impl Machine {
    /// Whether a module holds the rules of one of the host's users, or has done.
    #[inline(always)]
    pub fn is_confined(&self, module: Atom) -> bool {
        self.engine.shared.database.has_confined_modules && self.has_confined_name(module)
    }

    #[inline(never)]
    pub(super) fn has_confined_name(&self, module: Atom) -> bool {
        self.text(module).starts_with(PREFIX)
    }

    /// The module of `Qualifier:Goal`, where that stands in `module`.
    #[inline(always)]
    pub(crate) fn inner_module(&self, module: Atom, qualifier: Atom) -> Atom {
        if self.is_confined(module) { module } else { qualifier }
    }

    #[cold]
    pub(super) fn confined_meaning(&mut self, module: Atom, functor: Functor) -> Fallible<Meaning> {
        if let Some(own) = self.own_predicate(module, functor) {
            return Ok(Meaning::Defined(own));
        }
        let allowance = self.database().module(module).and_then(|it| it.allowance.as_ref());
        match allowance.map(|it| it.predicates.get(&functor).copied()) {
            Some(Some(home)) => self.meaning(home, functor),
            Some(None) if self.is_harmless(functor) => self.meaning(known::SYSTEM, functor),
            _ => Ok(Meaning::Unknown),
        }
    }

    fn is_harmless(&self, functor: Functor) -> bool {
        let (name, arity) = (&*self.text(functor.name()), functor.arity());
        let has = |list: &str, name: &str| list.split(' ').any(|it| it == name);
        match (self.support().builtin(name, arity), Library::exporting(name, arity)) {
            (None, None) => false,
            // `format/3` refuses them a stream.
            _ if has(HARMLESS, name) || (name, arity) == ("format", 3) => true,
            _ if name.starts_with('$') => false,
            (Some(builtin), _) => builtin.effect == Effect::Pure,
            (_, Some(library)) => has(HARMLESS_LIBRARIES, library.name),
        }
    }

    /// The error for a name that means nothing in a confined module.
    #[cold]
    pub(crate) fn confinement_error(&mut self, module: Atom, functor: Functor) -> Exception {
        let (name, arity) = (self.text(functor.name()), functor.arity());
        let modules: Vec<Atom> = self.database().modules().iter().map(|it| it.name).collect();
        let exists = self.support().builtin(&name, arity).is_some()
            || Library::exporting(&name, arity).is_some()
            || (modules.into_iter().chain([known::USER]))
                .any(|it| !self.is_confined(it) && self.own_predicate(it, functor).is_some());
        if !exists {
            return self.unknown_procedure_error(module, functor);
        }
        let indicator = self.indicator(functor);
        self.permission_error("call", "sandboxed", indicator)
    }
}
