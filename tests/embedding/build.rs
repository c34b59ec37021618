//! Translates several programs into one crate.

use prolog2rs::{Builder, Dialect};

fn main() -> Result<(), prolog2rs::Error> {
    prolog2rs::compile("src/routes.pl")?;
    prolog2rs::compile("src/values.pl")?;
    prolog2rs::compile("src/control.pl")?;
    let files = ["src/plain.pl", "src/plain_facts.pl"];
    Builder::new().files(files).name("iso").dialect(Dialect::Iso).derive("PartialOrd").compile()
}
