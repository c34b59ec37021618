//! Fractions.

use std::fmt;

use dashu_int::IBig;
use dashu_int::ops::Gcd;

/// A fraction in its lowest terms. One that is a term has a denominator above 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rational {
    pub numerator: IBig,
    /// Positive.
    pub denominator: IBig,
}

impl Rational {
    /// `numerator / denominator`, which is not zero, in its lowest terms.
    pub fn new(numerator: IBig, denominator: IBig) -> Rational {
        let divisor = IBig::from_parts(denominator.sign(), (&numerator).gcd(&denominator));
        Rational { numerator: numerator / &divisor, denominator: denominator / divisor }
    }

    /// The numerator and the denominator in a word each, if they fit. Otherwise it is longer, and
    /// the length of the numerator comes first.
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        if let (Ok(top), Ok(bottom)) =
            (i64::try_from(&self.numerator), i64::try_from(&self.denominator))
        {
            return [top.to_le_bytes(), bottom.to_le_bytes()].concat();
        }
        let numerator = self.numerator.to_le_bytes();
        let length = (numerator.len() as u64).to_le_bytes();
        [&length[..], &numerator, &self.denominator.to_le_bytes()].concat()
    }

    /// The inverse of [`Rational::to_bytes`].
    pub(crate) fn from_bytes(bytes: &[u8]) -> Rational {
        if let (&[top, bottom], []) = bytes.as_chunks() {
            let [numerator, denominator] = [top, bottom].map(|it| i64::from_le_bytes(it).into());
            return Rational { numerator, denominator };
        }
        let (length, digits) = bytes.split_first_chunk().expect("a fraction starts with a length");
        let (numerator, denominator) = digits.split_at(u64::from_le_bytes(*length) as usize);
        Rational {
            numerator: IBig::from_le_bytes(numerator),
            denominator: IBig::from_le_bytes(denominator),
        }
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}r{}", self.numerator, self.denominator)
    }
}
