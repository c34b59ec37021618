//! Reading terms, and converting between terms and text.

use prolog_rt_core::flags::QuotedText;
use prolog_rt_core::interface::{Setting, TextForm, builtins};
use prolog_rt_core::machine::{Context, Fallible, Outcome, traverse};
use prolog_rt_core::stream::{self, Position, StreamId, input_stream, stream_term};
use prolog_rt_core::term::{Atom, Cell, known};
use prolog_rt_core::text::{Accept, text_of};
use prolog_rt_load as load;
use prolog_rt_syntax::{self as syntax, ReadOptions, ReadTerm, Span, SyntaxError, WriteOptions};

use super::write::term_text_with;
use crate::stream::position::position_term;

builtins! {
    /// Term is the next term of the current input, or `end_of_file`.
    iso semidet Stream "read"(Any) => |m, [term]: [Cell; 1]| read(m, None, term, Cell::NIL);
    /// Term is the next term of Stream, or `end_of_file`.
    iso semidet Stream "read"(In, Any) =>
        |m, [from, term]: [Cell; 2]| read(m, Some(from), term, Cell::NIL);
    /// Term is the next term of the current input, read as Options say.
    iso semidet Stream "read_term"(Any, Any) =>
        |m, [term, options]: [Cell; 2]| read(m, None, term, options);
    /// Term is the next term of Stream, read as Options say.
    iso semidet Stream "read_term"(In, Any, Any) =>
        |m, [from, term, options]: [Cell; 3]| read(m, Some(from), term, options);
    /// Term is the next clause of Stream, read as Options say.
    ext semidet Stream "read_clause"(In, Any, Any) =>
        |m, [from, term, options]: [Cell; 3]| read(m, Some(from), term, options);
    /// Atom is read as Term, or else is Term written with quotes.
    ext semidet State "term_to_atom"(Any, Ground) =>
        |m, [term, atom]: [Cell; 2]| convert(m, [term, atom, Cell::NIL], TextForm::Atom);
    /// String is read as Term, or else is Term written with quotes.
    ext semidet State "term_string"(Any, Ground) =>
        |m, [term, text]: [Cell; 2]| convert(m, [term, text, Cell::NIL], TextForm::String);
    /// As `term_string/2`, with the options of `read_term/2` or of `write_term/2`.
    ext semidet Calls "term_string"(Any, Ground, Any) =>
        |m, arguments| convert(m, arguments, TextForm::String);
    /// Text is read as Term, whose variables Bindings lists as `Name = Variable`.
    ext semidet State "atom_to_term"(In, Any, Bound) => atom_to_term;
    /// Text is read as Term, with the options of `read_term/2`.
    ext semidet State "read_term_from_atom"(In, Any, Any) => read_from_text;
}

/// An option that gives something back.
#[derive(Clone, Copy)]
enum Output {
    Variables,
    VariableNames,
    Singletons,
    Position,
    Layout,
    Comments,
    Quotations,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum OnError {
    #[default]
    Raise,
    Report,
    Fail,
    ReportAndRetry,
}

#[derive(Default)]
struct Request {
    options: ReadOptions,
    outputs: Vec<(Output, Cell)>,
    on_error: OnError,
    module: Option<Atom>,
}

/// Text to read, and where it came from.
struct Source<'t> {
    text: &'t str,
    start: Position,
    stream: Option<StreamId>,
}

fn read(m: &mut Context, from: Option<Cell>, term: Cell, options: Cell) -> Outcome {
    if from.is_some_and(Cell::is_var) {
        return Err(m.instantiation_error());
    }
    let request = Request::of(m, options)?;
    let stream = input_stream(m, from)?;
    loop {
        let start = stream::stream(m, stream)?.position;
        let mut text = syntax::read_clause_text(m, stream)?;
        if m.flags().char_conversion {
            text = syntax::convert_characters(m, &text);
        }
        match request.answer(m, &Source { text: &text, start, stream: Some(stream) }, term)? {
            None if request.on_error == OnError::ReportAndRetry => m.refuel()?,
            found => return Ok(found == Some(true)),
        }
    }
}

