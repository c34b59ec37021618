//! The time of day and the processor time.

use std::time::{Instant, SystemTime};

use super::Facility;

/// The present moment, unless the platform has no clock. The other functions here need one.
#[inline]
pub fn now() -> Option<Instant> {
    Facility::Clock.is_present().then(Instant::now)
}

/// Seconds since the start of 1970.
pub fn epoch_seconds() -> f64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64()
}

/// Seconds of processor time that this thread has used.
#[cfg(unix)]
pub fn cpu_seconds() -> f64 {
    // SAFETY: zeros are a valid `timespec`, and the call writes nothing else.
    let time = unsafe {
        let mut time = std::mem::zeroed();
        libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time);
        time
    };
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

/// Seconds since this thread first asked, where the system's own count is out of reach.
#[cfg(not(unix))]
pub fn cpu_seconds() -> f64 {
    thread_local!(static START: Instant = Instant::now());
    START.with(|start| start.elapsed().as_secs_f64())
}
