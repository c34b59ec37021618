//! What happens to a check that cannot be made: CI fails, and any other run says so.

use std::env;
use std::io::{self, Write};

use crate::is_installed;

/// Whether the variable `CI` is set, as `.ci/run` sets it.
fn is_ci() -> bool {
    env::var_os("CI").is_some_and(|value| !value.is_empty())
}

/// Announces that a check is left out. In CI that is an error.
pub fn skip(reason: &str) -> Result<(), String> {
    if is_ci() {
        return Err(format!("{reason}, and CI leaves nothing out"));
    }
    // The test runner hides what `eprintln!` prints in a test that passes.
    writeln!(io::stderr(), "SKIPPED: {reason}").map_err(|error| error.to_string())
}

/// Whether another Prolog is there to compare with. If not, the comparison is [skipped](skip).
pub fn has_peer(tool: &str) -> Result<bool, String> {
    if is_installed(tool) {
        return Ok(true);
    }
    skip(&format!("`{tool}` is not installed")).map(|()| false)
}
