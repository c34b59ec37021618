//! The comments in the source that describe a regular type, its values and their arguments.
//!
//! ```text
//! % The type.
//! :- regtype shape/1.
//! shape(dot).                 % A variant.
//! % Another variant.
//! shape(circle(Radius)) :-
//!     flt(Radius).            % A field.
//! ```

use prolog_rt::__translator::{Place, SourceClause};

use crate::front::signatures::{Notation, Signatures, TYPE_TAG, TypeDeclaration};

/// All that is said of a type: in its assertion, above that, in a PlDoc comment, and on its only clause.
pub(super) fn on_type(
    declared: &TypeDeclaration,
    signatures: &Signatures,
    clauses: &[SourceClause],
) -> String {
    let mut texts = vec![declared.documentation.clone()];
    texts.extend((declared.notation == Notation::Assertion).then(|| on(&declared.place)));
    for signature in signatures.by_predicate.get(&declared.predicate).into_iter().flatten() {
        let lines = signature.documentation.lines().filter(|line| line.trim() != TYPE_TAG);
        texts.push(lines.collect::<Vec<_>>().join("\n"));
    }
    if let [only] = clauses {
        texts.push(on(&only.place));
    }
    paragraphs(&texts)
}

/// The plain comment right above a clause, and the one after it if it takes one line.
pub(super) fn on(place: &Place) -> String {
    let (before, lines) = lines_of(place);
    let above = before.lines().rev().map(str::trim).take_while(|line| line.starts_with('%'));
    let mut above: Vec<&str> = above.collect();
    let starts_line = place.file.text[before.len()..place.span.start].trim().is_empty();
    if !starts_line || above.iter().any(|line| line.starts_with("%!") || line.starts_with("%%")) {
        above.clear();
    }
    let above: Vec<&str> = above.into_iter().rev().map(|line| line[1..].trim()).collect();
    let rest = &place.file.text[place.span.end..before.len() + lines.len()];
    let after =
        rest.trim_start_matches('.').trim().strip_prefix('%').filter(|_| !lines.contains('\n'));
    paragraphs(&[above.join("\n"), after.unwrap_or_default().to_owned()])
}

/// The comment at the end of a later line of a clause on which this is the last variable.
pub(super) fn on_variable(clause: &SourceClause, name: &str) -> String {
    let comment = lines_of(&clause.place).1.lines().skip(1).find_map(|line| {
        let (code, comment) = line.split_once('%').filter(|it| !it.0.contains(['\'', '"', '`']))?;
        let words = code.split(|it: char| !it.is_alphanumeric() && it != '_');
        // The parameters of a type come before what they test.
        let last = words.rev().find(|word| word.starts_with(char::is_uppercase));
        (last == Some(name)).then_some(comment)
    });
    comment.unwrap_or_default().trim().to_owned()
}

/// The text before the line on which a place starts, and all the lines that it is on.
fn lines_of(Place { file, span, .. }: &Place) -> (&str, &str) {
    let start = file.text[..span.start].rfind('\n').map_or(0, |newline| newline + 1);
    let end = file.text[span.end..].find('\n').map_or(file.text.len(), |length| span.end + length);
    (&file.text[..start], &file.text[start..end])
}

fn paragraphs(texts: &[String]) -> String {
    let mut kept: Vec<&str> = Vec::new();
    for text in texts.iter().map(|text| text.trim()) {
        kept.extend((!text.is_empty() && !kept.contains(&text)).then_some(text));
    }
    kept.join("\n\n")
}
