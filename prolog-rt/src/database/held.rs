//! The chains that choice points are going through, which must outlive any update.

use std::rc::Rc;

use super::Chain;
use crate::machine::{Choice, Machine};

/// Newest last. An entry is dropped some time after its choice point.
pub(crate) type HeldChains = Vec<(*mut Choice, Rc<Chain>)>;

impl Machine {
    /// Lets go of the chains whose choice points are gone.
    #[inline]
    pub(crate) fn release_chains(&mut self) {
        self.release_chains_above(self.choice);
    }

    #[inline(always)]
    pub(crate) fn release_chains_above(&mut self, choice: *mut Choice) {
        while self.held_chains.pop_if(|(holder, _)| *holder < choice).is_some() {}
    }
}
