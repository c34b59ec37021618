//! How much this process may map.

/// The default bound on the stacks of one machine, in bytes. WebAssembly has little address space,
/// and Windows counts all that is mapped as memory in use.
pub const DEFAULT_STACK_LIMIT: usize = if cfg!(target_family = "wasm") {
    32 << 20
} else if cfg!(windows) {
    128 << 20
} else {
    1 << 30
};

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
#[cfg(not(any(target_os = "linux", target_os = "android", target_family = "wasm")))]
pub fn allowance() -> Allowance {
    #[cfg(target_os = "openbsd")]
    let total = soft_limit!(RLIMIT_DATA);
    #[cfg(all(unix, not(target_os = "openbsd")))]
    let total = soft_limit!(RLIMIT_AS);
    #[cfg(not(unix))]
    let total = usize::MAX;
    Allowance { total, free: total }
}

/// The part of the module's memory that stacks may have.
#[cfg(target_family = "wasm")]
pub(crate) fn allowance() -> Allowance {
    Allowance { total: super::mapping::CEILING, free: super::mapping::free_bytes() }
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
