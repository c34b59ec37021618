//! Clause selection: switching on boxed constants, and looking ahead at the later clauses.

use crate::machine::{Choice, Machine, Point, TrailEntry};
use crate::term::{Cell, MIN_SMALL};

/// The integer that stands for any term among the keys of [`Machine::look_ahead`]. A clause that
/// really has this key is merely never skipped for it.
pub const ANY_KEY: i64 = MIN_SMALL;

/// The position of a clause in its predicate, and the alternative that starts with it.
pub type Candidate = (u16, &'static Point);

instructions! { selecting:
    impl f64 {
        FloatToBits = fn to_bits(value: f64) -> u64 [];
    }

    impl Cell {
        /// The bits of a float. They are 0 for any other term.
        FloatBits = fn float_bits(self) -> u64 [] {
            self.as_float().map_or(0, f64::to_bits)
        }

        /// The hash of a string or a big number of at most `longest` words, or else 0.
        BlobHash = fn blob_hash(self, longest: usize) -> u64 [] {
            self.hash_of_blob(longest).unwrap_or(0)
        }

        /// Whether a dereferenced cell is the string or the number `constant`, which is boxed.
        EqualsBlob = #[inline] fn equals_blob(self, constant: Cell) -> bool [] {
            self.blob_words() == constant.blob_words()
        }
    }

    impl Machine {
        /// Makes the newest choice point go on at the first of `candidates[first..]` whose keys
        /// agree with the arguments that it has saved, and drops it if there is none.
        ///
        /// The literal `keys` has an argument for each clause, which has one for each slot.
        LookAhead = #[inline(never)]
        unsafe fn look_ahead(&mut self, keys: u32, candidates: &[Candidate], first: usize)
            [READS_CHOICE, CHANGES_CHOICE]
        {
            // SAFETY: the caller owns the choice point, and the keys are as described.
            unsafe {
                let (keys, slots) = (self.literal(keys), Choice::slots(self.choice));
                let agrees = |(clause, _): &&Candidate| {
                    let own = keys.arg(usize::from(*clause));
                    let mut own = own.arguments().iter().enumerate();
                    own.all(|(slot, &key)| agree(*slots.add(slot), key))
                };
                match as_at_choice(self, || candidates[first..].iter().find(agrees)) {
                    Some((_, alternative)) => self.retry(alternative),
                    None => self.pop_choice(),
                }
            }
        }
    }
}

/// Runs `read` on the terms as backtracking to the newest choice point would leave them.
///
/// # Safety
/// The machine is running.
#[inline(always)]
unsafe fn as_at_choice<T>(m: &mut Machine, read: impl FnOnce() -> T) -> T {
    // SAFETY: the entries between the two tops name heap words, and nothing else refers to them.
    unsafe {
        let start = (*m.choice).trail_top;
        let since = std::slice::from_raw_parts_mut(start, m.trail_top.offset_from_unsigned(start));
        let exchange = |entry: &mut TrailEntry| entry.old = entry.slot.replace(entry.old);
        since.iter_mut().rev().for_each(exchange);
        let result = read();
        since.iter_mut().for_each(exchange);
        result
    }
}

/// Whether a term may unify with one that has these keys.
#[inline(always)]
fn agree(term: Cell, keys: Cell) -> bool {
    if keys == Cell::small(ANY_KEY) {
        return true;
    }
    let term = term.deref();
    term.admits(keys) || keys.is_pointer() && agree_inside(term, keys)
}

/// The translator keeps keys shallow, which bounds this recursion.
fn agree_inside(term: Cell, keys: Cell) -> bool {
    match term.beside(keys) {
        Some(mut arguments) => arguments.all(|(term, keys)| agree(term, keys)),
        None => !keys.is_compound() && !term.is_compound() && term.equals_blob(keys),
    }
}
