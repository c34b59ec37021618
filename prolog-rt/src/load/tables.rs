//! `:- table`, which wraps predicates. Aggregated arguments reach the clauses unbound.
//!
//! ```text
//! :- table p/1.        p(A) :- '$tabled'('p table'(A), user, p(A), false).
//! :- table p(_, min).  p(A, B) :- ( var(B) -> true ; throw(...) ),
//!                                 '$tabled'([min(V)], 'p table'(A, V), user, p(A, V), false), B = V.
//! ```

use crate::interface::arguments;
use crate::machine::{Fallible, Machine};
use crate::tables::Aggregate;
use crate::term::{Atom, Cell, Functor, known};

/// An argument that is aggregated.
struct ModedArgument {
    position: usize,
    aggregate: Atom,
    /// The name of the aggregate's predicate, which may be qualified.
    predicate: Option<Cell>,
}

impl Machine {
    /// `:- table Specifications`.
    pub(super) fn declare_tables(&mut self, specifications: Cell) -> Fallible<()> {
        let source_module = self.source_module();
        for (module, item, options) in self.items_with_options(source_module, specifications)? {
            if module != source_module {
                let culprit = self.qualified(module, item);
                return Err(self.permission_error("table", "procedure_of_other_module", culprit));
            }
            let (functor, modes) = self.table_specification(item)?;
            let is_incremental = self.is_incremental_table(options)?;
            self.declare_table(functor, &modes, is_incremental)?;
        }
        Ok(())
    }

    fn declare_table(
        &mut self,
        functor: Functor,
        modes: &[ModedArgument],
        is_incremental: bool,
    ) -> Fallible<()> {
        let module = self.source_module();
        let predicate = self.definable_predicate(module, functor)?;
        if predicate.is_dynamic() {
            return Err(self.dynamic_table_error(predicate));
        }
        let is_wrapped = |m: &mut Machine| m.open_load().wrapped.contains_key(&(module, functor));
        if predicate.is_tabled.get() && is_wrapped(self) && !self.is_started_library() {
            return Ok(());
        }
        let body = |m: &mut Machine, call| m.tabled_body(functor, modes, is_incremental, call);
        self.wrap_predicate((module, functor), "table", &body)?;
        if !is_wrapped(self) {
            return Ok(());
        }
        self.declare_for("$declare_tabled", (module, functor), &[])
    }

    fn is_incremental_table(&mut self, options: Cell) -> Fallible<bool> {
        let mut is_incremental = false;
        for (_, option) in self.declared_items(known::USER, options)? {
            match &*self.name_of(option) {
                "incremental" => is_incremental = true,
                "variant" | "subsumptive" | "opaque" | "private" | "shared" => {}
                _ => return Err(self.domain_error("table_option", option)),
            }
        }
        Ok(is_incremental)
    }

    /// Reads a predicate indicator, or a head whose arguments are modes.
    fn table_specification(&mut self, item: Cell) -> Fallible<(Functor, Vec<ModedArgument>)> {
        let is_indicator = ["/", "//"].iter().any(|it| self.arguments_of::<2>(item, it).is_some());
        if is_indicator {
            return Ok((self.expect_indicator(known::USER, item)?.1, Vec::new()));
        }
        let (_, head, functor) = self.callable_in(known::USER, item)?;
        let mut modes = Vec::new();
        for (position, mode) in arguments(head).into_iter().enumerate() {
            if mode.is_var() || ["index", "+"].iter().any(|it| self.is_atom_named(mode, it)) {
                continue;
            }
            let Some(mode) = self.moded_argument(position, mode) else {
                return Err(self.domain_error("tabled_mode", mode));
            };
            modes.push(mode);
        }
        Ok((functor, modes))
    }

    fn moded_argument(&mut self, position: usize, mode: Cell) -> Option<ModedArgument> {
        let name = mode.callable_functor().filter(|functor| functor.arity() <= 1)?.name();
        let aggregate = Aggregate::named(&self.text(name), mode.is_compound())?;
        let arity = if aggregate == Aggregate::Lattice { 3 } else { 2 };
        let predicate = match arguments(mode).first() {
            Some(&predicate) => Some(self.aggregating_predicate(predicate, arity)?),
            None => None,
        };
        Some(ModedArgument { position, aggregate: name, predicate })
    }

    /// `Module:Name` for a predicate that is given by its name, its indicator or its head.
    fn aggregating_predicate(&mut self, predicate: Cell, arity: usize) -> Option<Cell> {
        let (module, predicate) = Machine::strip_module(self.source_module(), predicate);
        let (module, functor) = match self.arguments_of::<2>(predicate, "/") {
            Some(_) => self.expect_indicator(module, predicate).ok()?,
            None => (module, predicate.callable_functor()?),
        };
        let fits = predicate.is_atom() || functor.arity() == arity;
        fits.then(|| self.qualified(module, Cell::atom(functor.name())))
    }

    fn tabled_body(
        &mut self,
        functor: Functor,
        modes: &[ModedArgument],
        is_incremental: bool,
        call: Cell,
    ) -> Cell {
        let mut values = arguments(call);
        let (mut checks, mut aggregates, mut results) = (Vec::new(), Vec::new(), Vec::new());
        for mode in modes {
            let value = self.new_var();
            let argument = std::mem::replace(&mut values[mode.position], value);
            let parts: Vec<Cell> = [value].into_iter().chain(mode.predicate).collect();
            checks.push(self.unbound_check(argument));
            aggregates.push(self.new_compound(mode.aggregate, &parts));
            results.push(self.new_compound(known::EQUALS, &[argument, value]));
        }
        let mut parts = vec![
            self.with_arguments(call, &values),
            Cell::atom(self.source_module()),
            self.new_goal(functor.name(), &values),
            Cell::atom(if is_incremental { known::TRUE } else { known::FALSE }),
        ];
        if !modes.is_empty() {
            parts.insert(0, self.new_list(&aggregates));
        }
        let tabled = self.new_named("$tabled", &parts);
        self.conjunction(&[checks, vec![tabled], results].concat())
    }

    /// A goal that raises an error unless `argument` is unbound.
    fn unbound_check(&mut self, argument: Cell) -> Cell {
        let error = [self.new_named("uninstantiation_error", &[argument]), self.new_var()];
        let error = self.new_compound(known::ERROR, &error);
        let test = [self.new_named("var", &[argument]), Cell::atom(known::TRUE)];
        let branches = [self.new_compound(known::ARROW, &test), self.new_named("throw", &[error])];
        self.new_compound(known::SEMICOLON, &branches)
    }
}
