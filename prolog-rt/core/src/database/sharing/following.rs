//! A member that is a thread of Prolog. Its one query lasts, so it *follows* the published generation.
//!
//! It catches up at each poll, and wherever a program hears from another thread. It publishes its
//! declarations wherever another may hear from it.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use crate::database::Database;
use crate::machine::{Context, Fallible, Machine};
use crate::term::Atom;

/// What ties a member to the other threads of its program.
pub struct Follower {
    /// Set by another thread to have `attend` called at the next poll.
    pub is_wanted: Arc<AtomicBool>,
    /// It may run queries.
    pub attend: fn(&mut Context) -> Fallible<()>,
    /// Waits for at most so long, and polls.
    pub nap: fn(&mut Context, Duration) -> Fallible<()>,
    pub mail: Arc<dyn Mail>,
}

/// Terms on their way between threads.
pub trait Mail: Send + Sync {
    /// Shows `visit` every atom in them.
    fn for_each_atom(&self, visit: &mut dyn FnMut(Atom));
}

impl Database {
    pub fn follower(&self) -> Option<&Follower> {
        self.member.as_ref()?.follower.as_ref()
    }

    pub fn start_following(&mut self, follower: Follower) {
        self.member().follower = Some(follower);
    }

    /// Whether it follows, and has yet to see what has been published. The writer has seen all.
    #[inline]
    fn is_behind(&self) -> bool {
        self.member.as_ref().is_some_and(|it| {
            it.follower.is_some()
                && it.writes == 0
                && it.shared.generations.published() != self.view
        })
    }

    /// Whether it follows, and has to catch up or to attend to another thread.
    #[inline]
    pub fn has_news(&self) -> bool {
        self.is_behind() || self.follower().is_some_and(|it| it.is_wanted.load(Relaxed))
    }
}

impl Machine {
    /// Has a follower see all that other threads have published. That may make compiled code stale.
    #[inline]
    pub fn follow(&mut self) {
        if self.engine.shared.database.is_behind() {
            (self.engine.shared.database.member().duties.catch_up)(self);
        }
    }

    /// Lets the other members see what has been declared since the last change.
    pub fn publish_declarations(&mut self) {
        let database = &mut self.engine.shared.database;
        if database.is_member() && database.has_declarations_to_publish() {
            self.begin_write();
            self.end_write();
        }
    }
}
