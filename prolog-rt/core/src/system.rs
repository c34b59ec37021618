//! An engine's view of the operating system.
//!
//! The working directory and the environment belong to the whole process, which an engine shares
//! with its host and with other engines. So an engine keeps its changes to them here.

#![forbid(unsafe_code)]

mod inputs;

use std::ffi::OsStr;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::dialect::Dialect;
use crate::machine::{Context, ENTRY_BYTES, Exception, Part, PartSlot};
use crate::stream;
use crate::term::Cell;

pub use inputs::{Aspect, Input, Inputs};

/// What an engine has changed, and the temporary files that go when it does.
#[derive(Default)]
pub struct System {
    directory: Option<PathBuf>,
    /// The variables that have been set or removed.
    environment: Vec<(String, Option<String>)>,
    /// The sum of their weights.
    environment_bytes: usize,
    pub temporary_files: Vec<PathBuf>,
    /// The processes that are yet to be waited for.
    #[cfg(feature = "process")]
    pub children: Vec<std::process::Child>,
    /// What it has asked the operating system, if that is being recorded.
    pub inputs: Option<Inputs>,
}

impl Part for System {
    const SLOT: PartSlot = PartSlot::Thread(1);

    fn initial(_: Dialect) -> System {
        System::default()
    }

    fn stored_bytes(&self) -> usize {
        self.environment_bytes + self.temporary_files.len() * ENTRY_BYTES
    }
}

impl System {
    /// The same folder and environment.
    pub fn for_another_thread(&self) -> System {
        let mut other = System::default();
        (other.directory, other.environment) = (self.directory.clone(), self.environment.clone());
        other.environment_bytes = self.environment_bytes;
        other
    }
}

fn weight(variable: &(String, Option<String>)) -> usize {
    2 * size_of_val(variable) + variable.0.len() + variable.1.as_ref().map_or(0, String::len)
}

impl System {
    /// The path by which the process reaches the file that the engine calls `name`. Whoever goes on
    /// to learn more of it than its presence must [`System::observe`] that too.
    pub fn path(&mut self, name: &str) -> PathBuf {
        let path = self.unobserved_path(name);
        self.observe(Aspect::Presence, &path);
        path
    }

    /// The same, for a name that is yet to be completed.
    pub fn unobserved_path(&self, name: &str) -> PathBuf {
        match &self.directory {
            Some(directory) if !name.is_empty() => directory.join(name),
            _ => name.into(),
        }
    }

    /// Notes that the operating system is about to be asked for an aspect of a path or variable.
    pub fn observe(&mut self, aspect: Aspect, name: &(impl AsRef<OsStr> + ?Sized)) {
        let name = name.as_ref();
        if let Some(inputs) = &mut self.inputs
            && !self.temporary_files.iter().any(|own| own.as_os_str() == name)
        {
            inputs.entry(Input { name: name.into(), aspect }).or_insert_with_key(Input::modified);
        }
    }

    pub fn directory(&self) -> io::Result<PathBuf> {
        self.directory.clone().map_or_else(std::env::current_dir, Ok)
    }

    pub fn set_directory(&mut self, path: &Path) -> io::Result<()> {
        let directory = path.canonicalize()?;
        if !directory.is_dir() {
            return Err(ErrorKind::NotADirectory.into());
        }
        self.directory = Some(directory);
        Ok(())
    }

    pub fn variable(&mut self, name: &str) -> Option<String> {
        match self.environment.iter().find(|entry| entry.0 == name) {
            Some((_, value)) => value.clone(),
            None => {
                self.observe(Aspect::Variable, name);
                std::env::var_os(name).map(|value| value.to_string_lossy().into_owned())
            }
        }
    }

    pub fn set_variable(&mut self, name: String, value: Option<String>) {
        let variable = (name, value);
        self.environment_bytes += weight(&variable);
        match self.environment.iter_mut().find(|old| old.0 == variable.0) {
            Some(old) => self.environment_bytes -= weight(&std::mem::replace(old, variable)),
            None => self.environment.push(variable),
        }
    }

    /// A command that runs in the engine's directory and environment.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        if let Some(directory) = &self.directory {
            command.current_dir(directory);
        }
        for (name, value) in &self.environment {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        command
    }
}

impl Drop for System {
    fn drop(&mut self) {
        for path in &self.temporary_files {
            // The program may never have made the file, or may have deleted it.
            let _ = std::fs::remove_file(path);
        }
    }
}

/// The error for a failed `action` on the file, directory or source_sink `culprit`.
#[cold]
pub fn file_error(
    m: &mut Context,
    action: &str,
    kind: &str,
    culprit: Cell,
    error: &io::Error,
) -> Exception {
    let (action, kind) = (m.atom(action), m.atom(kind));
    let is_missing = match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => true,
        ErrorKind::IsADirectory | ErrorKind::AlreadyExists => !m.dialect().is_strict(),
        _ => false,
    };
    let formal = match is_missing {
        true => m.new_named("existence_error", &[kind, culprit]),
        false => m.new_named("permission_error", &[action, kind, culprit]),
    };
    stream::error_from_system(m, formal, error)
}
