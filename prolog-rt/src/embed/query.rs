//! Queries that are given as text.

use prolog_rt_core::interpreter::Pool;
use prolog_rt_core::limits::{CancelToken, ErrorKind};
use prolog_rt_core::term::Cell;

use super::rules::RuleSet;
use super::solutions::{Reader, Reading};
use super::step::{builtin_call, uncaught};
use super::{Engine, Proof, Solutions};
use crate::host::conversions::converted;
use crate::host::converter::{Converted, Converter, Decode};
use crate::host::types::{Any, AtomText};
use crate::host::{self, Error, Term};

/// A query and the values of its parameters. Iterate over it to get the answers.
#[derive(Clone, Debug)]
#[must_use = "a query runs only when its answers are asked for"]
pub struct Query<'e, 't> {
    site: Site<'e>,
    text: &'t str,
    parameters: Vec<(&'t str, Term)>,
    tokens: Vec<CancelToken>,
    /// The rules in whose module it runs, in place of the engine's.
    rules: Option<&'e RuleSet>,
}

/// What runs a query.
#[derive(Clone, Copy, Debug)]
pub(super) enum Site<'e> {
    Engine(&'e Engine),
    #[cfg(feature = "threads")]
    Shared(&'e super::SharedEngine),
}

/// The values of a query's variables in one answer, except those whose names start with `_`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer(Vec<(String, Term)>);

impl<'e, 't> Query<'e, 't> {
    pub(super) fn new(site: Site<'e>, text: &'t str) -> Query<'e, 't> {
        Query { site, text, parameters: Vec::new(), tokens: Vec::new(), rules: None }
    }

    pub(super) fn of_rules(self, rules: &'e RuleSet) -> Query<'e, 't> {
        Query { rules: Some(rules), ..self }
    }

    /// Gives a variable of the query its value. A string is an atom, and is never parsed.
    pub fn bind(mut self, variable: &'t str, value: impl Into<Term>) -> Query<'e, 't> {
        self.parameters.retain(|parameter| parameter.0 != variable);
        self.parameters.push((variable, value.into()));
        self
    }

    /// Has `token` cover the query, from its start to its last answer.
    pub fn within(mut self, token: &CancelToken) -> Query<'e, 't> {
        self.tokens.push(token.clone());
        self
    }

    /// The answers, each with the clauses and the facts that have given it.
    ///
    /// This goes through the program's clauses one by one, which is far slower than running them.
    ///
    /// ```
    /// let engine = prolog_rt::Engine::new(prolog_rt::Dialect::Swi)?;
    /// engine.consult("pets", "cat(tom).\npet(X) :- cat(X).")?;
    /// let (_, proof) = engine.query("pet(X)").proofs().next().unwrap()?;
    /// assert_eq!(proof.to_string(), "pet(tom)  % pets:2\n  cat(tom)  % pets:1\n");
    /// # Ok::<(), prolog_rt::Error>(())
    /// ```
    pub fn proofs(self) -> Solutions<'e, (Answer, Proof)> {
        self.solutions(true, |converter, shown| {
            Ok((Answer::read(converter, &shown[1..])?, Proof::read(converter, shown[0])?))
        })
    }

    /// The first answer, if there is one.
    pub fn first(self) -> Result<Option<Answer>, Error> {
        let mut answers = self.into_iter();
        let first = answers.next().transpose()?;
        answers.close().map(|()| first)
    }

    fn solutions<T: Send>(self, proves: bool, read: Reader<T>) -> Solutions<'e, T> {
        let answers = match self.site {
            Site::Engine(engine) => self.start(engine, proves, read),
            #[cfg(feature = "threads")]
            Site::Shared(engine) => engine.open(|engine| self.start(engine, proves, read)),
        };
        self.tokens.iter().fold(answers, Solutions::within)
    }

    fn start<'w, T: Send>(
        &self,
        engine: &'w Engine,
        proves: bool,
        read: Reader<T>,
    ) -> Solutions<'w, T> {
        let (module, mut scope) = (self.rules.map_or(engine.module, |it| &it.module), None);
        let mut open = |pool: &mut Pool| {
            scope = self.rules.map(|rules| pool.with(|m| rules.bounds.scope(m.watch())));
            self.open(pool, module, proves)
        };
        let mut answers = Solutions::open(engine, "the query", &mut open, Reading::of(read));
        scope.into_iter().for_each(|scope| answers.scope = scope);
        answers
    }

    /// If it `proves`, an answer shows its proof before the variables.
    fn open(&self, pool: &mut Pool, module: &str, proves: bool) -> Result<(), Error> {
        let (Query { text, parameters, .. }, is_of_rules) = (self, self.rules.is_some());
        pool.open(|m| {
            // The parser of a quasi-quotation would run outside the rules' module.
            let read = host::read_whole(m, text, is_of_rules)?;
            if !read.quotations.is_empty() {
                let culprit = m.atom("quasi_quotation");
                let refusal = m.permission_error("call", "sandboxed", culprit);
                return Err(uncaught(m, refusal));
            }
            let mut converter = Converter::new(m);
            for (name, value) in parameters {
                let variable = read.variables.iter().find(|variable| variable.name == *name);
                let variable = variable.ok_or_else(|| no_variable(name))?;
                let value =
                    converter.write_term(value).map_err(|error| uncaught(converter.m, error))?;
                converter.m.unify(variable.cell, value);
            }
            let named = read.variables.iter().filter(|variable| !variable.name.starts_with('_'));
            let mut shown: Vec<Cell> =
                named.flat_map(|named| [m.atom(named.name), named.cell]).collect();
            if proves {
                let parts = [m.atom(module), read.term, m.new_var()];
                shown.insert(0, parts[2]);
                let goal = m.new_named("$prove", &parts);
                return Ok(builtin_call(m, "system", "call", goal, shown));
            }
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
        self.solutions(false, Answer::read)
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
