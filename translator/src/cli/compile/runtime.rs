//! Compiling the runtime with cargo.
//!
//! The workspace outlives the runtime's source: it is named by the toolchain and the dependencies
//! alone, so a changed runtime compiles none of them again. Finished libraries are copied out of
//! it, and programs link against the copy. Which files those are, only cargo's messages say.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use super::executable_in;
use super::toolchain::{Toolchain, messages, run};
use crate::cli::cache::{Cache, Shelf, is_sealed, mark_used, remove, seal};
use crate::cli::digest::Digest;
use crate::cli::failure::{Context, Failure, Result};
use crate::cli::runtime_source::{self, PACKAGE};
use crate::cli::skeleton::{Files, fill};

const CRATE: &str = "prolog_rt";

/// The folder of an entry for the runtime's own files, of which there may be several.
const OWN: &str = "runtime";

/// The folder of an entry for the files of all other crates.
const DEPENDENCIES: &str = "dependencies";

const PROFILE: &str = "prolog2rs";

/// Which features the runtime has. Compiling it takes minutes, so there is nothing in between.
#[derive(Clone, Copy)]
pub enum Flavour {
    Plain,
    /// With every library.
    Full,
}

impl Flavour {
    fn cargo_options(self) -> &'static [&'static str] {
        match self {
            Flavour::Plain => &[],
            Flavour::Full => &["--features", "prolog-rt/all-libraries"],
        }
    }
}

pub struct Runtime<'a> {
    toolchain: &'a Toolchain<'a>,
    flags: &'a [String],
    flavour: Flavour,
    files: Files,
    workspace_key: String,
    key: String,
}

impl<'a> Runtime<'a> {
    pub fn new(toolchain: &'a Toolchain, flags: &'a [String], flavour: Flavour) -> Runtime<'a> {
        let manifest = fill(include_str!("../../../templates/runtime-workspace.toml.in"), &[]);
        let lock_file = runtime_source::lock_file(None);
        let workspace_key = Digest::default()
            .and(&toolchain.version)
            .and(flags.join(" "))
            .and(&manifest)
            .and(runtime_source::manifests())
            .and(&lock_file)
            .finish();
        let mut files = runtime_source::files();
        files.add("Cargo.toml", manifest);
        files.add("Cargo.lock", lock_file);
        let key =
            files.digest().and(&workspace_key).and(flavour.cargo_options().join(" ")).finish();
        Runtime { toolchain, flags, flavour, files, workspace_key, key }
    }

    /// The digest of everything that the compiled runtime depends on.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// The compiled runtime. It enters the cache only once a program has been linked against it.
    pub fn libraries(&self, cache: &Cache, linker: Option<&str>) -> Result<Libraries> {
        let entry = cache.find_or_make(Shelf::Runtimes, &self.key, |entry| {
            let _lock = cache.lock(Shelf::Workspaces, &self.workspace_key)?;
            let workspace = cache.path(Shelf::Workspaces, &self.workspace_key);
            // Cargo trusts what it finds in its target folder, which may be damaged.
            let reused = is_sealed(&workspace);
            if !reused {
                remove(&workspace);
            }
            mark_used(&workspace);
            let attempt = || {
                let libraries = self.build(&workspace).and_then(|it| Libraries::copy(&it, entry));
                let linked = libraries.and_then(|it| self.try_linking(&it, cache, linker));
                linked.inspect_err(|_| remove(&workspace))
            };
            attempt().or_else(|failure| if reused { attempt() } else { Err(failure) })?;
            seal(&workspace)
        })?;
        Ok(Libraries(entry))
    }

    fn build(&self, workspace: &Path) -> Result<Output> {
        // Writing the source afresh drops files of other versions, and makes cargo compile it.
        remove(&workspace.join(PACKAGE));
        self.files.write_into(workspace)?;
        self.fetch_dependencies(workspace)?;
        let mut cargo = self.toolchain.cargo_build(workspace, self.flags);
        // The inner crates are built as dependencies, so their files get the names that rustc looks for.
        cargo.args(["--package", PACKAGE]);
        let output = run(cargo.args(["--profile", PROFILE]).args(self.flavour.cargo_options()))?;
        if output.status.success() {
            return Ok(output);
        }
        Err(Failure::new("cargo could not compile the runtime").with_transcript(&output.stderr))
    }

    /// Gets the pinned versions, from this machine if they are here. Without a network, the
    /// versions that `cargo install` chose will do.
    fn fetch_dependencies(&self, workspace: &Path) -> Result<()> {
        let fetch =
            |options: &[&str]| run(self.toolchain.cargo("fetch", workspace, &[]).args(options));
        if fetch(&["--offline"])?.status.success() {
            return Ok(());
        }
        let online = fetch(&[])?;
        if online.status.success() {
            return Ok(());
        }
        remove(&workspace.join("Cargo.lock"));
        if fetch(&["--offline"])?.status.success() {
            return Ok(());
        }
        Err(Failure::new("cargo could not get the crates that the runtime depends on")
            .with_transcript(&online.stderr)
            .with_help("they are needed only once; `run --interpret` does without them"))
    }

    fn try_linking(
        &self,
        libraries: &Libraries,
        cache: &Cache,
        linker: Option<&str>,
    ) -> Result<()> {
        let scratch = cache.scratch()?;
        let mut sources = Files::default();
        sources.add("src/main.rs", format!("use {CRATE} as _;\nfn main() {{}}\n"));
        sources.write_into(scratch.path())?;
        let mut rustc = libraries.rustc(self.toolchain, scratch.path())?;
        rustc.arg("-Cpanic=abort").args(linker).args(self.flags);
        let output = run(rustc.arg("-o").arg(executable_in(scratch.path())))?;
        if output.status.success() {
            return Ok(());
        }
        Err(Failure::new("rustc could not use the runtime that cargo compiled")
            .with_transcript(&output.stderr)
            .with_help("`run --interpret` does without it"))
    }
}

