//! Adding and removing clauses and predicates.

use std::sync::atomic::Ordering::Relaxed;

use super::index::SCANNED;
use super::{Clause, ClauseRef, Definition, Predicate, collect_garbage};
use crate::limits;
use crate::machine::{Exception, Fallible, MAX_PREDICATE_ARITY, Machine};
use crate::template::Template;
use crate::term::{Atom, Cell, Functor, known};

/// How a clause joins its predicate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Addition {
    /// As from a file: last, and a new predicate is static.
    Consult,
    /// As by `asserta/1`.
    First,
    /// As by `assertz/1`.
    Last,
}

/// The head and the body of a dereferenced clause.
pub(super) fn split_clause(clause: Cell) -> (Cell, Cell) {
    let parts = clause.args_of(known::NECK);
    parts.map_or((clause, Cell::atom(known::TRUE)), |[head, body]| (head.deref(), body.deref()))
}

/// A clause taken apart.
pub(crate) struct ClauseParts {
    /// The module of the head.
    pub module: Atom,
    pub functor: Functor,
    pub head: Cell,
    pub body: Cell,
    pub body_module: Atom,
}

impl Machine {
    #[inline(always)]
    pub(crate) fn clause_parts(&mut self, module: Atom, clause: Cell) -> Fallible<ClauseParts> {
        let (body_module, clause) = self.strip_module(module, clause);
        let (head, body) = split_clause(clause);
        let (module, head, functor) = self.callable_in(body_module, head)?;
        Ok(ClauseParts { module, functor, head, body, body_module })
    }

    /// Adds a clause. It, or its head, may be qualified with another module.
    pub fn add_clause(
        &mut self,
        module: Atom,
        clause: Cell,
        addition: Addition,
    ) -> Fallible<ClauseRef> {
        let parts = self.clause_parts(module, clause)?;
        self.changing((parts.module, parts.functor), |m| m.add_clause_parts(parts, addition))
    }

    #[inline(always)]
    fn add_clause_parts(&mut self, parts: ClauseParts, addition: Addition) -> Fallible<ClauseRef> {
        let is_consulted = addition == Addition::Consult;
        if parts.functor == Functor::new(known::RULE, 2)
            && !is_consulted
            && !self.engine.thread.dialect.is_strict()
        {
            return self.add_rule(parts.module, parts.head, addition);
        }
        let mut body = parts.body;
        if body != Cell::atom(known::TRUE) {
            if parts.body_module != parts.module {
                body = self.qualified(parts.body_module, body);
            }
            body = self.convert_body(body)?;
        }
        let predicate = self.definable_predicate(parts.module, parts.functor)?;
        if !is_consulted
            && predicate.definition.get() == Definition::Static
            && self.open_hook(predicate.module, predicate.functor)?.is_none()
        {
            return Err(self.static_procedure_error(predicate));
        }
        if !is_consulted {
            if predicate.has_rules.get() {
                return Err(self.mixed_clauses_error(predicate));
            }
            limits::check_storage(self)?;
        }
        // It may be another module's.
        self.changing(predicate.key(), |m| m.add_clause_to(predicate, [parts.head, body], addition))
    }

    #[inline(always)]
    fn add_clause_to(
        &mut self,
        predicate: Predicate,
        parts: [Cell; 2],
        addition: Addition,
    ) -> Fallible<ClauseRef> {
        let is_consulted = addition == Addition::Consult;
        self.leave_image(predicate)?;
        let clause = self.new_clause(predicate, parts, addition == Addition::First)?;
        if !predicate.is_defined() {
            self.define(
                predicate,
                if is_consulted { Definition::Static } else { Definition::Dynamic },
            );
        }
        if is_consulted {
            // The loader records with each clause how its predicate is written.
            self.engine.shared.database.note_declaration(predicate);
            self.outdate_copy_in_context(predicate);
        }
        let can_be_undone = match is_consulted {
            true => self.may_undo_loading(predicate),
            false => self.is_in_transaction(predicate.module),
        };
        self.engine.shared.database.add(&clause, can_be_undone);
        self.collect_garbage_if_due();
        Ok(clause)
    }

    /// A clause that is to be the next change. The body is already converted.
    #[inline(always)]
    pub(super) fn new_clause(
        &mut self,
        predicate: Predicate,
        [head, body]: [Cell; 2],
        is_in_front: bool,
    ) -> Fallible<ClauseRef> {
        let is_rule = body.deref() != Cell::atom(known::TRUE);
        let template = Template::new(self, head, is_rule.then_some(body))?;
        let database = &mut self.engine.shared.database;
        database.prepare_store(predicate);
        let (store, born) = (predicate.clauses(), database.generation_of(predicate.clauses()) + 1);
        Ok(Clause::boxed(store, template, is_rule, born, is_in_front))
    }

