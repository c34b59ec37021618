//! What the text of a `format/2` template shows.

use prolog_rt::__translator::{FORMAT_DIRECTIVES, Node};

use crate::common::term::Term;

/// Whether a template may have a directive with one of the `letters`. One that is not known may,
/// and one that a program can define may do whatever those do.
pub fn has_directive(template: &Term, letters: &[char]) -> bool {
    let mut text = String::new();
    for part in template.subterms() {
        match part {
            Term::Var(_) => return true,
            Term::Atom(part) | Term::Boxed(Node::String(part)) => text += part,
            Term::Int(code) => text.extend(char::from_u32(*code as u32)),
            _ => {}
        }
    }
    let is_argument = |character: char| character.is_ascii_digit() || "*:".contains(character);
    text.replace("~~", "").split('~').skip(1).any(|directive| {
        let mut rest = directive.chars();
        if directive.starts_with('`') {
            rest.nth(1);
        }
        let is_wanted = |letter| letters.contains(&letter) || !FORMAT_DIRECTIVES.contains(letter);
        rest.as_str().trim_start_matches(is_argument).starts_with(is_wanted)
    })
}
