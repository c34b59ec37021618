//! Erased clauses that stay in their stores, because a member reads a generation that sees them.
//!
//! A clause waits only for the reserved generations between its birth and its death. So a query
//! that is left open keeps the clauses that it can see, and none that came and went after it.

use std::sync::atomic::Ordering::{Relaxed, SeqCst};

use super::{Books, Member, SharedDatabase, lock};
use crate::database::{Clause, ClauseRef};

/// So many erasures and publications pay for a look at the other members.
const LOOK_INTERVAL: usize = 16;

/// So many clauses are released by the member that they have waited for, if the writer is quiet.
const MANY: usize = 256;

#[derive(Default)]
pub(super) struct Limbo {
    fresh: Vec<ClauseRef>,
    /// By a generation that sees them.
    waiting: Vec<(u64, Vec<ClauseRef>)>,
    since_look: usize,
}

impl Member {
    /// Takes a shared clause that has been erased for good.
    pub(in crate::core::database) fn unlink_when_unseen(&self, clause: &Clause) {
        self.with_books(|books| {
            if clause.born > self.shared.generations.published() {
                books.ledger.unlink(clause);
            } else {
                books.limbo.fresh.push(clause.counted());
                books.limbo.since_look += 1;
            }
        });
    }
}

impl Books {
    pub fn release_limbo_if_due(&mut self, shared: &SharedDatabase) {
        let limbo = &mut self.limbo;
        limbo.since_look += usize::from(!limbo.fresh.is_empty() || !limbo.waiting.is_empty());
        if limbo.since_look >= LOOK_INTERVAL {
            self.release_limbo(shared);
        }
    }

    /// Unlinks the clauses that no member sees, or can come to see.
    pub fn release_limbo(&mut self, shared: &SharedDatabase) {
        let Books { ledger, limbo: Limbo { fresh, waiting, since_look } } = self;
        // It is read first, so a reservation that is missed is of this generation or a later one.
        let published = shared.generations.published();
        let peers = lock(&shared.peers);
        let reserved = peers.iter().map(|peer| peer.reserved.load(SeqCst));
        let seen: Vec<u64> = reserved.chain([published]).collect();
        let freed = waiting.extract_if(.., |(generation, _)| !seen.contains(generation));
        let candidates: Vec<_> =
            freed.map(|group| group.1).chain([std::mem::take(fresh)]).collect();
        for clause in candidates.into_iter().flatten() {
            let Some(&reader) = seen.iter().find(|&&it| clause.is_visible_in(it)) else {
                ledger.unlink(&clause);
                continue;
            };
            match waiting.iter_mut().find(|group| group.0 == reader) {
                Some(group) => group.1.push(clause),
                None => waiting.push((reader, vec![clause])),
            }
        }
        for (peer, generation) in peers.iter().zip(seen) {
            if waiting.iter().any(|group| group.0 == generation && group.1.len() >= MANY) {
                peer.is_waited_for.store(true, Relaxed);
            }
        }
        *since_look = 0;
    }
}