    /// The predicate that takes the clauses for `functor` in `module`.
    ///
    /// That is the module's own, unless it imports one that is open to additions.
    #[inline]
    pub fn definable_predicate(&mut self, module: Atom, functor: Functor) -> Fallible<Predicate> {
        if functor.arity() > MAX_PREDICATE_ARITY {
            return Err(self.representation_error("max_procedure_arity"));
        }
        let predicate = self.predicate(module, functor);
        let is_standard = !predicate.is_defined()
            && self.is_standard_in_library(functor)
            && !self.engine.shared.database.is_library(module);
        if (predicate.is_reserved() || is_standard)
            && !self.engine.shared.database.redefines(module, functor)
        {
            return Err(self.static_procedure_error(predicate));
        }
        let origin = predicate.origin();
        Ok(if origin.is_dynamic() || origin.is_multifile.get() { origin } else { predicate })
    }

    #[cold]
    pub fn static_procedure_error(&mut self, predicate: Predicate) -> Exception {
        let indicator = self.predicate_indicator(predicate);
        self.permission_error("modify", "static_procedure", indicator)
    }

    /// The error for a `=>` rule among clauses, or a clause among rules.
    #[cold]
    pub(crate) fn mixed_clauses_error(&mut self, predicate: Predicate) -> Exception {
        let indicator = self.predicate_indicator(predicate);
        self.permission_error("assert", "procedure", indicator)
    }

    fn define(&mut self, predicate: Predicate, definition: Definition) {
        if predicate.definition.replace(definition) != definition {
            self.note_redefinition(predicate);
        }
        self.engine.shared.database.declare_module(predicate.module);
        self.engine.shared.database.forget_targets(predicate);
    }

    /// Parts a predicate from its compiled code before its clauses change.
    #[inline]
    pub fn leave_image(&mut self, predicate: Predicate) -> Fallible<()> {
        if predicate.image.get().is_some() {
            self.with_clauses(predicate)?;
            self.forget_image(predicate);
            if self.may_undo_loading(predicate) {
                // Sharing them later would lose those that have to be revived.
                self.engine.shared.database.prepare_store(predicate);
            }
        }
        Ok(())
    }

    fn forget_image(&mut self, predicate: Predicate) {
        if predicate.image.get().is_some() {
            predicate.image.set(None);
            self.engine.shared.database.note_declaration(predicate);
            self.engine.shared.database.forget_all_targets();
            self.note_redefinition(predicate);
        }
    }

    /// Makes a predicate dynamic. One that is static keeps its clauses.
    pub fn declare_dynamic(&mut self, module: Atom, functor: Functor) -> Fallible<Predicate> {
        let predicate = self.definable_predicate(module, functor)?;
        predicate.mark_declared();
        self.engine.shared.database.note_declaration(predicate);
        if !predicate.is_dynamic() {
            self.leave_image(predicate)?;
            if predicate.has_rules.get() {
                self.reopen_rules(predicate)?;
            }
            self.define(predicate, Definition::Dynamic);
        }
        Ok(predicate)
    }

    /// Makes a dynamic predicate static, with the clauses that it has.
    pub fn declare_static(&mut self, predicate: Predicate) -> Fallible<()> {
        if predicate.is_dynamic() {
            self.define(predicate, Definition::Static);
            if predicate.has_rules.get() && !predicate.is_multifile.get() {
                self.close_rules(predicate)?;
            }
        }
        Ok(())
    }

    /// Makes a predicate exist, static unless it is dynamic already, so that calling it is no error.
    pub fn declare_defined(&mut self, module: Atom, functor: Functor) -> Fallible<Predicate> {
        let predicate = self.definable_predicate(module, functor)?;
        predicate.mark_declared();
        // The caller is about to declare more.
        self.engine.shared.database.note_declaration(predicate);
        if !predicate.is_defined() {
            self.define(predicate, Definition::Static);
        }
        Ok(predicate)
    }

    /// Removes a clause, and says whether it was still there.
    pub fn erase_clause(&mut self, clause: &Clause) -> bool {
        let can_be_undone = self.is_in_transaction(clause.module());
        let database = &mut self.engine.shared.database;
        if database.transactions.cover_loading {
            // It has the other threads drop their tables.
            database.note_declaration(database.owner(clause));
        }
        let was_alive =
            self.changing(clause.key(), |m| m.engine.shared.database.erase(clause, can_be_undone));
        self.collect_garbage_if_due();
        was_alive
    }

