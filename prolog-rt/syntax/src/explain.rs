//! Exceptions in English.

use prolog_rt_core::interface::{TextForm, arguments, arguments_of, builtins, name_of};
use prolog_rt_core::limits::storage_limit;
use prolog_rt_core::machine::{Context, MAX_PREDICATE_ARITY, Outcome};
use prolog_rt_core::term::{Cell, View, known};

use super::writer::write_term;
use crate::WriteOptions;

builtins! {
    /// Text is a string that explains the exception.
    ext semidet State "$exception_text"(In, Ground) => exception_text;
}

/// How deep a message shows a term, which may be huge or cyclic.
const SHOWN_DEPTH: u32 = 12;

/// How much it shows of a term whose text is past the stack limit even so.
const SHOWN_CHARACTERS: usize = 200;

/// A term as a message shows it.
pub fn shown(m: &mut Context, term: Cell) -> String {
    let mut text = String::new();
    let options = WriteOptions { max_depth: Some(SHOWN_DEPTH), ..WriteOptions::quoted() };
    if write_term(m, &mut text, term, &options).is_err() {
        text = text.chars().take(SHOWN_CHARACTERS).chain("...".chars()).collect();
    }
    text
}

/// One line that explains an exception.
pub fn explain(m: &mut Context, ball: Cell) -> String {
    let Some([formal, context]) = ball.deref().args_of(known::ERROR) else {
        return format!("unhandled exception: {}", shown(m, ball));
    };
    let Some(mut text) = explain_formal(m, formal.deref()) else {
        return format!("unhandled error: {}", shown(m, ball));
    };
    if let Some([culprit, detail]) = arguments_of(m, context, "context") {
        if !detail.is_var() && !text.ends_with("does not exist") {
            text = format!("{text} ({})", in_words(m, detail));
        }
        let (_, culprit) = m.strip_module(known::USER, culprit);
        // The helpers of library predicates start with `$`, and mean nothing to the reader.
        if let Some([name, arity]) = arguments_of(m, culprit, "/")
            && !name_of(m, name).starts_with('$')
            && !text.starts_with("unknown procedure")
        {
            text = format!("{}/{}: {text}", shown(m, name), shown(m, arity));
        }
    } else if let Some([file, line, column, _]) = arguments_of(m, context, "file") {
        let [file, line, column] = [file, line, column].map(|part| in_words(m, part));
        text = format!("{file}:{line}:{column}: {text}");
    } else if let Some([_, line, column, _]) = arguments_of(m, context, "stream") {
        text = format!("{text} at line {}, column {}", shown(m, line), shown(m, column));
    }
    text
}

