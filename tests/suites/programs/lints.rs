//! Generated code is free of rustc and clippy warnings.
//!
//! The programs become the binaries of one translated crate, so that the runtime is checked once.
//! That crate is first moved into a foreign workspace, where it must work all the same.

use std::fs;
use std::path::Path;
use std::process::Command;

use harness::{Product, target_folder, workspace};
use libtest_mimic::{Failed, Trial};

use crate::mode::LIMIT;
use crate::program::Program;

pub fn trial(programs: Vec<Program>) -> Trial {
    Trial::test("generated_code_has_no_warnings", move || {
        let scratch = tempfile::tempdir()?;
        fs::write(scratch.path().join("Cargo.toml"), "[workspace]\n")?;
        let (translated, moved) = (scratch.path().join("translated"), scratch.path().join("moved"));
        // A program that loads files gets every feature of the runtime.
        let mut first = Product::for_tests().command(&workspace().join("tests"));
        first.args(["translate", "consulting.pl", "-o"]).arg(&translated);
        harness::run(&mut first, "", LIMIT)?.successful()?;
        fs::rename(&translated, &moved)?;
        fs::create_dir(moved.join("src/bin"))?;
        for program in &programs {
            let mut variants = vec![("", &[][..])];
            if program.has_assertions() {
                variants.push(("_blocks", &["--no-specialize"]));
            }
            for (suffix, options) in variants {
                translate(program, options, &translated)?;
                let name = program.name.replace('/', "_") + suffix;
                fs::rename(translated.join("src"), moved.join("src/bin").join(name))?;
            }
        }

        let mut clippy = Command::new(env!("CARGO"));
        clippy.args([
            "clippy",
            "--quiet",
            "--locked",
            "--keep-going",
            "--no-deps",
            "--",
            "-Dwarnings",
        ]);
        clippy.current_dir(moved).env("CARGO_TARGET_DIR", target_folder().join("generated"));
        harness::run(clippy.env("CARGO_INCREMENTAL", "0"), "", LIMIT * 4)?.successful()?;
        Ok(())
    })
}

fn translate(program: &Program, options: &[&str], folder: &Path) -> Result<(), Failed> {
    let mut command = Product::for_tests().command(program.folder());
    command.arg("translate").args(program.arguments()).args(options).arg("-o").arg(folder);
    harness::run(&mut command, "", LIMIT)?
        .successful()
        .map_err(|error| format!("{}: {error}", program.name))?;
    Ok(())
}
