//! Running a process to its end, and measuring it.

use std::io::{self, Read, Seek, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, fs::File, mem, thread};

/// A process that has ended.
#[derive(Debug)]
pub struct Finished {
    /// How it ended.
    pub status: ExitStatus,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
    /// The time from its start to its end.
    pub wall_time: Duration,
    /// The processor time that it took, in the kernel too.
    pub cpu_time: Duration,
    /// Its largest resident size in bytes, or that of this process so far if that is more.
    pub peak_memory: u64,
}

impl Finished {
    /// The process if it succeeded, else how it ended and the start of what it said.
    pub fn successful(self) -> Result<Finished, String> {
        if self.status.success() { Ok(self) } else { Err(self.complaint()) }
    }

    /// How it ended, and the start of its standard error.
    pub fn complaint(&self) -> String {
        let lines: Vec<&str> = self.stderr.lines().take(40).collect();
        format!("{}\n{}", self.status, lines.join("\n"))
    }
}

/// Runs `command` on `input`. It is an error if it cannot start or is still running after `limit`.
pub fn run(command: &mut Command, input: &str, limit: Duration) -> Result<Finished, String> {
    try_run(command, input, limit)
        .map_err(|error| format!("{}: {error}", command.get_program().display()))
}

fn try_run(command: &mut Command, input: &str, limit: Duration) -> io::Result<Finished> {
    // Files, unlike pipes, need nobody to drain them.
    let [mut stdin, stdout, stderr] =
        [tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?];
    stdin.write_all(input.as_bytes())?;
    stdin.rewind()?;
    command.stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);

    let started = Instant::now();
    let mut child = command.spawn()?;
    let process = child.id() as libc::pid_t;
    let (running, ended) = mpsc::channel::<()>();
    let watchdog = thread::spawn(move || {
        ended.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) && child.kill().is_ok()
    });
    let waited = wait_for(process);
    let wall_time = started.elapsed();
    drop(running);
    if watchdog.join().unwrap_or(false) {
        return Err(io::Error::other(format!("still running after {} s", limit.as_secs())));
    }

    let (status, usage) = waited?;
    let duration = |time: libc::timeval| {
        Duration::from_secs(time.tv_sec as u64) + Duration::from_micros(time.tv_usec as u64)
    };
    Ok(Finished {
        status,
        stdout: text_of(stdout)?,
        stderr: text_of(stderr)?,
        wall_time,
        cpu_time: duration(usage.ru_utime) + duration(usage.ru_stime),
        peak_memory: usage.ru_maxrss as u64 * if cfg!(target_os = "macos") { 1 } else { 1024 },
    })
}

/// Waits as the standard library does, but also learns what the process used.
fn wait_for(process: libc::pid_t) -> io::Result<(ExitStatus, libc::rusage)> {
    let mut status = 0;
    // SAFETY: `rusage` is made of integers, for which zero is valid.
    let mut usage: libc::rusage = unsafe { mem::zeroed() };
    // SAFETY: both pointers are to live locals of the right types.
    if unsafe { libc::wait4(process, &mut status, 0, &mut usage) } == -1 {
        return Err(io::Error::last_os_error());
    }
    Ok((ExitStatus::from_raw(status), usage))
}

fn text_of(mut file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Whether `tool` is on the search path.
pub fn is_installed(tool: &str) -> bool {
    env::split_paths(&env::var_os("PATH").unwrap_or_default())
        .any(|folder| folder.join(tool).is_file())
}

/// What the system can keep a process short of.
#[derive(Clone, Copy)]
pub enum Resource {
    /// As `ulimit -v` does.
    AddressSpace,
    /// As `ulimit -d` does.
    Data,
    /// The stack of the main thread.
    Stack,
    /// The size of each file. A write past it fails, as on a full disk.
    FileSize,
    /// In seconds. The process is killed when they are used up.
    ProcessorTime,
}

/// Gives `command` only so much of a resource, which for memory and files is in bytes.
pub fn restrict(command: &mut Command, resource: Resource, amount: u64) -> &mut Command {
    let resource = match resource {
        Resource::AddressSpace => libc::RLIMIT_AS,
        Resource::Data => libc::RLIMIT_DATA,
        Resource::Stack => libc::RLIMIT_STACK,
        Resource::FileSize => libc::RLIMIT_FSIZE,
        Resource::ProcessorTime => libc::RLIMIT_CPU,
    };
    let bounds = libc::rlimit { rlim_cur: amount, rlim_max: amount };
    // SAFETY: both calls are allowed between fork and exec, and the pointer is to a live value.
    unsafe {
        command.pre_exec(move || {
            libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
            if libc::setrlimit(resource, &bounds) == 0 {
                Ok(())
            } else {
                Err(io::Error::last_os_error())
            }
        })
    }
}
