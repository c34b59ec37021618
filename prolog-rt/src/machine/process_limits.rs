//! What the system allows this process, in bytes.

#[derive(Clone, Copy)]
enum Resource {
    AddressSpace,
    Stack,
}

/// The bound that `ulimit -v` sets.
pub(super) fn address_space() -> usize {
    allowed(Resource::AddressSpace)
}

/// The stack of the main thread.
pub(crate) fn main_stack() -> usize {
    allowed(Resource::Stack)
}

#[cfg(unix)]
fn allowed(resource: Resource) -> usize {
    let resource = match resource {
        Resource::AddressSpace => libc::RLIMIT_AS,
        Resource::Stack => libc::RLIMIT_STACK,
    };
    let mut bounds = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
    // SAFETY: the pointer is to a live local of the right type.
    unsafe { libc::getrlimit(resource, &mut bounds) };
    usize::try_from(bounds.rlim_cur).unwrap_or(usize::MAX)
}

#[cfg(not(unix))]
fn allowed(resource: Resource) -> usize {
    match resource {
        Resource::AddressSpace => usize::MAX,
        Resource::Stack => 1 << 20,
    }
}
