//! The predicates on atoms, strings and characters.
//!
//! SWI-Prolog takes any atomic term, and often a list, where ISO takes only an atom. Predicates
//! that are deterministic in some modes only are split in `library/system/text.pl`, so that
//! compiled code calls those modes in line.

pub mod bytes;
pub mod case;
pub mod char_type;
pub mod concat;
pub mod conversion;
pub mod split;
pub mod sub_text;

use prolog_rt_core::interface::TextForm;
use prolog_rt_core::machine::{Context, Fallible, Outcome};
use prolog_rt_core::term::Cell;
use prolog_rt_core::text::{Accept, AnyText, text_of};

/// The text of an argument that ISO requires to be an atom, if `form` is that.
#[inline]
fn operand_text(m: &mut Context, term: Cell, form: TextForm, accept: Accept) -> Fallible<AnyText> {
    let is_strict = form == TextForm::Atom && m.dialect().is_strict();
    text_of(m, term, if is_strict { Accept::ATOM } else { accept })
}

/// [`operand_text`] of an atomic term, whose type error names only `form`.
#[inline]
fn subject_text(m: &mut Context, term: Cell, form: TextForm) -> Fallible<AnyText> {
    operand_text(m, term, form, Accept::ATOMIC)
        .map_err(|_| m.expected(if form == TextForm::Atom { "atom" } else { "string" }, term))
}

/// Binds a variable to `text`, or tests whether an atomic term has that text.
#[inline]
fn unify_or_match(m: &mut Context, term: Cell, text: &str, form: TextForm) -> Outcome {
    if term.is_var() {
        return m.unify_text(term, text, form);
    }
    Ok(*operand_text(m, term, form, Accept::ATOMIC)? == *text)
}