/// A folder that holds the compiled runtime and its dependencies.
pub struct Libraries(PathBuf);

impl Libraries {
    /// Copies every file that a `build` has reported for a library.
    fn copy(build: &Output, entry: &Path) -> Result<Libraries> {
        let [own, dependencies] = [OWN, DEPENDENCIES].map(|name| entry.join(name));
        for folder in [&own, &dependencies] {
            remove(folder);
            fs::create_dir(folder).cannot("create", folder)?;
        }
        let artifacts = messages(build, "compiler-artifact");
        for artifact in artifacts.filter(|it| it["target"]["kind"][0] != "custom-build") {
            let folder = if artifact["target"]["name"] == CRATE { &own } else { &dependencies };
            let files = artifact["filenames"].as_array().into_iter().flatten();
            for file in files.filter_map(|name| name.as_str()).map(Path::new) {
                // A folder holds debugging information.
                if !file.is_dir() {
                    let copy = folder.join(file.file_name().unwrap_or_default());
                    fs::copy(file, copy).cannot("copy", file)?;
                }
            }
        }
        Ok(Libraries(entry.to_owned()))
    }

    /// A call of rustc on the binary whose `src` is in `folder`.
    pub fn rustc(&self, toolchain: &Toolchain, folder: &Path) -> Result<Command> {
        let named = |name: &str, path: PathBuf| {
            OsString::from_iter([name.as_ref(), "=".as_ref(), path.as_os_str()])
        };
        let mut rustc = toolchain.rustc(folder);
        rustc.args(["src/main.rs", "--edition=2024", "--crate-name=program", "--cap-lints=allow"]);
        let own = self.0.join(OWN);
        for file in fs::read_dir(&own).cannot("read", &own)? {
            rustc.arg("--extern").arg(named(CRATE, file.cannot("read", &own)?.path()));
        }
        rustc.arg("-L").arg(named("dependency", self.0.join(DEPENDENCIES)));
        Ok(rustc)
    }
}
