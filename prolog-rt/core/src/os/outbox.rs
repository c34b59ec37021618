//! Buffered output that gets out without the program's help.
//!
//! A system call for each line is slow, and a compiled loop may never come back to flush. So output
//! waits in an *outbox*, which signal handlers can reach. A timer sends the lines that are due, and
//! a signal that ends the process first sends everything. Opening the first outbox sets those
//! handlers, so only a program that has the process to itself opens one.
//!
//! One lock guards all outboxes. A handler never waits for it: it leaves a request, which the
//! holder serves when it lets go. Handlers do not allocate.

use std::cell::UnsafeCell;
use std::ffi::c_int;
use std::io::{self, ErrorKind};
use std::sync::OnceLock;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicI32, compiler_fence};
use std::{mem, ptr};

/// The most that waits in one outbox.
const CAPACITY: usize = 1 << 14;

/// How long a line that is due may wait.
const DELAY_MICROSECONDS: libc::suseconds_t = 10_000;

/// How long an ending process waits for a reader that takes nothing.
const PATIENCE_MILLISECONDS: c_int = 2_000;

/// Every pipe that is ready for writing takes this much without waiting.
const PIPE_BYTES: usize = 512;

const ENDING_SIGNALS: [c_int; 3] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];

static OUTBOXES: Outboxes =
    Outboxes { is_locked: AtomicBool::new(false), all: UnsafeCell::new(Vec::new()) };

/// The signal that waits to be served, or 0. One that ends the process is never replaced.
static REQUEST: AtomicI32 = AtomicI32::new(0);

/// Set once the handlers are: whether the timer is ours to use.
static HAS_TIMER: OnceLock<bool> = OnceLock::new();

static IS_TIMER_RUNNING: AtomicBool = AtomicBool::new(false);

struct Outboxes {
    is_locked: AtomicBool,
    all: UnsafeCell<Vec<Content>>,
}

// SAFETY: only the holder of the lock reaches the contents.
unsafe impl Sync for Outboxes {}

#[derive(Default)]
struct Content {
    /// None while no outbox has this place.
    descriptor: Option<c_int>,
    bytes: Vec<u8>,
    /// How many of them the timer is to send.
    due: usize,
}

/// The waiting output of one open file. It must be dropped before the file is closed.
pub(crate) struct Outbox(usize);

impl Outbox {
    pub fn open(descriptor: i32) -> Option<Outbox> {
        HAS_TIMER.get_or_init(set_handlers);
        Some(Outbox(locked(|all| {
            let place = all.iter().position(|it| it.descriptor.is_none()).unwrap_or_else(|| {
                all.push(Content::default());
                all.len() - 1
            });
            all[place].descriptor = Some(descriptor);
            place
        })))
    }

    /// Whether what is due soon gets sent. If not, the caller must send it.
    pub fn has_timer(&self) -> bool {
        HAS_TIMER.get() == Some(&true)
    }

    /// Takes more output. `is_due_soon` has the timer send it, with all before it.
    #[inline]
    pub fn add(&self, bytes: &[u8], is_due_soon: bool) -> io::Result<()> {
        locked(|all| {
            let content = &mut all[self.0];
            content.bytes.extend_from_slice(bytes);
            if content.bytes.len() >= CAPACITY {
                return content.send_or_drop();
            }
            if is_due_soon {
                content.due = content.bytes.len();
                if !IS_TIMER_RUNNING.load(Relaxed) {
                    start_timer();
                }
            }
            Ok(())
        })
    }

    /// Sends all that waits. It is dropped if that fails, so the error comes once.
    pub fn send(&self) -> io::Result<()> {
        locked(|all| all[self.0].send_or_drop())
    }
}

impl Drop for Outbox {
    fn drop(&mut self) {
        locked(|all| all[self.0] = Content::default());
    }
}

/// Sends what it can of all outboxes, for a process that must end at once.
pub(crate) fn send_all() {
    try_locked(|all| all.iter_mut().for_each(Content::send_while_taken));
}

impl Content {
    fn send_or_drop(&mut self) -> io::Result<()> {
        let result = self.send(self.bytes.len());
        if !is_ending() {
            self.bytes.clear();
            self.bytes.shrink_to(2 * CAPACITY);
            self.due = 0;
        }
        result
    }

    /// Writes the first `count` bytes. It stops early for a signal that ends the process.
    fn send(&mut self, count: usize) -> io::Result<()> {
        let (mut sent, mut result) = (0, Ok(()));
        while sent < count && result.is_ok() && !is_ending() {
            match self.write(&self.bytes[sent..count]) {
                Ok(written) => sent += written,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => result = Err(error),
            }
        }
        self.bytes.drain(..sent);
        self.due = self.due.saturating_sub(sent);
        result
    }

    /// Writes for as long as the reader goes on taking.
    fn send_while_taken(&mut self) {
        let Some(fd) = self.descriptor else { return };
        let mut wanted = libc::pollfd { fd, events: libc::POLLOUT, revents: 0 };
        let mut rest = &self.bytes[..];
        // SAFETY: the pointer is to one live entry.
        while !rest.is_empty() && unsafe { libc::poll(&mut wanted, 1, PATIENCE_MILLISECONDS) } != 0
        {
            let Ok(written) = self.write(&rest[..rest.len().min(PIPE_BYTES)]) else { break };
            rest = &rest[written..];
        }
        self.bytes.clear();
        self.due = 0;
    }

    fn write(&self, bytes: &[u8]) -> io::Result<usize> {
        let descriptor = self.descriptor.ok_or(ErrorKind::NotConnected)?;
        // Some systems refuse a longer write.
        let count = bytes.len().min(1 << 30);
        // SAFETY: the slice has that many bytes.
        match unsafe { libc::write(descriptor, bytes.as_ptr().cast(), count) } {
            0 => Err(ErrorKind::WriteZero.into()),
            written => usize::try_from(written).map_err(|_| io::Error::last_os_error()),
        }
    }
}

