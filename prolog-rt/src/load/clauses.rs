//! Adding the clauses of a source to their predicates.

use super::reading::Names;
use crate::database::{Addition, Calling, Key, Predicate, head_and_guard};
use crate::interface::arguments;
use crate::machine::{Fallible, Machine};
use crate::term::{Cell, Functor, known};

impl Predicate {
    /// Whether it may get clauses from elsewhere than its file, and so cannot be compiled.
    pub(super) fn is_open(self) -> bool {
        self.is_dynamic() || self.is_multifile.get()
    }
}

impl Machine {
    /// Loads a fact, a clause or a `=>` rule that has been expanded.
    pub(super) fn load_clause(&mut self, clause: Cell, names: Names) -> Fallible<()> {
        let (body_module, clause) = Machine::strip_module(self.source_module(), clause);
        let rule = clause.args_of(known::RULE).filter(|_| self.has_rule_syntax());
        let fact = [clause, Cell::atom(known::TRUE)];
        let [head, body] = rule.or(clause.args_of(known::NECK)).unwrap_or(fact);
        let (head, guard) = if rule.is_some() { head_and_guard(head) } else { (head, None) };
        let (module, mut head, functor) = self.callable_in(body_module, head)?;
        let mut body = body.deref();
        if body.is_compound() {
            body = self.without_determinism_marks(body, (module, functor)).unwrap_or(body);
        }
        if rule.is_some() {
            (head, body) = self.single_sided_rule(head, guard, body)?;
        }
        if module != body_module && body != Cell::atom(known::TRUE) {
            body = self.qualified(body_module, body);
        }
        let predicate = self.definable_predicate(module, functor)?;
        let key = (predicate.module, functor);
        if self.is_in_image(predicate) {
            return Ok(());
        }
        if predicate.module != module && body != Cell::atom(known::TRUE) {
            body = self.qualified(module, body);
        }
        self.check_kind_of_clause(key, rule.is_some());
        if rule.is_some() && predicate.is_open() && predicate.calling.get() != Calling::Rules {
            self.declare_for("$declare_rules", key, &[])?;
        }
        if self.open_load().previous.replace(key) != Some(key) {
            self.begin_run_of_clauses(predicate)?;
        }
        self.store_clause(key, head, body, names)
    }

    /// In ISO Prolog `=>` is a name like any other.
    fn has_rule_syntax(&self) -> bool {
        !self.engine.dialect.is_strict() || self.is_loading_library()
    }

    /// Whether a clause of a library is one that the running program has brought along.
    fn is_in_image(&mut self, predicate: Predicate) -> bool {
        self.is_started_library() && (predicate.is_open() || predicate.image.get().is_some())
    }

    /// Stores a clause under the name that the wrappers of its predicate have left it.
    pub(super) fn store_clause(
        &mut self,
        key: Key,
        head: Cell,
        mut body: Cell,
        names: Names,
    ) -> Fallible<()> {
        let (module, mut functor) = key;
        let name = self.open_load().wrapped.get(&key).copied().unwrap_or(functor.name());
        let head = if name == functor.name() {
            head
        } else {
            let mut parts = arguments(head);
            if self.open_load().transparent.get(&key) == Some(&name) {
                let context = self.new_var();
                body = self.transparent_body(module, body, context)?;
                parts.push(context);
            }
            functor = Functor::new(name, parts.len());
            self.new_goal(name, &parts)
        };
        let is_fact = body == Cell::atom(known::TRUE) && head.args_of::<2>(known::NECK).is_none();
        let clause = if is_fact { head } else { self.new_compound(known::NECK, &[head, body]) };
        let predicate = self.predicate(module, functor);
        if self.is_in_image(predicate) {
            return Ok(());
        }
        self.add_clause(module, clause, Addition::Consult)?;
        self.engine.loading.clauses_loaded += 1;
        self.record_clause((module, predicate.functor), clause, names)
    }

