//! Terms: cells on a machine's heap, atoms, and terms owned by Rust.

mod atom;
mod atom_table;
mod blob_hash;
mod cell;
pub mod char_index;
mod class;
mod flat;
mod integer;
pub mod known;
mod list;
mod made_atoms;
mod rational;
mod static_atoms;
mod structure;
mod view;
mod width;

pub use atom::Atom;
pub use atom::Text;
pub(crate) use atom_table::{AtomTable, LEAST_ATOM_GROWTH_BYTES};
pub(crate) use cell::{BlobKind, Tag, Tags};
pub use cell::{Cell, Functor, MAX_SMALL, MIN_SMALL};
pub use class::Class;
pub use flat::{FlatTerm, Node};
pub(crate) use integer::Integer;
pub use list::ListShape;
pub(crate) use made_atoms::RetiredAtoms;
pub use rational::Rational;
pub(crate) use static_atoms::StaticAtoms;
pub use structure::Structure;
pub use view::{Compound, View};
pub use width::clamped_count;
pub(crate) use width::{magnitude_of, with_magnitude};

/// A stack for walking a term, which allocates only once it is deep.
pub type Stack<T> = smallvec::SmallVec<[T; 24]>;
