//! The layout terms of `subterm_positions`, such as `term_position(From, To, NameFrom, NameTo, Arguments)`.

use prolog_rt_core::machine::Fallible;
use prolog_rt_core::term::Cell;

use super::{Bracket, Nest, Parser};
use crate::error::Span;

impl Parser<'_, '_> {
    /// The positions of the operands from `first` up, if positions are wanted.
    pub(super) fn positions_from(&self, first: usize) -> Option<Vec<Cell>> {
        self.options.positions_from?;
        Some(self.operands[first..].iter().map(|operand| operand.position).collect())
    }

    /// The two ends of a span, in characters.
    pub(super) fn ends(&mut self, span: &Span) -> [Cell; 2] {
        let base = self.options.positions_from.unwrap_or_default();
        if self.char_starts.is_empty() {
            self.char_starts.extend(self.lexer.text.char_indices().map(|(offset, _)| offset));
        }
        [span.start, span.end].map(|offset| {
            Cell::small(base as i64 + self.char_starts.partition_point(|&at| at < offset) as i64)
        })
    }

    /// Gives the newest operand the position `kind(From, To, details...)`.
    pub(super) fn place(&mut self, kind: &str, details: &[Cell]) {
        let Some(span) = self.operands.last().map(|operand| operand.span.clone()) else { return };
        let parts = [&self.ends(&span), details].concat();
        let position = self.m.new_named(kind, &parts);
        if let Some(operand) = self.operands.last_mut() {
            operand.position = position;
        }
    }

    pub(super) fn place_compound(&mut self, name: &Span, arguments: &[Cell]) -> Fallible<()> {
        self.m.reserve(2 * arguments.len())?;
        let ([from, to], arguments) = (self.ends(name), self.m.new_list(arguments));
        self.place("term_position", &[from, to, arguments]);
        Ok(())
    }

    /// Places the term that a closing bracket has just completed.
    pub(super) fn place_bracketed(&mut self, nest: Nest, parts: &[Cell]) -> Fallible<()> {
        self.m.reserve(2 * parts.len())?;
        match (nest.bracket, parts) {
            (Bracket::Arguments(_), _) => self.place_compound(&(nest.start..nest.opener), parts)?,
            (Bracket::Dict, _) => {
                let ([from, to], pairs) =
                    (self.ends(&(nest.start..nest.opener)), self.m.new_list(parts));
                self.place("dict_position", &[from, to, pairs]);
            }
            (Bracket::Quotation, _) => self.place("-", &[]),
            (Bracket::Curly, _) => self.place("brace_term_position", parts),
            (Bracket::ListTail, [items @ .., tail]) => {
                let items = self.m.new_list(items);
                self.place("list_position", &[items, *tail]);
            }
            (Bracket::List, _) => {
                let details = [self.m.new_list(parts), self.m.atom("none")];
                self.place("list_position", &details);
            }
            _ => self.place("parentheses_term_position", parts),
        }
        Ok(())
    }
}
