//! Pipes to other programs, and signals.

use std::fs::File;
use std::io;
use std::process::ExitStatus;

/// The end of a new pipe that is read, and the end that is written.
#[cfg(any(unix, windows))]
pub fn pipe() -> io::Result<(File, File)> {
    #[cfg(unix)]
    use std::os::fd::OwnedFd as Owned;
    #[cfg(windows)]
    use std::os::windows::io::OwnedHandle as Owned;
    let (reader, writer) = io::pipe()?;
    Ok((Owned::from(reader).into(), Owned::from(writer).into()))
}

#[cfg(not(any(unix, windows)))]
pub fn pipe() -> io::Result<(File, File)> {
    Err(io::ErrorKind::Unsupported.into())
}

/// The signal that has ended a process.
#[cfg_attr(not(unix), expect(unused_variables))]
pub(crate) fn ending_signal(status: ExitStatus) -> Option<i32> {
    #[cfg(unix)]
    return std::os::unix::process::ExitStatusExt::signal(&status);
    #[cfg(not(unix))]
    None
}

/// Gives the process a group of its own, which the terminal's signals do not reach.
#[cfg(feature = "process")]
#[cfg_attr(not(unix), expect(unused_variables))]
pub fn detach(command: &mut std::process::Command) {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
}

/// The number of a signal such as `term`.
#[cfg(all(feature = "process", unix))]
pub fn signal_named(name: &str) -> Option<i32> {
    Some(match name {
        "abrt" => libc::SIGABRT,
        "alrm" => libc::SIGALRM,
        "cont" => libc::SIGCONT,
        "hup" => libc::SIGHUP,
        "int" => libc::SIGINT,
        "kill" => libc::SIGKILL,
        "pipe" => libc::SIGPIPE,
        "quit" => libc::SIGQUIT,
        "stop" => libc::SIGSTOP,
        "term" => libc::SIGTERM,
        "tstp" => libc::SIGTSTP,
        "usr1" => libc::SIGUSR1,
        "usr2" => libc::SIGUSR2,
        _ => return None,
    })
}

/// Sends a signal to a process, or by a negative number to a group. Says whether there is one.
#[cfg(all(feature = "process", unix))]
pub fn send_signal(target: i32, signal: i32) -> io::Result<bool> {
    // SAFETY: the call takes no pointer.
    if unsafe { libc::kill(target, signal) } == 0 {
        return Ok(true);
    }
    let error = io::Error::last_os_error();
    if error.raw_os_error() == Some(libc::ESRCH) { Ok(false) } else { Err(error) }
}

#[cfg(all(feature = "process", not(unix)))]
pub fn signal_named(_: &str) -> Option<i32> {
    None
}

#[cfg(all(feature = "process", not(unix)))]
pub fn send_signal(_: i32, _: i32) -> io::Result<bool> {
    Err(io::ErrorKind::Unsupported.into())
}
