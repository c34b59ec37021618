//! Reading, printing and converting terms away from any engine of the host's.
//!
//! Each thread borrows an engine without a program, so that there is one reader and one writer.

use std::fmt;
use std::str::FromStr;

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::interpreter::Pool;
use prolog_rt_core::limits::ErrorKind;
use prolog_rt_core::machine::{Context, DEFAULT_STACK_LIMIT, traverse};
use prolog_rt_core::program::Program;
use prolog_rt_core::term::{Cell, Node};
use prolog_rt_syntax::{self as syntax, Operators, ReadOptions, ReadTerm, Specifier, WriteOptions};

use super::converter::{Converted, Converter};
use super::error::host_error;
use super::{Error, Term};

fn with_scratch<T: Send>(
    work: impl FnOnce(&mut Context) -> Result<T, Error> + Send,
) -> Result<T, Error> {
    let mut pool = match Pool::take_spare() {
        Some(pool) => pool,
        None => Box::new(
            Pool::new(Program::for_terms(Dialect::Swi), DEFAULT_STACK_LIMIT)
                .map_err(super::no_address_space)?,
        ),
    };
    let result = pool.with(work);
    pool.tidy(true);
    pool.keep_as_spare();
    result
}

fn convert<T: Send>(work: impl FnOnce(&mut Converter) -> Converted<T> + Send) -> Result<T, Error> {
    with_scratch(|m| {
        let converted = work(&mut Converter::new(m));
        converted.map_err(|exception| host_error(m, ErrorKind::Conversion, exception))
    })
}

/// The term that `encode` builds.
pub(crate) fn to_term(encode: impl FnOnce(&mut Converter) -> Converted<Cell> + Send) -> Term {
    try_to_term(encode).unwrap_or_else(|error| panic!("the value has no term: {error}"))
}

/// The same, or why there is none.
pub(crate) fn try_to_term(
    encode: impl FnOnce(&mut Converter) -> Converted<Cell> + Send,
) -> Result<Term, Error> {
    convert(|converter| {
        let term = encode(converter)?;
        converter.read_term(term)
    })
}

/// What `decode` makes of a term.
pub(crate) fn from_term<T: Send>(
    term: &Term,
    decode: impl FnOnce(&mut Converter, Cell) -> Converted<T> + Send,
) -> Result<T, Error> {
    convert(|converter| {
        let term = converter.write_term(term)?;
        decode(converter, term)
    })
}

/// The top of a term, for a message.
pub(crate) fn shown(term: &Term) -> String {
    let shown = convert(|converter| {
        converter.write_term(term).map(|term| syntax::shown(converter.m, term))
    });
    shown.unwrap_or_else(|_| "...".into())
}

/// As `writeq/1`, except that `'$VAR'` is an ordinary name. Variables are `_0`, `_1` and so on.
impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = convert(|converter| {
            let term = converter.write_term(self)?;
            let m = &mut *converter.m;
            let mut options = WriteOptions { number_vars: false, ..WriteOptions::quoted() };
            // As an operator, a dot is read back only after a variable or a dict.
            let is_dot = |node: &Node| matches!(node, Node::Struct(name, 2) if &**name == ".");
            if self.unlinked().nodes().iter().any(is_dot) {
                options.operators.insert(m.part::<Operators>().clone()).set(".", 0, Specifier::Yfx);
            }
            for (number, variable) in traverse::term_variables(m, term).into_iter().enumerate() {
                options.variable_names.insert(variable, m.intern(&format!("_{number}")));
            }
            let mut text = String::new();
            syntax::write_term(m, &mut text, term, &options).map(|()| text)
        });
        formatter.pad(&text.map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// Reads exactly one term, with the standard operators. The full stop is optional.
impl FromStr for Term {
    type Err = Error;

    fn from_str(text: &str) -> Result<Term, Error> {
        with_scratch(|m| {
            let read = read_whole(m, text, false)?;
            let term = Converter::new(m).read_term(read.term);
            term.map_err(|exception| host_error(m, ErrorKind::Syntax, exception))
        })
    }
}

/// Reads a text that holds one term and nothing else.
///
/// If it `keeps_quotations`, it runs no parser of a quasi-quotation.
pub(crate) fn read_whole<'t>(
    m: &mut Context,
    text: &'t str,
    keeps_quotations: bool,
) -> Result<ReadTerm<'t>, Error> {
    let options =
        ReadOptions { full_stop_optional: true, keeps_quotations, ..ReadOptions::default() };
    let reading = syntax::read_term(m, text, 0, &options);
    let reading = reading.map_err(|overflow| host_error(m, ErrorKind::Syntax, overflow))?;
    let (rest, _) = syntax::layout_at(m, text, reading.end);
    let (code, message, offset) = match reading.result {
        Ok(Some(read)) if rest == text.len() => return Ok(read),
        Ok(Some(_)) => ("end_of_clause_expected", "text follows the full stop".into(), rest),
        Ok(None) => ("end_of_file", "there is no term".into(), rest),
        Err(error) => (error.code, error.message, error.span.start),
    };
    let position = text[..offset].chars().count() + 1;
    let message = format!("syntax error at character {position}: {message}");
    Err(Error::formal(ErrorKind::Syntax, Term::compound("syntax_error", [code]), message))
}
