//! Fingerprints of content. They guard against accidents, not against an adversary.

use std::path::Path;
use std::{fs, io};

use xxhash_rust::xxh3::Xxh3Default;

/// The fingerprint of a sequence of byte strings.
#[derive(Default)]
pub struct Digest(Xxh3Default);

impl Digest {
    pub fn of(bytes: impl AsRef<[u8]>) -> String {
        Digest::default().and(bytes).finish()
    }

    pub fn of_file(path: &Path) -> io::Result<String> {
        fs::read(path).map(Digest::of)
    }

    pub fn and(mut self, bytes: impl AsRef<[u8]>) -> Digest {
        let bytes = bytes.as_ref();
        self.0.update(&(bytes.len() as u64).to_le_bytes());
        self.0.update(bytes);
        self
    }

    pub fn finish(self) -> String {
        format!("{:032x}", self.0.digest128())
    }

    /// Whether `text` has the form of a finished digest.
    pub fn is_one(text: &str) -> bool {
        text.len() == 32 && text.bytes().all(|byte| byte.is_ascii_hexdigit())
    }
}
