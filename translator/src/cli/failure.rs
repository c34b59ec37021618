//! Why a command could not do its job.

use std::io;
use std::path::Path;

pub type Result<T> = std::result::Result<T, Failure>;

/// An error of the command itself, as opposed to one in the Prolog source.
#[derive(Debug)]
pub struct Failure {
    pub message: String,
    pub help: Option<String>,
    /// What the tool that failed printed.
    pub transcript: String,
}

impl Failure {
    pub fn new(message: impl Into<String>) -> Failure {
        Failure { message: message.into(), help: None, transcript: String::new() }
    }

    pub fn with_help(self, help: impl Into<String>) -> Failure {
        Failure { help: Some(help.into()), ..self }
    }

    pub fn with_transcript(self, transcript: &[u8]) -> Failure {
        Failure { transcript: String::from_utf8_lossy(transcript).into_owned(), ..self }
    }
}

/// Names the action and the file in an error of the operating system.
pub trait Context<T> {
    fn cannot(self, action: &str, path: &Path) -> Result<T>;
}

impl<T> Context<T> for io::Result<T> {
    fn cannot(self, action: &str, path: &Path) -> Result<T> {
        self.map_err(|error| Failure::new(format!("cannot {action} `{}`: {error}", path.display())))
    }
}
