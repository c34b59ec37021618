//! The limit on the depth of calls.
//!
//! Depth is counted only while it is limited, and for some calls after: calls are then resolved to [`Machine::call_deeper`],
//! which pushes a frame that holds the depth.

use super::clauses::call_clauses;
use super::{ANSWER, continuation};
use crate::database::Predicate;
use crate::machine::{Fallible, Frame, Machine, Next, Point};
use crate::term::Cell;

#[derive(Clone, Copy)]
pub(super) struct Depth {
    owner: Cell,
    limit: i64,
    deepest: i64,
    /// How many tabled calls were being evaluated when it was set.
    producers: usize,
}

/// Its slot is the depth of the running call.
pub(super) static DEPTH: Point = continuation!(DEPTH, leave_depth);

fn leave_depth(m: &mut Machine, [_]: [Cell; 1]) -> Fallible<Next> {
    Ok(m.proceed())
}

impl Machine {
    /// Calls the clauses of a predicate one level deeper, or fails if that is too deep.
    ///
    /// # Safety
    /// As for [`call_clauses`].
    #[inline(never)]
    pub(crate) unsafe fn call_deeper(&mut self, definition: Predicate) -> Next {
        // SAFETY: the caller's promise.
        unsafe {
            if self.is_traced(definition) {
                return self.hand_to_tracer(definition);
            }
            let Some(&current) = self.control.depths.last() else {
                // Looking all calls up again takes as long as many calls, and a limit may soon be back.
                self.control.calls_without_limit += 1;
                if self.control.calls_without_limit > self.engine.shared.database.predicate_count()
                {
                    self.count_depth(self.control.is_tracing);
                }
                let compiled = definition.image.get().filter(|_| !self.control.is_tracing);
                return match compiled.and_then(|index| self.compiled_entry(index)) {
                    Some(entry) => Next::to(entry),
                    None => call_clauses(self, definition, definition),
                };
            };
            let depth = self.depth().saturating_add(1);
            if !self.is_system_predicate(definition) {
                if let Some(current) = self.control.depths.last_mut() {
                    current.deepest = current.deepest.max(depth);
                }
                if depth > current.limit {
                    self.control.tabling.note_cut_short(Some(current.producers));
                    return self.fail();
                }
                self.push_continuation(&DEPTH, [Cell::small(depth)]);
            }
            call_clauses(self, definition, definition)
        }
    }

    /// The depth in the innermost frame that has one.
    fn depth(&self) -> i64 {
        let (mut frame, mut point) = (self.frame, self.continuation);
        // SAFETY: each point describes its frame, up to the start of the query.
        unsafe {
            while !std::ptr::eq(point, &DEPTH) {
                if std::ptr::eq(point, &ANSWER) {
                    return 0;
                }
                (frame, point) = ((*frame).previous, (*frame).continuation);
            }
            (*Frame::slots(frame)).as_small().unwrap_or(0)
        }
    }

    pub(super) fn count_depth(&mut self, counts: bool) {
        if std::mem::replace(&mut self.engine.shared.database.counts_depth, counts) != counts {
            self.engine.shared.database.forget_all_targets();
        }
    }

    pub(super) fn start_depth_limit(&mut self, owner: Cell, limit: i64) {
        let producers = self.control.tabling.producers.len();
        self.control.depths.push(Depth { owner, limit, deepest: 1, producers });
        self.control.calls_without_limit = 0;
        self.count_depth(true);
    }

    /// Gives the greatest depth that has been reached under the limit.
    pub(super) fn stop_depth_limit(&mut self, owner: Cell) -> Option<i64> {
        let position = self.control.depths.iter().rposition(|depth| depth.owner == owner)?;
        Some(self.control.depths.remove(position).deepest)
    }
}
