//! The arithmetic that Rust's standard library lacks or does less well than the processor, or
//! than the C library that it links.

#[cfg(target_family = "wasm")]
pub use libm::{acosh, asinh, atanh, erf, erfc, lgamma};

// SAFETY: these are the C standard's signatures, and each function is defined on every float.
#[cfg(not(target_family = "wasm"))]
unsafe extern "C" {
    pub safe fn asinh(x: f64) -> f64;
    pub safe fn acosh(x: f64) -> f64;
    pub safe fn atanh(x: f64) -> f64;
    pub safe fn erf(x: f64) -> f64;
    pub safe fn erfc(x: f64) -> f64;
    pub safe fn lgamma(x: f64) -> f64;
}

#[inline(always)]
pub(crate) fn add_with_carry(one: u64, other: u64, carry: &mut u8) -> u64 {
    #[cfg(target_arch = "x86_64")]
    {
        let mut sum = 0;
        #[allow(unused_unsafe, reason = "it is safe only in newer versions of Rust")]
        // SAFETY: every x86-64 processor has the instruction.
        unsafe {
            *carry = std::arch::x86_64::_addcarry_u64(*carry, one, other, &mut sum);
        }
        sum
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        let sum = u128::from(one) + u128::from(other) + u128::from(*carry);
        *carry = (sum >> 64) as u8;
        sum as u64
    }
}
