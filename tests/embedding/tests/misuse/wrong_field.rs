use prolog_rt::{FromTerm, ToTerm};

struct Opaque;

#[derive(ToTerm, FromTerm)]
struct Holder {
    inner: Opaque,
}

fn main() {}
