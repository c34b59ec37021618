//! Option lists.
//!
//! ISO refuses any option that it does not know. SWI-Prolog ignores those, and also accepts
//! `Name = Value` and a bare name for `Name(true)`.

use super::Dict;
use crate::machine::{Context, Exception, Fallible};
use crate::term::{Cell, Text, View, known};

/// One item of an option list.
#[derive(Clone, Copy)]
pub struct Setting {
    pub name: Text,
    /// Dereferenced.
    pub value: Cell,
    whole: Cell,
    /// What ISO calls the set of valid options.
    domain: &'static str,
}

impl Setting {
    pub fn list(m: &mut Context, list: Cell, domain: &'static str) -> Fallible<Vec<Setting>> {
        let items = match Dict::of(list) {
            Some(dict) => {
                m.reserve(3 * dict.len())?;
                dict.pairs().map(|pair| m.new_compound(known::EQUALS, &pair)).collect()
            }
            None => m.expect_list(list)?,
        };
        if items.iter().any(|item| item.is_var()) {
            return Err(m.instantiation_error());
        }
        items.into_iter().map(|item| Setting::of(m, item, domain)).collect()
    }

    pub fn of(m: &mut Context, whole: Cell, domain: &'static str) -> Fallible<Setting> {
        let equation = whole.args_of(known::EQUALS);
        let named = equation.and_then(|[name, value]| Some((name.deref().as_atom()?, value)));
        let (name, value) = match (whole.view(), named) {
            (View::Compound(option), _) if option.arity() == 1 => (option.name(), option.arg(0)),
            _ if m.dialect().is_strict() => return Err(m.domain_error(domain, whole)),
            (_, Some(pair)) => pair,
            (View::Atom(name), _) => (name, Cell::atom(known::TRUE)),
            _ => return Err(m.domain_error(domain, whole)),
        };
        Ok(Setting { name: m.text(name), value: value.deref(), whole, domain })
    }

    /// The error for an option that is refused as a whole.
    pub fn refusal(&self, m: &mut Context) -> Exception {
        m.domain_error(self.domain, self.whole)
    }

    /// `error`, or in ISO the refusal of the whole option.
    pub fn fault(&self, m: &mut Context, error: Exception) -> Exception {
        if m.dialect().is_strict() && !self.value.is_var() { self.refusal(m) } else { error }
    }

    pub fn unknown(&self, m: &mut Context) -> Fallible<()> {
        if m.dialect().is_strict() { Err(self.refusal(m)) } else { Ok(()) }
    }

    pub fn boolean(&self, m: &mut Context) -> Fallible<bool> {
        match self.value.as_atom() {
            Some(known::TRUE) => Ok(true),
            Some(known::FALSE) => Ok(false),
            _ if m.dialect().is_strict() && !self.value.is_var() => Err(self.refusal(m)),
            _ => m.expect_boolean(self.value),
        }
    }

    pub fn integer(&self, m: &mut Context) -> Fallible<i64> {
        m.expect_clamped(self.value).map_err(|error| self.fault(m, error))
    }

    pub fn choice<T: Copy>(&self, m: &mut Context, choices: &[(&str, T)]) -> Fallible<T> {
        m.expect_choice(self.value, &self.name, choices).map_err(|error| self.fault(m, error))
    }
}

/// The first name that `value` has among `choices`.
pub fn name_in<T: PartialEq>(choices: &[(&'static str, T)], value: T) -> &'static str {
    choices.iter().find(|choice| choice.1 == value).map_or("", |choice| choice.0)
}

impl Context {
    /// What the atom `term` stands for among `choices`.
    pub fn expect_choice<T: Copy>(
        &mut self,
        term: Cell,
        domain: &str,
        choices: &[(&str, T)],
    ) -> Fallible<T> {
        let atom = self.expect_atom(term)?;
        let text = self.text(atom);
        let choice = choices.iter().find(|(name, _)| *name == &*text);
        choice.map(|&(_, value)| value).ok_or_else(|| self.domain_error(domain, term))
    }

    pub fn expect_boolean(&mut self, term: Cell) -> Fallible<bool> {
        match term.deref().as_atom().map(|atom| self.text(atom)).as_deref() {
            Some("true" | "on") => Ok(true),
            Some("false" | "off") => Ok(false),
            _ => Err(self.expected("bool", term)),
        }
    }
}
