//! Measuring and walking a list, which may be partial, improper or cyclic.

use super::Cell;

/// How a chain of list cells ends.
pub(crate) struct ListShape {
    /// The number of list cells before `tail`.
    pub length: usize,
    /// `[]`, a variable or any other term. For a cyclic list it is a list cell.
    pub tail: Cell,
}

impl ListShape {
    pub fn of(list: Cell) -> ListShape {
        let mut tail = list.deref();
        let (mut length, mut landmark) = (0_usize, tail);
        while let Some((_, rest)) = tail.as_cons() {
            tail = rest.deref();
            length += 1;
            if tail == landmark {
                break;
            }
            if length.is_power_of_two() {
                landmark = tail;
            }
        }
        ListShape { length, tail }
    }
}

impl Cell {
    /// The dereferenced items before a list's tail. They never end if the list is cyclic.
    pub(crate) fn list_items(self) -> impl Iterator<Item = Cell> {
        std::iter::successors(self.deref().as_cons(), |&(_, tail)| tail.deref().as_cons())
            .map(|(item, _)| item.deref())
    }
}
