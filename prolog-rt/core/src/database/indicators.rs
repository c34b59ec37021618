//! Reading the predicate indicators that declarations take.

use crate::dialect::Dialect;
use crate::machine::{Fallible, MAX_PREDICATE_ARITY, Machine, traverse};
use crate::term::{Atom, Cell, Functor};

impl Machine {
    /// The leaves of a tree of lists, commas and qualifiers, each with its module.
    pub fn declared_items(&mut self, module: Atom, items: Cell) -> Fallible<Vec<(Atom, Cell)>> {
        let leaves = self.items_with_options(module, items)?.into_iter();
        Ok(leaves.map(|(module, item, _)| (module, item)).collect())
    }

    /// [`Machine::declared_items`], each with a tree of the options that `as` gives it.
    pub fn items_with_options(
        &mut self,
        module: Atom,
        items: Cell,
    ) -> Fallible<Vec<(Atom, Cell, Cell)>> {
        if traverse::is_cyclic(self, items) {
            return Err(self.representation_error("cyclic_term"));
        }
        let (mut leaves, mut pending) = (Vec::new(), vec![(module, items, Cell::NIL)]);
        while let Some((module, item, options)) = pending.pop() {
            self.reserve(leaves.len())?;
            let (module, item) = self.strip_module(module, item);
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
    pub fn declared_predicates(
        &mut self,
        module: Atom,
        indicators: Cell,
    ) -> Fallible<Vec<(Atom, Functor)>> {
        let items = self.declared_items(module, indicators)?.into_iter();
        items.map(|(module, indicator)| self.expect_indicator(module, indicator)).collect()
    }

    /// The module and the functor of `Name/Arity` or `Name//Arity`.
    pub fn expect_indicator(&mut self, module: Atom, indicator: Cell) -> Fallible<(Atom, Functor)> {
        let (module, indicator) = self.strip_module(module, indicator);
        let Some((name, arity, hidden)) = self.indicator_parts(indicator) else {
            return Err(self.expected("predicate_indicator", indicator));
        };
        let (module, name) = self.strip_module(module, name);
        if name.is_var() || arity.is_var() {
            return Err(self.instantiation_error());
        }
        let name = self.expect_atom(name)?;
        match crate::term::clamped_count(self.expect_clamped(arity)?) {
            None => Err(self.domain_error("not_less_than_zero", arity)),
            Some(count) if count > MAX_PREDICATE_ARITY - hidden => {
                let is_iso = self.engine.thread.dialect == Dialect::Iso;
                Err(self.representation_error(if is_iso {
                    "max_arity"
                } else {
                    "max_procedure_arity"
                }))
            }
            Some(count) => Ok((module, Functor::new(name, count + hidden))),
        }
    }

    /// The name and the arity in an indicator, and the arguments that a grammar rule adds.
    pub fn indicator_parts(&self, indicator: Cell) -> Option<(Cell, Cell, usize)> {
        let &[name, arity] = indicator.arguments() else { return None };
        let hidden = match &*self.text(indicator.callable_functor()?.name()) {
            "/" => 0,
            "//" => 2,
            _ => return None,
        };
        Some((name.deref(), arity.deref(), hidden))
    }
}
