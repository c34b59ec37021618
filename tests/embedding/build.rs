//! Translates several programs into one crate.

use prolog2rs::{Builder, Dialect};

fn main() -> Result<(), prolog2rs::Error> {
    prolog2rs::compile("src/routes.pl")?;
    prolog2rs::compile("src/values.pl")?;
    prolog2rs::compile("src/control.pl")?;
    prolog2rs::compile("src/manual.pl")?;
    Builder::new().file("src/changing.pl").metered(false).compile()?;
    as_in_the_manual()?;
    let files = ["src/plain.pl", "src/plain_facts.pl"];
    Builder::new().files(files).name("iso").dialect(Dialect::Iso).derive("PartialOrd").compile()
}

fn as_in_the_manual() -> Result<(), prolog2rs::Error> {
    prolog2rs::Builder::new()
        .files(["rules/policy.pl", "rules/defaults.pl"])
        .dialect(prolog2rs::Dialect::Iso)
        .derive("PartialOrd")
        .compile()
}
