//! Linear sums, as values.

use prolog_rt_core::term::Cell;
use smallvec::{SmallVec, smallvec};

use super::domain::{HUGE, is_ordinary};
use super::variable::value;

/// The largest factor, which keeps any sum of products within 128 bits.
pub(super) const MAX_FACTOR: i64 = 1 << 38;

/// A constant plus multiples of variables. An integer too large for a domain counts as a variable.
#[derive(Default)]
pub(super) struct Sum {
    pub terms: SmallVec<[(i64, Cell); 3]>,
    pub constant: i64,
}

impl Sum {
    pub fn constant(constant: i64) -> Sum {
        Sum { constant, ..Sum::default() }
    }

    /// A variable or an integer.
    pub fn of(operand: Cell) -> Sum {
        value(operand).map_or_else(
            || Sum { terms: smallvec![(1, operand.deref())], constant: 0 },
            Sum::constant,
        )
    }

    pub fn negated(mut self) -> Sum {
        self.terms.iter_mut().for_each(|term| term.0 = -term.0);
        self.constant = -self.constant;
        self
    }

    pub fn plus(mut self, mut other: Sum) -> Sum {
        // Copying the shorter keeps a long sum that nests to the right from taking square time.
        if other.terms.len() > self.terms.len().max(8) {
            std::mem::swap(&mut self, &mut other);
        }
        self.terms.extend_from_slice(&other.terms);
        if is_ordinary(self.constant + other.constant) {
            self.constant += other.constant;
        } else {
            self.terms.push((1, Cell::small(other.constant)));
        }
        self
    }

    pub fn minus(self, other: Sum) -> Sum {
        self.plus(other.negated())
    }

    /// Multiplies by `factor`, unless that makes a number too large.
    pub fn scale(&mut self, factor: i64) -> bool {
        let fits = |number: i64, limit: i64| {
            number.checked_mul(factor).is_some_and(|n| -limit < n && n < limit)
        };
        if !fits(self.constant, HUGE) || !self.terms.iter().all(|term| fits(term.0, MAX_FACTOR)) {
            return false;
        }
        self.terms.iter_mut().for_each(|term| term.0 *= factor);
        self.constant *= factor;
        true
    }

    /// Takes in the values that variables have got, and joins the terms of one variable.
    pub fn simplify(&mut self) {
        for (factor, operand) in &mut self.terms {
            *operand = operand.deref();
            let total =
                value(*operand).and_then(|v| v.checked_mul(*factor)?.checked_add(self.constant));
            if let Some(total) = total.filter(|&total| is_ordinary(total)) {
                (self.constant, *factor) = (total, 0);
            }
        }
        let mut order: SmallVec<[usize; 16]> = (0..self.terms.len()).collect();
        order.sort_unstable_by_key(|&index| (self.terms[index].1.small_rank(), usize::MAX - index));
        for pair in order.windows(2) {
            let (later, earlier) = (self.terms[pair[0]], self.terms[pair[1]]);
            if later.1 == earlier.1 && (later.0 + earlier.0).abs() < MAX_FACTOR {
                (self.terms[pair[0]].0, self.terms[pair[1]].0) = (0, later.0 + earlier.0);
            }
        }
        self.terms.retain(|term| term.0 != 0);
    }
}
