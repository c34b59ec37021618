//! `format/2` and its directives.
//!
//! The text is collected in memory and written at the end, or as far as it came on an error.

mod columns;
mod numbers;
pub mod user_directives;

use std::str::Chars;

use prolog_rt_core::machine::{Context, Exception, Fallible, Outcome};
use prolog_rt_core::stream::{self, Sink, StreamId, stream};
use prolog_rt_core::term::{Atom, Cell, ListShape, clamped_count, known};
use prolog_rt_core::text::{Accept, text_of, try_text_of};
use prolog_rt_syntax::{self as syntax, WriteOptions};

use crate::syntax::write::term_text_with;
use columns::Columns;
use user_directives::UserDirectives;

/// Writes `arguments` as `template` directs. It fails if a goal under `~@` does.
pub(super) fn format(m: &mut Context, id: StreamId, template: Cell, arguments: Cell) -> Outcome {
    format_to_sink(m, Sink::Stream(id), template, arguments)
}

/// [`format()`] to a stream or a term.
pub(super) fn format_to_sink(
    m: &mut Context,
    sink: Sink,
    template: Cell,
    arguments: Cell,
) -> Outcome {
    // Confined rules pass their module with the arguments.
    let (module, plain) = m.strip_module(known::USER, arguments);
    let confined = m.is_confined(module).then_some(module);
    let arguments = if confined.is_some() { plain } else { arguments };
    let column = match sink {
        Sink::Stream(id) => stream(m, id)?.position.column,
        Sink::Term { .. } => 0,
    };
    let directives = text_of(m, template, Accept::TEXT)?;
    let is_list = ListShape::of(arguments).tail == Cell::NIL;
    let arguments = if is_list { arguments } else { m.new_list(&[arguments]) };
    let mut formatter = Formatter { m, arguments, confined, output: Columns::starting_at(column) };
    let outcome = formatter.run(&directives);
    let text = formatter.output.text;
    match (outcome, sink) {
        (Ok(true), _) => stream::send_to_sink(m, sink, &text),
        (_, Sink::Stream(id)) => outcome.and(stream::write_text(m, id, &text)).map(|()| false),
        _ => outcome,
    }
}

struct Formatter<'m> {
    m: &'m mut Context,
    /// The list of the arguments that are left.
    arguments: Cell,
    /// The module of the caller, if goals must stay in it.
    confined: Option<Atom>,
    output: Columns,
}

