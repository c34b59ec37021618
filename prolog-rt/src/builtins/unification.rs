//! Unification as predicates.

use super::builtins;
use crate::machine::{Machine, Outcome};
use crate::term::Cell;

builtins! {
    /// The two terms unify.
    iso semidet Pure "="(Any, Any) => unify;
}

fn unify(m: &mut Machine, [left, right]: [Cell; 2]) -> Outcome {
    Ok(m.unify(left, right))
}
