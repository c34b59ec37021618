//! The linear-time operations on magnitudes, least significant digit first.
//!
//! Each writes every digit of `out`, which has the length of the first operand.

use dashu_int::{IBig, Sign};

use crate::os::math::add_with_carry;
use crate::term::magnitude_of;

/// Digits that are divided as one piece of work, which the processor overlaps with the next.
const BLOCK: usize = 4;

#[inline(always)]
fn wide(one: u64, other: u64) -> u128 {
    u128::from(one) * u128::from(other)
}

/// The sum of `long` and `short` or, if `subtracts`, their difference. Gives the carry of a sum.
pub(super) fn add(long: &[u64], short: &[u64], subtracts: bool, out: &mut [u64]) -> u64 {
    // To subtract is to add the complement and one.
    let (mask, mut carry) = if subtracts { (u64::MAX, 1) } else { (0, 0) };
    let blocks = long.as_chunks::<BLOCK>().0.iter().zip(short.as_chunks::<BLOCK>().0);
    for ((ones, others), out) in blocks.zip(out.as_chunks_mut::<BLOCK>().0) {
        let others = others.map(|other| other ^ mask);
        for index in 0..BLOCK {
            out[index] = add_with_carry(ones[index], others[index], &mut carry);
        }
    }
    for index in short.len() / BLOCK * BLOCK..long.len() {
        let other = short.get(index).unwrap_or(&0) ^ mask;
        out[index] = add_with_carry(long[index], other, &mut carry);
    }
    if subtracts { 0 } else { carry.into() }
}

/// The product with one digit. Gives the carry.
pub(super) fn multiply(digits: &[u64], factor: u64, out: &mut [u64]) -> u64 {
    digits.iter().zip(out).fold(0, |carry, (&digit, out)| {
        let product = wide(digit, factor) + u128::from(carry);
        *out = product as u64;
        (product >> 64) as u64
    })
}

/// A divisor from 1 to 2^60, with its reciprocal as Möller and Granlund define it.
pub(super) struct Divisor {
    /// The divisor, shifted until its top bit is set. Remainders are shifted likewise.
    normal: u64,
    shift: u32,
    /// 2 to the power of `shift`.
    scale: u64,
    reciprocal: u64,
    /// The remainders of 2^64, 2^128 and so on, not shifted.
    powers: [u64; BLOCK + 1],
}

impl Divisor {
    pub fn new(value: u64) -> Divisor {
        let shift = value.leading_zeros();
        let normal = value << shift;
        let reciprocal =
            ((u128::from(!normal) << 64 | u128::from(u64::MAX)) / u128::from(normal)) as u64;
        let mut divisor = Divisor {
            normal,
            shift,
            scale: std::hint::black_box(1 << shift),
            reciprocal,
            powers: [0; BLOCK + 1],
        };
        let mut remainder = u64::from(value > 1) << shift;
        for index in 0..=BLOCK {
            divisor.step(&mut remainder, 0);
            divisor.powers[index] = remainder >> shift;
        }
        divisor
    }

    /// Brings down one digit, and gives a digit of the quotient.
    #[inline(always)]
    fn step(&self, remainder: &mut u64, digit: u64) -> u64 {
        // One product is quicker than two shifts by a variable.
        let shifted = wide(digit, self.scale);
        let (high, low) = (*remainder | (shifted >> 64) as u64, shifted as u64);
        let estimate = wide(high, self.reciprocal) + (u128::from(high) << 64 | u128::from(low));
        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut rest = low.wrapping_sub(quotient.wrapping_mul(self.normal));
        let excess = u64::from(rest > estimate as u64).wrapping_neg();
        (quotient, rest) = (quotient.wrapping_add(excess), rest.wrapping_add(excess & self.normal));
        if rest >= self.normal {
            (quotient, rest) = correct(quotient, rest, self.normal);
        }
        *remainder = rest;
        quotient
    }

    /// A number with the remainder of `above` followed by `block`. Six terms under 2^124 fit.
    #[inline(always)]
    fn fold(&self, above: u128, block: &[u64; BLOCK]) -> u128 {
        let upper = block[1..].iter().copied().chain([above as u64, (above >> 64) as u64]);
        upper.zip(self.powers).fold(block[0].into(), |sum, (digit, power)| sum + wide(digit, power))
    }

    #[inline(always)]
    fn reduce(&self, folded: u128) -> u64 {
        let once_more = u128::from(folded as u64) + wide((folded >> 64) as u64, self.powers[0]);
        let mut remainder = ((once_more >> 64) as u64).wrapping_mul(self.scale);
        self.step(&mut remainder, once_more as u64);
        remainder
    }

    pub fn remainder(&self, digits: &[u64]) -> u64 {
        let (lowest, blocks) = digits.as_rchunks::<BLOCK>();
        let mut remainder = self.reduce(blocks.iter().rfold(0, |above, it| self.fold(above, it)));
        lowest.iter().rev().for_each(|&digit| _ = self.step(&mut remainder, digit));
        remainder >> self.shift
    }

    /// Each step waits for the one before. So a block takes the remainder that it starts from out
    /// of a quicker chain, and waits for no other block.
    pub fn quotient(&self, digits: &[u64], out: &mut [u64]) {
        let ((lowest, blocks), (lowest_out, outs)) =
            (digits.as_rchunks::<BLOCK>(), out.as_rchunks_mut::<BLOCK>());
        let (mut above, mut remainder) = (0, 0);
        for (block, out) in blocks.iter().zip(outs).rev() {
            remainder = self.reduce(above);
            above = self.fold(above, block);
            for index in (0..BLOCK).rev() {
                out[index] = self.step(&mut remainder, block[index]);
            }
        }
        for (&digit, out) in lowest.iter().zip(lowest_out).rev() {
            *out = self.step(&mut remainder, digit);
        }
    }
}

/// The decimal digits of an integer, in quadratic time and little code.
pub(crate) fn decimal_by_division(value: &IBig) -> String {
    let (sign, digits) = (value.sign(), magnitude_of(value));
    let (divisor, mut digits) = (Divisor::new(10_u64.pow(18)), digits.to_vec());
    let (mut groups, mut quotient) = (Vec::new(), vec![0; digits.len()]);
    while !digits.is_empty() {
        groups.push(divisor.remainder(&digits));
        quotient.truncate(digits.len());
        divisor.quotient(&digits, &mut quotient);
        std::mem::swap(&mut digits, &mut quotient);
        digits.pop_if(|top| *top == 0);
    }
    let first =
        format!("{}{}", if sign == Sign::Negative { "-" } else { "" }, groups.pop().unwrap_or(0));
    groups.iter().rfold(first, |text, group| text + &format!("{group:018}"))
}

/// A call keeps this rare case a branch, off the chain of steps.
#[cold]
#[inline(never)]
fn correct(quotient: u64, rest: u64, divisor: u64) -> (u64, u64) {
    (quotient.wrapping_add(1), rest - divisor)
}
