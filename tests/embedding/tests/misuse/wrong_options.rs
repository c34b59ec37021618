use prolog_rt::{FromTerm, ToTerm};

#[derive(ToTerm)]
union Either {
    number: u8,
}

#[derive(ToTerm)]
#[prolog(renamed = "a")]
struct Unknown;

#[derive(ToTerm)]
#[prolog(rename)]
struct NoValue;

#[derive(ToTerm)]
#[prolog(rename = "a", rename = "b")]
struct Twice;

#[derive(ToTerm)]
#[prolog(rename_all = "Title Case")]
enum Style {}

#[derive(FromTerm)]
enum Clash {
    Stop(u8),
    #[prolog(rename = "stop")]
    Halt(u8),
}

#[derive(FromTerm)]
#[prolog(transparent)]
struct Wide(u8, u8);

#[derive(FromTerm)]
#[prolog(dict)]
struct Unnamed(u8);

#[derive(FromTerm)]
struct Positional {
    #[prolog(rename = "b")]
    a: u8,
}

#[derive(FromTerm)]
#[prolog(dict)]
struct Keys {
    a: u8,
    #[prolog(rename = "a")]
    b: u8,
}

#[derive(FromTerm)]
struct Both(#[prolog(skip, serde)] u8);

fn main() {}