impl Formatter<'_> {
    fn run(&mut self, mut template: &str) -> Outcome {
        while let Some(tilde) = template.bytes().position(|byte| byte == b'~') {
            self.output.text.push_str(&template[..tilde]);
            let mut rest = template[tilde + 1..].chars();
            let count = self.numeric_argument(&mut rest)?;
            // A colon asks for the conventions of the locale, which has none.
            let letter = rest.next().and_then(|c| if c == ':' { rest.next() } else { Some(c) });
            let letter = letter.ok_or_else(|| self.mistake("truncated format specification"))?;
            if !self.directive(letter, count)? {
                return Ok(false);
            }
            self.m.reserve_text(self.output.text.len())?;
            template = rest.as_str();
        }
        self.output.text.push_str(template);
        if self.arguments.deref().is_list() {
            Err(self.mistake("too many arguments"))
        } else {
            Ok(true)
        }
    }

    /// The number between a tilde and its letter.
    fn numeric_argument(&mut self, rest: &mut Chars) -> Fallible<Option<usize>> {
        let text = rest.as_str();
        let (count, after) = match text.as_bytes().first() {
            Some(b'*') => {
                let count = self.argument()?.as_small().and_then(clamped_count);
                let missing = "no or negative integer for `*' argument";
                (count.ok_or_else(|| self.mistake(missing))?, &text[1..])
            }
            Some(b'`') => return Ok(rest.nth(1).map(|character| character as usize)),
            Some(b'0'..=b'9') => {
                let after = text.trim_start_matches(|c: char| c.is_ascii_digit());
                let count = text[..text.len() - after.len()].parse::<u32>();
                let count = count.ok().and_then(|count| clamped_count(count.into()));
                (count.ok_or_else(|| self.mistake("numeric argument too large"))?, after)
            }
            _ => return Ok(None),
        };
        *rest = after.chars();
        Ok(Some(count))
    }

    fn directive(&mut self, letter: char, count: Option<usize>) -> Outcome {
        match letter {
            'w' => self.term(&WriteOptions::plain())?,
            'q' => self.term(&WriteOptions::quoted())?,
            'p' => self.term(&WriteOptions::print())?,
            'k' => self.term(&WriteOptions::canonical())?,
            // Its options can name a goal.
            'W' if self.confined.is_some() => {
                let culprit = self.m.atom("~W");
                return Err(self.m.permission_error("call", "sandboxed", culprit));
            }
            'W' => {
                let (term, options) = (self.argument()?, self.argument()?);
                let text = term_text_with(self.m, term, options, WriteOptions::default())?;
                self.output.text.push_str(&text);
            }
            'a' => self.text(letter, Accept::ATOMIC, None)?,
            's' => self.text(letter, Accept::TEXT, count)?,
            'c' => {
                let code = self.argument()?;
                let character = code.as_char_code().ok_or_else(|| self.wrong_type(letter, code))?;
                self.repeat(character, count.unwrap_or(1))?;
            }
            'd' | 'D' | 'I' | 'r' | 'R' => self.integer(letter, count)?,
            'e' | 'f' | 'g' => self.real(letter, count.unwrap_or(6))?,
            'i' => _ = self.argument()?,
            '~' => self.output.text.push('~'),
            'n' => self.repeat('\n', count.unwrap_or(1))?,
            'N' if self.output.column() > 0 => self.output.text.push('\n'),
            'N' => {}
            't' => {
                let fill = count.map_or(Some(' '), |code| char::from_u32(code.try_into().ok()?));
                let fill = fill.ok_or_else(|| self.m.representation_error("character_code"))?;
                self.output.fill_here(fill);
            }
            '|' | '+' => {
                let column = match letter {
                    '|' => count.unwrap_or_else(|| self.output.column()),
                    _ => self.output.last_stop + count.unwrap_or(8),
                };
                self.m.reserve_text(column.saturating_mul(size_of::<char>()))?;
                self.output.stop_at(column);
            }
            '@' => {
                let goal = self.argument()?;
                let goal = self.confined.map_or(goal, |module| self.m.qualified(module, goal));
                return self.goal(goal);
            }
            _ => return self.user_directive(letter, count),
        }
        Ok(true)
    }

    fn argument(&mut self) -> Fallible<Cell> {
        let next = self.arguments.deref().as_cons();
        let (argument, rest) = next.ok_or_else(|| self.mistake("not enough arguments"))?;
        self.arguments = rest;
        Ok(argument.deref())
    }

    fn term(&mut self, options: &WriteOptions) -> Fallible<()> {
        let term = self.argument()?;
        syntax::write_term(self.m, &mut self.output.text, term, options)
    }

    fn text(&mut self, letter: char, accept: Accept, most: Option<usize>) -> Fallible<()> {
        let term = self.argument()?;
        let text =
            try_text_of(self.m, term, accept).ok_or_else(|| self.wrong_type(letter, term))?;
        let end = most.and_then(|most| text.char_indices().nth(most));
        self.output.text.push_str(&text[..end.map_or(text.len(), |(offset, _)| offset)]);
        Ok(())
    }

    fn repeat(&mut self, character: char, times: usize) -> Fallible<()> {
        self.m.reserve_text(times.saturating_mul(character.len_utf8()))?;
        self.output.text.extend(std::iter::repeat_n(character, times));
        Ok(())
    }

    #[cold]
    fn user_directive(&mut self, letter: char, count: Option<usize>) -> Outcome {
        let Some((module, functor)) = self.m.part::<UserDirectives>().find(letter) else {
            let culprit = self.m.char_atom(letter);
            return Err(self.m.existence_error("format_character", culprit));
        };
        let mut arguments =
            vec![count.map_or_else(|| self.m.atom("default"), |it| Cell::small(it as i64))];
        for _ in 1..functor.arity() {
            arguments.push(self.argument()?);
        }
        let goal = self.m.new_compound(functor.name(), &arguments);
        let goal = self.m.qualified(module, goal);
        self.goal(goal)
    }

    /// Runs a goal for what it writes. Its bindings are undone.
    fn goal(&mut self, goal: Cell) -> Outcome {
        let column = self.output.column();
        let (outcome, text) = stream::capture_output(self.m, |m, id| {
            stream(m, id)?.position.column = column as u64;
            m.without_binding(|m| m.solve_once(goal))
        });
        self.output.text.push_str(&text);
        outcome
    }

    /// The error for a template that is malformed or does not suit its arguments.
    #[cold]
    fn mistake(&mut self, message: &str) -> Exception {
        let message = self.m.atom(message);
        let formal = self.m.new_named("format", &[message]);
        self.m.error(formal)
    }

    #[cold]
    fn wrong_type(&mut self, letter: char, culprit: Cell) -> Exception {
        let letter = self.m.char_atom(letter);
        let formal = self.m.new_named("format_argument_type", &[letter, culprit]);
        self.m.error(formal)
    }
}
