//! Translates several programs into one crate.

use prolog2rs::{Builder, Dialect};

fn main() -> Result<(), prolog2rs::Error> {
    prolog2rs::compile("src/routes.pl")?;
    prolog2rs::compile("src/values.pl")?;
    prolog2rs::compile("src/control.pl")?;
    prolog2rs::compile("src/manual.pl")?;
    Builder::new().file("src/graph.pl").deny_warnings(true).compile()?;
    prolog2rs::compile("src/office.pl")?;
    Builder::new().file("src/changing.pl").metered(false).compile()?;
    as_in_the_manual()?;
    with_types()?;
    prolog2rs::compile("src/gate.pl")?;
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

fn with_types() -> Result<(), prolog2rs::Error> {
    Builder::new()
        .file("src/orders.pl")
        .rust_type("request", "crate::own_types::Request")
        .rust_type("expression", "crate::own_types::Expression<i64>")
        .rust_type("stock", "std::collections::BTreeMap<String, u32>")
        .rust_type("json", "prolog_rt::convert::Serde<serde_json::Value>")
        .named_fields(true)
        .compile()?;
    Builder::new()
        .file("src/money.pl")
        .derive("serde::Serialize")
        .derive("serde::Deserialize")
        .compile()
}
