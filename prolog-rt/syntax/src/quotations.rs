//! Quasi-quotations: `{|Syntax||Text|}` stands for what the program's own parser makes of Text.

use prolog_rt_core::machine::{Context, Fallible, traverse};
use prolog_rt_core::term::{Atom, Cell, known};

use super::ReadTerm;

/// One that has been read and not yet parsed.
#[derive(Clone, Copy)]
pub struct Quotation {
    pub syntax: Cell,
    /// A string.
    pub text: Cell,
    /// The variable that stands for it in the term.
    pub result: Cell,
}

impl ReadTerm<'_> {
    /// `quasi_quotation(Syntax, Text, Names, Result)` for each that it has.
    pub fn quotation_terms(&self, m: &mut Context) -> Fallible<Vec<Cell>> {
        m.reserve(5 * (self.variables.len() + self.quotations.len()))?;
        let mut names = Vec::new();
        for variable in &self.variables {
            let name = m.atom(variable.name);
            names.push(m.new_compound(known::EQUALS, &[name, variable.cell]));
        }
        let names = m.new_list(&names);
        let term = |it: &Quotation| {
            m.new_named("quasi_quotation", &[it.syntax, it.text, names, it.result])
        };
        Ok(self.quotations.iter().map(term).collect())
    }

    /// Has `solve` run the parsers that `module` sees, and says whether they all succeed.
    pub fn parse_quotations(
        &mut self,
        m: &mut Context,
        module: Atom,
        solve: impl FnOnce(&mut Context, Cell) -> Fallible<bool>,
    ) -> Fallible<bool> {
        if self.quotations.is_empty() {
            return Ok(true);
        }
        let quotations = self.quotation_terms(m)?;
        let parts = [m.new_list(&quotations), Cell::atom(module)];
        let goal = m.new_named("$parse_quotations", &parts);
        if !solve(m, goal)? {
            return Ok(false);
        }
        // A parser may have put the clause's variables in its result.
        for quotation in std::mem::take(&mut self.quotations) {
            let used = traverse::term_variables(m, quotation.result);
            for variable in &mut self.variables {
                variable.occurrences += usize::from(used.contains(&variable.cell.deref()));
            }
        }
        Ok(true)
    }
}
