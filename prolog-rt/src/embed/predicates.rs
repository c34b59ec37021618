//! Defining predicates by Rust functions.

use prolog_rt_core::interface::Answer;
use prolog_rt_core::term::{Cell, Functor};

use super::Engine;
use crate::host::converter::{Converted, Converter, Decode};
use crate::host::functions::{Called, Function};
use crate::host::types::Any;
use crate::host::{self, BoxError, Error, Inputs, Outputs};

/// Unifies the outputs among the arguments with an answer.
pub type Unifier<T> = fn(&mut Converter, &[Cell], T) -> Converted<bool>;

impl Engine {
    /// Defines a predicate by a Rust function, in place of any clauses that it has.
    ///
    /// Its arguments are the function's inputs and then its outputs. The function gives an
    /// `Option` for at most one answer, or any other iterator. Its error is thrown as
    /// `error(rust_error(Message), _)`, unless that is an [`Error`], whose term is thrown.
    ///
    /// ```
    /// let engine = prolog_rt::Engine::new(prolog_rt::Dialect::Swi)?;
    /// engine.define("below", |(limit,): (u32,)| Ok((0..limit).map(|number| (number,))))?;
    /// assert_eq!(engine.query("below(3, N)").into_iter().count(), 3);
    /// # Ok::<(), prolog_rt::Error>(())
    /// ```
    pub fn define<I: Inputs, R>(
        &self,
        name: &str,
        mut function: impl FnMut(I) -> Result<R, BoxError> + Send + 'static,
    ) -> Result<(), Error>
    where
        R: IntoIterator<Item: Outputs, IntoIter: Send + 'static> + 'static,
    {
        let call = move |converter: &mut Converter, arguments: &[Cell]| {
            let inputs = arguments[..I::COUNT].iter().map(|&input| Any::decode(converter, input));
            let inputs = I::from_terms(inputs.collect::<Converted<_>>()?);
            Ok(inputs.map_err(BoxError::from).and_then(&mut function))
        };
        let unify: Unifier<R::Item> = |converter, arguments, outputs| {
            let mut pairs = arguments.iter().rev().zip(outputs.into_terms().into_iter().rev());
            pairs.try_fold(true, |holds, (&argument, output)| {
                Ok(holds && converter.unify::<Any, _>(argument, &output)?)
            })
        };
        define_nondet(self, name, I::COUNT + R::Item::COUNT, call, unify)
    }

    fn install(
        &self,
        name: &str,
        arity: usize,
        is_nondet: bool,
        function: Function,
    ) -> Result<(), Error> {
        self.check_may_load()?;
        let (mut function, module) = (Some(function), self.module);
        self.load(&mut |m| {
            let (module, functor) = (m.intern(module), Functor::new(m.intern(name), arity));
            host::define_function(m, module, functor, is_nondet, function.take())
        })
    }
}

/// Defines a predicate of the engine's module that has at most one answer.
pub(crate) fn define_semidet<T: 'static>(
    engine: &Engine,
    name: &str,
    arity: usize,
    mut call: impl FnMut(&mut Converter, &[Cell]) -> Converted<Result<Option<T>, BoxError>>
    + Send
    + 'static,
    unify: Unifier<T>,
) -> Result<(), Error> {
    let function = move |converter: &mut Converter, arguments: &[Cell]| {
        Ok(match call(converter, arguments)? {
            Ok(Some(answer)) => Ok(Called::Once(unify(converter, arguments, answer)?)),
            Ok(None) => Ok(Called::Once(false)),
            Err(error) => Err(error),
        })
    };
    engine.install(name, arity, false, Box::new(function))
}

/// Defines a predicate of the engine's module that has an answer for each item of an iterator.
pub(crate) fn define_nondet<R: IntoIterator<IntoIter: Send + 'static> + 'static>(
    engine: &Engine,
    name: &str,
    arity: usize,
    mut call: impl FnMut(&mut Converter, &[Cell]) -> Converted<Result<R, BoxError>> + Send + 'static,
    unify: Unifier<R::Item>,
) -> Result<(), Error> {
    let source = move |answers: R| {
        let mut answers = answers.into_iter();
        Called::Many(Box::new(move |converter, arguments| {
            let Some(answer) = answers.next() else {
                return Ok(Answer { found: false, next: None });
            };
            let next = (answers.size_hint().1 != Some(0)).then_some(1);
            Ok(Answer { found: unify(converter, arguments, answer)?, next })
        }))
    };
    let function = move |converter: &mut Converter, arguments: &[Cell]| {
        Ok(call(converter, arguments)?.map(source))
    };
    engine.install(name, arity, true, Box::new(function))
}
