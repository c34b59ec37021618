//! Where a word, which always has 64 bits, meets what is as wide as an address.
//!
//! On a 64-bit target none of these does any work.

use std::ops::Deref;

use dashu_int::{IBig, UBig};

/// A count or a position that a program has given. One that is too large for this target stays
/// larger than anything in memory, and leaves the same room for sums as on any other.
#[inline(always)]
pub const fn clamped_count(value: i64) -> Option<usize> {
    match value {
        ..0 => None,
        _ if value > isize::MAX as i64 => Some(isize::MAX as usize),
        _ => Some(value as usize),
    }
}

/// The magnitude of an integer, least significant word first.
#[inline(always)]
pub(crate) fn magnitude_of(value: &IBig) -> impl Deref<Target = [u64]> {
    let digits = value.as_sign_words().1;
    #[cfg(target_pointer_width = "32")]
    let digits: Vec<u64> = (digits.chunks(2))
        .map(|halves| halves.iter().rfold(0, |word, &half| word << 32 | u64::from(half)))
        .collect();
    digits
}

/// The reverse of [`magnitude_of`].
#[inline(always)]
pub(crate) fn with_magnitude(words: &[u64]) -> UBig {
    UBig::from_words(as_digits(words))
}

/// Words as the digits of `dashu-int`, which are as wide as an address. If the top word is not
/// zero, neither is the top digit.
#[inline(always)]
pub(super) fn as_digits(words: &[u64]) -> &[dashu_int::Word] {
    #[cfg(target_pointer_width = "32")]
    let words = {
        // SAFETY: a word is two digits, and on this target the less significant comes first.
        let halves = unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), 2 * words.len()) };
        halves.strip_suffix(&[0_u32]).unwrap_or(halves)
    };
    words
}
