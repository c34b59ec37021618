//! Where `format/3` and `with_output_to/2` send text.

use super::StreamId;
use super::access::output_stream;
use super::output::write_text;
use crate::interface::TextForm;
use crate::machine::{Context, Fallible, Outcome};
use crate::term::Cell;

/// A stream, or a term such as `atom(A)` or `codes(Codes, Tail)`.
#[derive(Clone, Copy)]
pub enum Sink {
    Stream(StreamId),
    Term { form: TextForm, result: Cell, tail: Option<Cell> },
}

pub fn expect_sink(m: &mut Context, term: Cell) -> Fallible<Sink> {
    let compound = term.deref().as_compound().filter(|_| StreamId::of_term(term).is_none());
    let Some(compound) = compound else {
        return output_stream(m, Some(term)).map(Sink::Stream);
    };
    let form = match (&*m.text(compound.name()), compound.arity()) {
        ("atom", 1) => TextForm::Atom,
        ("string", 1) => TextForm::String,
        ("codes", 1 | 2) => TextForm::Codes,
        ("chars", 1 | 2) => TextForm::Chars,
        _ => return Err(m.type_error("output", term)),
    };
    Ok(Sink::Term { form, result: compound.arg(0), tail: compound.args().nth(1) })
}

/// Writes `text` to a stream, or unifies a term with it.
pub fn send_to_sink(m: &mut Context, sink: Sink, text: &str) -> Outcome {
    match sink {
        Sink::Stream(id) => write_text(m, id, text).map(|()| true),
        Sink::Term { form, result, tail: None } => m.unify_text(result, text, form),
        Sink::Term { form, result, tail: Some(tail) } => {
            let list = m.new_text_list(text, form, tail)?;
            Ok(m.unify(result, list))
        }
    }
}
