//! The clauses and facts that have given an answer.

use std::fmt;

use prolog_rt_core::interface::name_of;
use prolog_rt_core::term::{Cell, known};

use crate::host::Term;
use crate::host::converter::{Converted, Converter, Decode};
use crate::host::types::Any;

/// Deeper steps are printed no further to the right.
const DEEPEST_INDENT: usize = 40;

/// How an answer was derived. Printing it gives one indented line for each step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Proof(Vec<Step>);

/// One goal of a [`Proof`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// 0 for a goal of the query. A goal in the body of a rule is one deeper than the rule's own.
    pub depth: usize,
    /// The goal, with the bindings of the answer.
    pub goal: Term,
    /// Why it holds.
    pub reason: Reason,
    /// The file and the line of its rule or fact, unless that was asserted.
    pub place: Option<(String, u32)>,
}

/// Why the goal of a [`Step`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// A rule gives it. The steps for that rule's body follow.
    Rule,
    /// It is a fact.
    Fact,
    /// A built-in, a library or a Rust function has answered it.
    Call,
    /// It is a negation, whose own goal has no answer.
    Negation,
    /// A table has combined it from several answers, as it does for a sum.
    Table,
}

impl Proof {
    /// Its steps, each before those that it rests on.
    pub fn steps(&self) -> &[Step] {
        &self.0
    }

    /// Reads the list that `'$prove'/3` gives.
    pub(super) fn read(converter: &mut Converter, list: Cell) -> Converted<Proof> {
        let steps = converter.m.expect_list(list)?;
        steps
            .into_iter()
            .map(|step| read_step(converter, step))
            .collect::<Converted<_>>()
            .map(Proof)
    }
}

fn read_step(converter: &mut Converter, step: Cell) -> Converted<Step> {
    let Some([depth, reason, goal, place]) = converter.destructure(step.deref(), "step") else {
        return Err(converter.mismatch("step", step));
    };
    let m = &mut *converter.m;
    let reason = match &*name_of(m, reason.deref()) {
        "rule" => Reason::Rule,
        "fact" => Reason::Fact,
        "negation" => Reason::Negation,
        "table" => Reason::Table,
        _ => Reason::Call,
    };
    let place = match place.deref().args_of(known::COLON) {
        Some([file, line]) => {
            Some((name_of(m, file.deref()), m.expect_natural(line.deref())? as u32))
        }
        None => None,
    };
    let depth = m.expect_natural(depth.deref())?;
    Ok(Step { depth, goal: Any::decode(converter, goal)?, reason, place })
}

impl fmt::Display for Proof {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|Step { depth, goal, reason, place }| {
            write!(formatter, "{:1$}{goal}", "", 2 * depth.min(&DEEPEST_INDENT))?;
            match (place, reason) {
                (Some((file, line)), _) => writeln!(formatter, "  % {file}:{line}"),
                (None, Reason::Rule | Reason::Fact) => writeln!(formatter, "  % asserted"),
                (None, _) => writeln!(formatter),
            }
        })
    }
}
