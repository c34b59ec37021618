//! Reading the clauses of a regular type.

use std::collections::HashSet;

use prolog_rt::__translator::{HOST_LIST_NAME, SourceClause};

use super::comments;
use super::regular::{Alternative, Field, Reason};
use crate::common::term::{Functor, Term, Var};
use crate::front::signatures::{
    DEEPEST_TYPE, LARGEST_DECLARATION, Notation, Type, Vocabulary, operands,
};

/// Each alternative, with the comment on its clause if it has that to itself.
pub(super) fn alternatives(
    clauses: &[SourceClause],
    vocabulary: Vocabulary,
    notation: Notation,
) -> Result<(Vec<Alternative>, Vec<String>), Reason> {
    let (mut all, mut texts) = (Vec::new(), Vec::new());
    for clause in clauses {
        let read = read_clause(clause, vocabulary, notation)?;
        texts.extend((read.len() == 1).then(|| comments::on(&clause.place)));
        all.extend(read);
        texts.resize(all.len(), String::new());
    }
    let mut seen = HashSet::new();
    let is_new = |alternative: &Alternative| match alternative {
        Alternative::Constructor(name, fields) => {
            seen.insert((Some(name.clone()), fields.len() as i64))
        }
        Alternative::Integer(value) => seen.insert((None, *value)),
        Alternative::Included(..) => true,
    };
    all.iter().all(is_new).then_some((all, texts)).ok_or("two of its clauses have the same functor")
}

fn read_clause(
    clause: &SourceClause,
    vocabulary: Vocabulary,
    notation: Notation,
) -> Result<Vec<Alternative>, Reason> {
    if clause.term.0.len() > LARGEST_DECLARATION {
        return Err("one of its clauses is too large");
    }
    let term = Term::from_flat(&clause.term);
    let (head, mut goals) = match term.shape() {
        Some((":-", [head, body])) => (head, operands(body, ",")),
        _ => (&term, Vec::new()),
    };
    goals.retain(|goal| !matches!(goal.shape(), Some(("true" | "!", []))));
    let (value, parameters) = head.arguments().split_last().expect("a type has an argument");
    let parameters: Option<Vec<Var>> = parameters.iter().map(Term::as_var).collect();
    let parameters = parameters.ok_or("a parameter is not a variable")?;
    let mut seen = HashSet::new();
    if !head.variables().all(|variable| seen.insert(variable)) {
        return Err("a variable occurs twice in a head");
    }
    if let [goal] = goals[..]
        && let Some(("member" | "memberchk", [item, items])) = goal.shape()
        && let Some(items) = items.as_list().filter(|_| item == value && items.is_ground())
    {
        return items.into_iter().map(|item| alternative(item, &[], clause)).collect();
    }
    let vocabulary = vocabulary.with_parameters(&parameters);
    let tests = goals.into_iter().map(|goal| read_test(goal, value, vocabulary, notation));
    let tests =
        tests.collect::<Option<Vec<_>>>().ok_or("a goal does not give the type of a variable")?;
    Ok(vec![alternative(value, &tests, clause)?])
}

/// A goal that gives a variable its type.
struct Test<'a> {
    subject: &'a Term,
    name: &'a str,
    of_type: Type,
}

fn read_test<'a>(
    goal: &'a Term,
    value: &Term,
    vocabulary: Vocabulary,
    notation: Notation,
) -> Option<Test<'a>> {
    let is_subject =
        |term: &Term| term.as_var().is_some_and(|it| value.variables().any(|own| own == it));
    let (name, parts) = goal.shape()?;
    let ends = [parts.split_last(), parts.split_first()];
    let (subject, rest) = ends.into_iter().flatten().find(|(subject, _)| is_subject(subject))?;
    let (name, of_type) = match (name, rest) {
        ("call" | "regtype" | "must_be" | "is_of_type", [named]) => {
            (named.shape().map_or("value", |it| it.0), vocabulary.type_of(named))
        }
        // In a type of an assertion this leaves the values as terms, which released bindings rely on.
        ("maplist", [_]) if notation == Notation::ModeLine => {
            ("list", vocabulary.named("list", rest)?)
        }
        (_, []) => (name, vocabulary.named(name, rest).unwrap_or(Type::Any)),
        _ => (name, vocabulary.named(name, rest)?),
    };
    Some(Test { subject, name, of_type })
}

fn alternative(value: &Term, tests: &[Test], clause: &SourceClause) -> Result<Alternative, Reason> {
    let field = |argument: &Term| {
        let name = argument.as_var().and_then(|it| clause.variable_names.get(it.index())?.clone());
        let comment = name.as_ref().map(|name| comments::on_variable(clause, name));
        Ok(Field {
            name,
            comment: comment.unwrap_or_default(),
            of_type: type_of(argument, tests, 0)?,
        })
    };
    let fields = || value.arguments().iter().map(field).collect::<Result<Vec<_>, Reason>>();
    Ok(match value {
        Term::Var(_) => {
            let name = tests.first().map_or("term", |test| test.name);
            Alternative::Included(name.into(), type_of(value, tests, 0)?)
        }
        Term::Int(number) => Alternative::Integer(*number),
        Term::Atom(name) => Alternative::Constructor(name.clone(), Vec::new()),
        Term::Compound(Functor::Cons, _) => {
            Alternative::Constructor(HOST_LIST_NAME.into(), fields()?)
        }
        Term::Compound(Functor::Named(name), arguments) if !arguments.is_empty() => {
            Alternative::Constructor(name.clone(), fields()?)
        }
        _ => return Err("a value is not an atom, a small integer or a compound term"),
    })
}

fn type_of(pattern: &Term, tests: &[Test], depth: usize) -> Result<Type, Reason> {
    if let Some(("-", [key, value])) = pattern.shape().filter(|_| depth < DEEPEST_TYPE) {
        let inner = |part| type_of(part, tests, depth + 1);
        return Ok(Type::Pair(Box::new([inner(key)?, inner(value)?])));
    }
    pattern.as_var().ok_or("an argument of a value is not a variable")?;
    let mut of_type = Type::Any;
    for test in tests.iter().filter(|test| test.subject == pattern) {
        of_type
            .narrow(test.of_type.clone())
            .map_err(|_| "a variable has two types that exclude each other")?;
    }
    Ok(of_type)
}