fn read_from_text(m: &mut Context, [text, term, options]: [Cell; 3]) -> Outcome {
    let text = text_of(m, text, Accept::ANY)?;
    let mut request = Request::of(m, options)?;
    request.options.full_stop_optional = true;
    let source = Source { text: &text, start: Position::START, stream: None };
    Ok(request.answer(m, &source, term)? == Some(true))
}

fn atom_to_term(m: &mut Context, [text, term, bindings]: [Cell; 3]) -> Outcome {
    let option = m.new_named("variable_names", &[bindings]);
    let options = m.new_list(&[option]);
    m.expect_list_or_partial(bindings)?;
    read_from_text(m, [text, term, options])
}

fn convert(m: &mut Context, [term, text, options]: [Cell; 3], form: TextForm) -> Outcome {
    if !text.is_var() {
        return read_from_text(m, [text, term, options]);
    }
    let defaults = WriteOptions { number_vars: false, ..WriteOptions::quoted() };
    let written = term_text_with(m, term, options, defaults)?;
    m.unify_text(text, &written, form)
}

impl Request {
    fn of(m: &mut Context, list: Cell) -> Fallible<Request> {
        let mut request = Request::default();
        request.options.keeps_quotations = true;
        for setting in Setting::list(m, list, "read_option")? {
            let mut output = |output| request.outputs.push((output, setting.value));
            match &*setting.name {
                "variables" => output(Output::Variables),
                "variable_names" => output(Output::VariableNames),
                "singletons" if setting.value.is_atom() && setting.value != Cell::NIL => {
                    setting.unknown(m)?;
                }
                "singletons" => output(Output::Singletons),
                "term_position" => output(Output::Position),
                "comments" => {
                    output(Output::Comments);
                    request.options.comments = true;
                }
                "double_quotes" => {
                    request.options.double_quotes = Some(setting.choice(m, QuotedText::NAMES)?);
                }
                "back_quotes" => {
                    request.options.back_quotes = Some(setting.choice(m, QuotedText::NAMES)?);
                }
                "syntax_errors" => {
                    let choices = [
                        ("error", OnError::Raise),
                        ("fail", OnError::Report),
                        ("quiet", OnError::Fail),
                        ("dec10", OnError::ReportAndRetry),
                    ];
                    request.on_error = setting.choice(m, &choices)?;
                }
                "module" if !m.dialect().is_strict() => {
                    let module = m.expect_atom(setting.value)?;
                    request.module = Some(module);
                    request.options.operators = Some(load::operators_of(m, Some(module)));
                    request.options.flags = Some(load::reader_flags(m, module));
                }
                "quasi_quotations" => output(Output::Quotations),
                "subterm_positions" => output(Output::Layout),
                "var_prefix" | "dotlists" | "cycles" if setting.boolean(m)? => {
                    return Err(setting.refusal(m));
                }
                _ => setting.unknown(m)?,
            }
        }
        Ok(request)
    }

