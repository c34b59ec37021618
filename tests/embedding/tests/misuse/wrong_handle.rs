use std::cell::Cell;

use prolog_rt::convert::{Conversion, Handle, Heap};
use prolog_rt::{FromTerm, ToTerm};

thread_local! {
    static KEPT: Cell<Option<Handle<'static>>> = Cell::new(None);
}

struct Thief;

impl FromTerm for Thief {
    fn from_heap<'h>(_: &mut Heap<'h>, term: Handle<'h>) -> Conversion<'h, Self> {
        KEPT.set(Some(term));
        Ok(Thief)
    }
}

impl ToTerm for Thief {
    fn to_heap<'h>(&self, _: &mut Heap<'h>) -> Conversion<'h, Handle<'h>> {
        Ok(KEPT.get().unwrap())
    }
}

fn main() {}
