//! Bounds that hold for one whole query, however many answers it is asked for.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::{Duration, Instant};

use super::ErrorKind;
use crate::os::clock;

/// Stops the queries that it is given to, at a deadline or when any thread says so.
///
/// Its clones are the same token. Once it is cancelled or its deadline has passed, it stays so.
#[derive(Clone, Debug, Default)]
pub struct CancelToken {
    is_cancelled: Arc<AtomicBool>,
    deadline: Option<Instant>,
    /// Whether it was given a timeout on a platform that has no clock.
    lacks_clock: bool,
}

/// Cancels a [`CancelToken`] when it is dropped, as with the future that holds it.
#[derive(Debug)]
#[must_use = "it cancels the token as soon as it is dropped"]
pub struct CancelGuard(CancelToken);

impl CancelToken {
    /// A token without a deadline.
    pub fn new() -> CancelToken {
        CancelToken::default()
    }

    /// A token whose queries end in [`ErrorKind::TimeLimit`] at `deadline`.
    pub fn with_deadline(deadline: Instant) -> CancelToken {
        CancelToken { deadline: Some(deadline), ..CancelToken::new() }
    }

    /// A token whose deadline is `time` from now. Without a clock, its queries end in an error.
    pub fn with_timeout(time: Duration) -> CancelToken {
        let now = clock::now();
        let deadline = now.and_then(|now| now.checked_add(time));
        CancelToken { deadline, lacks_clock: now.is_none(), ..CancelToken::new() }
    }

    /// Makes its queries end in [`ErrorKind::Cancelled`].
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Relaxed);
    }

    /// A guard that calls [`CancelToken::cancel`] when it is dropped.
    pub fn cancel_on_drop(&self) -> CancelGuard {
        CancelGuard(self.clone())
    }
}

impl Drop for CancelGuard {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// The bounds of a query. All of them hold.
#[derive(Clone, Debug, Default)]
pub struct Scope(Option<Arc<(Bound, Scope)>>);

#[derive(Debug)]
enum Bound {
    Token(CancelToken),
    Inferences { limit: u64, spent: AtomicU64 },
}

impl Scope {
    pub fn with_token(&self, token: &CancelToken) -> Scope {
        self.with(Bound::Token(token.clone()))
    }

    pub fn with_inferences(&self, limit: u64) -> Scope {
        self.with(Bound::Inferences { limit, spent: 0.into() })
    }

    fn with(&self, bound: Bound) -> Scope {
        Scope(Some(Arc::new((bound, self.clone()))))
    }

    #[inline]
    pub fn is_unbounded(&self) -> bool {
        self.0.is_none()
    }

    /// Counts some more inferences, and says why the query must end, if it must.
    pub(super) fn spend(&self, inferences: u64) -> Option<(ErrorKind, String)> {
        let links = std::iter::successors(self.0.as_deref(), |(_, outer)| outer.0.as_deref());
        links.map(|(bound, _)| bound.spend(inferences)).fold(None, Option::or)
    }
}

impl Bound {
    fn spend(&self, inferences: u64) -> Option<(ErrorKind, String)> {
        match self {
            Bound::Token(token) if token.is_cancelled.load(Relaxed) => {
                Some((ErrorKind::Cancelled, "the query was cancelled".into()))
            }
            Bound::Token(token) if token.lacks_clock => {
                Some((ErrorKind::Unavailable, "this platform has no clock for a deadline".into()))
            }
            Bound::Token(token) => (token.deadline.is_some_and(|it| Instant::now() >= it))
                .then(|| (ErrorKind::TimeLimit, "the query has passed its deadline".into())),
            Bound::Inferences { limit, spent } => {
                (spent.fetch_add(inferences, Relaxed) + inferences > *limit).then(|| {
                    (ErrorKind::InferenceLimit, format!("inference limit of {limit} exceeded"))
                })
            }
        }
    }
}
