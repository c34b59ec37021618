//! What the runtime asks of the operating system beyond the standard library.
//!
//! Each part has a plain fallback for the systems that it does not know.

/// The bound that `ulimit` has set on a resource, or `usize::MAX`. Systems differ in its type.
#[cfg(unix)]
macro_rules! soft_limit {
    ($resource:ident) => {{
        let mut bounds = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the pointer is to a live local of the right type.
        unsafe { libc::getrlimit(libc::$resource, &mut bounds) };
        usize::try_from(bounds.rlim_cur).unwrap_or(usize::MAX)
    }};
}

pub mod allocator;
pub mod clock;
mod facility;
pub mod files;
#[cfg_attr(target_family = "wasm", path = "wasm_mapping.rs")]
pub(crate) mod mapping;
pub(crate) mod math;
pub(crate) mod memory;
#[cfg_attr(
    not(any(target_os = "linux", target_os = "macos", target_os = "freebsd")),
    path = "no_outbox.rs"
)]
pub(crate) mod outbox;
pub mod processes;
pub mod stack;

pub use facility::{FAMILY, Facility};

/// Has the processor start to load what is at an address, where it can be told to.
#[inline(always)]
pub(crate) fn prefetch<T>(_address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: it has no effect but on the cache, whatever the address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address.cast());
    }
}
