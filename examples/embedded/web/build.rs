//! Translates the Prolog source.

fn main() -> Result<(), prolog2rs::Error> {
    prolog2rs::compile("src/rules.pl")
}
