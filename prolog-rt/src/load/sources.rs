//! What `source_file/1,2` and `module_property/2` are told about files and modules.
//!
//! A translated program brings the list of its own files along only if it names one of those, or
//! `predicate_property/2` and `file`.

use super::recording::Step;
use super::state::Origin;
use crate::interface::builtins;
use crate::machine::{Fallible, Machine, Outcome};
use crate::term::{Cell, known};

builtins! {
    /// Lists the files that this engine has loaded, as `source(File, Module, Operators, Indicators)`.
    ext semidet State "$loaded_sources"(Bound) => loaded_sources;
    /// The module is of a Class, and exports a list of indicators.
    ext semidet Calls "$module_exports"(In, Ground, Ground) => module_exports;
}

impl Machine {
    fn loaded_sources(&mut self) -> Fallible<Cell> {
        let mut owned = vec![Vec::new(); self.engine.loading.units.len()];
        for predicate in self.engine.database.listed().filter(|it| it.is_defined()) {
            if let Some(&unit) =
                self.engine.loading.owners.get(&(predicate.module, predicate.functor))
            {
                owned[unit].push(predicate);
            }
        }
        let mut sources = Vec::new();
        for (unit, predicates) in owned.into_iter().enumerate() {
            let unit = &self.engine.loading.units[unit];
            if matches!(unit.origin, Origin::Library(_)) {
                continue;
            }
            let (name, module, exported) = (unit.name.clone(), unit.module, unit.operators.clone());
            let (mut operators, mut indicators) = (Vec::new(), Vec::new());
            for operator in &exported {
                operators.push(self.unflatten(operator, &[])?);
            }
            self.reserve(8 * predicates.len() + 2 * operators.len())?;
            for predicate in predicates {
                let indicator = self.indicator(predicate.functor);
                indicators.push(self.qualified(predicate.module, indicator));
            }
            let module = module.map_or(Cell::NIL, Cell::atom);
            let parts =
                [self.atom(&name), module, self.new_list(&operators), self.new_list(&indicators)];
            sources.push(self.new_named("source", &parts));
        }
        Ok(self.new_list(&sources))
    }

    /// Has the translated program know its files before any of its goals runs.
    pub(super) fn record_sources(&mut self) -> Fallible<()> {
        let sources = self.loaded_sources()?;
        let fact = self.new_named("$translated_sources", &[sources]);
        let goal = self.flat_goal("$add_clause", &[Cell::atom(known::SYSTEM), fact])?;
        self.recording().script.insert(0, (None, Step::Declare(goal)));
        Ok(())
    }
}

fn loaded_sources(m: &mut Machine, [list]: [Cell; 1]) -> Outcome {
    let sources = m.loaded_sources()?;
    Ok(m.unify(list, sources))
}

fn module_exports(m: &mut Machine, [module, class, exports]: [Cell; 3]) -> Outcome {
    let module = m.expect_atom(module)?;
    let library = m.library_of_module(module);
    if let Some(library) = library {
        m.pinned(|m| m.load_library(library))?;
    }
    let found = match library {
        Some(library) if !library.name.starts_with("system/") => m.intern("library"),
        None if module != known::SYSTEM => known::USER,
        _ => known::SYSTEM,
    };
    let functors = m.exports_of(module);
    m.reserve(3 * functors.len())?;
    let indicators: Vec<Cell> = functors.into_iter().map(|it| m.indicator(it)).collect();
    Ok(m.unify(class, Cell::atom(found)) && m.unify_list(exports, &indicators, Cell::NIL)?)
}
