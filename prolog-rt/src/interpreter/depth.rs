//! The limit on the depth of calls.
//!
//! Depth is counted only while it is limited: calls are then resolved to [`Machine::call_deeper`],
//! which pushes a frame that holds the depth.

use super::{ANSWER, continuation};
use crate::database::Predicate;
use crate::machine::{Fallible, Frame, Machine, Next, Outcome, Point};
use crate::term::{Cell, known};

#[derive(Clone, Copy)]
pub(super) struct Depth {
    limit: i64,
    deepest: i64,
}

/// Its slot is the depth of the running call.
static DEPTH: Point = continuation!(DEPTH, leave_depth);

fn leave_depth(m: &mut Machine, [_]: [Cell; 1]) -> Fallible<Next> {
    Ok(m.proceed())
}

impl Machine {
    /// Calls the clauses of a predicate one level deeper, or fails if that is too deep.
    ///
    /// # Safety
    /// As for [`Machine::call_clauses`].
    #[cold]
    pub(super) unsafe fn call_deeper(&mut self, definition: Predicate) -> Next {
        // SAFETY: the caller's promise.
        unsafe {
            if self.is_traced(definition) {
                return self.hand_to_tracer(definition);
            }
            let Some(Depth { limit, deepest }) = self.control.depth else {
                self.count_depth(self.control.is_tracing);
                return self.call_clauses(definition);
            };
            let depth = self.depth().saturating_add(1);
            if !self.is_system_predicate(definition) {
                self.control.depth = Some(Depth { limit, deepest: deepest.max(depth) });
                if depth > limit {
                    return self.fail();
                }
                self.push_continuation(&DEPTH, [Cell::small(depth)]);
            }
            self.call_clauses(definition)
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
        if std::mem::replace(&mut self.engine.database.counts_depth, counts) != counts {
            self.engine.database.forget_all_targets();
        }
    }
}

/// `'$swap_depth_limit'/2`. A state is `[]` or `Limit-Deepest`.
pub(crate) fn swap_depth_limit(m: &mut Machine, [old, new]: [Cell; 2]) -> Outcome {
    let mut depth = None;
    if let Some([limit, deepest]) = new.args_of(known::MINUS) {
        let (limit, deepest) = (m.expect_natural(limit)? as i64, m.expect_clamped(deepest)?);
        depth = Some(Depth { limit, deepest });
        m.count_depth(true);
    }
    let state = std::mem::replace(&mut m.control.depth, depth).map_or(Cell::NIL, |old| {
        let parts = [m.new_int(old.limit), m.new_int(old.deepest)];
        m.new_compound(known::MINUS, &parts)
    });
    Ok(m.unify(old, state))
}

/// `'$call_at_depth_zero'/1`.
///
/// # Safety
/// The block contract.
pub(crate) unsafe fn call_at_depth_zero(m: &mut Machine, [goal]: [Cell; 1]) -> Fallible<Next> {
    // SAFETY: the caller's promise.
    unsafe {
        m.push_continuation(&DEPTH, [Cell::small(0)]);
        m.call_argument(goal)
    }
}
