//! Warnings of misspelt words in mode lines.
//!
//! A comment may name any type, and describe anything. So only a word that is nearly a known one counts.

use prolog_rt::__translator::{Severity, spelling_distance};

use super::Reader;
use crate::common::term::Term;

const DETERMINISMS: [&str; 6] = ["det", "semidet", "nondet", "multi", "failure", "undefined"];

/// The basic types whose names are long enough for a slip not to make another word.
const LONG_TYPES: [&str; 7] =
    ["integer", "boolean", "string", "nonneg", "positive_integer", "negative_integer", "bigint"];

/// For the others, only swapped letters count.
const SHORT_TYPES: [&str; 5] = ["atom", "list", "float", "codes", "chars"];

/// The candidate that at most `most` slips turn into `word`. A plural or the like is no slip.
fn meant<'a>(
    word: &str,
    candidates: impl Iterator<Item = &'a str>,
    most: usize,
) -> Option<&'a str> {
    let others = candidates.filter(|known| !word.starts_with(known));
    let scored = others.filter_map(|known| Some((spelling_distance(word, known)?, known)));
    scored.filter(|&(slips, _)| slips <= most).min().map(|(_, known)| known)
}

fn has_same_letters(one: &str, other: &str) -> bool {
    one.len() == other.len() && one.chars().all(|letter| other.contains(letter))
}

/// Warns of a mode line that is left out because of the word after its `is`.
pub(super) fn check_determinism(reader: &mut Reader, word: &str) {
    let near = meant(word, DETERMINISMS.into_iter(), (word.len() / 3).min(2));
    let Some(near) = near.filter(|near| *near != "det" || has_same_letters(word, near)) else {
        return;
    };
    let message = format!("`{word}` is not a determinism, so this mode line is left out");
    reader.report(Severity::Warning, message, Some(&format!("did you mean `{near}`?")));
}

/// Warns of each name in the type of an argument that is nearly that of a known type.
pub(super) fn check_type(reader: &mut Reader, of_type: &Term) {
    let Some((name, arguments)) = of_type.shape() else { return };
    let vocabulary = reader.vocabulary;
    if let Some(known) = vocabulary.named(name, arguments) {
        let inner = arguments.iter().filter(|_| !known.arguments().is_empty());
        return inner.for_each(|inner| check_type(reader, inner));
    }
    let own = vocabulary.regular_types.iter().map(|declared| &*declared.predicate.name);
    let swapped = SHORT_TYPES.into_iter().filter(|known| has_same_letters(name, known));
    let near = meant(name, own, (name.len() / 4).min(2))
        .or_else(|| meant(name, LONG_TYPES.into_iter().chain(swapped), 1));
    if let Some(near) = near.filter(|_| !reader.is_defined(name, arguments.len() + 1)) {
        let help = format!("did you mean `{near}`? Until then Rust sees a `Term`");
        reader.report(Severity::Warning, format!("`{name}` is not a known type"), Some(&help));
    }
}

/// Warns of a mode line for a predicate that is not defined, but nearly is.
pub(super) fn check_predicate(reader: &mut Reader, name: &str, arity: usize) {
    if reader.is_defined(name, arity) {
        return;
    }
    let own = reader.defined.iter().filter(|it| it.module == reader.declaration.module);
    let is_near = |other: &str| {
        !name.starts_with(other)
            && !other.starts_with(name)
            && spelling_distance(name, other) == Some(1)
    };
    let near = own.filter(|it| it.arity == arity && name.len() > 3 && is_near(&it.name)).min();
    if let Some(near) = near {
        let message = format!("this mode line is for `{name}/{arity}`, which is not defined");
        let help = format!("did you mean `{}/{arity}`?", near.name);
        reader.report(Severity::Warning, message, Some(&help));
    }
}
