//! Queries that are given as text.

use prolog_rt_core::interpreter::Pool;
use prolog_rt_core::limits::ErrorKind;
use prolog_rt_core::term::Cell;

use super::solutions::Reading;
use super::step::{builtin_call, uncaught};
use super::{Engine, Solutions};
use crate::host::conversions::converted;
use crate::host::converter::{Converted, Converter, Decode};
use crate::host::types::{Any, AtomText};
use crate::host::{self, Error, Term};

/// A query and the values of its parameters. Iterate over it to get the answers.
#[derive(Clone, Debug)]
#[must_use = "a query runs only when its answers are asked for"]
pub struct Query<'e, 't> {
    engine: &'e Engine,
    text: &'t str,
    parameters: Vec<(&'t str, Term)>,
}

/// The values of a query's variables in one answer, except those whose names start with `_`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer(Vec<(String, Term)>);

impl<'e, 't> Query<'e, 't> {
    pub(super) fn new(engine: &'e Engine, text: &'t str) -> Query<'e, 't> {
        Query { engine, text, parameters: Vec::new() }
    }

    /// Gives a variable of the query its value. A string is an atom, and is never parsed.
    pub fn bind(mut self, variable: &'t str, value: impl Into<Term>) -> Query<'e, 't> {
        self.parameters.retain(|parameter| parameter.0 != variable);
        self.parameters.push((variable, value.into()));
        self
    }

    /// The first answer, if there is one.
    pub fn first(self) -> Result<Option<Answer>, Error> {
        let mut answers = self.into_iter();
        let first = answers.next().transpose()?;
        answers.close().map(|()| first)
    }

    fn open(&self, pool: &mut Pool) -> Result<(), Error> {
        let (Query { text, parameters, .. }, module) = (self, self.engine.module);
        pool.open(|m| {
            let read = host::read_whole(m, text)?;
            let mut converter = Converter::new(m);
            for (name, value) in parameters {
                let variable = read.variables.iter().find(|variable| variable.name == *name);
                let variable = variable.ok_or_else(|| no_variable(name))?;
                let value =
                    converter.write_term(value).map_err(|error| uncaught(converter.m, error))?;
                converter.m.unify(variable.cell, value);
            }
            let named = read.variables.iter().filter(|variable| !variable.name.starts_with('_'));
            let shown: Vec<Cell> =
                named.flat_map(|named| [m.atom(named.name), named.cell]).collect();
            Ok(builtin_call(m, module, "call", read.term, shown))
        })
    }
}

fn no_variable(name: &str) -> Error {
    let formal = Term::compound("existence_error", ["variable", name]);
    Error::formal(ErrorKind::Exception, formal, format!("the query has no variable `{name}`"))
}

impl<'e> IntoIterator for Query<'e, '_> {
    type Item = Result<Answer, Error>;
    type IntoIter = Solutions<'e, Answer>;

    fn into_iter(self) -> Solutions<'e, Answer> {
        Solutions::open(
            self.engine,
            "the query",
            &mut |pool| self.open(pool),
            Reading::of(Answer::read),
        )
    }
}

impl Answer {
    /// The value of a variable, as a [`Term`] or any type that one converts to.
    pub fn get<T: TryFrom<Term, Error: Into<Error>>>(&self, variable: &str) -> Result<T, Error> {
        let (_, value) =
            self.iter().find(|(name, _)| *name == variable).ok_or_else(|| no_variable(variable))?;
        converted(value.clone())
    }

    /// Each variable with its value, in the order of the query's text.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Term)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }

    fn read(converter: &mut Converter, shown: &[Cell]) -> Converted<Answer> {
        let binding = |&[name, value]: &[Cell; 2]| {
            Ok((AtomText::decode(converter, name)?, Any::decode(converter, value)?))
        };
        shown.as_chunks().0.iter().map(binding).collect::<Converted<_>>().map(Answer)
    }
}
