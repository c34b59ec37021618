//! Calling built-ins and the evaluator from the middle of a block.
//!
//! An exception makes the machine unwind, so that the ordinary result is only a `bool` or an `Option`.

use std::cmp::Ordering;

use crate::arith;
use crate::machine::{Exception, Fallible, Machine, Mark, Outcome, Point};
use crate::term::Cell;

/// A built-in with at most one answer.
pub struct Semidet {
    pub(crate) function: fn(&mut Machine) -> Outcome,
    pub(crate) name: &'static str,
}

impl Machine {
    /// Runs a built-in. False if it fails or raises an exception.
    #[inline(always)]
    pub fn call_builtin<const N: usize>(
        &mut self,
        builtin: &Semidet,
        arguments: [Cell; N],
    ) -> bool {
        *self
            .a
            .first_chunk_mut()
            .expect("there are more registers than a built-in has arguments") = arguments;
        self.run_semidet(builtin, N)
    }

    /// [`Machine::call_builtin`] for one that may make the running code stale. If it does, it
    /// suspends as a native function would. The predicate `failure` of the image only fails.
    #[inline(always)]
    pub fn call_builtin_or_suspend<const N: usize>(
        &mut self,
        builtin: &Semidet,
        arguments: [Cell; N],
        failure: u32,
    ) -> bool {
        let epoch = self.engine.staleness.epoch();
        let succeeded = self.call_builtin(builtin, arguments);
        if self.engine.staleness.epoch() == epoch {
            return succeeded;
        }
        if succeeded {
            self.suspend_caller()
        } else {
            self.suspend(failure, &[], 0)
        }
        false
    }

    #[inline(never)]
    fn run_semidet(&mut self, builtin: &Semidet, arity: usize) -> bool {
        let outcome = (builtin.function)(self);
        self.or_raise(outcome, builtin.name, arity).unwrap_or(false)
    }

    #[inline(always)]
    fn or_raise<T>(&mut self, result: Fallible<T>, name: &str, arity: usize) -> Option<T> {
        let raise = |exception| {
            let Exception(ball) = self.raised_by(exception, name, arity);
            self.raise(ball);
        };
        result.map_err(raise).ok()
    }

    /// The value of an expression of the image, whose variables stand for `operands`.
    #[cold]
    #[inline(never)]
    pub fn value_of(&mut self, expression: u32, operands: &[Cell]) -> Option<Cell> {
        let value = self
            .build_image_term(expression, operands)
            .and_then(|expression| arith::eval(self, expression));
        self.or_raise(value, "is", 2)
    }

    /// Whether an arithmetic comparison of the image holds.
    #[cold]
    #[inline(never)]
    pub fn holds(&mut self, comparison: u32, operands: &[Cell]) -> Option<bool> {
        let heap_top = self.heap_top;
        let built = self.build_image_term(comparison, operands);
        let comparison = self.or_raise(built, "is", 2)?.as_compound()?;
        let name = self.text(comparison.name());
        let ordering = arith::eval_compare(self, comparison.arg(0), comparison.arg(1));
        let ordering = self.or_raise(ordering, &name, 2)?;
        // A loop that only compares does not poll the heap.
        self.heap_top = heap_top;
        Some(match &*name {
            "<" => ordering == Some(Ordering::Less),
            ">" => ordering == Some(Ordering::Greater),
            "=<" => ordering.is_some_and(Ordering::is_le),
            ">=" => ordering.is_some_and(Ordering::is_ge),
            "=:=" => ordering == Some(Ordering::Equal),
            _ => ordering != Some(Ordering::Equal),
        })
    }

    /// Cuts back to a level. False if a clean-up handler raises an exception.
    #[inline(always)]
    pub unsafe fn cut_to(&mut self, level: Cell) -> bool {
        // SAFETY: the level is one that this clause or its caller has taken.
        match unsafe { self.cut(level.deref()) } {
            Ok(()) => true,
            Err(Exception(ball)) => {
                self.raise(ball);
                false
            }
        }
    }

    /// [`Machine::cut_to`] for code that a clean-up handler may make stale. It then suspends.
    #[inline(always)]
    pub unsafe fn cut_or_suspend(&mut self, level: Cell) -> bool {
        let epoch = self.engine.staleness.epoch();
        // SAFETY: the caller's promise.
        let goes_on = unsafe { self.cut_to(level) } && self.engine.staleness.epoch() == epoch;
        if !goes_on {
            self.suspend_caller();
        }
        goes_on
    }

    /// Ends an attempt by pushing the choice point that it has stood in for.
    #[inline(always)]
    pub unsafe fn push_choice_at<const N: usize>(
        &mut self,
        mark: Mark,
        alternative: &'static Point,
        slots: [Cell; N],
    ) {
        let heap_top = self.trail_below;
        // SAFETY: the slots are older than the mark, and the trail holds every change since.
        unsafe {
            self.push_choice(alternative, slots);
            (*self.choice).heap_top = heap_top;
            (*self.choice).trail_top = mark.trail_top;
        }
        self.trail_below = heap_top;
    }
}