/// Runs `work` unless the lock is taken.
#[inline(always)]
fn try_locked<T>(work: impl FnOnce(&mut Vec<Content>) -> T) -> Option<T> {
    if OUTBOXES.is_locked.swap(true, Acquire) {
        return None;
    }
    // SAFETY: this call holds the lock.
    let result = work(unsafe { &mut *OUTBOXES.all.get() });
    OUTBOXES.is_locked.store(false, Release);
    // A handler that has found the lock taken must be seen by the next look at the request.
    compiler_fence(SeqCst);
    Some(result)
}

/// Runs `work` under the lock, which a handler on another thread may hold, and then any request.
#[inline(always)]
fn locked<T>(mut work: impl FnMut(&mut Vec<Content>) -> T) -> T {
    loop {
        if let Some(result) = try_locked(&mut work) {
            serve_requests();
            return result;
        }
        std::thread::sleep(std::time::Duration::from_micros(100));
    }
}

fn is_ending() -> bool {
    !matches!(REQUEST.load(Relaxed), 0 | libc::SIGALRM)
}

#[inline(always)]
fn serve_requests() {
    while REQUEST.load(Relaxed) != 0 && try_locked(|all| serve(all)).is_some() {}
}

#[cold]
fn serve(all: &mut [Content]) {
    match REQUEST.compare_exchange(libc::SIGALRM, 0, SeqCst, SeqCst) {
        Ok(_) => {
            IS_TIMER_RUNNING.store(false, Relaxed);
            // What cannot be written stays, so that the program meets the error itself.
            all.iter_mut().for_each(|content| _ = content.send(content.due));
        }
        Err(0) => {}
        Err(signal) => end_by(signal, all),
    }
}

/// Sends everything, and dies as the signal would have made the process.
fn end_by(signal: c_int, all: &mut [Content]) -> ! {
    // SAFETY: the set is a live local, for which zeros are valid. A handler may make these calls.
    unsafe {
        let mut signals = mem::zeroed();
        libc::sigfillset(&mut signals);
        libc::pthread_sigmask(libc::SIG_SETMASK, &signals, ptr::null_mut());
        all.iter_mut().for_each(Content::send_while_taken);
        libc::signal(signal, libc::SIG_DFL);
        libc::sigdelset(&mut signals, signal);
        libc::pthread_sigmask(libc::SIG_SETMASK, &signals, ptr::null_mut());
        libc::raise(signal);
        // The first process of a container does not die of a signal.
        libc::_exit(128 + signal)
    }
}

extern "C" fn on_signal(signal: c_int) {
    #[cfg(target_os = "linux")]
    use libc::__errno_location as errno_place;
    #[cfg(not(target_os = "linux"))]
    use libc::__error as errno_place;
    // SAFETY: it is this thread's error number, which the interrupted code may be about to read.
    let errno = unsafe { *errno_place() };
    let is_replaceable = |request| matches!(request, 0 | libc::SIGALRM).then_some(signal);
    let _ = REQUEST.fetch_update(SeqCst, SeqCst, is_replaceable);
    serve_requests();
    if is_ending() {
        // The holder of the lock may be just about to wait in a write. An alarm gets it out.
        set_handler(libc::SIGALRM, 0);
        // SAFETY: a handler may make this call.
        unsafe { libc::alarm(1) };
    }
    // SAFETY: as above.
    unsafe { *errno_place() = errno };
}

/// Takes over the signals that nobody has ignored or handled, and says whether it got the timer.
fn set_handlers() -> bool {
    // SAFETY: the pointers are to live locals, for which zeros are valid. The calls only read.
    let is_unclaimed = |signal| unsafe {
        let (mut action, mut blocked): (libc::sigaction, _) = (mem::zeroed(), mem::zeroed());
        libc::sigaction(signal, ptr::null(), &mut action);
        libc::pthread_sigmask(libc::SIG_BLOCK, ptr::null(), &mut blocked);
        action.sa_sigaction == libc::SIG_DFL && libc::sigismember(&blocked, signal) == 0
    };
    // These interrupt a write that waits, so that the process ends even if nobody reads.
    ENDING_SIGNALS.into_iter().filter(|&it| is_unclaimed(it)).for_each(|it| set_handler(it, 0));
    // Whoever started the process may have set an alarm to end it.
    // SAFETY: as above.
    let alarm = unsafe {
        let mut timer: libc::itimerval = mem::zeroed();
        libc::getitimer(libc::ITIMER_REAL, &mut timer);
        timer.it_value
    };
    let has_timer = (alarm.tv_sec, alarm.tv_usec) == (0, 0) && is_unclaimed(libc::SIGALRM);
    if has_timer {
        set_handler(libc::SIGALRM, libc::SA_RESTART);
    }
    has_timer
}

fn set_handler(signal: c_int, flags: c_int) {
    // SAFETY: zeros are a valid action, and the handler does only what a handler may.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = on_signal as extern "C" fn(c_int) as libc::sighandler_t;
        action.sa_flags = flags | libc::SA_NODEFER;
        libc::sigaction(signal, &action, ptr::null_mut());
    }
}

#[cold]
fn start_timer() {
    IS_TIMER_RUNNING.store(true, Relaxed);
    // SAFETY: zeros are a valid timer, and the pointer is to a live local.
    unsafe {
        let mut timer: libc::itimerval = mem::zeroed();
        timer.it_value.tv_usec = DELAY_MICROSECONDS;
        libc::setitimer(libc::ITIMER_REAL, &timer, ptr::null_mut());
    }
}
