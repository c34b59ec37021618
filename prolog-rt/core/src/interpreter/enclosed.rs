//! An engine of its own for work that is not a query of the host's: a whole process, or a load.

use std::io;
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

use crate::machine::{Context, EngineState, Machine, Memory};
use crate::program::Program;

/// An engine with one machine, and a `T` that works with it.
///
/// Only closures that are `Send` reach the `T`, and only results that are `Send` leave them. So no
/// cell gets in or out, and no other context is at hand inside. The machine outlives the `T`.
pub struct Enclosed<T> {
    inside: ManuallyDrop<T>,
    machine: NonNull<Machine>,
}

/// The context of an [`Enclosed`] engine. There is one such handle, and it cannot leave.
pub struct OwnContext(NonNull<Machine>);

impl<T> Enclosed<T> {
    /// Starts an engine whose stack limit can later be raised to `room`.
    pub fn new(
        program: &'static Program,
        stack_limit: usize,
        room: usize,
        start: impl FnOnce(OwnContext) -> T + Send,
    ) -> io::Result<Enclosed<T>> {
        let memory = Memory::reserve_with_room(stack_limit, room)?;
        let machine = Machine::with_memory(memory, EngineState::new(program, stack_limit));
        let machine = NonNull::from(Box::leak(machine));
        Ok(Enclosed { inside: ManuallyDrop::new(start(OwnContext(machine))), machine })
    }

    pub fn with<R: Send>(&mut self, work: impl FnOnce(&mut T) -> R + Send) -> R {
        work(&mut self.inside)
    }

    pub fn look<'a, R: Send>(&'a self, read: impl FnOnce(&'a T) -> R + Send) -> R {
        read(&self.inside)
    }
}

impl<T> Drop for Enclosed<T> {
    fn drop(&mut self) {
        // SAFETY: neither is used again. The handle is in the `T`, or is gone.
        unsafe {
            ManuallyDrop::drop(&mut self.inside);
            drop(Box::from_raw(self.machine.as_ptr()));
        }
    }
}

impl Deref for OwnContext {
    type Target = Context;

    #[inline(always)]
    fn deref(&self) -> &Context {
        // SAFETY: the machine outlives its only handle.
        unsafe { self.0.as_ref() }
    }
}

impl DerefMut for OwnContext {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Context {
        // SAFETY: the machine outlives its only handle.
        unsafe { self.0.as_mut() }
    }
}
