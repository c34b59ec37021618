//! What the user has told cargo and rustup, as far as it can be known without starting them.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::path::{self, Path, PathBuf};
use std::{env, fs};

/// Variables that name a program: by its path, or by a name to look for in `PATH`.
const PROGRAMS: [&str; 5] = [
    "RUSTC",
    "RUSTC_WRAPPER",
    "RUSTC_WORKSPACE_WRAPPER",
    "CARGO_BUILD_RUSTC_WRAPPER",
    "CARGO_BUILD_RUSTC_WORKSPACE_WRAPPER",
];

const FOLDERS: [&str; 3] = ["CARGO_HOME", "RUSTUP_HOME", "TMPDIR"];

pub struct Settings {
    /// The variables that hold paths. These are made absolute, as the tools run in another folder.
    pub paths: BTreeMap<String, OsString>,
    /// The variables and configuration files that may name a linker, with their values and texts.
    /// What they come to is for cargo to say.
    pub about_linkers: BTreeMap<PathBuf, OsString>,
}

impl Settings {
    /// The settings of tools that run within `folder`.
    pub fn read(folder: &Path) -> Settings {
        let mut settings = Settings { paths: BTreeMap::new(), about_linkers: BTreeMap::new() };
        for (name, value) in env::vars_os().filter(|(_, value)| !value.is_empty()) {
            let Ok(name) = name.into_string() else { continue };
            let Some(value) = with_absolute_paths(&name, value) else { continue };
            if names_linker(&name) {
                settings.about_linkers.insert(name.clone().into(), value.clone());
            }
            settings.paths.insert(name, value);
        }
        let home = settings.paths.get("CARGO_HOME").map(PathBuf::from);
        let home = home.or_else(|| Some(env::home_dir()?.join(".cargo")));
        // Cargo goes up from its working directory, in which links are resolved.
        let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
        let files = configuration(folder.ancestors().map(|it| it.join(".cargo")).chain(home));
        if files.values().any(|text| text.contains("linker")) {
            settings.about_linkers.extend(files.into_iter().map(|(at, text)| (at, text.into())));
        }
        settings
    }

    pub fn rustc(&self) -> &OsStr {
        self.paths.get("RUSTC").map_or("rustc".as_ref(), OsString::as_os_str)
    }

    /// All that chooses the compiler and the linker.
    pub fn choice_of_tools(&self) -> String {
        format!("{:?}", (self.rustc(), env::var_os("RUSTUP_TOOLCHAIN"), &self.about_linkers))
    }
}

fn names_linker(variable: &str) -> bool {
    variable.starts_with("CARGO_TARGET_") && variable.ends_with("_LINKER")
}

/// `None` if the variable is not one that holds paths.
fn with_absolute_paths(variable: &str, value: OsString) -> Option<OsString> {
    let absolute = |path: PathBuf| match path.is_absolute() {
        true => path,
        false => path::absolute(Path::new(".").join(&path)).unwrap_or(path),
    };
    if variable == "PATH" {
        env::join_paths(env::split_paths(&value).map(absolute)).ok()
    } else if PROGRAMS.contains(&variable) || names_linker(variable) {
        let is_name = Path::new(&value).components().count() == 1;
        Some(if is_name { value } else { absolute(value.into()).into() })
    } else {
        FOLDERS.contains(&variable).then(|| absolute(value.into()).into())
    }
}

/// The texts of cargo's configuration files in `folders`, and of all that they may include.
fn configuration(folders: impl Iterator<Item = PathBuf>) -> BTreeMap<PathBuf, String> {
    let mut pending: Vec<PathBuf> = folders
        .flat_map(|folder| ["config", "config.toml"].map(|name| folder.join(name)))
        .collect();
    let mut files = BTreeMap::new();
    while let Some(path) = pending.pop() {
        let Ok(real) = path.canonicalize() else { continue };
        if files.contains_key(&real) {
            continue;
        }
        let Ok(text) = fs::read_to_string(&real) else { continue };
        // The name of an included file must end so.
        let included = text.split(['"', '\'']).filter(|piece| piece.ends_with(".toml"));
        pending.extend(included.map(|name| path.with_file_name(name)));
        files.insert(real, text);
    }
    files
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_become_absolute_and_names_stay() {
        let here = env::current_dir().unwrap();
        for (variable, given, expected) in [
            ("RUSTC", "rustc", "rustc".into()),
            ("RUSTC", "./rustc", here.join("rustc")),
            ("RUSTC_WRAPPER", "tools/wrap", here.join("tools/wrap")),
            ("CARGO_TARGET_A_B_LINKER", "../cc", here.join("../cc")),
            ("CARGO_HOME", "home", here.join("home")),
            ("PATH", "tools", here.join("tools")),
        ] {
            assert_eq!(with_absolute_paths(variable, given.into()), Some(expected.into()));
        }
        assert_eq!(with_absolute_paths("EDITOR", "./edit".into()), None);
    }

    #[test]
    fn included_files_are_part_of_the_configuration_even_in_a_cycle() {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("config.toml"), "include = ['more.toml']").unwrap();
        fs::write(folder.path().join("more.toml"), "include = [\"./config.toml\"]").unwrap();
        fs::write(folder.path().join("other.toml"), "").unwrap();
        let files = configuration([folder.path().to_owned()].into_iter());
        let names: Vec<_> = files.keys().filter_map(|path| path.file_name()).collect();
        assert_eq!(names, ["config.toml", "more.toml"]);
    }
}
