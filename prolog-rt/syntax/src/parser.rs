//! The operator-precedence parser.
//!
//! Operands, operators and open brackets wait on three explicit stacks, so nesting costs no Rust
//! stack, and no token is read twice. The parser alternates between wanting an operand and wanting
//! an operator, and looks one token ahead.

mod dicts;
mod messages;
mod operands;
mod positions;

use std::borrow::Cow;
use std::mem;

use prolog_rt_core::interface::TextForm;
use prolog_rt_core::machine::{Context, Exception, Fallible};
use prolog_rt_core::term::{Atom, Cell, Functor, known};
use rustc_hash::FxHashMap;

use super::error::{Span, SyntaxError, syntax_error};
use super::lexer::{self, Lexer, Token, TokenKind};
use super::operators::{ARGUMENT_PRIORITY, Definitions, Fixity, MAX_PRIORITY, Operator, Operators};
use super::quotations::Quotation;
use super::reader::{NamedVariable, ReadOptions, ReadTerm, Reading, SubtermSpans};
use super::writer::needs_quotes;
pub(super) use dicts::is_tag;

/// In ISO, the priority of an atom that is an operator: it can be an argument but not an operand.
const BARE_OPERATOR: u16 = MAX_PRIORITY + 1;

/// The most brackets and operators that may be open at once.
const DEEPEST_NESTING: usize = 4_000_000;

enum Stop {
    Syntax(Box<SyntaxError>),
    Thrown(Exception),
}

impl From<Box<SyntaxError>> for Stop {
    fn from(error: Box<SyntaxError>) -> Stop {
        Stop::Syntax(error)
    }
}

impl From<Exception> for Stop {
    fn from(exception: Exception) -> Stop {
        Stop::Thrown(exception)
    }
}

type Parsed<T> = Result<T, Stop>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Operand,
    Operator,
    Nothing,
}

struct Operand {
    term: Cell,
    priority: u16,
    span: Span,
    /// Its layout term, if those are wanted.
    position: Cell,
}

/// An operator whose last operand is not complete.
struct Pending {
    name: Atom,
    operator: Operator,
    span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    Clause,
    Parenthesis,
    Curly,
    Arguments(Atom),
    List,
    ListTail,
    Dict,
    /// The syntax of a quasi-quotation.
    Quotation,
}

/// An open bracket, and the heights of the other two stacks when it was opened.
#[derive(Clone, Copy)]
struct Nest {
    bracket: Bracket,
    start: usize,
    /// Where the bracket itself is, after any name.
    opener: usize,
    operands: usize,
    pending: usize,
}

pub(super) struct Parser<'m, 't> {
    m: &'m mut Context,
    lexer: Lexer<'t>,
    operators: Operators,
    options: &'m ReadOptions,
    ahead: Option<Token<'t>>,
    /// Whether the lexer has passed the end of the clause.
    ended: bool,
    operands: Vec<Operand>,
    pending: Vec<Pending>,
    nest: Nest,
    outer: Vec<Nest>,
    variables: Vec<NamedVariable<'t>>,
    variable_index: FxHashMap<&'t str, usize>,
    subterms: SubtermSpans,
    has_dots: bool,
    quotations: Vec<Quotation>,
    scratch: Vec<Cell>,
    /// The offset of each character, once a position has needed them.
    char_starts: Vec<usize>,
}

impl<'m, 't> Parser<'m, 't> {
    pub fn new(m: &'m mut Context, text: &'t str, offset: usize, options: &'m ReadOptions) -> Self {
        let mut lexer = lexer::lexer(m, text, offset);
        lexer.escapes = options.flags.map_or(lexer.escapes, |flags| flags.character_escapes);
        lexer.comments = options.comments.then(Vec::new);
        Parser {
            operators: options.operators.as_ref().unwrap_or(m.part::<Operators>()).clone(),
            m,
            lexer,
            options,
            ahead: None,
            ended: false,
            operands: Vec::with_capacity(16),
            pending: Vec::new(),
            nest: Nest {
                bracket: Bracket::Clause,
                start: offset,
                opener: offset,
                operands: 0,
                pending: 0,
            },
            outer: Vec::with_capacity(8),
            variables: Vec::new(),
            variable_index: FxHashMap::default(),
            subterms: SubtermSpans::default(),
            has_dots: false,
            quotations: Vec::new(),
            scratch: Vec::with_capacity(16),
            char_starts: Vec::new(),
        }
    }

