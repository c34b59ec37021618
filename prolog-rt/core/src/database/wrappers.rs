//! The chain of wrappers on a predicate, which keeps its clauses under its own name.
//!
//! A wrapper is a hidden predicate of one clause, beside the one that it wraps. A call goes to the
//! outermost. Each calls its *closure*, which leads to the next wrapper and at last to the clauses.
//!
//! ```text
//! :- det(p/1).      '$wrapper $det p'(A) :- '$call_det'('$closure $det p'(A), p/1, property).
//! ```
//!
//! A transparent predicate, its wrappers and their closures each have a hidden copy that takes the
//! caller's module as a first argument. All of this is held as names, and looked up once for each
//! caller.

use super::{Addition, Definition, Predicate};
use crate::interface::{arguments, builtins, name_of, new_goal};
use crate::machine::{Event, Fallible, MAX_PREDICATE_ARITY, Machine, Outcome, traverse};
use crate::term::{Atom, Cell, Functor, known};

builtins! {
    for Machine;

    /// Says what a hidden predicate of a translated program is for.
    ext semidet Definitions "$restore_role"(In, In) => restore_role;
}

/// The names of the wrappers that declarations make, innermost first. Others go around them.
const DECLARED: [&str; 4] = ["$det", "table", "$block", "$mode"];

/// One link of a chain.
#[derive(Clone, Copy)]
pub struct Wrapper {
    pub name: Atom,
    /// The name of its hidden predicate.
    pub predicate: Atom,
    /// One that is removed keeps its place, for the calls that have yet to reach its closure.
    pub is_removed: bool,
}

/// What an entry is for. Each name is that of a predicate in the same module.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// It is not hidden.
    Own,
    Wrapper {
        of: Atom,
    },
    /// It leads to what is `inside` a wrapper, or else to the whole chain.
    Closure {
        of: Atom,
        inside: Option<Atom>,
    },
    /// It is a copy with a module in front, of the clauses as they were in a generation.
    InContext {
        of: Atom,
        copied_at: Option<u64>,
    },
}

impl Predicate {
    /// Its wrappers, innermost first.
    pub fn wrappers(self) -> Vec<Wrapper> {
        self.chain.borrow().iter().copied().filter(|wrapper| !wrapper.is_removed).collect()
    }

    pub fn is_wrapped(self) -> bool {
        self.chain.borrow().iter().any(|wrapper| !wrapper.is_removed)
    }

    pub fn is_transparent(self) -> bool {
        self.in_context.get().is_some()
    }

    /// Shows `visit` the names that tie it to other predicates.
    pub(super) fn for_each_wrapper_atom(self, visit: impl FnMut(Atom)) {
        for_each_tying_atom(self.role.get(), &self.chain.borrow(), self.in_context.get(), visit);
    }
}

pub(super) fn for_each_tying_atom(
    role: Role,
    chain: &[Wrapper],
    in_context: Option<Atom>,
    visit: impl FnMut(Atom),
) {
    let of_role = match role {
        Role::Own => [None; 2],
        Role::Wrapper { of } | Role::InContext { of, .. } => [Some(of), None],
        Role::Closure { of, inside } => [Some(of), inside],
    };
    let of_chain = chain.iter().flat_map(|wrapper| [wrapper.name, wrapper.predicate]);
    of_role.into_iter().flatten().chain(in_context).chain(of_chain).for_each(visit);
}

impl Machine {
    /// The predicate with another name in the same module.
    pub fn sibling(&mut self, predicate: Predicate, name: Atom) -> Predicate {
        self.predicate(predicate.module, Functor::new(name, predicate.arity()))
    }

    /// The copy of a predicate that takes a module first, if it is transparent.
    pub fn copy_in_context(&mut self, predicate: Predicate) -> Option<Predicate> {
        let functor = Functor::new(predicate.in_context.get()?, predicate.arity() + 1);
        Some(self.predicate(predicate.module, functor))
    }

    /// Has calls find out that the clauses of a static predicate change, if a copy has been made of them.
    pub(super) fn outdate_copy_in_context(&mut self, predicate: Predicate) {
        let role = self.copy_in_context(predicate).map(|copy| copy.role.get());
        if let Some(Role::InContext { copied_at: Some(_), .. }) = role {
            self.engine.shared.database.forget_all_targets();
        }
    }

    /// What a predicate is the copy in context of, if it is one.
    pub fn original_of(&mut self, copy: Predicate) -> Option<Predicate> {
        let Role::InContext { of, .. } = copy.role.get() else { return None };
        Some(self.predicate(copy.module, Functor::new(of, copy.arity().checked_sub(1)?)))
    }

