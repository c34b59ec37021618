//! Asking cargo which linker it is set to use. It tells that only to a build script.

use std::fs;

use super::toolchain::{Toolchain, messages, run};
use crate::cli::cache::{Cache, Shelf};
use crate::cli::digest::Digest;
use crate::cli::failure::{Context, Failure, Result};
use crate::cli::skeleton::Files;

const ANSWER: &str = "linker";

/// The flag that has rustc link as cargo would, unless that is how it links anyway.
pub fn flag(toolchain: &Toolchain, cache: &Cache) -> Result<Option<String>> {
    if toolchain.settings.about_linkers.is_empty() {
        return Ok(None);
    }
    let key = Digest::default().and(&toolchain.version).and(toolchain.settings.choice_of_tools());
    let entry = cache.find_or_make(Shelf::Linkers, &key.finish(), |entry| {
        fs::write(entry.join(ANSWER), ask_cargo(toolchain, cache)?).cannot("write in", entry)
    })?;
    let linker = fs::read_to_string(entry.join(ANSWER)).cannot("read", &entry)?;
    Ok((!linker.is_empty()).then(|| format!("-Clinker={linker}")))
}

/// The linker, or nothing if none is set for this machine.
fn ask_cargo(toolchain: &Toolchain, cache: &Cache) -> Result<String> {
    let mut files = Files::default();
    files.add("Cargo.toml", include_str!("../../../templates/linker-query.toml.in"));
    files.add("build.rs", include_str!("../../../templates/linker-query.rs.in"));
    files.add("src/lib.rs", "");
    let scratch = cache.scratch()?;
    files.write_into(scratch.path())?;
    let output = run(&mut toolchain.cargo_build(scratch.path(), &[]))?;
    let answer = messages(&output, "build-script-executed").find_map(|message| {
        let variable = message["env"].as_array()?.iter().find(|pair| pair[0] == "LINKER")?;
        Some(variable[1].as_str()?.to_owned())
    });
    answer.ok_or_else(|| {
        Failure::new("cargo could not build with the linker that it is set to use")
            .with_transcript(&output.stderr)
    })
}
