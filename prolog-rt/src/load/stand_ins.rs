//! What takes the place of a clause with dicts in an indexed library: one that raises an error for
//! every call that the clause might have answered. The rest of the library can then be used.

use super::recording::names_in;
use super::state::Loading;
use crate::database::head_and_guard;
use crate::interface::{arguments, arguments_of, name_of, with_arguments};
use crate::machine::{Context, Fallible};
use crate::syntax::{self, ReadOptions, SyntaxError};
use crate::term::{Cell, known};

const DICT_ERROR: &str = "dicts_not_supported";
const MARK: &str = "$dict";

/// Each costs one more reading of the clause.
const MOST_DICTS: usize = 200;

/// The stand-in for the clause in `text`, which could not be read because of `error`.
pub(super) fn stand_in(m: &mut Context, text: &str, error: &SyntaxError) -> Fallible<Option<Cell>> {
    let loading = m.part::<Loading>();
    let is_excused = error.code == DICT_ERROR && loading.is_loading_indexed();
    let Some(place) = loading.source_place().filter(|_| is_excused) else { return Ok(None) };
    let Some(clause) = read_with_marks(m, text)? else { return Ok(None) };
    let necks = [":-", "-->", "=>"].into_iter();
    let rule = necks.filter_map(|neck| Some((neck, arguments_of::<2>(m, clause, neck)?[0]))).next();
    let (neck, head) = rule.unwrap_or((":-", clause));
    let (module, head) =
        Context::strip_module(m.part::<Loading>().source_module(), head_and_guard(head).0);
    // These are directives, and functions on dicts.
    if !head.is_callable() || matches!(&*name_of(m, head), ":-" | "?-" | ":=" | "-") {
        return Ok(None);
    }
    let mut parts = arguments(head);
    for part in &mut parts {
        if names_in(&m.flatten(*part)?.0).any(|name| &**name == MARK) {
            *part = m.new_var();
        }
    }
    let mut head = if parts.is_empty() { head } else { with_arguments(m, head, &parts) };
    if module != m.part::<Loading>().source_module() {
        head = m.qualified(module, head);
    }
    let cause = format!("the clause at {}:{} uses dicts", place.file.name, place.line);
    let (feature, context) = (m.atom("dicts"), [m.new_var(), m.atom(&cause)]);
    let ball = [m.new_named("representation_error", &[feature]), m.new_named("context", &context)];
    let ball = m.new_compound(known::ERROR, &ball);
    let mut body = m.new_named("throw", &[ball]);
    if neck == "-->" {
        body = m.new_compound(known::CURLY, &[body]);
    }
    Ok(Some(m.new_named(neck, &[head, body])))
}

/// Reads `Tag{...}` as `Tag-Mark-{...}`, and `Dict.key` as `Dict-Mark-key`.
fn read_with_marks(m: &mut Context, text: &str) -> Fallible<Option<Cell>> {
    let mut text = text.to_owned();
    for _ in 0..MOST_DICTS {
        let start = match syntax::read_term(m, &text, 0, &ReadOptions::default())?.result {
            Ok(read) => return Ok(read.map(|read| read.term)),
            Err(error) if error.code == DICT_ERROR => error.span.start,
            Err(_) => break,
        };
        let end = start + usize::from(text[start..].starts_with('.'));
        text.replace_range(start..end, &format!(" - '{MARK}' - "));
    }
    Ok(None)
}