    /// The predicate that a hidden one serves. Any other is its own.
    pub fn served_predicate(&mut self, predicate: Predicate) -> Predicate {
        let original = self.original_of(predicate).unwrap_or(predicate);
        match original.role.get() {
            Role::Wrapper { of } | Role::Closure { of, .. } => self.sibling(original, of),
            _ => original,
        }
    }

    /// The predicate whose clauses a call of `called` runs first. It has the same arity.
    pub fn entered_predicate(&mut self, called: Predicate) -> Predicate {
        let original = self.original_of(called).unwrap_or(called);
        let (wrapped, inside) = match original.role.get() {
            Role::Own if original == called => (called, None),
            Role::Closure { of, inside } => (self.sibling(original, of), inside),
            _ => return called,
        };
        let next = {
            let chain = wrapped.chain.borrow();
            let within = chain.iter().take_while(|wrapper| Some(wrapper.predicate) != inside);
            within.filter(|wrapper| !wrapper.is_removed).last().map(|wrapper| wrapper.predicate)
        };
        let next = next.map_or(wrapped, |name| self.sibling(wrapped, name));
        if original == called { next } else { self.copy_in_context(next).unwrap_or(called) }
    }

    fn hidden_name(&mut self, prefix: &str, wrapper: Atom, predicate: Predicate) -> Atom {
        // With no space in the first name, no two pairs of names give the same text.
        let wrapper = self.text(wrapper).replace('%', "%25").replace(' ', "%20");
        self.intern(&format!("{prefix} {wrapper} {}", &*self.text(predicate.functor.name())))
    }

    /// The closure of a wrapper.
    pub fn closure_of(&mut self, predicate: Predicate, wrapper: Atom) -> Predicate {
        let name = self.hidden_name("$closure", wrapper, predicate);
        self.sibling(predicate, name)
    }

    /// The closure that leads to the whole chain of a transparent predicate.
    pub fn outer_closure(&mut self, predicate: Predicate) -> Predicate {
        let name = self.intern(&format!("$call {}", &*self.text(predicate.functor.name())));
        self.sibling(predicate, name)
    }

    /// Puts a wrapper around a predicate, or gives the one of that name a new body.
    ///
    /// The `body` shares variables with `head`, and calls [`Machine::closure_of`] the wrapper.
    pub fn wrap_predicate(
        &mut self,
        predicate: Predicate,
        name: Atom,
        [head, body]: [Cell; 2],
    ) -> Fallible<()> {
        if traverse::is_cyclic(self, body) {
            return Err(self.representation_error("acyclic_term"));
        }
        let body = self.convert_body(body)?;
        let hidden = self.hidden_name("$wrapper", name, predicate);
        let (wrapper, head) =
            (self.sibling(predicate, hidden), new_goal(self, hidden, &arguments(head)));
        let clause = self.new_compound(known::NECK, &[head, body]);
        let is_there = predicate.wrappers().iter().any(|it| it.name == name);
        // A declaration that is repeated leaves compiled code as it is.
        if is_there && self.has_only_clause(wrapper, clause)? {
            return Ok(());
        }
        self.erase_all_clauses(wrapper);
        self.add_clause(predicate.module, clause, Addition::Consult)?;
        let of = predicate.functor.name();
        let closure = self.closure_of(predicate, name);
        self.give_role(wrapper, Role::Wrapper { of });
        self.give_role(closure, Role::Closure { of, inside: Some(hidden) });
        if !is_there {
            self.add_to_chain(predicate, Wrapper { name, predicate: hidden, is_removed: false });
        }
        if predicate.is_transparent() {
            [wrapper, closure].into_iter().for_each(|it| self.give_copy_in_context(it));
        }
        self.note_other_calling(predicate);
        Ok(())
    }

    fn has_only_clause(&mut self, predicate: Predicate, clause: Cell) -> Outcome {
        let holder = self.with_clauses(predicate)?;
        let [only] = &self.database().clauses(holder)[..] else { return Ok(false) };
        let parts = only.terms(self)?;
        let stored = self.new_compound(known::NECK, &parts);
        Ok(traverse::is_variant(stored, clause))
    }

    fn add_to_chain(&mut self, predicate: Predicate, wrapper: Wrapper) {
        let rank = |name| DECLARED.iter().position(|&it| it == &*self.text(name));
        let mut chain = predicate.chain.borrow_mut();
        chain.retain(|older| older.name != wrapper.name);
        let outer = rank(wrapper.name)
            .and_then(|own| chain.iter().position(|it| rank(it.name).is_some_and(|it| it > own)));
        let is_check = rank(wrapper.name) == Some(0);
        let position = if is_check { 0 } else { outer.unwrap_or(chain.len()) };
        chain.insert(position, wrapper);
        if &*self.text(wrapper.name) == "table" {
            predicate.is_tabled.set(true);
        }
    }