    /// Removes every clause of a predicate, static or dynamic, and keeps its declarations.
    pub fn erase_all_clauses(&mut self, predicate: Predicate) {
        self.outdate_copy_in_context(predicate);
        if self.may_undo_loading(predicate) && self.leave_image(predicate).is_ok() {
            return self
                .database()
                .clauses(predicate)
                .iter()
                .for_each(|it| _ = self.erase_clause(it));
        }
        self.changing(predicate.key(), |m| {
            m.forget_image(predicate);
            m.engine.shared.database.erase_all(predicate);
        });
        self.collect_garbage_if_due();
    }

    /// Removes every clause of a dynamic predicate without updating its indexes for each, unless
    /// something must hear of them one by one. Says whether it has.
    pub fn retract_all_at_once(&mut self, predicate: Predicate) -> bool {
        let is_plain = predicate.clauses().len() > SCANNED
            && !predicate.clauses().is_shared()
            && !predicate.has_rules.get()
            && predicate.image.get().is_none()
            && !self.engine.shared.database.transactions.are_open()
            && self.observer().is_none();
        if is_plain {
            self.changing(predicate.key(), |m| m.engine.shared.database.erase_all(predicate));
            self.collect_garbage_if_due();
        }
        is_plain
    }

    /// Whether a transaction covers the changes in a module. What the library keeps is left out.
    #[inline(always)]
    fn is_in_transaction(&self, module: Atom) -> bool {
        let database = &self.engine.shared.database;
        database.transactions.are_open()
            && (database.transactions.cover_loading || !database.is_library(module))
    }

    #[inline(always)]
    pub(super) fn collect_garbage_if_due(&mut self) {
        if self.engine.shared.database.ledger.garbage.is_due() {
            // SAFETY: whoever has a selection has promised not to keep it across a change.
            unsafe { collect_garbage(self) };
        }
    }

    /// The dynamic predicate that a module defines or imports. A static one is an error.
    #[inline]
    pub fn changeable_predicate(
        &mut self,
        module: Atom,
        functor: Functor,
    ) -> Fallible<Option<Predicate>> {
        let found = self.own_predicate(module, functor);
        if found.is_some_and(|found| found.is_dynamic()) {
            return Ok(found);
        }
        // An entry for a name that is only asked about would last as long as the engine.
        if functor.arity() <= MAX_PREDICATE_ARITY && self.means_nothing(module, functor) {
            return Ok(None);
        }
        if let Some(hook) = self.open_hook(module, functor)? {
            return Ok(Some(hook));
        }
        let named = self.definable_predicate(module, functor)?;
        match found {
            Some(found)
                if found == named || !self.engine.shared.database.is_library(found.module) =>
            {
                Err(self.static_procedure_error(found))
            }
            _ => Ok(None),
        }
    }

    /// Removes a predicate with its clauses.
    pub fn abolish_predicate(&mut self, predicate: Predicate) {
        self.erase_all_clauses(predicate);
        predicate.has_rules.set(false);
        self.remove_wrappers(predicate);
        self.define(predicate, Definition::Missing);
    }

    /// A term that stands for a clause.
    pub fn clause_reference(&mut self, clause: &Clause) -> Cell {
        let database = &mut self.engine.shared.database;
        match database.member.as_ref().filter(|_| clause.is_shared()) {
            _ if clause.has_reference.load(Relaxed) => {}
            None => database.ledger.add_reference(clause),
            Some(member) => member.with_ledger(&mut |ledger| ledger.add_reference(clause)),
        }
        self.new_compound(known::CLAUSE_REFERENCE, &[Cell::small(clause.born as i64)])
    }

    /// The clause that a term stands for, unless it has been erased.
    pub fn referenced_clause(&mut self, reference: Cell) -> Fallible<Option<ClauseRef>> {
        let number = reference.deref().args_of(known::CLAUSE_REFERENCE);
        let Some(born) = number.and_then(|[number]| number.deref().as_small()) else {
            return Err(self.expected("db_reference", reference));
        };
        let (database, born) = (&self.engine.shared.database, born as u64);
        let mut found = database.ledger.references.get(&born).cloned();
        if let Some(member) = database.member.as_ref().filter(|_| found.is_none()) {
            member.with_ledger(&mut |ledger| found = ledger.references.get(&born).cloned());
        }
        Ok(found.filter(|clause| database.sees(clause)))
    }
}
