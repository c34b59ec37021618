//! Measuring and walking a list, which may be partial, improper or cyclic.

use super::Cell;

/// How a chain of list cells ends.
pub struct ListShape {
    /// The number of list cells before `tail`.
    pub length: usize,
    /// `[]`, a variable or any other term. For a cyclic list it is a list cell.
    pub tail: Cell,
}

impl ListShape {
    #[inline]
    pub fn of(list: Cell) -> ListShape {
        let mut tail = list.deref();
        let mut length = 0;
        // Each stretch is as long as all before it, and looks out for the cell that it started at.
        loop {
            let (landmark, end) = (tail, (2 * length).max(1));
            while length < end {
                let Some((_, rest)) = tail.as_cons() else { return ListShape { length, tail } };
                (tail, length) = (if rest.is_list() { rest } else { rest.deref() }, length + 1);
                if tail == landmark {
                    return ListShape { length, tail };
                }
            }
        }
    }
}

impl Cell {
    /// The dereferenced items before a list's tail. They never end if the list is cyclic.
    pub fn list_items(self) -> impl Iterator<Item = Cell> {
        std::iter::successors(self.deref().as_cons(), |&(_, tail)| tail.deref().as_cons())
            .map(|(item, _)| item.deref())
    }
}
