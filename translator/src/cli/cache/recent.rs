//! Remembering where a command line led, so that an unchanged program starts without being
//! translated again.
//!
//! A record is a list of fields separated by NUL: a digest of the rest, the key of the executable,
//! the warnings, the digest of the inputs' answers, and the aspect and name of each input.

use std::fs;

use prolog_rt::__translator::{Aspect, Input};

use super::inputs::digest_now;
use super::{Cache, Shelf, mark_used};
use crate::cli::digest::Digest;

const ASPECTS: [(Aspect, &str); 5] = [
    (Aspect::Presence, "presence"),
    (Aspect::Measures, "measures"),
    (Aspect::Content, "content"),
    (Aspect::Listing, "listing"),
    (Aspect::Variable, "variable"),
];

/// The outcome of translating and compiling a program.
pub struct RecentBuild {
    /// The executable's key on [`Shelf::Programs`].
    pub program: String,
    /// The warnings, as they were printed.
    pub warnings: String,
    /// All that the translation has asked of files and the environment.
    pub inputs: Vec<Input>,
}

impl Cache {
    /// What `request` led to, if none of its inputs has changed since.
    pub fn recall(&self, request: &str) -> Option<RecentBuild> {
        let path = self.path(Shelf::Recent, request);
        let text = fs::read_to_string(&path).ok()?;
        let (_, record) =
            text.split_once('\0').filter(|(digest, record)| *digest == Digest::of(record))?;
        let mut fields = record.split('\0');
        let (program, warnings, answers) = (fields.next()?, fields.next()?, fields.next()?);
        let mut inputs = Vec::new();
        while let Some(word) = fields.next() {
            let (aspect, _) = ASPECTS.into_iter().find(|known| known.1 == word)?;
            inputs.push(Input { name: fields.next()?.into(), aspect });
        }
        (digest_now(&inputs)? == answers).then(|| {
            mark_used(&path);
            RecentBuild { program: program.to_owned(), warnings: warnings.to_owned(), inputs }
        })
    }

    /// Records a build, with the digest of the `answers` that its inputs gave. `None` if it cannot
    /// be recorded, which only costs the next run a translation.
    pub fn remember(&self, request: &str, build: &RecentBuild, answers: &str) -> Option<()> {
        let mut fields = vec![build.program.as_str(), &build.warnings, answers];
        for input in &build.inputs {
            let (_, word) = ASPECTS.into_iter().find(|known| known.0 == input.aspect)?;
            fields.extend([word, input.name.to_str().filter(|name| !name.contains('\0'))?]);
        }
        let record = fields.join("\0");
        let path = self.folder(Shelf::Recent.name()).ok()?.join(request);
        fs::write(path, format!("{}\0{record}", Digest::of(&record))).ok()
    }
}
