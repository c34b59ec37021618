//! Declaring predicates and modules. Start-up goals replay a program's declarations with these.

use crate::Dialect;
use crate::builtins::builtins;
use crate::database::Addition;
use crate::machine::{Fallible, MAX_PREDICATE_ARITY, Machine, Outcome};
use crate::term::{Atom, Cell, Functor, known};

builtins! {
    /// Lets the program change these predicates, and makes them exist.
    ext semidet State "dynamic"(In) => dynamic;
    /// The same with Options, of which `incremental(true)` makes incremental tables follow them.
    ext semidet State "dynamic"(In, In) => dynamic_with_options;
    /// Lets the clauses of these predicates be apart in their file.
    ext semidet State "discontiguous"(In) => discontiguous;
    /// Lets these predicates have clauses in several files.
    ext semidet State "multifile"(In) => multifile;
    /// Says which arguments of these predicates are given their caller's module.
    ext semidet State "meta_predicate"(In) => meta_predicate;
    /// Adds these predicates to the exports of the module.
    ext semidet State "export"(In) => export;
    /// Removes a predicate with all its clauses.
    iso semidet State "abolish"(In) => abolish;
    /// Removes the predicate with this name and arity.
    ext semidet State "abolish"(In, In) => abolish_by_parts;
    /// Makes a module exist.
    ext semidet State "$module"(In) => module;
    /// Makes a module one that the definitions in `user` do not affect.
    ext semidet State "$library_module"(In) => library_module;
    /// Makes a name in a module mean the predicate `Source:Name/Arity`.
    ext semidet State "$import"(In, In, In) => import;
    /// Adds a clause to a module, as if from a file.
    ext semidet State "$add_clause"(In, In) => add_clause;
}

impl Machine {
    /// The leaves of a tree of lists, commas and qualifiers, each with its module.
    pub(crate) fn declared_items(
        &mut self,
        module: Atom,
        items: Cell,
    ) -> Fallible<Vec<(Atom, Cell)>> {
        let leaves = self.items_with_options(module, items)?.into_iter();
        Ok(leaves.map(|(module, item, _)| (module, item)).collect())
    }

    /// [`Machine::declared_items`], each with a tree of the options that `as` gives it.
    pub(crate) fn items_with_options(
        &mut self,
        module: Atom,
        items: Cell,
    ) -> Fallible<Vec<(Atom, Cell, Cell)>> {
        if self.is_cyclic(items) {
            return Err(self.representation_error("cyclic_term"));
        }
        let (mut leaves, mut pending) = (Vec::new(), vec![(module, items, Cell::NIL)]);
        while let Some((module, item, options)) = pending.pop() {
            self.reserve(leaves.len())?;
            let (module, item) = Machine::strip_module(module, item);
            match (item.callable_functor(), item.arguments()) {
                (Some(functor), &[first, second]) => match &*self.text(functor.name()) {
                    _ if item.is_list() => {
                        pending.extend([second, first].map(|it| (module, it, options)))
                    }
                    "," => pending.extend([second, first].map(|it| (module, it, options))),
                    "as" => pending.push((module, first, self.new_cons(second, options))),
                    _ => leaves.push((module, item, options)),
                },
                _ if item == Cell::NIL => {}
                _ => leaves.push((module, item, options)),
            }
        }
        Ok(leaves)
    }

    /// The predicates that the argument of a declaration such as `dynamic/1` names.
    pub(crate) fn declared_predicates(
        &mut self,
        module: Atom,
        indicators: Cell,
    ) -> Fallible<Vec<(Atom, Functor)>> {
        let items = self.declared_items(module, indicators)?.into_iter();
        items.map(|(module, indicator)| self.expect_indicator(module, indicator)).collect()
    }

    /// The module and the functor of `Name/Arity` or `Name//Arity`.
    pub(crate) fn expect_indicator(
        &mut self,
        module: Atom,
        indicator: Cell,
    ) -> Fallible<(Atom, Functor)> {
        let (module, indicator) = Machine::strip_module(module, indicator);
        let Some((name, arity, hidden)) = self.indicator_parts(indicator) else {
            return Err(self.expected("predicate_indicator", indicator));
        };
        let (module, name) = Machine::strip_module(module, name);
        if name.is_var() || arity.is_var() {
            return Err(self.instantiation_error());
        }
        let name = self.expect_atom(name)?;
        match usize::try_from(self.expect_clamped(arity)?) {
            Err(_) => Err(self.domain_error("not_less_than_zero", arity)),
            Ok(count) if count > MAX_PREDICATE_ARITY - hidden => {
                let is_iso = self.engine.dialect == Dialect::Iso;
                Err(self.representation_error(if is_iso {
                    "max_arity"
                } else {
                    "max_procedure_arity"
                }))
            }
            Ok(count) => Ok((module, Functor::new(name, count + hidden))),
        }
    }

