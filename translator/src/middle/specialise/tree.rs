//! Decision trees: how a version selects among its clauses.

use super::preconditions::Path;
use crate::common::term::Key;

#[derive(Clone, Debug)]
pub enum Tree {
    Fail,
    Try(Box<Attempt>),
    Switch(Box<Switch>),
    /// Runs `first`, whose clauses all commit or fail, and then `second`.
    Else {
        first: Box<Tree>,
        second: Box<Tree>,
        second_clauses: Vec<usize>,
    },
}

#[derive(Clone, Debug)]
pub struct Switch {
    pub path: Path,
    pub cases: Vec<(Key, Tree)>,
    /// For any other term that is not a variable.
    pub default: Tree,
    /// For a variable. Without it, a variable is not expected and the interpreter takes over.
    pub unbound: Option<Tree>,
    /// The first clause that the switch can select.
    pub first_clause: usize,
}

/// Runs one clause.
#[derive(Clone, Debug)]
pub struct Attempt {
    pub clause: usize,
    /// The clauses to try after it, without those of an enclosing [`Tree::Else`].
    pub rest: Vec<usize>,
    /// Selects among `rest`.
    pub otherwise: Tree,
    /// Whether trying `rest` in turn instead could leave a choice point that it does not.
    pub needs_otherwise: bool,
    pub commit: Commit,
    /// If one of these is bound, keys that no switch has tested may rule out the later clauses.
    pub untested: Vec<Path>,
}

/// When a clause rules out the clauses after it.
#[derive(Clone, Debug, PartialEq)]
pub enum Commit {
    /// Never, or only after a call of blocks. It needs a choice point if any clause follows.
    Late,
    /// At a cut, or at its end in a version that gives the first answer only.
    Cut,
    /// After a guard that contradicts a guard of each of them.
    Guard {
        goal: usize,
        /// The inputs that must be as the guard needs them at the call, since the head could
        /// otherwise bind them.
        checks: Vec<(Path, Check)>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Check {
    Nonvar,
    Atomic,
}

impl Tree {
    /// Every attempt in the tree.
    pub fn attempts(&self) -> Vec<&Attempt> {
        let (mut attempts, mut pending) = (Vec::new(), vec![self]);
        while let Some(tree) = pending.pop() {
            match tree {
                Tree::Fail => {}
                Tree::Try(attempt) => {
                    attempts.push(&**attempt);
                    pending.push(&attempt.otherwise);
                }
                Tree::Switch(switch) => {
                    pending.extend(switch.cases.iter().map(|(_, tree)| tree));
                    pending.push(&switch.default);
                    pending.extend(&switch.unbound);
                }
                Tree::Else { first, second, .. } => pending.extend([&**first, &**second]),
            }
        }
        attempts
    }
}

impl Attempt {
    pub fn leaves_choice(&self) -> bool {
        self.commit == Commit::Late && !self.rest.is_empty()
    }
}
