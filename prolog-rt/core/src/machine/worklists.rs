//! Lists that hold cells during a call, and keep only their capacity for the next.

use std::collections::VecDeque;

/// A stack, two queues and other scratch space.
pub struct Worklists<S, Q, W> {
    pub stack: Vec<S>,
    pub urgent: VecDeque<Q>,
    pub deferred: VecDeque<Q>,
    pub workspace: W,
}

/// Empty [`Worklists`], which a [`Part`](super::Part) can hold whatever their items are.
pub struct SpareWorklists<S, Q, W>(Option<Box<Worklists<S, Q, W>>>);

// SAFETY: it holds no `S` and no `Q`.
unsafe impl<S, Q, W: Send> Send for SpareWorklists<S, Q, W> {}

impl<S: Copy, Q: Copy, W: Default> SpareWorklists<S, Q, W> {
    pub const NONE: Self = SpareWorklists(None);

    /// The lists that were last kept, or new ones.
    #[inline]
    pub fn take(&mut self) -> Box<Worklists<S, Q, W>> {
        self.0.take().unwrap_or_else(|| {
            let (stack, urgent, deferred, workspace) = Default::default();
            Box::new(Worklists { stack, urgent, deferred, workspace })
        })
    }

    /// Empties the lists, and keeps them.
    #[inline]
    pub fn keep(&mut self, mut lists: Box<Worklists<S, Q, W>>) {
        lists.stack.clear();
        lists.urgent.clear();
        lists.deferred.clear();
        self.0 = Some(lists);
    }
}
