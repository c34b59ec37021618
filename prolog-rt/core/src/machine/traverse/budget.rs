//! The bound on a walk that recurses and marks nothing, which is the quickest way through a small
//! term. A walk that runs out starts again in the general way.

/// What is left to such a walk.
pub(crate) struct Budget {
    arguments: usize,
    depth: usize,
}

impl Budget {
    #[inline(always)]
    pub fn new() -> Budget {
        Budget { arguments: 128, depth: 12 }
    }

    /// Pays for reading so many arguments.
    #[inline(always)]
    pub fn spend(&mut self, arguments: usize) -> Option<()> {
        self.arguments = self.arguments.checked_sub(arguments)?;
        Some(())
    }

    /// Makes a recursive call, unless too many are open.
    #[inline(always)]
    pub fn deeper<T>(&mut self, call: impl FnOnce(&mut Budget) -> Option<T>) -> Option<T> {
        self.depth = self.depth.checked_sub(1)?;
        let result = call(self);
        self.depth += 1;
        result
    }
}
