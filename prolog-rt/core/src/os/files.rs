//! Which file a name leads to, and what this process may do with it.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// The name of the device that drops what is written to it.
pub const NULL_DEVICE: &str = if cfg!(windows) { "NUL" } else { "/dev/null" };

/// The shell, and its option for running one command.
pub const SHELL: [&str; 2] = if cfg!(windows) { ["cmd", "/C"] } else { ["/bin/sh", "-c"] };

/// A use of a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Exist,
    Read,
    /// Writing to it, or making it if it is not there.
    Write,
    /// Running it, or looking into it if it is a folder.
    Execute,
}

/// Whether the system allows this process that use. Nothing is opened, so a pipe does not wait.
pub fn allows(path: &Path, access: Access) -> bool {
    match check(path, access) {
        Err(error) if access == Access::Write && error.kind() == ErrorKind::NotFound => {
            let parent = path.parent().filter(|parent| !parent.as_os_str().is_empty());
            let folder = parent.unwrap_or(Path::new("."));
            check(folder, Access::Write).and_then(|()| check(folder, Access::Execute)).is_ok()
        }
        answer => answer.is_ok(),
    }
}

#[cfg(unix)]
fn check(path: &Path, access: Access) -> io::Result<()> {
    let path = std::ffi::CString::new(path.as_os_str().as_encoded_bytes())?;
    let mode = match access {
        Access::Exist => libc::F_OK,
        Access::Read => libc::R_OK,
        Access::Write => libc::W_OK,
        Access::Execute => libc::X_OK,
    };
    // SAFETY: the path is a live C string.
    match unsafe { libc::access(path.as_ptr(), mode) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

#[cfg(not(unix))]
fn check(path: &Path, access: Access) -> io::Result<()> {
    match (access, path.metadata()?.is_file()) {
        (Access::Read, true) => File::open(path).map(drop),
        (Access::Write, true) => File::options().append(true).open(path).map(drop),
        _ => Ok(()),
    }
}

/// Whether two names lead to one file. Equal names do, even if it does not exist.
pub fn is_same(one: &Path, other: &Path) -> bool {
    one.as_os_str() == other.as_os_str()
        || identity(one).is_some_and(|found| Some(found) == identity(other))
}

#[cfg(unix)]
fn identity(path: &Path) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().map(|metadata| (metadata.dev(), metadata.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok()
}

/// The folder for temporary files. The standard library knows of none in WebAssembly, and panics.
pub fn temporary_folder() -> PathBuf {
    if cfg!(target_family = "wasm") {
        return std::env::var_os("TMPDIR").map_or_else(|| "/tmp".into(), PathBuf::from);
    }
    std::env::temp_dir()
}

/// Makes a new file to write to, which other users cannot read.
pub fn create_private(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create_new(true).open(path)
}

/// The system's number for an open file, where it has such numbers.
#[cfg_attr(not(unix), expect(unused_variables))]
pub(crate) fn descriptor(file: &File) -> Option<i32> {
    #[cfg(unix)]
    return Some(std::os::fd::AsRawFd::as_raw_fd(file));
    #[cfg(not(unix))]
    None
}
