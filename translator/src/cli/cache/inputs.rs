//! Telling whether the operating system would still give a translation the same answers.

use std::fs::{self, Metadata};
use std::path::Path;
use std::{env, io};

use prolog_rt::__translator::{Aspect, Input, Inputs};

use crate::cli::digest::Digest;

/// A hook may have read only the start of a larger file, so translating again is likely quicker.
const LARGEST_CONTENT_BYTES: u64 = 256 << 20;

/// The digest of the answers that a translation has just had. `None` if they cannot be had again,
/// or if a file has been saved meanwhile and may no longer be what was translated.
pub fn digest_after_translation(inputs: &Inputs) -> Option<String> {
    let digest = digest_now(inputs.keys())?;
    let is_unchanged = inputs.iter().all(|(input, modified)| match input.aspect {
        Aspect::Presence => input.modified().is_some() == modified.is_some(),
        _ => input.modified() == *modified,
    });
    is_unchanged.then_some(digest)
}

/// The digest of the present answers. `None` if one comes from something like a pipe, which cannot
/// be read twice.
pub fn digest_now<'a>(inputs: impl IntoIterator<Item = &'a Input>) -> Option<String> {
    let mut digest = Digest::default();
    for input in inputs {
        let path = Path::new(&input.name);
        let answer = match input.aspect {
            Aspect::Presence => Ok(presence(path).into()),
            Aspect::Measures => {
                path.metadata().map(|it| format!("{:?}", (it.len(), it.modified().ok())).into())
            }
            Aspect::Content => {
                let is_unfit = |it: Metadata| !it.is_file() || it.len() > LARGEST_CONTENT_BYTES;
                if path.metadata().is_ok_and(is_unfit) {
                    return None;
                }
                fs::read(path)
            }
            Aspect::Listing => listing(path),
            Aspect::Variable => Ok(format!("{:?}", env::var_os(&input.name)).into()),
        };
        digest = match answer {
            Ok(bytes) => digest.and("answer").and(bytes),
            Err(error) => digest.and("error").and(error.to_string()),
        };
    }
    Some(digest.finish())
}

/// Whether a file that is missing can be made is up to its directory.
fn presence(path: &Path) -> String {
    let describe = |path: &Path| {
        let found = path.metadata().map_err(|error| error.kind());
        found.map(|it| (it.file_type(), it.permissions(), identity(&it), path.canonicalize().ok()))
    };
    let parent = || describe(&Path::new(".").join(path.parent().unwrap_or(path)));
    format!("{:?}", describe(path).map_err(|error| (error, parent())))
}

/// The owners, and which file it is if it has several names.
#[cfg(unix)]
fn identity(metadata: &Metadata) -> (u32, u32, Option<u64>) {
    use std::os::unix::fs::MetadataExt;
    let has_other_names = metadata.is_file() && metadata.nlink() > 1;
    (metadata.uid(), metadata.gid(), has_other_names.then(|| metadata.ino()))
}

#[cfg(not(unix))]
fn identity(_: &Metadata) {}

fn listing(directory: &Path) -> io::Result<Vec<u8>> {
    let names = fs::read_dir(directory)?.map(|entry| Ok(entry?.file_name().into_encoded_bytes()));
    let mut names = names.collect::<io::Result<Vec<_>>>()?;
    names.sort();
    Ok(names.join(&0))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn observed(path: &Path, aspect: Aspect) -> Inputs {
        let input = Input { name: path.into(), aspect };
        Inputs::from([(input.clone(), input.modified())])
    }

    #[test]
    fn a_file_that_arrives_or_is_saved_during_translation_is_not_vouched_for() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("part.pl");
        let missing = observed(&path, Aspect::Presence);
        assert!(digest_after_translation(&missing).is_some());
        let file = fs::File::create(&path).unwrap();
        assert_eq!(digest_after_translation(&missing), None);

        let read = observed(&path, Aspect::Content);
        assert!(digest_after_translation(&read).is_some());
        file.set_modified(std::time::UNIX_EPOCH).unwrap();
        assert_eq!(digest_after_translation(&read), None);
    }

    #[cfg(unix)]
    #[test]
    fn a_device_is_not_read_again() {
        assert_eq!(digest_now(observed("/dev/zero".as_ref(), Aspect::Content).keys()), None);
    }
}
