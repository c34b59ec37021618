//! How much this process may map, and advice about the pages that it has mapped.

use std::ops::Range;

use memmap2::MmapMut;

/// What the system lets this process map for writing, in bytes. No bound is `usize::MAX`.
pub(crate) struct Allowance {
    pub total: usize,
    /// What is not mapped yet, as far as the system tells.
    pub free: usize,
}

/// The tighter of the bounds that `ulimit -v` and `ulimit -d` set.
#[cfg(any(target_os = "linux", target_os = "android"))]
pub fn allowance() -> Allowance {
    let [all, data] = [soft_limit!(RLIMIT_AS), soft_limit!(RLIMIT_DATA)];
    let total = all.min(data);
    if total == usize::MAX {
        return Allowance { total, free: total };
    }
    let sizes = std::fs::read_to_string("/proc/self/statm").unwrap_or_default();
    // SAFETY: it only reads a setting.
    let page = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
    let left = |limit: usize, column: usize| {
        let pages = sizes.split(' ').nth(column).and_then(|pages| pages.parse::<usize>().ok());
        limit.saturating_sub(pages.unwrap_or(0) * page)
    };
    Allowance { total, free: left(all, 0).min(left(data, 5)) }
}

/// The one bound that counts anonymous mappings here.
#[cfg(not(any(target_os = "linux", target_os = "android")))]
pub fn allowance() -> Allowance {
    #[cfg(target_os = "openbsd")]
    let total = soft_limit!(RLIMIT_DATA);
    #[cfg(all(unix, not(target_os = "openbsd")))]
    let total = soft_limit!(RLIMIT_AS);
    #[cfg(not(unix))]
    let total = usize::MAX;
    Allowance { total, free: total }
}

/// Keeps the C library from reserving 64 MB for each thread where address space is restricted. It
/// does so only if there is room, so a higher bound could otherwise leave less than a lower one.
pub(crate) fn share_one_arena() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if soft_limit!(RLIMIT_AS) != usize::MAX {
        // SAFETY: it only changes a setting.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    }
}

/// The size of the pages that a part of a mapping is to get.
#[derive(Clone, Copy)]
pub(crate) enum PageSize {
    Small,
    Huge,
}

/// Advice only affects speed and size, so a refusal is ignored.
#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
pub(crate) fn prefer_pages(map: &MmapMut, offsets: Range<usize>, size: PageSize) {
    #[cfg(target_os = "linux")]
    {
        let advice = match size {
            PageSize::Small => memmap2::Advice::NoHugePage,
            PageSize::Huge => memmap2::Advice::HugePage,
        };
        let _ = map.advise_range(advice, offsets.start, offsets.len());
    }
}

/// Gives pages back to the system.
///
/// # Safety
/// Nothing in the range is read again before it is written.
#[cfg_attr(not(unix), expect(unused_variables))]
pub(crate) unsafe fn release_pages(map: &MmapMut, offsets: Range<usize>) {
    #[cfg(unix)]
    // SAFETY: the caller's promise.
    let _ = unsafe {
        map.unchecked_advise_range(memmap2::UncheckedAdvice::DontNeed, offsets.start, offsets.len())
    };
}
