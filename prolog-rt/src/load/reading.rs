//! Reading the terms of one file, and passing each to its handler.

use std::sync::Arc;

use super::leads::Leads;
use super::spelling::nearest;
use super::{Place, Severity, SourceFile};
use crate::machine::{Fallible, Machine};
use crate::syntax::{NamedVariable, ReadOptions, Reading};
use crate::term::{Cell, known};

/// The named variables of the term that is being loaded.
pub(super) type Names<'a> = &'a [NamedVariable<'a>];

impl Machine {
    pub(super) fn load_terms(&mut self, file: Arc<SourceFile>) -> Fallible<()> {
        let text = &*file.text;
        let mut offset = if text.starts_with("#!") { text.find('\n') } else { Some(0) };
        let mut place = Place::start_of(&file);
        let outer_place = self.open_load().place.replace(place.clone());
        self.open_load().files.push(file.clone());
        let mut result = Ok(());
        while let Some(start) = offset.take() {
            result = self.with_scratch_heap(|m| {
                let loaded = m.load_next_term(text, start, &mut place, &mut offset);
                loaded.or_else(|exception| m.report_exception(exception))?;
                // A message about the term may have halted the program.
                let has_halted = m.halt_status().is_some() && !m.engine.watch.is_breached();
                if has_halted && !m.is_translating() { Err(m.halting()) } else { Ok(()) }
            });
            offset = offset.filter(|_| result.is_ok());
        }
        let operators = self.engine.operators.clone();
        if let Some(recording) = &mut self.engine.loading.recording {
            recording.operators.insert(file.name.clone(), operators);
        }
        let load = self.open_load();
        load.files.pop();
        load.place = outer_place.or(Some(place));
        result
    }

    /// Loads the term at `start`. Sets `next` to where the following one is, if the file goes on.
    fn load_next_term(
        &mut self,
        text: &str,
        start: usize,
        place: &mut Place,
        next: &mut Option<usize>,
    ) -> Fallible<()> {
        let is_skipping = self.open_load().conditions.is_skipping();
        let (first_token, comments) = self.layout_at(text, start);
        let upcoming = &text[first_token..];
        if !upcoming.is_empty() {
            self.rehearse_for(Leads::STEERING);
        }
        if !is_skipping {
            self.note_mode_lines(place, &comments)?;
        }
        let read = self.read_assertion(text, first_token).and_then(|assertion| match assertion {
            Some(reading) => Ok((reading, true)),
            None => Ok((self.read_source_term(text, first_token)?, false)),
        });
        let (reading, is_assertion) = read.inspect_err(|_| {
            self.open_load().place = Some(place.moved_to(first_token..first_token));
        })?;
        let span = match &reading.result {
            Ok(Some(read)) => read.span.clone(),
            Ok(None) => text.len()..text.len(),
            Err(error) => error.span.clone(),
        };
        *place = place.moved_to(span);
        self.open_load().place = Some(place.clone());
        *next = Some(reading.end);
        let read = match reading.result {
            Ok(read) => read.filter(|read| read.term != Cell::atom(known::END_OF_FILE)),
            Err(_) if is_skipping => return Ok(()),
            Err(error) => {
                self.error_here(format!("syntax error: {}", error.message), None);
                return Ok(());
            }
        };
        let Some(read) = read else {
            *next = None;
            return self.load_end_of_file();
        };
        if self.steer_conditions(read.term)? || is_skipping {
            return Ok(());
        }
        if let Some([assertion]) = read.term.args_of(known::NECK).filter(|_| is_assertion) {
            return self.note_declaration(assertion, &read.variables, String::new());
        }
        self.check_singletons(read.term, &read.variables);
        let expanded = self.expand_term(read.term)?;
        self.load_expansion(expanded, &read.variables)
    }

    /// Reads a clause in the syntax of the file that is being loaded.
    fn read_source_term<'t>(&mut self, text: &'t str, start: usize) -> Fallible<Reading<'t>> {
        let options = ReadOptions {
            operators: self.declaration_operators(&text[start..]),
            ..ReadOptions::default()
        };
        if self.is_loading_library() || options.operators.is_some() {
            self.read_leniently(text, start, options)
        } else {
            self.read_term(text, start, &options)
        }
    }

    fn load_end_of_file(&mut self) -> Fallible<()> {
        let is_included = self.open_load().files.len() > 1;
        if is_included || !self.expands_end_of_file() {
            return Ok(());
        }
        let expanded = self.expand_term(Cell::atom(known::END_OF_FILE))?;
        self.load_expansion(expanded, &[])
    }

    /// Loads a clause, a directive or a list of them.
    pub(super) fn load_expansion(&mut self, expanded: Cell, names: Names) -> Fallible<()> {
        let expanded = expanded.deref();
        if !expanded.is_list() && expanded != Cell::NIL {
            return self.load_term(expanded, names);
        }
        for term in self.expect_list(expanded)? {
            self.load_term(term, names).or_else(|exception| self.report_exception(exception))?;
        }
        Ok(())
    }

    fn load_term(&mut self, term: Cell, names: Names) -> Fallible<()> {
        let result = match self.directive_goal(term) {
            Some(goal) => self.load_directive(goal, names),
            None if term == Cell::atom(known::END_OF_FILE) => Ok(()),
            None if self.load_test(term, names)? => Ok(()),
            None => self.load_clause(term, names),
        };
        let is_header = self.directive_goal(term).is_some_and(|goal| self.may_precede_module(goal));
        self.open_load().has_terms |= !is_header;
        result
    }

    /// The goal of `:- Goal` or `?- Goal`.
    pub(super) fn directive_goal(&self, term: Cell) -> Option<Cell> {
        let [goal] = term.deref().args_of(known::NECK).or_else(|| self.arguments_of(term, "?-"))?;
        Some(goal.deref())
    }

    fn check_singletons(&mut self, term: Cell, names: Names) {
        if !self.open_load().checks_singletons || self.directive_goal(term).is_some() {
            return;
        }
        for variable in names.iter().filter(|it| it.occurrences == 1 && !it.name.starts_with('_')) {
            let name = variable.name;
            let others = names.iter().map(|other| other.name).filter(|&other| other != name);
            let help = match nearest(name, others.take(100)) {
                Some(near) => format!("did you mean `{near}`? If it is unused, call it `_{name}`"),
                None => format!("if that is intended, call it `_{name}`"),
            };
            let message = format!("the variable `{name}` occurs only once");
            self.report_here(Severity::Warning, Some(variable.span.clone()), message, Some(help));
        }
    }
}
