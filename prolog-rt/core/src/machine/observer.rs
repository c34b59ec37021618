//! Telling an observer what running goals do to the engine, and what they ask of the world outside.
//!
//! Only the engine of a translation has one. Any other pays one test for each event.

use super::{Context, Fallible};
use crate::term::{Atom, Cell, Functor};

/// What is told of each [`Event`]. It may end the running step, by giving the exception for that.
pub(crate) type Observer = fn(&mut Context, Event) -> Fallible<()>;

/// Something that a goal has done, or is about to do.
#[derive(Clone, Copy)]
pub enum Event<'a> {
    /// A call has looked its target up. Later calls of the name go there unobserved.
    Called(Atom, Functor),
    /// It has asked whether a module has a predicate, perhaps in order to read its clauses.
    LookedUp(Atom, Functor),
    /// It has asserted a clause, which has a number that no other has.
    Asserted {
        predicate: (Atom, Functor),
        number: u64,
        clause: Cell,
        is_first: bool,
    },
    Erased {
        predicate: (Atom, Functor),
        number: u64,
        clause: Cell,
    },
    /// `retractall/1` has made a predicate exist.
    MadeDynamic(Atom, Functor),
    MadeStatic(Atom, Functor),
    Abolished(Atom, Functor),
    /// It has changed the wrappers of a predicate, or made it transparent.
    Rewrapped(Atom, Functor),
    TransactionBegan,
    TransactionEnded {
        commits: bool,
    },
    /// A built-in with these arguments has changed the engine, and would do the same again.
    Declared(&'static str, &'a [Cell]),
    Read(Variable),
    Wrote(Variable),
    /// It is about to learn something that need not be the same at another time or place.
    Asks(Outside),
    /// It is about to do what only a running program may.
    Acts(Action),
}

/// A named value of the engine.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Variable {
    Global(Atom),
    /// A Prolog flag.
    Flag(Atom),
    /// The value of `flag/3` for an atom, or for the terms with a functor.
    Counter(Functor),
    NumberedCounter(i64),
}

/// What a goal can learn from outside its program.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outside {
    /// Which files there are.
    Files,
    /// The kind of machine, or how the standard streams are connected.
    Platform,
    /// What a file holds.
    Data,
    Environment,
    Clock,
    Chance,
    Arguments,
}

/// What a goal can do outside its program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    /// It opens a file to write to it.
    Writes,
    /// It makes, renames or deletes a file, or runs a process.
    Changes,
    /// It takes from standard input.
    Reads,
    /// It opens a pipe or a device.
    Consumes,
    Sleeps,
    /// It makes or uses a thread, an engine, a queue or a mutex, which no journal can hold.
    Threads,
    /// It changes a setting of a standard stream.
    Configures,
}

impl Context {
    /// Tells the observer, if there is one, of what it will not refuse.
    #[inline(always)]
    pub fn observe(&mut self, event: Event) {
        // If it has ended the step, the next look at the limits says so again.
        let _ = self.announce(event);
    }

    /// Tells the observer, if there is one, of what it may refuse.
    #[inline(always)]
    pub fn announce(&mut self, event: Event) -> Fallible<()> {
        match self.observer() {
            None => Ok(()),
            Some(observer) => {
                seldom();
                observer(self, event)
            }
        }
    }
}

#[cold]
#[inline(always)]
fn seldom() {}
