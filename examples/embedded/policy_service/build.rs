//! Translates the policy, whose requests are the service's own struct.

fn main() -> Result<(), prolog2rs::Error> {
    prolog2rs::Builder::new().file("src/policy.pl").rust_type("request", "crate::Request").compile()
}
