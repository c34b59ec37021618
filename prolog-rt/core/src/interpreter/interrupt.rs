//! What happens when a block finds that it must pause: collection, limits and woken goals.

use crate::database::{Predicate, collect_garbage_at_interrupt};
use crate::machine::{Block, Fallible, Frame, Machine, Next, Point};
use crate::term::{Cell, Functor};

/// The slots of a [`RESUME`] frame before the arguments: their count, the block and the callee.
const RESUME_HEADER: usize = 3;

/// Goes on with a call after the goals that were woken before it.
static RESUME: Point = Point::counted(|m| {
    // SAFETY: the slots are as `interrupt` wrote them. The block polls for itself.
    unsafe {
        let arity = m.slot(0).small_value() as usize + 1 - RESUME_HEADER;
        let block = std::ptr::with_exposed_provenance::<()>(m.slot(1).small_value() as usize);
        m.control.callee = m.slot(2).is_small().then(|| Predicate::from_cell(m.slot(2)));
        for index in 0..arity {
            m.a[index] = m.slot(RESUME_HEADER + index);
        }
        m.pop_frame();
        Next::to(std::mem::transmute::<*const (), Block>(block))
    }
})
.with_header(RESUME_HEADER as u8);

impl Machine {
    /// Collects, checks the limits and runs woken goals, then goes on at `block`.
    ///
    /// # Safety
    /// The caller is the entry `block` of a predicate with `arity` arguments, which are in the
    /// registers, and returns the result.
    #[cold]
    #[inline(never)]
    pub unsafe fn interrupt(&mut self, block: Block, arity: usize) -> Next {
        // SAFETY: the caller's promise; every slot of the frame is written.
        unsafe {
            if let Err(exception) = self.attend(arity) {
                return self.throw(exception);
            }
            if *self.woken == Cell::NIL {
                return Next::to(block);
            }
            self.push_frame(RESUME_HEADER + arity);
            let slots = Frame::slots(self.frame);
            slots.cast::<[Cell; RESUME_HEADER]>().write([
                Cell::small((RESUME_HEADER - 1 + arity) as i64),
                Cell::small((block as *const ()).expose_provenance() as i64),
                self.control.callee.map_or(Cell::NIL, Predicate::to_cell),
            ]);
            slots.add(RESUME_HEADER).copy_from_nonoverlapping(self.a.as_ptr(), arity);
            self.return_to(&RESUME);
            self.wake()
        }
    }

    /// [`Machine::interrupt`] at the start of the continuation block of `point`.
    ///
    /// # Safety
    /// The caller is that block, has not yet changed its frame, and returns the result.
    #[cold]
    #[inline(never)]
    pub unsafe fn interrupt_return(&mut self, point: &'static Point) -> Next {
        // SAFETY: the caller's promise.
        unsafe {
            self.return_to(point);
            match self.attend(0) {
                Err(exception) => self.throw(exception),
                Ok(()) if *self.woken == Cell::NIL => self.proceed(),
                Ok(()) => self.wake(),
            }
        }
    }

    fn attend(&mut self, live_registers: usize) -> Fallible<()> {
        // SAFETY: an interrupt comes between blocks.
        unsafe { collect_garbage_at_interrupt(self) };
        if self.owes_members() {
            // SAFETY: as above.
            unsafe { self.attend_to_members(live_registers) };
            self.attend_to_threads(live_registers)?;
        }
        self.collect_if_due(live_registers)?;
        self.refuel()
    }

    /// Calls the hooks of the attributed variables that have been bound.
    unsafe fn wake(&mut self) -> Next {
        // SAFETY: `woken` is a word of the heap.
        unsafe {
            self.a[0] = *self.woken;
            self.assign(self.woken, Cell::NIL);
        }
        self.arm();
        let woken = self.a[0];
        match self.support().open_world.and_then(|it| (it.wake_constraints)(self, woken)) {
            None => {}
            Some(Ok(true)) => return self.proceed(),
            Some(Ok(false)) => return self.fail(),
            // SAFETY: the frame and the continuation are those of the interrupted code.
            Some(Err(exception)) => return unsafe { self.throw(exception) },
        }
        let wakeup = match self.control.wakeup {
            Some(wakeup) => wakeup,
            None => {
                let (module, name) = (self.intern("$attvars"), self.intern("$wakeup"));
                self.predicate(module, Functor::new(name, 1))
            }
        };
        self.control.wakeup = Some(wakeup);
        self.go_to(wakeup)
    }
}
