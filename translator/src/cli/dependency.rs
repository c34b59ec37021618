//! Where a translated crate gets the runtime from, if it does not carry it.

use std::fs;
use std::path::{self, Component, Path, PathBuf};

use super::failure::{Context, Failure, Result};
use super::runtime_source::PACKAGE;

/// Generated code works only with the runtime of the same version.
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The value of `--runtime`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Runtime {
    Registry,
    Git {
        url: String,
        revision: Option<String>,
    },
    /// The canonical folder of the package, and whether it was given as a relative one.
    Folder(PathBuf, bool),
}

impl Runtime {
    pub fn parse(text: &str) -> std::result::Result<Runtime, String> {
        let number = text.trim_start_matches(['=', '^', '~']);
        let is_version =
            number.starts_with(|it: char| it.is_ascii_digit()) && !Path::new(text).exists();
        if text.contains("://") {
            let (url, revision) =
                text.split_once('#').map_or((text, None), |it| (it.0, Some(it.1)));
            if revision == Some("") {
                return Err("a commit or a tag must follow the `#`".into());
            }
            Ok(Runtime::Git { url: url.into(), revision: revision.map(Into::into) })
        } else if text.starts_with("git@") {
            Err("cargo takes only a URL: write `ssh://git@HOST/PATH`".into())
        } else if !is_version {
            package_in(Path::new(text)).map(|it| Runtime::Folder(it, Path::new(text).is_relative()))
        } else if number == VERSION || VERSION.starts_with(&format!("{number}.")) {
            Ok(Runtime::Registry)
        } else {
            Err(format!("the code that this command writes needs version {VERSION} of the runtime"))
        }
    }

    /// What follows the version in the dependency of a crate that lies in `folder`.
    pub fn keys(&self, folder: &Path) -> Result<String> {
        // A string of JSON is also one of TOML.
        let key = |name, value: &str| format!(", {name} = {}", serde_json::Value::from(value));
        Ok(match self {
            Runtime::Registry => String::new(),
            Runtime::Git { url, revision } => {
                key("git", url) + &revision.as_ref().map(|it| key("rev", it)).unwrap_or_default()
            }
            Runtime::Folder(package, is_relative) => {
                let path = match is_relative {
                    true => way(&resolved(folder).cannot("find", folder)?, package),
                    false => package.clone(),
                };
                let refusal = || Failure::new(format!("`{}` is not valid UTF-8", path.display()));
                key("path", path.to_str().ok_or_else(refusal)?)
            }
        })
    }
}

/// The runtime's package, which is `folder` itself or lies in it.
fn package_in(folder: &Path) -> std::result::Result<PathBuf, String> {
    let is_package = |folder: &PathBuf| {
        let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap_or_default();
        manifest.lines().any(|line| line.trim() == format!("name = \"{PACKAGE}\""))
    };
    let found = [folder.to_owned(), folder.join(PACKAGE)].into_iter().find(is_package);
    found.and_then(|found| fs::canonicalize(found).ok()).ok_or_else(|| {
        format!(
            "give a git URL, the version {VERSION}, or a folder that holds the package `{PACKAGE}`"
        )
    })
}

/// The canonical path of a folder that may not exist yet.
fn resolved(folder: &Path) -> std::io::Result<PathBuf> {
    let mut resolved = PathBuf::new();
    for part in path::absolute(folder)?.components() {
        match part {
            Component::ParentDir => _ = resolved.pop(),
            _ => resolved.push(part),
        }
        resolved = fs::canonicalize(&resolved).unwrap_or(resolved);
    }
    Ok(resolved)
}

/// The relative path between two canonical ones, if they have a root in common.
fn way(from: &Path, to: &Path) -> PathBuf {
    let shared =
        from.components().zip(to.components()).take_while(|(one, other)| one == other).count();
    let upwards = from.components().skip(shared).map(|_| Component::ParentDir);
    if shared == 0 { to.to_owned() } else { upwards.chain(to.components().skip(shared)).collect() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keys(text: &str) -> std::result::Result<String, String> {
        Runtime::parse(text).map(|runtime| runtime.keys(Path::new("out/rules")).unwrap())
    }

    #[test]
    fn each_kind_of_source_gives_its_keys() {
        assert_eq!(keys(VERSION).unwrap(), "");
        assert_eq!(keys("ssh://host/a.git").unwrap(), r#", git = "ssh://host/a.git""#);
        assert_eq!(keys("file:///a\"b#v1").unwrap(), r#", git = "file:///a\"b", rev = "v1""#);
        assert_eq!(way(Path::new("/a/out/rules"), Path::new("/a/rt")), Path::new("../../rt"));
    }

    #[test]
    fn a_source_that_cannot_work_is_refused() {
        for (text, cause) in [
            ("99.1", "needs version"),
            ("git@host:a.git", "ssh://"),
            ("file:///a#", "must follow"),
            ("src", "a folder that holds"),
            ("", "a folder that holds"),
        ] {
            assert!(keys(text).unwrap_err().contains(cause), "{text}");
        }
    }
}
