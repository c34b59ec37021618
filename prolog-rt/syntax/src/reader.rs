//! Reading a term from text: what a caller asks for and what it gets.

use prolog_rt_core::flags::{QuotedText, ReaderFlags};
use prolog_rt_core::interface::TextForm;
use prolog_rt_core::machine::{Context, Exception, Fallible};
use prolog_rt_core::term::{Cell, known};
use rustc_hash::FxHashMap;

use super::error::{Span, SyntaxError, syntax_error};
use super::lexer;
use super::operators::Operators;
use super::parser::Parser;
use super::quotations::Quotation;

pub const FAILED_QUOTATION: &str = "the parser of a quasi-quotation has failed";

/// How to read. The default takes everything from the engine.
#[derive(Clone, Default)]
pub struct ReadOptions {
    pub operators: Option<Operators>,
    pub flags: Option<ReaderFlags>,
    pub double_quotes: Option<QuotedText>,
    pub back_quotes: Option<QuotedText>,
    /// Whether the end of the text can stand for the full stop.
    pub full_stop_optional: bool,
    /// Whether to fill in [`ReadTerm::subterms`].
    pub subterm_spans: bool,
    /// The characters that come before the text, if [`ReadTerm::position`] is wanted.
    pub positions_from: Option<u64>,
    /// Whether to fill in [`Reading::comments`].
    pub comments: bool,
    /// Whether to leave [`ReadTerm::quotations`] to the caller. Otherwise those of `user` parse them.
    pub keeps_quotations: bool,
}

/// The result of reading one clause.
pub struct Reading<'t> {
    /// The term, or `None` if only layout was left.
    pub result: Result<Option<ReadTerm<'t>>, Box<SyntaxError>>,
    /// The offset after the full stop, where reading goes on, also after an error.
    pub end: usize,
    /// The comments before and inside the clause. Each `%` line is one, without its newline.
    pub comments: Vec<Span>,
}

/// A term on the heap, and where its parts were written.
pub struct ReadTerm<'t> {
    pub term: Cell,
    /// From its first token to its last, without the full stop.
    pub span: Span,
    /// In order of first appearance, without `_`.
    pub variables: Vec<NamedVariable<'t>>,
    pub subterms: SubtermSpans,
    /// Its layout term, as `subterm_positions` gives it.
    pub position: Cell,
    /// Whether it has a dot as an infix operator, or a quasi-quotation that may give one.
    pub has_dots: bool,
    /// Those that have yet to be parsed.
    pub quotations: Vec<Quotation>,
}

pub struct NamedVariable<'t> {
    pub name: &'t str,
    pub cell: Cell,
    pub occurrences: usize,
    /// Its first occurrence.
    pub span: Span,
}

/// Where the arguments of each compound term were written. It is valid as long as cells are.
#[derive(Default)]
pub struct SubtermSpans(pub(super) FxHashMap<Cell, Box<[Span]>>);

impl SubtermSpans {
    /// The span of an argument of `compound`, counted from 0, with any parentheses around it.
    pub fn argument(&self, compound: Cell, index: usize) -> Option<Span> {
        self.0.get(&compound.deref())?.get(index).cloned()
    }
}

/// Reads the clause that starts at byte `offset` of `text`. An exception is a full heap, or one
/// that the parser of a quasi-quotation has raised.
pub fn read_term<'t>(
    m: &mut Context,
    text: &'t str,
    offset: usize,
    options: &ReadOptions,
) -> Fallible<Reading<'t>> {
    let mut reading = Parser::new(m, text, offset, options).read()?;
    if let Ok(Some(read)) = &mut reading.result
        && !options.keeps_quotations
        && !read.parse_quotations(m, known::USER, |m, goal| m.solve_once(goal))?
    {
        let span = read.span.clone();
        reading.result = Err(syntax_error("invalid_quasi_quotation", FAILED_QUOTATION, span));
    }
    Ok(reading)
}

/// The offset of the first token from `offset` on, and the comments before it.
pub fn layout_at(m: &Context, text: &str, offset: usize) -> (usize, Vec<Span>) {
    let mut lexer = lexer::lexer(m, text, offset);
    lexer.comments = Some(Vec::new());
    let start = lexer.skip_layout().map_or_else(|error| error.span.start, |()| lexer.position);
    (start, lexer.comments.unwrap_or_default())
}

/// Reads the first term of `text`, which needs no full stop. A syntax error is an exception.
pub fn parse_term<'t>(
    m: &mut Context,
    text: &'t str,
    options: &ReadOptions,
) -> Fallible<Option<ReadTerm<'t>>> {
    let options = ReadOptions { full_stop_optional: true, ..options.clone() };
    let result = read_term(m, text, 0, &options)?.result;
    result.map_err(|error| syntax_error_in_text(m, &error, text))
}

/// `error(syntax_error(Code), string(Text, Offset))`.
pub fn syntax_error_in_text(m: &mut Context, error: &SyntaxError, text: &str) -> Exception {
    let offset = Cell::small(text[..error.span.start].chars().count() as i64);
    let text = match m.new_text(text, TextForm::String) {
        Ok(text) => text,
        Err(overflow) => return overflow,
    };
    let context = m.new_named("string", &[text, offset]);
    syntax_error_at(m, error, context)
}

/// `error(syntax_error(Code), Context)`.
pub fn syntax_error_at(m: &mut Context, error: &SyntaxError, context: Cell) -> Exception {
    let code = m.atom(error.code);
    let formal = m.new_named("syntax_error", &[code]);
    Exception(m.new_compound(known::ERROR, &[formal, context]))
}