    /// Checks a clause that does not follow one of the same predicate.
    fn begin_run_of_clauses(&mut self, predicate: Predicate) -> Fallible<()> {
        let key = (predicate.module, predicate.functor);
        let load = self.open_load();
        let Some(&is_reported) = load.defined.get(&key) else {
            if !load.wrapped.contains_key(&key) {
                self.take_over(predicate).inspect_err(|_| self.open_load().previous = None)?;
            }
            self.open_load().defined.insert(key, false);
            return Ok(());
        };
        let is_declared = predicate.is_discontiguous.get() || predicate.is_open();
        let is_checked = load.checks_contiguity;
        if is_checked && !is_reported && !is_declared && !self.is_hook(predicate.functor) {
            let name = self.named(predicate.functor);
            self.open_load().defined.insert(key, true);
            let help = format!("move them together, or declare `:- discontiguous({name}).`");
            self.warn_here(format!("the clauses of `{name}` are not together"), Some(help));
        }
        Ok(())
    }

    /// Makes the unit that is being loaded the owner of a predicate, which loses older clauses.
    pub(super) fn take_over(&mut self, predicate: Predicate) -> Fallible<()> {
        let key = (predicate.module, predicate.functor);
        let is_hook = self.is_hook(predicate.functor);
        if predicate.is_multifile.get() || is_hook {
            return Ok(());
        }
        let is_translated = predicate.image.get().is_some();
        if is_translated && self.is_loading_for_host() {
            return Err(self.static_procedure_error(predicate));
        }
        let unit = self.open_load().unit;
        match self.engine.loading.owners.insert(key, unit) {
            Some(owner) if owner == unit => self.erase_all_clauses(predicate),
            owner if is_translated || owner.is_some() && !predicate.is_dynamic() => {
                let name = self.named(predicate.functor);
                let help = format!("to add to them, declare `:- multifile({name}).` in both files");
                let message = format!("this replaces the clauses of `{name}` from another file");
                self.warn_here(message, Some(help));
                self.erase_all_clauses(predicate);
                self.forget_recorded_clauses(key);
            }
            _ => {}
        }
        Ok(())
    }

    /// Whether the load began with the host's text, which must not replace compiled code.
    fn is_loading_for_host(&self) -> bool {
        let outermost = self.engine.loading.open.first().filter(|load| load.library.is_none());
        outermost.and_then(|load| load.files.first()).is_some_and(|file| file.path.is_none())
    }

    /// Whether a predicate is one that any file may add to without declaring it.
    fn is_hook(&self, functor: Functor) -> bool {
        matches!(
            (&*self.text(functor.name()), functor.arity()),
            ("term_expansion" | "goal_expansion", 2 | 4)
                | ("portray", 1)
                | ("file_search_path", 2)
                | ("message_hook" | "message" | "error_message", 3)
        )
    }

    /// Notes a predicate that has `=>` rules, and refuses a mixture of rules and clauses.
    fn check_kind_of_clause(&mut self, key: Key, is_rule: bool) {
        let load = self.open_load();
        if is_rule == load.has_rules.contains(&key) {
            return;
        }
        if is_rule && !load.defined.contains_key(&key) {
            load.has_rules.insert(key);
            load.rule_sets.extend(load.place.clone().map(|place| (key, place)));
            return;
        }
        let name = self.named(key.1);
        self.error_here(format!("`{name}` has both `=>` rules and ordinary clauses"), None);
    }

    /// Ends each static predicate of `=>` rules with the clause that raises the error.
    pub(super) fn close_rule_sets(&mut self) -> Fallible<()> {
        for (key, place) in std::mem::take(&mut self.open_load().rule_sets) {
            let predicate = self.predicate(key.0, key.1);
            if predicate.is_open() && predicate.calling.get() != Calling::Rules {
                // It was declared after its rules.
                self.declare_for("$declare_rules", key, &[])?;
            } else if predicate.calling.get() != Calling::Rules {
                self.open_load().place = Some(place);
                let (head, body) = self.no_matching_rule(key);
                self.store_clause(key, head, body, &[])?;
            }
        }
        Ok(())
    }
}
