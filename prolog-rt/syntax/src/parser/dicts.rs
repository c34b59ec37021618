//! Reading `Tag{Key: Value, ...}`. The tag, and then each key and each value, is an operand.

use prolog_rt_core::interface::{Dict, is_dict_key};
use prolog_rt_core::term::{Cell, known};

use super::{Bracket, Parsed, Parser, Stop, Wanted};
use crate::error::{Span, syntax_error};
use crate::lexer::{Token, TokenKind};

/// Whether a name can be the tag of a dict. Grammars have `\+{m:G}`, and constraints `-{X}`.
pub(crate) fn is_tag(name: &str) -> bool {
    !matches!(name, "[]" | "{}" | "\\+" | "\\" | "-" | "+" | ":-" | "?-")
}

impl<'t> Parser<'_, 't> {
    /// Whether a dict starts right after the token that ends here.
    pub(super) fn has_brace_at(&self, end: usize) -> bool {
        !self.lexer.strict && self.byte_at(end) == b'{' && self.byte_at(end + 1) != b'|'
    }

    /// Whether the brace that comes next is closed at once, or has a key and a colon after it.
    pub(super) fn key_follows(&self) -> bool {
        let mut ahead = self.lexer.clone();
        let tokens = [(); 3].map(|()| ahead.next_token().map(|token| token.kind));
        matches!(
            tokens,
            [_, _, Ok(TokenKind::Name(":"))] | [_, Ok(TokenKind::Punctuation(b'}')), _]
        )
    }

    /// Goes on after the tag, which is the newest operand.
    pub(super) fn open_dict(&mut self) -> Parsed<Wanted> {
        let (tag, brace) = (self.operands.len() - 1, self.next()?.span);
        self.open(Bracket::Dict, self.operands[tag].span.start);
        (self.nest.operands, self.nest.opener) = (tag, brace.start);
        match self.take_closer(b'}')? {
            Some(end) => self.close(end),
            None => self.key(),
        }
    }

    /// Reads a key and its colon.
    pub(super) fn key(&mut self) -> Parsed<Wanted> {
        let Token { kind, mut span } = self.next()?;
        let key = match kind {
            TokenKind::Name("-") if self.byte_at(span.end).is_ascii_digit() => {
                let digits = self.next()?;
                span.end = digits.span.end;
                let TokenKind::Number(number) = digits.kind else { return Err(no_key(span)) };
                number.negated().build(self.m)
            }
            TokenKind::Name(name) => self.m.atom(name),
            TokenKind::Quoted(b'\'', name) => self.m.atom(&name),
            TokenKind::Number(number) => number.build(self.m),
            TokenKind::Punctuation(b'[') if self.take_closer(b']')?.is_some() => Cell::NIL,
            _ => return Err(no_key(span)),
        };
        if !is_dict_key(key) {
            return Err(no_key(span));
        }
        self.push_operand(key, 0, span);
        let colon = self.next()?;
        if colon.kind != TokenKind::Name(":") {
            let message =
                format!("expected `:` after a key of a dict, found {}", self.describe(&colon));
            return Err(syntax_error("colon_expected", message, colon.span).into());
        }
        // It takes the place of the key's own position, which its span gives.
        if self.options.positions_from.is_some() {
            let ends = self.ends(&colon.span);
            let colon = self.m.new_named("-", &ends);
            self.operands.last_mut().into_iter().for_each(|key| key.position = colon);
        }
        Ok(Wanted::Operand)
    }

    /// Takes the operands from `first` up as a dict. Gives it with the positions of its pairs.
    pub(super) fn dict(&mut self, first: usize) -> Parsed<(Cell, Vec<Cell>)> {
        let mut parts = self.operands.split_off(first);
        let tag = parts.remove(0).term;
        let pairs = parts.as_chunks().0;
        let terms = pairs.iter().map(|[key, value]| [key.term, value.term]).collect();
        let dict = Dict::build(self.m, tag, terms)?.map_err(|twice| {
            let second = pairs.iter().rfind(|[key, _]| key.term == twice);
            let span = second.map_or(0..0, |[key, _]| key.span.clone());
            let message = format!("the dict has the key {} twice", self.excerpt(&span));
            syntax_error("duplicate_key", message, span)
        })?;
        let mut positions = Vec::new();
        for [key, value] in pairs.iter().filter(|_| self.options.positions_from.is_some()) {
            self.m.reserve(0)?;
            let (whole, own) = (self.ends(&(key.span.start..value.span.end)), self.ends(&key.span));
            let colon = key.position.args_of::<2>(known::MINUS).unwrap_or(own);
            let rest = [key.term, self.m.new_named("-", &own), value.position];
            positions.push(
                self.m.new_named("key_value_position", &[&whole[..], &colon, &rest].concat()),
            );
        }
        Ok((dict, positions))
    }
}

fn no_key(span: Span) -> Stop {
    syntax_error("key_expected", "a key of a dict must be an atom or a small integer", span).into()
}
