//! Compiling the runtime with cargo.
//!
//! The workspace outlives the runtime's source: it is named by the toolchain and the dependencies
//! alone, so a changed runtime compiles none of them again. Finished libraries are copied out of
//! it, and programs link against the copy.

use std::env::consts::DLL_EXTENSION;
use std::fs;
use std::path::{Path, PathBuf};

use super::toolchain::{Toolchain, run};
use crate::cli::cache::{Cache, Shelf, is_sealed, mark_used, remove, seal};
use crate::cli::digest::Digest;
use crate::cli::failure::{Context, Failure, Result};
use crate::cli::runtime_source::{self, PACKAGE};
use crate::cli::skeleton::{Files, fill};

/// The runtime among the [`Runtime::libraries`].
pub const LIBRARY: &str = "libprolog_rt.rlib";

const PROFILE: &str = "prolog2rs";

pub struct Runtime<'a> {
    toolchain: &'a Toolchain,
    flags: &'a [String],
    files: Files,
    workspace_key: String,
    key: String,
}

impl<'a> Runtime<'a> {
    pub fn new(toolchain: &'a Toolchain, flags: &'a [String]) -> Runtime<'a> {
        let manifest = fill(include_str!("../../../templates/runtime-workspace.toml.in"), &[]);
        let lock_file = runtime_source::lock_file(None);
        let workspace_key = Digest::default()
            .and(&toolchain.version)
            .and(flags.join(" "))
            .and(&manifest)
            .and(runtime_source::manifest())
            .and(&lock_file)
            .finish();
        let mut files = runtime_source::files();
        files.add("Cargo.toml", manifest);
        files.add("Cargo.lock", lock_file);
        let key = files.digest().and(&workspace_key).finish();
        Runtime { toolchain, flags, files, workspace_key, key }
    }

    /// The digest of everything that the compiled runtime depends on.
    pub fn key(&self) -> &str {
        &self.key
    }

    /// The folder that holds the compiled runtime and its dependencies.
    pub fn libraries(&self, cache: &Cache) -> Result<PathBuf> {
        cache.find_or_make(Shelf::Runtimes, &self.key, |entry| {
            let _lock = cache.lock(Shelf::Workspaces, &self.workspace_key)?;
            let workspace = cache.path(Shelf::Workspaces, &self.workspace_key);
            // Cargo trusts what it finds in its target folder, which may be damaged.
            let libraries = self.output(&workspace).join("deps");
            let reused = is_sealed(&libraries);
            if !reused {
                remove(&workspace);
            }
            mark_used(&workspace);
            self.build(&workspace).or_else(|failure| {
                remove(&workspace);
                if reused { self.build(&workspace) } else { Err(failure) }
            })?;
            seal(&libraries)?;
            self.copy_libraries(&workspace, entry)
        })
    }

    fn output(&self, workspace: &Path) -> PathBuf {
        workspace.join("target").join(self.toolchain.host()).join(PROFILE)
    }

    fn build(&self, workspace: &Path) -> Result<()> {
        // Writing the source afresh drops files of other versions, and makes cargo compile it.
        remove(&workspace.join(PACKAGE));
        self.files.write_into(workspace)?;
        self.fetch_dependencies(workspace)?;
        let target = workspace.join("target");
        let mut cargo = self.toolchain.cargo(workspace);
        cargo.args([
            "build",
            "--offline",
            "--quiet",
            "--profile",
            PROFILE,
            "--target",
            self.toolchain.host(),
        ]);
        cargo.env("CARGO_TARGET_DIR", &target).env("CARGO_BUILD_BUILD_DIR", "target");
        cargo
            .env("CARGO_ENCODED_RUSTFLAGS", self.flags.join("\x1f"))
            .env_remove("CARGO_INCREMENTAL");
        let output = run(&mut cargo)?;
        if output.status.success() {
            return Ok(());
        }
        Err(Failure::new("cargo could not compile the runtime").with_transcript(&output.stderr))
    }

    /// Gets the pinned versions, from this machine if they are here. Without a network, the
    /// versions that `cargo install` chose will do.
    fn fetch_dependencies(&self, workspace: &Path) -> Result<()> {
        let fetch = |options: &[&str]| {
            run(self
                .toolchain
                .cargo(workspace)
                .args(["fetch", "--target", self.toolchain.host()])
                .args(options))
        };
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

    fn copy_libraries(&self, workspace: &Path, entry: &Path) -> Result<()> {
        let output = self.output(workspace);
        let mut libraries = vec![output.join(LIBRARY)];
        // Procedural macros are built for the compiler, apart from the rest.
        let macros = workspace.join("target").join(PROFILE);
        for (folder, extension) in [(output, "rlib"), (macros, DLL_EXTENSION)] {
            let files = fs::read_dir(folder.join("deps")).into_iter().flatten().flatten();
            let dependencies = files
                .filter(|file| !file.file_name().as_encoded_bytes().starts_with(b"libprolog_rt"));
            libraries.extend(
                dependencies
                    .map(|file| file.path())
                    .filter(|path| path.extension() == Some(extension.as_ref())),
            );
        }
        for library in libraries {
            fs::copy(&library, entry.join(library.file_name().unwrap_or_default()))
                .cannot("write in", entry)?;
        }
        Ok(())
    }
}
