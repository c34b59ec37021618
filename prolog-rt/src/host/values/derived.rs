//! What derived code calls, besides the public methods of a heap.

use prolog_rt_core::interface::Dict;
#[cfg(feature = "serde")]
pub use serde::{Serialize, de::DeserializeOwned};

use super::heap::{Conversion, Handle, Heap, Refusal};
use super::{FromTerm, ToTerm};
use crate::host::Term;

/// Reads a field. An error says where it was.
#[inline]
pub fn field<'h, T: FromTerm>(
    heap: &mut Heap<'h>,
    term: Handle<'h>,
    place: &str,
) -> Conversion<'h, T> {
    heap.get(term).map_err(|refusal| refusal.explained(heap, place))
}

/// Whether a term is a dict with this tag, or with an unbound one if that is allowed.
pub fn is_dict<'h>(heap: &Heap<'h>, term: Handle<'h>, tag: &str, may_be_unbound: bool) -> bool {
    Dict::of(term.cell()).map(|dict| Handle::of(dict.tag())).is_some_and(|found| {
        may_be_unbound && found.is_variable() || heap.arguments::<0>(found, tag).is_some()
    })
}

/// The value of a key that a dict must have.
pub fn required<'h>(
    heap: &mut Heap<'h>,
    dict: Handle<'h>,
    key: &str,
) -> Conversion<'h, Handle<'h>> {
    heap.entry(dict, key).ok_or_else(|| {
        let m = heap.m();
        let parts = [m.atom("key"), m.atom(key), dict.cell()];
        let formal = m.new_named("existence_error", &parts);
        Refusal::of(m.error(formal))
    })
}

/// The term of a value, for `From`.
///
/// # Panics
/// If it has none.
pub fn term_of(value: &impl ToTerm) -> Term {
    value.to_term().unwrap_or_else(|error| panic!("the value has no term: {error}"))
}
