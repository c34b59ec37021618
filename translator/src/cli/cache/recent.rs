//! Remembering where a command line led, so that an unchanged program starts without being
//! translated again.
//!
//! A record is a list of fields separated by NUL: a digest of the rest, the key of the executable,
//! the warnings, the digest of the inputs' contents, and the inputs' paths.

use std::fs;
use std::path::PathBuf;
use std::time::SystemTime;

use super::{Cache, Shelf, mark_used};
use crate::cli::digest::Digest;

/// The outcome of translating and compiling a program.
pub struct RecentBuild {
    /// The executable's key on [`Shelf::Programs`].
    pub program: String,
    /// The warnings, as they were printed.
    pub warnings: String,
    /// Every file that was read.
    pub inputs: Vec<PathBuf>,
}

impl Cache {
    /// What `request` led to, if none of its inputs has changed since.
    pub fn recall(&self, request: &str) -> Option<RecentBuild> {
        let path = self.path(Shelf::Recent, request);
        let text = fs::read_to_string(&path).ok()?;
        let (_, record) =
            text.split_once('\0').filter(|(digest, record)| *digest == Digest::of(record))?;
        let mut fields = record.split('\0');
        let (program, warnings, contents) = (fields.next()?, fields.next()?, fields.next()?);
        let inputs: Vec<PathBuf> = fields.map(PathBuf::from).collect();
        (digest_of_contents(&inputs)? == contents).then(|| {
            mark_used(&path);
            RecentBuild { program: program.to_owned(), warnings: warnings.to_owned(), inputs }
        })
    }

    /// Records a build whose inputs were read after `started`. `None` if it cannot be recorded,
    /// which only costs the next run a translation.
    pub fn remember(&self, request: &str, build: &RecentBuild, started: SystemTime) -> Option<()> {
        let contents = digest_of_contents(&build.inputs)?;
        let mut fields = vec![build.program.as_str(), &build.warnings, &contents];
        for input in &build.inputs {
            // A file saved during the build may no longer be what was translated.
            let modified = fs::metadata(input).ok()?.modified().ok()?;
            if (started..=SystemTime::now()).contains(&modified) {
                return None;
            }
            fields.push(input.to_str()?);
        }
        let record = fields.join("\0");
        let path = self.folder(Shelf::Recent.name()).ok()?.join(request);
        fs::write(path, format!("{}\0{record}", Digest::of(&record))).ok()
    }
}

/// `None` if an input is gone, or is something like a pipe that cannot be read twice.
fn digest_of_contents(inputs: &[PathBuf]) -> Option<String> {
    let mut digest = Digest::default();
    for input in inputs {
        digest = digest.and(input.is_file().then(|| fs::read(input).ok())??);
    }
    Some(digest.finish())
}
