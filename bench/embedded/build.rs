//! Translates the programs, one of them with and without metering.

fn main() -> Result<(), prolog2rs::Error> {
    prolog2rs::compile("src/costs.pl")?;
    prolog2rs::compile("src/grants.pl")?;
    prolog2rs::Builder::new().file("src/costs.pl").name("unmetered").metered(false).compile()
}
