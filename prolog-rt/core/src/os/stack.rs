//! The Rust stack of the running thread, which grows downwards.

use std::cell::OnceCell;
use std::ops::Range;

thread_local! {
    static EXTENT: OnceCell<Range<usize>> = const { OnceCell::new() };
}

/// How far [`pointer()`] moves while small functions take so many `bytes` of stack.
///
/// In WebAssembly most of a frame is on a second stack, which a module cannot see. That one has
/// about 1 MB, and to overflow it is a trap.
pub const fn visible_share(bytes: usize) -> usize {
    if cfg!(target_family = "wasm") { bytes / 8 } else { bytes }
}

/// The most that nested queries may move [`pointer()`], whatever room there seems to be.
pub const MOST_NESTED_BYTES: Option<usize> =
    if cfg!(target_family = "wasm") { Some(visible_share(1 << 20)) } else { None };

/// The stack's current end.
#[inline(always)]
pub fn pointer() -> usize {
    let address: usize;
    #[cfg(target_arch = "x86_64")]
    // SAFETY: it only reads a register.
    unsafe {
        std::arch::asm!("mov {}, rsp", out(reg) address, options(nomem, nostack, preserves_flags));
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: it only reads a register.
    unsafe {
        std::arch::asm!("mov {}, sp", out(reg) address, options(nomem, nostack, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    {
        let local = 0_u8;
        address = (&raw const local).addr();
    }
    address
}

/// The addresses of this thread's stack. They are none if the system does not tell, and the
/// caller need not be among them, as a host can run it on a stack of its own making.
#[inline]
fn extent() -> Range<usize> {
    EXTENT.with(|extent| extent.get_or_init(find_extent).clone())
}

/// The address at which a recursion that starts here must stop: after `bytes`, or after a third of
/// the room that is left if that is less.
#[inline]
pub fn floor_after(bytes: usize) -> usize {
    let here = pointer();
    // Below the stack, the difference wraps to more than any `bytes`.
    here.saturating_sub(bytes.min(here.wrapping_sub(extent().start) / 3))
}

/// Whether less than `reserve` is left, and less than half of the stack.
#[inline]
pub(crate) fn is_short_of(reserve: usize) -> bool {
    let extent = extent();
    pointer().wrapping_sub(extent.start) < reserve.min(extent.len() / 2)
}

#[cold]
fn find_extent() -> Range<usize> {
    told_extent().or_else(main_extent).unwrap_or_default()
}

/// An estimate for the main thread, whose arguments and environment may take a quarter of its limit.
fn main_extent() -> Option<Range<usize>> {
    #[cfg(unix)]
    let bytes = soft_limit!(RLIMIT_STACK);
    #[cfg(not(unix))]
    let bytes: usize = 1 << 20;
    let is_main = std::thread::current().name() == Some("main");
    is_main.then(|| pointer().saturating_sub(bytes / 4 * 3)..pointer())
}

#[cfg(any(target_os = "linux", target_os = "android"))]
fn told_extent() -> Option<Range<usize>> {
    let (mut start, mut bytes) = (std::ptr::null_mut(), 0);
    // SAFETY: the attributes are read and destroyed only once the first call has filled them in.
    unsafe {
        // For the main thread, musl tells only the part that has been used so far.
        if cfg!(target_env = "musl") && libc::gettid() == libc::getpid() {
            return None;
        }
        let mut attributes = std::mem::MaybeUninit::uninit();
        if libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) != 0 {
            return None;
        }
        libc::pthread_attr_getstack(attributes.as_ptr(), &mut start, &mut bytes);
        libc::pthread_attr_destroy(attributes.as_mut_ptr());
    }
    Some(start.addr()..start.addr() + bytes)
}

#[cfg(target_vendor = "apple")]
fn told_extent() -> Option<Range<usize>> {
    // SAFETY: both calls only read about the running thread.
    let (end, bytes) = unsafe {
        let thread = libc::pthread_self();
        (libc::pthread_get_stackaddr_np(thread).addr(), libc::pthread_get_stacksize_np(thread))
    };
    Some(end.checked_sub(bytes)?..end)
}

#[cfg(windows)]
fn told_extent() -> Option<Range<usize>> {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn GetCurrentThreadStackLimits(low: &mut usize, high: &mut usize);
    }
    let (mut start, mut end) = (0, 0);
    GetCurrentThreadStackLimits(&mut start, &mut end);
    Some(start..end)
}

#[cfg(target_family = "wasm")]
fn told_extent() -> Option<Range<usize>> {
    // SAFETY: the linker defines both, and only their addresses are used.
    unsafe extern "C" {
        static __stack_low: u8;
        static __stack_high: u8;
    }
    Some((&raw const __stack_low).addr()..(&raw const __stack_high).addr())
}

#[cfg(not(any(
    target_os = "linux",
    target_os = "android",
    target_vendor = "apple",
    target_family = "wasm",
    windows
)))]
fn told_extent() -> Option<Range<usize>> {
    None
}