fn explain_formal(m: &mut Context, formal: Cell) -> Option<String> {
    let name = m.text(formal.callable_functor()?.name()).to_string();
    let arguments = arguments(formal);
    let shown: Vec<String> = arguments.iter().map(|&term| shown(m, term)).collect();
    let words: Vec<String> =
        arguments.iter().map(|&term| in_words(m, term).replace('_', " ")).collect();
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    let last = shown.last().map_or("", String::as_str);
    Some(match (&*name, &words[..]) {
        ("instantiation_error", []) => "arguments are not sufficiently instantiated".into(),
        ("uninstantiation_error", [_]) => {
            format!("an unbound variable was expected, found `{last}`")
        }
        ("type_error", ["evaluable", _]) => format!("`{last}` is not an arithmetic function"),
        ("type_error", [_, _]) => {
            let found = kind_of(arguments[1]);
            format!("type error: expected `{}`, found `{last}` ({found})", shown[0])
        }
        ("domain_error", [domain, _]) if domain.starts_with("row arity(") => {
            let expected = domain.trim_matches(|it: char| !it.is_ascii_digit());
            format!("expected {expected} fields, found {last} in the row")
        }
        ("domain_error", [_, _]) => {
            format!("domain error: expected `{}`, found `{last}`", shown[0])
        }
        ("existence_error", ["procedure", _]) => format!("unknown procedure `{last}`"),
        ("existence_error", ["source sink", _]) => {
            format!("file `{}` does not exist", in_words(m, arguments[1]))
        }
        ("existence_error", ["cargo feature", _]) => {
            let feature = in_words(m, arguments[1]);
            format!("this library needs the cargo feature `{feature}`, which is switched off")
        }
        ("existence_error", ["platform facility", "randomness"]) => {
            "this platform has no randomness; `set_random(seed(N))` gives `random/1` a seed".into()
        }
        ("existence_error", ["platform facility", name]) => format!("this platform has no {name}"),
        ("existence_error", ["matching rule", _]) => format!("no rule matches `{last}`"),
        ("existence_error", [kind, _]) => format!("{kind} `{last}` does not exist"),
        ("existence_error", [kind, _, _]) => {
            format!("{kind} `{}` does not exist in `{last}`", shown[1])
        }
        ("permission_error", [action, kind, _]) => {
            let action = match *action {
                "input" => "read from",
                "output" => "write to",
                other => other,
            };
            let kind = if *kind == "source sink" { "file" } else { kind };
            format!("no permission to {action} {kind} `{last}`")
        }
        ("representation_error", ["max procedure arity"]) => {
            format!("a predicate may have at most {MAX_PREDICATE_ARITY} arguments")
        }
        ("representation_error", [_]) => {
            format!("cannot represent the value: it is outside the limits of `{last}`")
        }
        ("evaluation_error", [cause]) => match *cause {
            "zero divisor" => "division by zero".into(),
            "undefined" => "the result is undefined".into(),
            "float overflow" => "the result is too large for a float".into(),
            other => format!("arithmetic error: {other}"),
        },
        ("resource_error", ["stack limit"]) => {
            format!("stack limit of {} exceeded", size_in_units(m.stack_limit()))
        }
        ("resource_error", ["integer size"]) => {
            format!("an integer may have at most {} bits", m.stack_limit())
        }
        ("resource_error", ["memory"]) => {
            let limit = storage_limit(m) >> 20;
            format!("the clauses, atoms and open streams exceed their limit of {limit} MB")
        }
        ("resource_error", ["nested files"]) => "too many files are loading one another".into(),
        ("resource_error", [resource]) => format!("not enough resources: {resource}"),
        ("process_error", [_, _]) => {
            format!("`{}` has ended with {last}", in_words(m, arguments[0]))
        }
        ("syntax_error", [cause]) => format!("syntax error: {cause}"),
        ("occurs_check", [_, _]) => {
            format!("cannot unify `{}` with `{last}`, in which it occurs", shown[0])
        }
        ("system_error", []) => "system error".into(),
        ("system_error", [cause]) => format!("system error: {cause}"),
        ("io_error", [action, _]) => format!("cannot {action} stream `{last}`"),
        ("format" | "rust_error", [_]) => in_words(m, arguments[0]),
        ("assertion_failed", [_]) | ("assertion_error", [_, _]) => {
            format!("assertion failed: `{last}`")
        }
        ("determinism_error", [_, _, found, _]) => {
            let found = if *found == "fail" { "failed" } else { "left a choice point" };
            format!("`{}` must be deterministic, but {found}", shown[0])
        }
        _ => return None,
    })
}

/// The text of an atom or a string, or else the term as it is shown.
fn in_words(m: &mut Context, term: Cell) -> String {
    match term.view() {
        View::Atom(atom) => m.text(atom).to_string(),
        View::String(text) => text.to_string(),
        _ => shown(m, term),
    }
}

fn kind_of(term: Cell) -> &'static str {
    match term.view() {
        View::Var(_) => "a variable",
        View::Small(_) | View::Big(_) => "an integer",
        View::Rational(_) => "a rational number",
        View::Float(_) => "a float",
        View::Atom(known::NIL) => "an empty list",
        View::Atom(_) => "an atom",
        View::String(_) => "a string",
        View::Compound(_) if term.is_list() => "a list",
        View::Compound(_) => "a compound term",
    }
}

fn size_in_units(bytes: usize) -> String {
    match bytes.trailing_zeros() {
        30.. => format!("{} GB", bytes >> 30),
        20.. => format!("{} MB", bytes >> 20),
        _ => format!("{bytes} bytes"),
    }
}

fn exception_text(m: &mut Context, [ball, text]: [Cell; 2]) -> Outcome {
    let explanation = explain(m, ball);
    m.unify_text(text, &explanation, TextForm::String)
}
