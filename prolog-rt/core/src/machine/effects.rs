//! What an instruction may do besides giving its result.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitOrAssign};

/// A set of things that an instruction may do. One with none only computes its result.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Effects(u16);

macro_rules! effects {
    ($($(#[$doc:meta])* $name:ident = $bit:literal;)*) => {
        impl Effects {
            $($(#[$doc])* pub const $name: Effects = Effects(1 << $bit);)*
            /// Every effect.
            pub const ALL: Effects = Effects::of(&[$(Effects::$name),*]);
        }

        impl fmt::Debug for Effects {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                let all = [$((Effects::$name, stringify!($name))),*];
                let own = all.into_iter().filter(|(effect, _)| self.contains(*effect));
                formatter.debug_set().entries(own.map(|(_, name)| name)).finish()
            }
        }
    };
}

effects! {
    /// It builds a term on the heap, so a loop around it must poll.
    ALLOCATES = 0;
    /// It collects garbage, which moves every term that is not pinned.
    COLLECTS = 1;
    /// It binds a variable, or updates a term until backtracking.
    BINDS = 2;
    /// It binds an attributed variable, whose goals then wait on the heap for the next poll.
    WAKES = 3;
    /// Its result says that the goal has failed.
    FAILS = 4;
    /// It raises an exception.
    THROWS = 5;
    /// It runs a nested query, which pins all that is older and may do anything else.
    RUNS_QUERY = 6;
    /// It starts or adds to a bail-out, with the terms that the record needs.
    BAILS_OUT = 7;
    /// It sets a place in a term that is still being built.
    FILLS = 8;
    /// It counts an inference.
    COUNTS = 9;
    /// It overwrites the argument registers.
    CHANGES_REGISTERS = 10;
    /// It depends on the current frame or the continuation.
    READS_FRAME = 11;
    /// It pushes, pops or writes a frame, or sets the continuation.
    CHANGES_FRAME = 12;
    /// It depends on the newest choice point.
    READS_CHOICE = 13;
    /// It pushes, pops, writes or goes back to a choice point, or a mark that stands for one.
    CHANGES_CHOICE = 14;
}

impl Effects {
    /// No effect.
    pub const NONE: Effects = Effects(0);

    /// The union of some sets.
    pub const fn of(sets: &[Effects]) -> Effects {
        match sets {
            [] => Effects::NONE,
            [first, rest @ ..] => first.union(Effects::of(rest)),
        }
    }

    /// The effects in either set.
    #[must_use]
    pub const fn union(self, other: Effects) -> Effects {
        Effects(self.0 | other.0)
    }

    /// Whether every effect of `other` is among these.
    pub const fn contains(self, other: Effects) -> bool {
        self.0 & other.0 == other.0
    }

    /// Whether any effect of `other` is among these.
    pub const fn intersects(self, other: Effects) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Effects {
    type Output = Effects;

    fn bitor(self, other: Effects) -> Effects {
        self.union(other)
    }
}

impl BitOrAssign for Effects {
    fn bitor_assign(&mut self, other: Effects) {
        *self = self.union(other);
    }
}

impl BitAnd for Effects {
    type Output = Effects;

    fn bitand(self, other: Effects) -> Effects {
        Effects(self.0 & other.0)
    }
}
