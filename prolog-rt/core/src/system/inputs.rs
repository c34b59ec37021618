//! What an engine has asked the operating system, so that a translation knows what it rests on.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::Path;
use std::time::SystemTime;

/// A question whose answer may have shaped a translation.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Input {
    /// The path by which the process reaches a file, or the name of a variable.
    pub name: OsString,
    /// What was asked about it.
    pub aspect: Aspect,
}

/// What can be asked about a name. The file or variable need not exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Aspect {
    /// Whether there is such a file or directory, which one it is, and who may use it.
    Presence,
    /// A file's size, or the time of its last change.
    Measures,
    /// A file's bytes.
    Content,
    /// The names in a directory.
    Listing,
    /// The value of an environment variable.
    Variable,
}

/// Each input, with its [`Input::modified`] from just before it was first asked about.
pub type Inputs = BTreeMap<Input, Option<SystemTime>>;

impl Input {
    /// The file or directory, unless this is a variable.
    pub fn path(&self) -> Option<&Path> {
        (self.aspect != Aspect::Variable).then(|| Path::new(&self.name))
    }

    /// When the file or directory was last changed, if it exists now.
    pub fn modified(&self) -> Option<SystemTime> {
        self.path()?.metadata().ok()?.modified().ok()
    }
}
