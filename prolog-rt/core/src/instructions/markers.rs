//! Cells that are no terms. Outside the core, only `unsafe` code can name them.

use crate::term::Cell;

impl Cell {
    /// What a place holds until it is set.
    #[inline(always)]
    pub const unsafe fn unset() -> Cell {
        Cell::UNSET
    }

    /// What stands in a bail-out for the level that the function's cut goes back to.
    #[inline(always)]
    pub const unsafe fn own_level() -> Cell {
        Cell::OWN_LEVEL
    }

    /// [`Cell::own_level`] for a function whose cut ends a condition.
    #[inline(always)]
    pub const unsafe fn own_condition() -> Cell {
        Cell::OWN_CONDITION
    }
}
