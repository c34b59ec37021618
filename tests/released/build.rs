//! Translates the programs, with every option of the builder.

use std::env;
use std::path::Path;

use prolog2rs::{Builder, Dialect};

fn main() -> Result<(), prolog2rs::Error> {
    prolog2rs::compile("prolog/types.pl")?;
    prolog2rs::compile("prolog/calls.pl")?;
    Builder::default().file("prolog/world.pl").metered(true).compile()?;
    Builder::new()
        .files(["prolog/plain_rules.pl", "prolog/plain_facts.pl"])
        .name("options")
        .dialect(Dialect::Iso)
        .derive("PartialOrd")
        .derive("serde_derive::Serialize")
        .metered(false)
        .compile()?;
    let chosen = Path::new(&env::var_os("OUT_DIR").expect("cargo sets it")).join("chosen");
    Builder::new().file("prolog/placed.pl").out_dir(chosen).compile()
}
