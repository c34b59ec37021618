//! The names of variables.

use std::collections::hash_map::Entry;

use prolog_rt_core::attributes::copy_chain;
use prolog_rt_core::machine::{Fallible, traverse};
use prolog_rt_core::term::{Cell, View, known};
use rustc_hash::FxHashMap;

use super::{Attributes, Place, Task, Writer};
use crate::characters::is_variable_name;

impl Writer<'_> {
    pub(super) fn variable(&mut self, variable: Cell, depth: u32) -> Fallible<()> {
        if let Some(&name) = self.options.variable_names.get(&variable) {
            self.out.token(&self.m.text(name));
            return Ok(());
        }
        if let Some(name) = self.letters.get(&variable) {
            self.out.token(name);
            return Ok(());
        }
        let name = format!("_{}", self.m.variable_number(variable));
        self.out.token(&name);
        if variable.is_attvar() && self.options.attributes != Attributes::Ignore {
            self.open('{', '}');
            // Attributes often hold their own variable, which is then written by name alone.
            self.letters.insert(variable, name);
            let attributes = variable.attributes();
            if self.options.attributes == Attributes::Write
                && !traverse::is_cyclic(self.m, attributes)
            {
                // A hook may be given them.
                let attributes = copy_chain(self.m, attributes)?;
                self.tasks.push(Task::Term(attributes, Place::argument(depth)));
            } else {
                self.out.token("...");
            }
        }
        Ok(())
    }

    /// The name that a `'$VAR'` term stands for.
    pub(super) fn numbered_variable(&self, term: Cell) -> Option<String> {
        let [number] = term.args_of(known::DOLLAR_VAR).filter(|_| self.options.number_vars)?;
        match number.view() {
            View::Small(number @ 0..) => Some(letter_name(number.unsigned_abs())),
            _ if self.strict && !self.options.portray => None,
            View::Small(number) => Some(format!("S_{}", number.unsigned_abs())),
            View::Atom(name) => Some(self.m.text(name).to_string()).filter(|n| is_variable_name(n)),
            _ => None,
        }
    }
}

/// `A` to `Z`, then `A1` and so on.
fn letter_name(number: u64) -> String {
    let letter = char::from(b'A' + (number % 26) as u8);
    if number < 26 { letter.to_string() } else { format!("{letter}{}", number / 26) }
}

/// `_` for each plain variable that occurs once in `term`, and letters for the others.
pub(super) fn letters(term: Cell) -> FxHashMap<Cell, String> {
    // Whether each variable or compound term has been met again. Two visits tell all.
    let mut repeated = FxHashMap::<Cell, bool>::default();
    let mut variables = Vec::new();
    let mut pending = vec![term];
    while let Some(next) = pending.pop() {
        let next = next.deref();
        if next.is_atomic() {
            continue;
        }
        match repeated.entry(next) {
            Entry::Occupied(entry) if *entry.get() => continue,
            Entry::Occupied(mut entry) => *entry.get_mut() = true,
            Entry::Vacant(entry) => {
                entry.insert(false);
                variables.extend(next.is_plain_var().then_some(next));
            }
        }
        pending.extend(next.as_compound().into_iter().flat_map(|compound| compound.args().rev()));
    }
    let mut names = (0..).map(letter_name);
    let mut name = |variable| repeated[&variable].then(|| names.next()).flatten();
    variables.into_iter().map(|v| (v, name(v).unwrap_or_else(|| "_".to_owned()))).collect()
}