    /// Removes a wrapper, and says whether it was there.
    pub fn unwrap_predicate(&mut self, predicate: Predicate, name: Atom) -> bool {
        let was_there = (predicate.chain.borrow_mut().iter_mut())
            .any(|it| it.name == name && !std::mem::replace(&mut it.is_removed, true));
        if was_there {
            if &*self.text(name) == "table" {
                predicate.is_tabled.set(false);
            }
            self.note_other_calling(predicate);
        }
        was_there
    }

    /// Has the clauses of a predicate run in the module of each caller.
    pub fn make_transparent(&mut self, predicate: Predicate) -> Fallible<()> {
        if predicate.is_transparent() {
            return Ok(());
        } else if predicate.arity() >= MAX_PREDICATE_ARITY {
            return Err(self.representation_error("max_procedure_arity"));
        }
        let outer = self.outer_closure(predicate);
        self.give_role(outer, Role::Closure { of: predicate.functor.name(), inside: None });
        let mut parts = vec![predicate, outer];
        for wrapper in predicate.wrappers() {
            parts.push(self.sibling(predicate, wrapper.predicate));
            parts.push(self.closure_of(predicate, wrapper.name));
        }
        parts.into_iter().for_each(|part| self.give_copy_in_context(part));
        self.note_other_calling(predicate);
        Ok(())
    }

    /// Removes all that stands between the calls of a predicate and its clauses.
    pub fn remove_wrappers(&mut self, predicate: Predicate) {
        for wrapper in predicate.wrappers() {
            self.unwrap_predicate(predicate, wrapper.name);
            let hidden = self.sibling(predicate, wrapper.predicate);
            hidden.in_context.set(None);
            self.engine.shared.database.note_declaration(hidden);
        }
        if predicate.in_context.take().is_some() {
            self.note_other_calling(predicate);
        }
    }

    fn give_copy_in_context(&mut self, original: Predicate) {
        self.engine.shared.database.note_declaration(original);
        let of = original.functor.name();
        original.in_context.set(Some(self.intern(&format!("$context {}", &*self.text(of)))));
        if let Some(copy) = self.copy_in_context(original) {
            self.give_role(copy, Role::InContext { of, copied_at: None });
        }
    }

    fn give_role(&mut self, hidden: Predicate, role: Role) {
        self.engine.shared.database.note_declaration(hidden);
        hidden.role.set(role);
        hidden.definition.set(Definition::Static);
        self.served_predicate(hidden).is_renamed.set(true);
    }

    fn note_other_calling(&mut self, predicate: Predicate) {
        self.engine.shared.database.note_declaration(predicate);
        self.engine.shared.database.forget_all_targets();
        self.note_redefinition(predicate);
        self.observe(Event::Rewrapped(predicate.module, predicate.functor));
    }
}

/// Compiled code was made for these roles, so it stays valid.
fn restore_role(m: &mut Machine, [indicator, role]: [Cell; 2]) -> Outcome {
    let (module, functor) = m.expect_indicator(known::USER, indicator)?;
    let hidden = m.definable_predicate(module, functor)?;
    let names: Option<Vec<Atom>> = arguments(role).into_iter().map(Cell::as_atom).collect();
    match (&*name_of(m, role), names.as_deref()) {
        ("wrapper", Some(&[of, name])) => {
            let wrapped = m.sibling(hidden, of);
            m.give_role(hidden, Role::Wrapper { of });
            m.add_to_chain(wrapped, Wrapper { name, predicate: functor.name(), is_removed: false });
        }
        ("closure", Some(&[of, ref inside @ ..])) => {
            m.give_role(hidden, Role::Closure { of, inside: inside.first().copied() });
        }
        ("in_context", Some(&[of])) if functor.arity() > 0 => {
            m.give_role(hidden, Role::InContext { of, copied_at: None });
            let original = m.predicate(module, Functor::new(of, functor.arity() - 1));
            original.in_context.set(Some(functor.name()));
        }
        _ => return Err(m.domain_error("role", role)),
    }
    m.engine.shared.database.forget_targets(hidden);
    let served = m.served_predicate(hidden);
    m.engine.shared.database.named(served.functor.name()).for_each(|it| it.forget_target());
    Ok(true)
}
