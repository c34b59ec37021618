//! A predicate as it is called in one way.

use crate::common::kind::Kind;
use crate::front::normalise::PredicateId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VersionId(pub usize);

/// How a version is compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Scheme {
    /// A Rust function, for a predicate that leaves no choice point.
    Native,
    /// A Rust function that gives the first answer, for callers that cut the rest.
    FirstAnswer,
    Blocks,
}

/// What the callers of a version have in common about one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Mode {
    /// A fresh variable, for which a native function returns a value.
    Output,
    Ground,
    /// Bound or unknown.
    Input,
    Loose,
    /// A number of the kind that an assertion gives.
    Declared(Kind),
    /// The version serves any call.
    Any,
}

/// What tells the versions of a program apart.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct CallPattern {
    pub predicate: PredicateId,
    pub scheme: Scheme,
    pub modes: Vec<Mode>,
}

pub struct Version {
    pub call_pattern: CallPattern,
    /// The arguments at the call.
    pub entry: Vec<Kind>,
    /// The arguments on success, unless it never succeeds.
    pub exit: Option<Vec<Kind>>,
    pub clauses: Vec<ClauseFacts>,
    /// The closures that it hands to predicates outside compiled code.
    pub closures: Vec<VersionId>,
}

/// What holds in one clause of a version.
#[derive(Clone, Default)]
pub struct ClauseFacts {
    /// One for each compiled goal. The clause bails out after the last, unless it `succeeds`.
    pub goals: Vec<GoalFacts>,
    /// Whether it is expected to get to its end.
    pub succeeds: bool,
}

#[derive(Clone)]
pub struct GoalFacts {
    /// The clause's variables before the goal.
    pub kinds: Vec<Kind>,
    /// The version that it calls, if it calls compiled code.
    pub callee: Option<VersionId>,
    /// Whether it is to be left out if it turns out to need blocks.
    pub is_doubtful: bool,
}

impl Mode {
    pub(super) fn of(kind: Kind) -> Mode {
        match kind {
            Kind::Int | Kind::Float | Kind::Ground => Mode::Ground,
            Kind::Bound | Kind::Unknown => Mode::Input,
            Kind::Loose => Mode::Loose,
        }
    }
}

impl Version {
    pub fn is_native(&self) -> bool {
        self.call_pattern.scheme != Scheme::Blocks
    }

    /// Whether it is the one that calls by name reach.
    pub fn is_general(&self) -> bool {
        !self.is_native() && self.call_pattern.modes.iter().all(|mode| *mode == Mode::Any)
    }

    pub fn is_output(&self, position: usize) -> bool {
        self.call_pattern.modes[position] == Mode::Output
    }

    pub fn inputs(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.entry.len()).filter(|&position| !self.is_output(position))
    }

    pub fn outputs(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.entry.len()).filter(|&position| self.is_output(position))
    }

    pub fn exit_kind(&self, position: usize) -> Kind {
        self.exit.as_ref().map_or(Kind::Ground, |exit| exit[position])
    }

    /// What is expected of each argument: of an input at the call, of an output on success.
    pub fn signature(&self) -> String {
        let argument = |(position, &kind): (usize, &Kind)| match kind {
            _ if self.is_output(position) => format!("-{}", self.exit_kind(position)),
            _ if kind.is_bound() => format!("+{kind}"),
            _ => "?".into(),
        };
        self.entry.iter().enumerate().map(argument).collect::<Vec<_>>().join(", ")
    }

    pub fn callees(&self) -> impl Iterator<Item = VersionId> {
        self.clauses.iter().flat_map(|clause| &clause.goals).filter_map(|goal| goal.callee)
    }
}
