//! The sites of the image, from which a backtrace learns the clause that some code stands for.
//!
//! | Code | Leaves its trace by |
//! |---|---|
//! | A block that waits for a callee | The site of its point |
//! | A clause of the image, and so a function that may bail out to it | The site of that clause |
//! | A goal that raises an exception | The site that it hands to the runtime |
//! | A native function whose callee can only raise one | Nothing. If it is the only caller, the callee's sites lead to it. |

use std::collections::{BTreeMap, HashMap};

use prolog_rt::__translator::{ImageWriter, Place, SiteClause, SiteEntry};

use super::state::State;
use super::{Activation, Expr, Lowering};
use crate::front::normalise::{Origin, PredicateId, Program};
use crate::middle::analyse::VersionId;

/// The sites that have been written.
#[derive(Default)]
pub(super) struct Sites {
    /// Each with the native function that it is in, if it is in one.
    numbers: HashMap<(SiteEntry, Option<VersionId>), u32>,
    /// For each native function that can only raise: the site of its one call, if that leaves no trace.
    callers: BTreeMap<VersionId, Option<u32>>,
}

/// A clause as a backtrace shows it. One of a library is not shown.
pub(super) fn shown(program: &Program, mut id: PredicateId, place: &Place) -> Option<SiteClause> {
    let mut depth = 1;
    let source = loop {
        match &program[id].origin {
            Origin::Construct { parent } => (id, depth) = (*parent, depth + 1),
            Origin::Copy { original } | Origin::Unpacked { original } => id = *original,
            Origin::Source(source) if !program[id].is_library => break source,
            _ => return None,
        }
    };
    let name = source.serves.as_ref().unwrap_or(&source.name);
    Some(SiteClause {
        module: name.module.clone(),
        name: name.name.clone(),
        arity: name.arity,
        file: place.file.name.clone(),
        line: place.line,
        depth: if source.serves.is_some() { 0 } else { depth },
    })
}

impl Sites {
    /// The site of a goal of `clause`, which has been inlined from the clauses `inner`.
    pub fn add(
        &mut self,
        writer: &mut ImageWriter,
        clause: Option<SiteClause>,
        inner: impl DoubleEndedIterator<Item = SiteClause>,
        has_frame: bool,
        function: Option<VersionId>,
    ) -> u32 {
        let mut number = |site: SiteEntry| {
            *self.numbers.entry((site.clone(), function)).or_insert_with(|| writer.site(site))
        };
        let outermost = number(SiteEntry { clause, has_frame, outer: None });
        inner.rev().fold(outermost, |outer, clause| {
            number(SiteEntry { clause: Some(clause), has_frame: false, outer: Some(outer) })
        })
    }

    /// Notes a call of a native function that can only raise, with its site if it leaves no trace.
    pub fn note_call(&mut self, callee: VersionId, site: Option<u32>) {
        let known = self.callers.entry(callee).or_insert(site);
        *known = known.filter(|_| *known == site);
    }

    /// Leads the sites of each native function to its only caller.
    pub fn finish(&self, writer: &mut ImageWriter) {
        for (&(_, function), &site) in &self.numbers {
            if let Some(&Some(caller)) = function.and_then(|id| self.callers.get(&id)) {
                writer.enclose_site(site, caller);
            }
        }
    }
}

impl Lowering<'_, '_> {
    /// The site of a goal that is being lowered.
    pub(super) fn site(&mut self, state: &State, activation: Activation, goal: usize) -> u32 {
        let (Activation { version, clause, .. }, has_frame) = (activation, state.frame.is_some());
        let function = self.is_native.then_some(self.version);
        self.unit.linker.site_of_goal((version, clause, goal), has_frame, function)
    }

    /// The site of the goal that is being lowered in line, if one is.
    pub(super) fn current_site(&mut self, state: &State) -> Option<u32> {
        self.current_goal.map(|(activation, goal)| self.site(state, activation, goal))
    }

    /// The same as an operand.
    pub(super) fn site_operand(&mut self, state: &State) -> Expr {
        Expr::Link(self.current_site(state).expect("a goal is being lowered") as usize)
    }
}
