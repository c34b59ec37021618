//! Translates the policy of the example service.

fn main() -> Result<(), prolog2rs::Error> {
    let source = "../../examples/embedded/policy_service/src/policy.pl";
    prolog2rs::Builder::new().file(source).rust_type("request", "crate::Request").compile()
}
