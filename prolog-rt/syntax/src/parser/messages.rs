//! What the parser says when a token does not fit.

use super::{BARE_OPERATOR, Bracket, Operand, Parser, Pending, Stop};
use crate::error::{Span, syntax_error};
use crate::lexer::{Token, TokenKind};

/// The most characters of source text that a message repeats.
const EXCERPT_LENGTH: usize = 30;

impl Parser<'_, '_> {
    /// The error for `token` where a term must start.
    #[cold]
    pub(super) fn no_operand(&self, token: &Token) -> Stop {
        let found = self.describe(token);
        let span = token.span.clone();
        let after = self.pending[self.nest.pending..].last();
        let (code, message) = match (&token.kind, after) {
            (TokenKind::Quoted(..), _) => {
                ("cannot_start_term", "ISO Prolog has no back-quoted text".to_owned())
            }
            (kind, after) => {
                let code = match (kind, after) {
                    (TokenKind::Punctuation(b',' | b'|'), _) => "quoted_punctuation",
                    (TokenKind::EndOfText, _) if !self.options.full_stop_optional => "end_of_file",
                    (_, Some(_)) => "operator_balance",
                    (TokenKind::FullStop | TokenKind::EndOfText, _) => "end_of_clause",
                    _ => "cannot_start_term",
                };
                let after = after.map(|pending| format!(" after {}", self.excerpt(&pending.span)));
                (code, format!("expected a term{}, found {found}", after.unwrap_or_default()))
            }
        };
        syntax_error(code, message, span).into()
    }

    /// The error for `token` after a complete term.
    #[cold]
    pub(super) fn no_operator(&self, token: &Token) -> Stop {
        let previous = self.operands.last().map_or(0..0, |operand| operand.span.clone());
        let adjacent = previous.end == token.span.start;
        let expected = match self.nest.bracket {
            Bracket::Clause => "an operator or a full stop",
            Bracket::Parenthesis => "an operator or `)`",
            Bracket::Curly => "an operator or `}`",
            Bracket::Arguments(_) => "an operator, `,` or `)`",
            Bracket::List => "an operator, `,`, `|` or `]`",
            Bracket::ListTail => "`]` after the tail of the list",
            Bracket::Dict => "an operator, `,` or `}`",
            Bracket::Quotation => "an operator or `||`",
        };
        let mut span = token.span.clone();
        let mut hint = "";
        let code = match token.kind {
            TokenKind::Punctuation(b',' | b'|') if self.nest.bracket == Bracket::ListTail => {
                "list_rest"
            }
            TokenKind::Punctuation(b')' | b']' | b'}') => "cannot_start_term",
            TokenKind::Punctuation(b'(') => {
                let term = self.operands.last().map(|operand| operand.term);
                if term.is_some_and(|term| term.is_atom()) {
                    hint = "; no space may come between a name and its arguments";
                } else if adjacent && term.is_some_and(|term| term.is_var()) {
                    hint = "; a variable cannot take arguments, so use call/N";
                }
                "operator_expected"
            }
            TokenKind::EndOfText => {
                span = previous.end..previous.end;
                if self.options.full_stop_optional { "operator_expected" } else { "end_of_file" }
            }
            _ => "operator_expected",
        };
        let message = format!("expected {expected}, found {}{hint}", self.describe(token));
        syntax_error(code, message, span).into()
    }

    /// The error for an operand whose priority is above `limit`.
    #[cold]
    pub(super) fn clash(&self, pending: &Pending, operand: &Operand, limit: u16) -> Stop {
        let (name, text) = (self.excerpt(&pending.span), self.excerpt(&operand.span));
        let message = match operand.priority {
            BARE_OPERATOR => {
                format!("the operator {text} needs parentheses as an operand of {name}")
            }
            priority => format!(
                "operator priority clash: {text} needs parentheses, since its priority is \
                 {priority} and {name} takes at most {limit}"
            ),
        };
        syntax_error("operator_clash", message, operand.span.clone()).into()
    }

    /// The error for an argument whose priority is above 999.
    #[cold]
    pub(super) fn loose_argument(&self, argument: &Operand) -> Stop {
        let message = format!(
            "{} needs parentheses, since its priority is {} and an argument's is at most 999",
            self.excerpt(&argument.span),
            argument.priority
        );
        syntax_error("operator_clash", message, argument.span.clone()).into()
    }

    pub(super) fn describe(&self, token: &Token) -> String {
        match token.kind {
            TokenKind::FullStop => "the full stop that ends the clause".to_owned(),
            TokenKind::EndOfText => "the end of the text".to_owned(),
            _ => self.excerpt(&token.span),
        }
    }

    pub(super) fn excerpt(&self, span: &Span) -> String {
        let text = &self.lexer.text[span.clone()];
        let shown: String = text.chars().take_while(|&c| c != '\n').take(EXCERPT_LENGTH).collect();
        format!("`{shown}{}`", if shown.len() < text.len() { "..." } else { "" })
    }
}
