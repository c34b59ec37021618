//! What the parser does with a token where an operand is wanted.

use prolog_rt_core::flags::QuotedText;
use prolog_rt_core::interface::TextForm;
use prolog_rt_core::machine::Fallible;
use prolog_rt_core::term::{Cell, known};

use super::{BARE_OPERATOR, Bracket, Parsed, Parser, Pending, Wanted, is_tag};
use crate::error::Span;
use crate::lexer::{Token, TokenKind};
use crate::reader::NamedVariable;

/// So many variables of a clause are found without a hash table.
const UNHASHED_VARIABLES: usize = 8;

impl<'t> Parser<'_, 't> {
    pub(super) fn operand(&mut self, token: Token<'t>) -> Parsed<Wanted> {
        let span = token.span.clone();
        let term = match &token.kind {
            TokenKind::Name(name) => return self.name(name, false, span),
            TokenKind::Quoted(b'\'', name) => return self.name(name, true, span),
            TokenKind::Quoted(b'`', _) if self.lexer.strict => return Err(self.no_operand(&token)),
            TokenKind::Quoted(quote, text) => {
                let term = self.text(*quote, text)?;
                self.push_operand(term, 0, span);
                if self.options.positions_from.is_some() {
                    self.place("string_position", &[]);
                }
                return Ok(Wanted::Operator);
            }
            TokenKind::Variable(name)
                if self.byte_at(span.end) == b'(' && self.m.flags().variable_functors =>
            {
                return self.name(name, true, span);
            }
            TokenKind::Variable(name) if self.has_brace_at(span.end) => {
                let tag = self.variable(name, &span);
                self.push_operand(tag, 0, span);
                return self.open_dict();
            }
            TokenKind::Variable(name) => self.variable(name, &span),
            TokenKind::Quotation => return Ok(self.open(Bracket::Quotation, span.start)),
            TokenKind::Number(number) => number.build(self.m),
            TokenKind::Punctuation(b'(') => return Ok(self.open(Bracket::Parenthesis, span.start)),
            TokenKind::Punctuation(opener @ (b'[' | b'{')) => {
                let (closer, name, bracket) = match opener {
                    b'[' => (b']', "[]", Bracket::List),
                    _ => (b'}', "{}", Bracket::Curly),
                };
                return match self.take_closer(closer)? {
                    Some(end) => self.name(name, true, span.start..end),
                    None => Ok(self.open(bracket, span.start)),
                };
            }
            _ => return Err(self.no_operand(&token)),
        };
        Ok(self.push_operand(term, 0, span))
    }

    /// A name where an operand is wanted: a functor, a sign, a prefix operator or an atom.
    fn name(&mut self, name: &str, quoted: bool, span: Span) -> Parsed<Wanted> {
        let strict = self.lexer.strict;
        let atom = self.m.intern(name);
        if self.byte_at(span.end) == b'(' {
            self.lexer.position += 1;
            if !strict && let Some(end) = self.take_closer(b')')? {
                let term = self.m.new_compound(atom, &[]);
                self.push_operand(term, 0, span.start..end);
                if self.options.positions_from.is_some() {
                    self.place_compound(&span, &[])?;
                }
                return Ok(Wanted::Operator);
            }
            self.open(Bracket::Arguments(atom), span.start);
            self.nest.opener = span.end;
            return Ok(Wanted::Operand);
        }
        if atom == known::MINUS
            && (strict || !quoted && self.byte_at(span.end).is_ascii_digit())
            && let Token { kind: TokenKind::Number(number), span: digits } = self.peek()?.clone()
        {
            self.ahead = None;
            self.m.reserve_text(digits.len())?;
            let term = number.negated().build(self.m);
            return Ok(self.push_operand(term, 0, span.start..digits.end));
        }
        let definitions = self.definitions(name, quoted);
        // `dynamic{p/1}` is an operation.
        if self.has_brace_at(span.end)
            && is_tag(name)
            && (definitions.prefix.is_none() || self.key_follows())
        {
            self.push_operand(Cell::atom(atom), 0, span);
            return self.open_dict();
        }
        if let Some(operator) = definitions.prefix
            && self.operand_follows(operator)?
        {
            self.pending.push(Pending { name: atom, operator, span });
            return Ok(Wanted::Operand);
        }
        let priority = if strict && definitions.is_operator() { BARE_OPERATOR } else { 0 };
        Ok(self.push_operand(Cell::atom(atom), priority, span))
    }

    fn variable(&mut self, name: &'t str, span: &Span) -> Cell {
        if name == "_" {
            return self.m.new_var();
        }
        let (count, first) = (self.variables.len(), self.variables.iter().take(UNHASHED_VARIABLES));
        let index = match first.map(|known| known.name).position(|known| known == name) {
            Some(index) => index,
            None if count < UNHASHED_VARIABLES => count,
            None => *self.variable_index.entry(name).or_insert(count),
        };
        if index == self.variables.len() {
            let cell = self.m.new_var();
            self.variables.push(NamedVariable { name, cell, occurrences: 0, span: span.clone() });
        }
        self.variables[index].occurrences += 1;
        self.variables[index].cell
    }

    fn text(&mut self, quote: u8, text: &str) -> Fallible<Cell> {
        let flags = self.options.flags.unwrap_or(self.m.flags().reader);
        let kind = match quote {
            b'"' => self.options.double_quotes.unwrap_or(flags.double_quotes),
            _ => self.options.back_quotes.unwrap_or(flags.back_quotes),
        };
        let form = match kind {
            QuotedText::Atom => TextForm::Atom,
            QuotedText::String => TextForm::String,
            QuotedText::Codes => TextForm::Codes,
            QuotedText::Chars => TextForm::Chars,
        };
        self.m.new_text(text, form)
    }

    /// Takes the next token if it is `closer`, and returns where it ends.
    pub(super) fn take_closer(&mut self, closer: u8) -> Parsed<Option<usize>> {
        self.peek()?;
        let token = self.ahead.take_if(|token| token.kind == TokenKind::Punctuation(closer));
        Ok(token.map(|token| token.span.end))
    }
}