    pub fn read(mut self) -> Fallible<Reading<'t>> {
        let result = match self.clause() {
            Ok(term) => Ok(term),
            Err(Stop::Thrown(exception)) => return Err(exception),
            Err(Stop::Syntax(error)) => {
                if !self.ended {
                    self.lexer.skip_clause();
                }
                Err(error)
            }
        };
        let comments = self.lexer.comments.unwrap_or_default();
        Ok(Reading { result, end: self.lexer.position, comments })
    }

    fn clause(&mut self) -> Parsed<Option<ReadTerm<'t>>> {
        if self.peek()?.kind == TokenKind::EndOfText {
            return Ok(None);
        }
        let mut wanted = Wanted::Operand;
        while wanted != Wanted::Nothing {
            let token = self.next()?;
            // A number is smaller than its text, and each operand may become an item of a list.
            self.m.reserve_text(token.span.len() + self.operands.len() * size_of::<[Cell; 2]>())?;
            if self.outer.len() + self.pending.len() > DEEPEST_NESTING {
                let message = format!("the term is nested more than {DEEPEST_NESTING} deep");
                return Err(syntax_error("nested_too_deeply", message, token.span).into());
            }
            wanted = match wanted {
                Wanted::Operand => self.operand(token)?,
                _ => self.operator(token)?,
            };
        }
        let Operand { term, span, position, .. } = self.pop_operand();
        let (variables, subterms) = (mem::take(&mut self.variables), mem::take(&mut self.subterms));
        let (has_dots, quotations) = (self.has_dots, mem::take(&mut self.quotations));
        Ok(Some(ReadTerm { term, span, variables, subterms, position, has_dots, quotations }))
    }

    #[inline(always)]
    fn next(&mut self) -> Parsed<Token<'t>> {
        if let Some(token) = self.ahead.take() {
            return Ok(token);
        }
        let token = self.lexer.next_token()?;
        self.ended = matches!(token.kind, TokenKind::FullStop | TokenKind::EndOfText);
        Ok(token)
    }

    fn peek(&mut self) -> Parsed<&Token<'t>> {
        let token = self.next()?;
        Ok(self.ahead.insert(token))
    }

    fn byte_at(&self, offset: usize) -> u8 {
        self.lexer.text.as_bytes().get(offset).copied().unwrap_or(0)
    }

    /// In SWI-Prolog, quotes keep a name from being an operator, unless it needs them.
    fn definitions(&self, name: &str, quoted: bool) -> Definitions {
        let hidden = quoted && !self.lexer.strict && (name == "." || !needs_quotes(name));
        if hidden { Definitions::default() } else { self.operators.get(name) }
    }

    /// Whether the next token starts the right operand of `operator`, which is an atom otherwise.
    fn operand_follows(&mut self, operator: Operator) -> Parsed<bool> {
        let token = self.peek()?;
        let end = token.span.end;
        let name = match &token.kind {
            TokenKind::Name(name) => Cow::Borrowed(*name),
            TokenKind::Quoted(b'\'', name)
                if needs_quotes(name) && !matches!(&**name, "," | "|" | ".") =>
            {
                name.clone()
            }
            TokenKind::Punctuation(mark) => return Ok(matches!(mark, b'(' | b'[' | b'{')),
            TokenKind::FullStop | TokenKind::EndOfText => return Ok(false),
            _ => return Ok(true),
        };
        if self.lexer.strict || self.byte_at(end) == b'(' {
            return Ok(true);
        }
        // `- = a` is an equation, while `dynamic mod/2` declares `mod`.
        let next = self.operators.get(&name);
        let takes_it = |next: Operator| next.left() >= operator.priority;
        Ok(next.prefix.is_some() || !next.infix.or(next.postfix).is_some_and(takes_it))
    }

    /// The token after an operand: an infix or postfix operator, a separator or a closer.
    fn operator(&mut self, token: Token<'t>) -> Parsed<Wanted> {
        use Bracket::{Arguments, Clause, Curly, Dict, List, ListTail, Parenthesis};
        let (name, quoted) = match (&token.kind, self.nest.bracket) {
            (TokenKind::Punctuation(b','), Arguments(_) | List) => return self.end_item(),
            (TokenKind::Punctuation(b','), Dict) => {
                return self.end_item().and_then(|_| self.key());
            }
            (TokenKind::QuotationText(text), Bracket::Quotation) => {
                return self.close_quotation(text, token.span.end);
            }
            (TokenKind::Punctuation(b'|'), List) => {
                self.nest.bracket = ListTail;
                return self.end_item();
            }
            (TokenKind::Punctuation(b',' | b'|'), ListTail) => return Err(self.no_operator(&token)),
            (TokenKind::Punctuation(b')'), Arguments(_) | Parenthesis)
            | (TokenKind::Punctuation(b']'), List | ListTail)
            | (TokenKind::Punctuation(b'}'), Curly | Dict) => return self.close(token.span.end),
            (TokenKind::FullStop, Clause) => return self.reduce_all().map(|()| Wanted::Nothing),
            (TokenKind::EndOfText, Clause) if self.options.full_stop_optional => {
                return self.reduce_all().map(|()| Wanted::Nothing);
            }
            (TokenKind::Punctuation(b','), _) => (",", false),
            (TokenKind::Punctuation(b'|'), _) => ("|", false),
            (TokenKind::Name(name), _) => {
                self.has_dots |= *name == "." && !self.lexer.strict;
                (*name, false)
            }
            (TokenKind::Quoted(b'\'', name), _)
                if !(self.lexer.strict && matches!(&**name, "," | "|")) =>
            {
                (&**name, true)
            }
            _ => return Err(self.no_operator(&token)),
        };
        let operator = match self.definitions(name, quoted) {
            Definitions { infix: Some(infix), postfix: Some(postfix), .. } => {
                if self.operand_follows(infix)? { infix } else { postfix }
            }
            Definitions { infix: Some(only), .. } | Definitions { postfix: Some(only), .. } => only,
            _ => return Err(self.no_operator(&token)),
        };
        // Where both readings are valid, as in `a xfy b yfx c`, ISO groups to the right.
        while let Some(top) = self.pending[self.nest.pending..].last()
            && top.operator.priority <= operator.left()
            && !(self.lexer.strict && operator.priority <= top.operator.right())
        {
            self.reduce()?;
        }
        let name = self.m.intern(name);
        self.pending.push(Pending { name, operator, span: token.span });
        if operator.specifier.fixity() == Fixity::Postfix {
            return self.reduce().map(|()| Wanted::Operator);
        }
        Ok(Wanted::Operand)
    }

    /// Applies the newest pending operator.
    fn reduce(&mut self) -> Parsed<()> {
        let pending = self.pending.pop().expect("an operator is pending");
        let operator = pending.operator;
        let limits: &[u16] = match operator.specifier.fixity() {
            Fixity::Prefix => &[operator.right()],
            Fixity::Infix => &[operator.left(), operator.right()],
            Fixity::Postfix => &[operator.left()],
        };
        let first = self.operands.len() - limits.len();
        let mut span = pending.span.clone();
        for (operand, &limit) in self.operands[first..].iter().zip(limits) {
            if operand.priority > limit {
                return Err(self.clash(&pending, operand, limit));
            }
            span = span.start.min(operand.span.start)..span.end.max(operand.span.end);
        }
        let positions = self.positions_from(first);
        let term = self.compound(pending.name, first)?;
        self.push_operand(term, operator.priority, span);
        if let Some(positions) = positions {
            self.place_compound(&pending.span, &positions)?;
        }
        Ok(())
    }

    fn reduce_all(&mut self) -> Parsed<()> {
        while self.pending.len() > self.nest.pending {
            self.reduce()?;
        }
        Ok(())
    }

    /// Completes an argument or a list item.
    fn end_item(&mut self) -> Parsed<Wanted> {
        self.reduce_all()?;
        if self.lexer.strict
            && let Some(item) = self.operands.last()
            && (ARGUMENT_PRIORITY + 1..BARE_OPERATOR).contains(&item.priority)
        {
            return Err(self.loose_argument(item));
        }
        Ok(Wanted::Operand)
    }

    fn open(&mut self, bracket: Bracket, start: usize) -> Wanted {
        let (operands, pending) = (self.operands.len(), self.pending.len());
        self.outer.push(mem::replace(
            &mut self.nest,
            Nest { bracket, start, opener: start, operands, pending },
        ));
        Wanted::Operand
    }

    fn close(&mut self, end: usize) -> Parsed<Wanted> {
        let Nest { bracket, start, operands: first, .. } = self.nest;
        match bracket {
            Bracket::Parenthesis | Bracket::Curly => self.reduce_all()?,
            _ => drop(self.end_item()?),
        }
        let mut positions = self.positions_from(first);
        let term = match bracket {
            Bracket::Clause | Bracket::Parenthesis | Bracket::Quotation => self.pop_operand().term,
            Bracket::Dict => {
                let (dict, of_pairs) = self.dict(first)?;
                positions = positions.and(Some(of_pairs));
                dict
            }
            Bracket::Curly => self.compound(known::CURLY, first)?,
            Bracket::Arguments(name) => self.compound(name, first)?,
            Bracket::List => {
                self.push_operand(Cell::NIL, 0, end - 1..end);
                self.list(first)?
            }
            Bracket::ListTail => self.list(first)?,
        };
        let closed = mem::replace(&mut self.nest, self.outer.pop().expect("a bracket is open"));
        self.push_operand(term, 0, start..end);
        if let Some(positions) = positions {
            self.place_bracketed(closed, &positions)?;
        }
        Ok(Wanted::Operator)
    }

    /// Leaves a variable in place of a quasi-quotation.
    fn close_quotation(&mut self, text: &str, end: usize) -> Parsed<Wanted> {
        self.close(end)?;
        let (text, result) = (self.m.new_text(text, TextForm::String)?, self.m.new_var());
        let operand = self.operands.last_mut().expect("the syntax is complete");
        let syntax = mem::replace(&mut operand.term, result);
        self.quotations.push(Quotation { syntax, text, result });
        self.has_dots = true;
        Ok(Wanted::Operator)
    }

    /// Takes the operands from `first` up as the arguments of `name`.
    fn compound(&mut self, name: Atom, first: usize) -> Parsed<Cell> {
        let arguments = &self.operands[first..];
        if arguments.len() > Functor::MAX_ARITY {
            return Err(self.m.representation_error("max_arity").into());
        }
        self.m.reserve(arguments.len() + 1)?;
        self.scratch.clear();
        self.scratch.extend(arguments.iter().map(|argument| argument.term));
        let term = self.m.new_compound(name, &self.scratch);
        if self.options.subterm_spans {
            let spans = arguments.iter().map(|argument| argument.span.clone());
            self.subterms.0.insert(term, spans.collect());
        }
        self.operands.truncate(first);
        Ok(term)
    }

    /// Takes the operands from `first` up as the items and the tail of a list.
    fn list(&mut self, first: usize) -> Parsed<Cell> {
        let Operand { term: tail, span: mut rest, .. } = self.pop_operand();
        let items = &self.operands[first..];
        self.m.reserve(2 * items.len())?;
        self.scratch.clear();
        self.scratch.extend(items.iter().map(|item| item.term));
        let list = self.m.new_list_with_tail(&self.scratch, tail);
        if self.options.subterm_spans {
            let pairs = std::iter::successors(Some(list), |pair| Some(pair.as_cons()?.1));
            let pairs: Vec<Cell> = pairs.take(items.len()).collect();
            for (pair, item) in pairs.into_iter().zip(items).rev() {
                self.subterms.0.insert(pair, Box::new([item.span.clone(), rest.clone()]));
                rest.start = item.span.start;
            }
        }
        self.operands.truncate(first);
        Ok(list)
    }

    fn push_operand(&mut self, term: Cell, priority: u16, span: Span) -> Wanted {
        self.operands.push(Operand { term, priority, span, position: Cell::NIL });
        if self.options.positions_from.is_some() {
            self.place("-", &[]);
        }
        Wanted::Operator
    }

    fn pop_operand(&mut self) -> Operand {
        self.operands.pop().expect("an operand is complete")
    }
}
