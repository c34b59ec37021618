//! Each engine's random numbers, from SplitMix64. They are not fit for cryptography.

use std::hash::{BuildHasher, RandomState};

use dashu_int::IBig;

use super::Number;
use super::functions::Value;
use super::number::positive_operand;
use crate::dialect::Dialect;
use crate::machine::{Context, Fallible, Part, PartSlot};
use crate::os::Facility;
use crate::term::with_magnitude;

/// A generator. Unless it is given a seed, it takes one from the system on first use.
#[derive(Default)]
pub struct Random {
    state: Option<u64>,
}

impl Part for Random {
    const SLOT: PartSlot = PartSlot::Thread(2);

    fn initial(_: Dialect) -> Random {
        Random::default()
    }
}

impl Random {
    /// A generator that always gives the same numbers.
    pub fn seeded(seed: u64) -> Random {
        Random { state: Some(seed) }
    }

    /// The seed of a generator that goes on as this one will.
    pub fn state(&mut self) -> u64 {
        *self.state.get_or_insert_with(|| RandomState::new().hash_one(0_u8))
    }

    /// The same, unless it is yet to take a seed from the system.
    pub fn drawn_state(&self) -> Option<u64> {
        self.state
    }

    pub fn word(&mut self) -> u64 {
        let mut mixed = self.state().wrapping_add(0x9e37_79b9_7f4a_7c15);
        self.state = Some(mixed);
        mixed = (mixed ^ mixed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    /// A float strictly between 0 and 1.
    pub fn fraction(&mut self) -> f64 {
        ((self.word() >> 12) as f64 + 0.5) / (1_u64 << 52) as f64
    }

    /// A number below `bound`, which is not 0.
    pub fn below(&mut self, bound: u64) -> u64 {
        loop {
            let candidate = self.word() >> bound.leading_zeros();
            if candidate < bound {
                return candidate;
            }
        }
    }
}

impl Context {
    /// The engine's generator. Where the system has no seed to give, the program must have set one.
    #[inline]
    pub fn random(&mut self) -> Fallible<&mut Random> {
        if !Facility::Randomness.is_present() && self.part::<Random>().state.is_none() {
            self.require(Facility::Randomness)?;
        }
        Ok(self.part_mut())
    }
}

/// `random/1`.
pub(super) fn integer_below(m: &mut Context, bound: Number) -> Value {
    if let Number::Int(bound @ 1..) = bound {
        return Ok(Number::Int(m.random()?.below(bound as u64) as i64));
    }
    let bound = positive_operand(m, bound)?;
    let length = bound.bits().div_ceil(64);
    let random = m.random()?;
    loop {
        let words: Vec<u64> = (0..length).map(|_| random.word()).collect();
        let candidate = IBig::from(with_magnitude(&words) >> (64 * length - bound.bits()));
        if candidate < *bound {
            return Ok(candidate.into());
        }
    }
}
