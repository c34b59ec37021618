//! The `prolog2rs` command under test.

use std::path::{self, Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::time::Duration;
use std::{env, fs};

use crate::{run, target_folder, workspace};

/// The `PROLOG2RS_RUNTIME_RUSTFLAGS` for a runtime that collects all the time and checks its heap.
/// `tests/memcheck.sh` has the same, so that the cache holds one such runtime.
pub const STRESS_RUNTIME_FLAGS: &str = r#"--cfg=feature="stress" -Cdebug-assertions -Copt-level=1"#;

/// The command, with a cache in the target folder unless `PROLOG2RS_CACHE` names another.
pub struct Product {
    executable: PathBuf,
    cache: PathBuf,
    /// Whether all programs share the runtime with every library.
    has_one_runtime: bool,
    runtime_compiled: OnceLock<Result<(), String>>,
}

impl Product {
    /// The command that `PROLOG2RS_BIN` names, else this checkout's, built with a cargo `profile`.
    pub fn build(profile: &str) -> Product {
        let given = |name| path::absolute(env::var_os(name)?).ok();
        let executable = given("PROLOG2RS_BIN").unwrap_or_else(|| {
            let mut cargo = Command::new(env!("CARGO"));
            cargo.args(["build", "--package", "prolog2rs", "--profile", profile]);
            cargo.arg("--target-dir").arg(target_folder()).current_dir(workspace());
            assert!(cargo.status().is_ok_and(|status| status.success()), "cannot build prolog2rs");
            target_folder().join(profile).join("prolog2rs")
        });
        let cache =
            given("PROLOG2RS_CACHE").unwrap_or_else(|| target_folder().join("prolog2rs-cache"));
        Product { executable, cache, has_one_runtime: false, runtime_compiled: OnceLock::new() }
    }

    /// The command for tests: its interpreter is optimised, and keeps its debug assertions.
    /// It compiles one runtime, and leaves that without libraries to `tests/install.sh`.
    pub fn for_tests() -> &'static Product {
        static PRODUCT: OnceLock<Product> = OnceLock::new();
        PRODUCT.get_or_init(|| Product { has_one_runtime: true, ..Product::build("checked") })
    }

    /// The folder of its cache.
    pub fn cache(&self) -> &Path {
        &self.cache
    }

    /// The command, to be run in `folder`.
    pub fn command(&self, folder: &Path) -> Command {
        self.prepare(Command::new(&self.executable), folder)
    }

    /// The same, in a temporary `folder`, for a build that the cache does not shorten. The name of
    /// the folder goes into a flag without effect.
    pub fn uncached_command(&self, folder: &Path) -> Command {
        let given = env::var("PROLOG2RS_RUSTFLAGS").unwrap_or_default();
        let name = folder.file_name().unwrap_or_default().display();
        let mut command = self.command(folder);
        command.env("PROLOG2RS_RUSTFLAGS", format!("{given} --cfg=run=\"{name}\""));
        command
    }

    /// A shell that runs `script` in `folder`, and in which `prolog2rs` is the command.
    pub fn shell(&self, folder: &Path, script: &str) -> Command {
        let mut shell = self.prepare(Command::new("bash"), folder);
        let script = format!("prolog2rs() {{ \"$0\" \"$@\"; }}\n{script}");
        shell.args(["-e", "-o", "pipefail", "-c", &script]).arg(&self.executable);
        shell
    }

    fn prepare(&self, mut command: Command, folder: &Path) -> Command {
        command.current_dir(folder).env("PROLOG2RS_CACHE", &self.cache).env("LC_ALL", "C.UTF-8");
        command.envs(self.has_one_runtime.then_some(("PROLOG2RS_ALL_LIBRARIES", "1")));
        command
    }

    /// Fills the cache with its runtimes, so that compiling one counts against no program's time.
    pub fn compile_runtime(&self) -> Result<(), String> {
        let compile = |source: &str| {
            let folder = tempfile::tempdir().map_err(|error| error.to_string())?;
            fs::write(folder.path().join("empty.pl"), source).map_err(|error| error.to_string())?;
            // An executable that is not cached yet needs the runtime to be there.
            let mut command = self.uncached_command(folder.path());
            command.args(["run", "empty.pl"]);
            run(&mut command, "", Duration::from_secs(1800))?.successful().map(drop)
        };
        let sources = ["main.\n", ":- use_module(library(json)).\nmain.\n"];
        self.runtime_compiled.get_or_init(|| sources.into_iter().try_for_each(compile)).clone()
    }
}
