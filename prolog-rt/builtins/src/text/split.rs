//! Splitting text into fields and words.

use prolog_rt_core::interface::{TextForm, builtins};
use prolog_rt_core::machine::{Context, Outcome};
use prolog_rt_core::stream;
use prolog_rt_core::term::Cell;
use prolog_rt_core::text::{Accept, CharSet, text_of};

use super::char_type::is_space;

builtins! {
    /// Fields are the strings of Text between any of Separators, without Pad at their ends.
    ext semidet Pure "split_string"(In, In, In, Ground) => split_string;
    /// Writes Text to Sink without white space at its ends, and with one space between words.
    ext semidet Stream "normalize_space"(Any, In) => normalize_space;
}

fn split_string(m: &mut Context, [whole, separators, pad, fields]: [Cell; 4]) -> Outcome {
    let whole = text_of(m, whole, Accept::TEXT)?;
    let (separators, pad) = (text_of(m, separators, Accept::TEXT)?, text_of(m, pad, Accept::TEXT)?);
    let (separators, pad) = (CharSet::new(&separators), CharSet::new(&pad));
    let is_pad = |character| pad.contains(character);
    let (mut rest, mut found) = (Some(whole.trim_end_matches(is_pad)), Vec::new());
    while let Some(text) = rest {
        // Pad goes first, so that separators that are also pad make no empty fields.
        let text = text.trim_start_matches(is_pad);
        let parts = text.split_once(|character| separators.contains(character));
        let field = parts.map_or(text, |(field, _)| field).trim_end_matches(is_pad);
        found.push(m.new_text(field, TextForm::String)?);
        rest = parts.map(|(_, rest)| rest);
    }
    Ok(m.unify_list(fields, &found, Cell::NIL)?
        || m.expect_list_or_partial(fields).map(|()| false)?)
}

fn normalize_space(m: &mut Context, [sink, source]: [Cell; 2]) -> Outcome {
    let sink = stream::expect_sink(m, sink)?;
    let text = text_of(m, source, Accept::ATOMIC)?;
    let words: Vec<&str> = text.split(is_space).filter(|word| !word.is_empty()).collect();
    stream::send_to_sink(m, sink, &words.join(" "))
}
