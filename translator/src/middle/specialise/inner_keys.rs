//! When a key inside an argument is looked at, if a lasting update may change it between clauses.
//!
//! As in SWI-Prolog and the interpreter, it counts as it was at the call if no clause has a variable
//! in place of the term around it. Otherwise it is looked at when its clause's turn comes.

use std::collections::HashSet;

use super::preconditions::{Path, Preconditions};
use super::select::Setting;
use crate::common::term::Key;

/// Which keys of a version count as they were at the call.
pub(super) struct InnerKeys {
    /// The paths at which a clause has a variable.
    variables: HashSet<Path>,
}

impl InnerKeys {
    pub fn of(preconditions: &[Preconditions], setting: &Setting) -> InnerKeys {
        let arguments = || setting.version.inputs().map(|position| vec![position]);
        // No Prolog selects among the branches of a disjunction.
        if setting.is_construct {
            return InnerKeys { variables: arguments().collect() };
        }
        let mut variables = HashSet::new();
        for clause in preconditions {
            let keyed: HashSet<&Path> = clause.keys.iter().map(|(path, _)| path).collect();
            let inner = clause.keys.iter().flat_map(|(path, key)| {
                let arity = if let Key::Compound(_, arity) = key { *arity } else { 0 };
                (0..arity).map(move |position| [&path[..], &[position]].concat())
            });
            variables.extend(arguments().chain(inner).filter(|path| !keyed.contains(path)));
        }
        InnerKeys { variables }
    }

    pub fn counts_at_call(&self, path: &[usize]) -> bool {
        (1..path.len()).all(|end| !self.variables.contains(&path[..end]))
    }
}
