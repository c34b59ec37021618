//! What compiled code takes for granted, and which code rests on what.
//!
//! The image holds a graph. A node is an assumption, a set of them or a predicate of the image, and
//! an edge leads to a node that rests on it. Whatever a broken assumption leads to is stale.

use std::sync::Arc;

use super::Program;
use super::encoding::{self, Section};
use crate::term::{Atom, Functor};

/// The built-ins that update a term so that backtracking keeps the change.
pub const LASTING_UPDATES: [&str; 2] = ["nb_setarg", "nb_linkarg"];

pub(super) const DEFINITION_WORDS: usize = 6;

/// Something that held during translation, and that a running program can change.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Assumption {
    /// A module says about a name what it said then, which may be nothing.
    Definition {
        /// The module.
        module: Arc<str>,
        /// The name.
        name: Arc<str>,
        /// The arity.
        arity: usize,
        /// The module whose predicate the name led to. Importing that one changes nothing.
        origin: Arc<str>,
        /// Whether that predicate has a `meta_predicate` declaration, which start-up repeats.
        is_meta: bool,
    },
    /// No goal is run under a limit on inferences or time.
    NoLimit,
    /// No term is updated by one of the [`LASTING_UPDATES`].
    NoLastingUpdate,
    /// No variable has attributes, so binding one wakes nothing.
    NoAttributes,
    /// The flag `occurs_check` is off.
    NoOccursCheck,
}

/// A node of the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Premise(pub u32);

impl Premise {
    /// The nodes from this one on are not predicates.
    pub(crate) const NO_LIMIT: Premise = Premise(1 << 31);
    pub(crate) const NO_LASTING_UPDATE: Premise = Premise(Premise::NO_LIMIT.0 + 1);
    pub(crate) const NO_ATTRIBUTES: Premise = Premise(Premise::NO_LIMIT.0 + 2);
    pub(crate) const NO_OCCURS_CHECK: Premise = Premise(Premise::NO_LIMIT.0 + 3);

    /// That the compiled code for a predicate of the image is right.
    pub const fn of_predicate(index: u32) -> Premise {
        Premise(index)
    }
}

/// An [`Assumption::Definition`] as the image has it.
#[derive(Clone, Copy)]
pub(crate) struct AssumedDefinition {
    pub origin: Atom,
    pub is_meta: bool,
    pub premise: Premise,
}

impl Program {
    fn rows<const WORDS: usize>(&self, section: Section) -> &'static [[[u8; 4]; WORDS]] {
        encoding::section(self.data, section).as_chunks().0.as_chunks().0
    }

    /// What compiled code assumes about a name in a module, if anything.
    pub(crate) fn assumed_definition(
        &self,
        module: Atom,
        functor: Functor,
    ) -> Option<AssumedDefinition> {
        let rows = self.rows::<DEFINITION_WORDS>(Section::Definitions);
        let key = [module.index(), functor.name().index(), functor.arity() as u32];
        let found = rows.binary_search_by(|row| row.map(u32::from_le_bytes)[..3].cmp(&key)).ok()?;
        let [.., origin, is_meta, node] = rows[found].map(u32::from_le_bytes);
        let origin = Atom::from_index(origin);
        Some(AssumedDefinition { origin, is_meta: is_meta != 0, premise: Premise(node) })
    }

    /// The same for every name in a module.
    pub(crate) fn assumed_definitions(&self, module: Atom) -> Vec<(Functor, AssumedDefinition)> {
        let rows = self.rows::<DEFINITION_WORDS>(Section::Definitions).iter();
        let own = rows.map(|row| row.map(u32::from_le_bytes)).filter(|it| it[0] == module.index());
        own.map(|row| Functor::new(Atom::from_index(row[1]), row[2] as usize))
            .filter_map(|functor| Some((functor, self.assumed_definition(module, functor)?)))
            .collect()
    }

    /// The nodes that rest directly on one.
    pub(crate) fn dependents(&self, premise: Premise) -> impl Iterator<Item = Premise> + use<> {
        let edges = self.rows::<2>(Section::Dependents);
        let first = edges.partition_point(|[from, _]| u32::from_le_bytes(*from) < premise.0);
        let edges = edges[first..].iter().map(|edge| edge.map(u32::from_le_bytes));
        edges.take_while(move |[from, _]| *from == premise.0).map(|[_, to]| Premise(to))
    }
}
