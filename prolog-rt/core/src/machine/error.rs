//! Exceptions, and the ISO error terms.

use super::Machine;
use crate::os::Facility;
use crate::term::{Cell, Functor, known};

/// A thrown ball on its way to [`Machine::throw`].
#[derive(Clone, Copy, Debug)]
pub struct Exception(pub Cell);

/// A value or an exception.
pub type Fallible<T> = Result<T, Exception>;

/// Success, failure or an exception.
pub type Outcome = Fallible<bool>;

impl Machine {
    /// `error(Formal, _)`. The built-in that raises it is filled in on the way out.
    #[cold]
    pub fn error(&mut self, formal: Cell) -> Exception {
        let context = self.new_var();
        Exception(self.new_compound(known::ERROR, &[formal, context]))
    }

    /// `error(Class(Words..., Culprit), _)`.
    #[cold]
    fn classified(&mut self, class: &str, words: &[&str], culprit: Option<Cell>) -> Exception {
        let arguments: Vec<Cell> =
            words.iter().map(|word| self.atom(word)).chain(culprit).collect();
        let formal = self.new_named(class, &arguments);
        self.error(formal)
    }

    #[cold]
    pub fn instantiation_error(&mut self) -> Exception {
        let formal = self.atom("instantiation_error");
        self.error(formal)
    }

    pub(crate) fn uninstantiation_error(&mut self, culprit: Cell) -> Exception {
        self.classified("uninstantiation_error", &[], Some(culprit))
    }

    pub fn type_error(&mut self, expected: &str, culprit: Cell) -> Exception {
        self.classified("type_error", &[expected], Some(culprit.deref()))
    }

    /// An instantiation error if `culprit` is unbound, and a type error otherwise.
    pub fn expected(&mut self, expected: &str, culprit: Cell) -> Exception {
        if culprit.deref().is_var() {
            self.instantiation_error()
        } else {
            self.type_error(expected, culprit)
        }
    }

    pub fn domain_error(&mut self, domain: &str, culprit: Cell) -> Exception {
        self.classified("domain_error", &[domain], Some(culprit))
    }

    pub fn existence_error(&mut self, kind: &str, culprit: Cell) -> Exception {
        self.classified("existence_error", &[kind], Some(culprit))
    }

    pub fn permission_error(&mut self, action: &str, kind: &str, culprit: Cell) -> Exception {
        self.classified("permission_error", &[action, kind], Some(culprit))
    }

    pub fn representation_error(&mut self, limit: &str) -> Exception {
        self.classified("representation_error", &[limit], None)
    }

    pub(crate) fn evaluation_error(&mut self, cause: &str) -> Exception {
        self.classified("evaluation_error", &[cause], None)
    }

    pub fn resource_error(&mut self, resource: &str) -> Exception {
        self.classified("resource_error", &[resource], None)
    }

    pub fn syntax_error(&mut self, message: &str) -> Exception {
        self.classified("syntax_error", &[message], None)
    }

    /// Raises an error if the platform lacks a facility.
    #[inline(always)]
    pub fn require(&mut self, facility: Facility) -> Fallible<()> {
        if facility.is_present() {
            return Ok(());
        }
        let culprit = self.atom(facility.name());
        Err(self.existence_error("platform_facility", culprit))
    }

    /// The error for passing the stack limit.
    pub fn stack_overflow(&mut self) -> Exception {
        self.resource_error("stack_limit")
    }

    /// The term `Name/Arity`.
    pub fn indicator(&mut self, functor: Functor) -> Cell {
        let parts = [Cell::atom(functor.name()), Cell::small(functor.arity() as i64)];
        self.new_compound(known::SLASH, &parts)
    }

    /// Names the predicate that raised an error, unless the error has a context already.
    #[cold]
    pub fn raised_by(&mut self, exception: Exception, name: &str, arity: usize) -> Exception {
        match exception.0.deref().args_of(known::ERROR) {
            Some([formal, context]) if context.deref().is_var() => {
                let functor = Functor::new(self.intern(name), arity);
                let parts = [self.indicator(functor), self.new_var()];
                let context = self.new_named("context", &parts);
                Exception(self.new_compound(known::ERROR, &[formal, context]))
            }
            _ => exception,
        }
    }
}
