//! Blocks and points made from functions that take their slots as an array and may raise.

use crate::machine::{Choice, Fallible, Frame, Machine, Next, Point};
use crate::term::Cell;

/// The rest of a block, given `N` slots or arguments.
pub(crate) type Handler<const N: usize> = unsafe fn(&mut Machine, [Cell; N]) -> Fallible<Next>;

/// The [`Point`] called `$own` that polls, pops its frame and gives the slots to a [`Handler`].
macro_rules! continuation {
    ($own:ident, $handler:expr) => {
        $crate::machine::Point::with_first(
            // SAFETY: the frame of this point has the handler's slots.
            |m| unsafe { m.return_through(&$own, $handler) },
            $crate::machine::Machine::slots_of($handler),
        )
    };
}
pub(crate) use continuation;

/// The [`Point`] that backtracks, pops its choice point and gives the slots to a [`Handler`].
macro_rules! alternative {
    ($handler:expr) => {
        $crate::machine::Point::with_first(
            // SAFETY: the choice point of this point has the handler's slots.
            |m| unsafe { m.backtrack_through($handler) },
            $crate::machine::Machine::slots_of($handler),
        )
    };
}
pub(crate) use alternative;

/// The block of a control built-in that gives its dereferenced arguments to a [`Handler`].
macro_rules! block {
    ($handler:expr) => {
        // SAFETY: the built-in has the handler's arity, and is called as a block.
        |m| unsafe { m.enter_through($handler) }
    };
}
pub(crate) use block;

impl Machine {
    pub(crate) const fn slots_of<const N: usize>(_: Handler<N>) -> u16 {
        N as u16
    }

    /// Goes on, or throws.
    ///
    /// # Safety
    /// The block contract.
    #[inline(always)]
    pub(crate) unsafe fn or_throw(&mut self, result: Fallible<Next>) -> Next {
        // SAFETY: the caller's promise.
        result.unwrap_or_else(|exception| unsafe { self.throw(exception) })
    }

    /// Succeeds or fails.
    #[inline(always)]
    pub(crate) fn proceed_if(&self, succeeded: bool) -> Next {
        if succeeded { self.proceed() } else { self.fail() }
    }

    /// # Safety
    /// The block contract; the current frame is `point`'s and has `N` slots.
    #[inline(always)]
    pub(crate) unsafe fn return_through<const N: usize>(
        &mut self,
        point: &'static Point,
        handler: Handler<N>,
    ) -> Next {
        // SAFETY: the caller's promise.
        unsafe {
            if self.must_pause() {
                return self.interrupt_return(point);
            }
            let slots = Frame::slots(self.frame).cast::<[Cell; N]>().read();
            self.pop_frame();
            let result = handler(self, slots);
            self.or_throw(result)
        }
    }

    /// # Safety
    /// The caller is the alternative of the newest choice point, which has `N` slots.
    #[inline(always)]
    pub(crate) unsafe fn backtrack_through<const N: usize>(&mut self, handler: Handler<N>) -> Next {
        // SAFETY: the caller's promise.
        unsafe {
            self.restore();
            let slots = Choice::slots(self.choice).cast::<[Cell; N]>().read();
            self.pop_choice();
            let result = handler(self, slots);
            self.or_throw(result)
        }
    }

    /// # Safety
    /// The block contract, for a built-in with `N` arguments that the interpreter has just called.
    #[inline(always)]
    pub(crate) unsafe fn enter_through<const N: usize>(&mut self, handler: Handler<N>) -> Next {
        let callee = self.callee();
        // SAFETY: the caller's promise.
        unsafe {
            let result = handler(self, self.arguments());
            result.unwrap_or_else(|exception| self.throw_from(callee, exception))
        }
    }

    /// Whether the newest choice point has this alternative and was pushed on the current frame.
    #[inline(always)]
    pub(super) fn owns_newest_choice(&self, alternative: &'static Point) -> bool {
        // SAFETY: there always is a newest choice point.
        let choice = unsafe { &*self.choice };
        choice.frame == self.frame && std::ptr::eq(choice.alternative, alternative)
    }
}
