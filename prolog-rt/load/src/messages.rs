//! Offering what is wrong with a source to the program's hooks for messages, as terms.

use prolog_rt_core::machine::Context;
use prolog_rt_core::term::{Cell, Functor, View, known};

use super::allowance::ask_program;
use super::state::Loading;
use super::{Place, Severity};

/// What the hooks make of a message.
pub(super) enum Offer {
    Taken,
    /// It is to be reported, in these words.
    Declined(String),
}

/// Offers the term that `message` makes, for which the loader has `text`.
pub(super) fn offer(
    m: &mut Context,
    severity: Severity,
    text: String,
    message: impl FnOnce(&mut Context) -> Cell,
) -> Offer {
    if !has_hooks(m) {
        return Offer::Declined(text);
    }
    let kind = match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
    };
    let parts = [message(m), m.atom(kind), m.atom(&text), m.new_var()];
    let goal = m.new_named("$hooked_load_message", &parts);
    let hook = Functor::new(m.intern("message_hook"), 3);
    m.part_mut::<Loading>().is_offering = true;
    let outcome = ask_program(m, Some(hook), known::SYSTEM, goal);
    m.part_mut::<Loading>().is_offering = false;
    if m.part::<Loading>().is_translating() {
        m.take_halt_status();
    }
    // No hook makes a faulty program translate, and none hides a message by raising an error.
    let may_take = severity == Severity::Warning || !m.part::<Loading>().is_translating();
    match (outcome, parts[3].view()) {
        (Ok(true), View::String(words)) => Offer::Declined(words.to_string()),
        (Ok(true), _) if may_take => Offer::Taken,
        _ => Offer::Declined(text),
    }
}

fn has_hooks(m: &mut Context) -> bool {
    let loading = m.part::<Loading>();
    let is_taken = loading.listener.is_some_and(|it| it.takes_all);
    if is_taken || loading.open.is_empty() || loading.is_offering || loading.is_loading_library() {
        return false;
    }
    let prolog = m.intern("prolog");
    let hooks = [
        (known::USER, "message_hook"),
        (known::USER, "thread_message_hook"),
        (prolog, "message"),
        (prolog, "error_message"),
    ];
    hooks.into_iter().any(|(module, name)| m.hook(module, name, 3).is_some())
}

/// The message for a text that has no term of its own.
pub(super) fn plain_message(m: &mut Context, text: &str) -> Cell {
    let (template, text) = (m.atom("~w"), m.atom(text));
    let parts = [template, m.new_list(&[text])];
    m.new_named("format", &parts)
}

pub(super) fn syntax_error_message(m: &mut Context, code: &str, place: &Place) -> Cell {
    let offset = place.file.text[..place.span.start].chars().count();
    let [line, column, offset] =
        [place.line as usize, place.column() - 1, offset].map(|it| Cell::small(it as i64));
    let (file, code) = (m.atom(&place.file.name), m.atom(code));
    let parts =
        [m.new_named("syntax_error", &[code]), m.new_named("file", &[file, line, column, offset])];
    m.new_compound(known::ERROR, &parts)
}