    /// Whether the term and the outputs unify. Nothing after a syntax error that is not raised.
    fn answer(&self, m: &mut Context, source: &Source, term: Cell) -> Fallible<Option<bool>> {
        let wants_layout = self.outputs.iter().any(|output| matches!(output.0, Output::Layout));
        let placed = wants_layout.then(|| ReadOptions {
            positions_from: Some(source.start.chars),
            ..self.options.clone()
        });
        let reading =
            syntax::read_term(m, source.text, 0, placed.as_ref().unwrap_or(&self.options))?;
        let mut read = match reading.result {
            Ok(Some(read)) => read,
            Ok(None) => ReadTerm {
                term: m.atom("end_of_file"),
                span: reading.end..reading.end,
                variables: Vec::new(),
                subterms: Default::default(),
                has_dots: false,
                quotations: Vec::new(),
                position: {
                    let end = Cell::small(source.position(reading.end).chars as i64);
                    m.new_compound(known::MINUS, &[end, end])
                },
            },
            Err(error) => return self.handle(m, source, &error).map(|()| None),
        };
        if !read.quotations.is_empty()
            && !self.outputs.iter().any(|it| matches!(it.0, Output::Quotations))
        {
            let module = self.module.unwrap_or_else(|| load::source_module(m));
            if !read.parse_quotations(m, module, |m, goal| m.solve_once(goal))? {
                return Ok(Some(false));
            }
        }
        // Every output describes the term as it was read, before anything is bound.
        let mut pairs = vec![(term, read.term)];
        for &(output, target) in &self.outputs {
            let items = match output {
                Output::Variables => traverse::term_variables(m, read.term),
                Output::VariableNames => bindings(m, &read, usize::MAX)?,
                Output::Singletons => bindings(m, &read, 1)?,
                Output::Quotations => read.quotation_terms(m)?,
                Output::Comments => source.comments(m, &reading.comments)?,
                Output::Layout => {
                    pairs.push((target, read.position));
                    continue;
                }
                Output::Position => {
                    pairs.push((target, position_term(m, source.position(read.span.start))));
                    continue;
                }
            };
            m.reserve(2 * items.len())?;
            pairs.push((target, m.new_list(&items)));
        }
        Ok(Some(pairs.into_iter().all(|(target, value)| m.unify(target, value))))
    }

    fn handle(&self, m: &mut Context, source: &Source, error: &SyntaxError) -> Fallible<()> {
        let Position { line, column, chars, .. } = source.position(error.span.start);
        match (self.on_error, source.stream) {
            (OnError::Fail, _) => Ok(()),
            (OnError::Raise, None) => Err(syntax::syntax_error_in_text(m, error, source.text)),
            (OnError::Raise, Some(stream)) => {
                let (kind, place) = match stream::stream(m, stream)?.file_name.clone() {
                    Some(name) => ("file", m.atom(&name)),
                    None => ("stream", stream_term(m, stream)),
                };
                let [line, column, chars] = [line, column, chars].map(|n| Cell::small(n as i64));
                let context = m.new_named(kind, &[place, line, column, chars]);
                Err(syntax::syntax_error_at(m, error, context))
            }
            _ => {
                let report = format!("Syntax error at {line}:{}: {}\n", column + 1, error.message);
                stream::write_text(m, StreamId::USER_ERROR, &report)
            }
        }
    }
}

/// `Name = Variable` for each variable that occurs no more than `most` times.
fn bindings(m: &mut Context, read: &ReadTerm, most: usize) -> Fallible<Vec<Cell>> {
    m.reserve(3 * read.variables.len())?;
    let chosen = read.variables.iter().filter(|variable| variable.occurrences <= most);
    chosen
        .map(|variable| {
            let name = m.atom(variable.name);
            Ok(m.new_compound(known::EQUALS, &[name, variable.cell]))
        })
        .collect()
}

impl Source<'_> {
    fn position(&self, offset: usize) -> Position {
        self.advanced(self.start, 0..offset)
    }

    /// The position at the end of `span`, given that at its start.
    fn advanced(&self, mut position: Position, span: Span) -> Position {
        position.bytes += span.len() as u64;
        position.pass_text(&self.text[span]);
        position
    }

    /// `Position-String` for each comment. `%` lines that follow each other make one.
    fn comments(&self, m: &mut Context, spans: &[Span]) -> Fallible<Vec<Cell>> {
        let is_line = |span: &Span| self.text[span.start..].starts_with('%');
        let runs = spans.chunk_by(|a, b| is_line(a) && is_line(b) && a.end + 1 == b.start);
        let (mut position, mut passed) = (self.start, 0);
        runs.map(|run| {
            let (start, end) = (run[0].start, run[run.len() - 1].end);
            (position, passed) = (self.advanced(position, passed..start), start);
            let pair =
                [position_term(m, position), m.new_text(&self.text[start..end], TextForm::String)?];
            Ok(m.new_compound(known::MINUS, &pair))
        })
        .collect()
    }
}