    /// The name and the arity in an indicator, and the arguments that a grammar rule adds.
    pub(super) fn indicator_parts(&self, indicator: Cell) -> Option<(Cell, Cell, usize)> {
        let &[name, arity] = indicator.arguments() else { return None };
        let hidden = match &*self.text(indicator.callable_functor()?.name()) {
            "/" => 0,
            "//" => 2,
            _ => return None,
        };
        Some((name.deref(), arity.deref(), hidden))
    }
}

fn dynamic(m: &mut Machine, [indicators]: [Cell; 1]) -> Outcome {
    dynamic_with_options(m, [indicators, Cell::NIL])
}

fn dynamic_with_options(m: &mut Machine, [indicators, common]: [Cell; 2]) -> Outcome {
    m.expect_list(common)?;
    for (module, indicator, own) in m.items_with_options(known::USER, indicators)? {
        let (module, functor) = m.expect_indicator(module, indicator)?;
        let predicate = m.declare_dynamic(module, functor)?;
        let options = m.new_cons(own, common);
        let options = m.declared_items(module, options)?;
        let is_incremental = |&(_, option): &(Atom, Cell)| {
            option.callable_functor().is_some_and(|it| &*m.text(it.name()) == "incremental")
                && option.arguments().iter().all(|it| it.deref() == Cell::atom(known::TRUE))
        };
        if options.iter().any(is_incremental) {
            m.engine.tables.watch(predicate);
            m.engine.database.forget_all_targets();
        }
    }
    Ok(true)
}

fn discontiguous(m: &mut Machine, [indicators]: [Cell; 1]) -> Outcome {
    for (module, functor) in m.declared_predicates(known::USER, indicators)? {
        m.declare_defined(module, functor)?.is_discontiguous.set(true);
    }
    Ok(true)
}

fn multifile(m: &mut Machine, [indicators]: [Cell; 1]) -> Outcome {
    for (module, functor) in m.declared_predicates(known::USER, indicators)? {
        m.declare_defined(module, functor)?.is_multifile.set(true);
    }
    Ok(true)
}

fn meta_predicate(m: &mut Machine, [heads]: [Cell; 1]) -> Outcome {
    for (module, head) in m.declared_items(known::USER, heads)? {
        m.declare_meta_predicate(module, head)?;
    }
    Ok(true)
}

fn export(m: &mut Machine, [indicators]: [Cell; 1]) -> Outcome {
    for (module, functor) in m.declared_predicates(known::USER, indicators)? {
        m.engine.database.declare_export(module, functor);
    }
    Ok(true)
}

fn abolish(m: &mut Machine, [indicator]: [Cell; 1]) -> Outcome {
    let (module, functor) = m.expect_indicator(known::USER, indicator)?;
    let predicate = m.definable_predicate(module, functor)?;
    let is_protected = m.engine.flags.iso || predicate.image.get().is_some();
    if is_protected && predicate.is_defined() && !predicate.is_dynamic() {
        return Err(m.static_procedure_error(predicate));
    }
    m.abolish_predicate(predicate);
    Ok(true)
}

fn abolish_by_parts(m: &mut Machine, parts: [Cell; 2]) -> Outcome {
    let indicator = m.new_compound(known::SLASH, &parts);
    abolish(m, [indicator])
}

fn module(m: &mut Machine, [name]: [Cell; 1]) -> Outcome {
    let name = m.expect_atom(name)?;
    m.engine.database.declare_module(name);
    Ok(true)
}

fn library_module(m: &mut Machine, [name]: [Cell; 1]) -> Outcome {
    let name = m.expect_atom(name)?;
    m.engine.database.declare_library_module(name);
    Ok(true)
}

fn import(m: &mut Machine, [module, name, source]: [Cell; 3]) -> Outcome {
    let (module, name) = (m.expect_atom(module)?, m.expect_atom(name)?);
    let (source_module, functor) = m.expect_indicator(known::USER, source)?;
    let source = m.predicate(source_module, functor);
    m.declare_import(module, name, source);
    Ok(true)
}

fn add_clause(m: &mut Machine, [module, clause]: [Cell; 2]) -> Outcome {
    let module = m.expect_atom(module)?;
    m.add_clause(module, clause, Addition::Consult).map(|_| true)
}
