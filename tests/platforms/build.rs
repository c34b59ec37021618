//! Translates each program that `PROLOG2RS_PLATFORM_PROGRAMS` names, by its path from `tests`.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=PROLOG2RS_PLATFORM_PROGRAMS");
    let programs = env::var("PROLOG2RS_PLATFORM_PROGRAMS").unwrap_or_default();
    let (mut modules, mut rows) = (String::new(), String::new());
    for (index, program) in programs.split_whitespace().enumerate() {
        let name = format!("program_{index}");
        let files = ["entry.pl".into(), Path::new("..").join(program)];
        prolog2rs::Builder::new().files(files).name(&name).compile()?;
        writeln!(modules, "mod {name} {{ prolog_rt::include_prolog!({name:?}); }}")?;
        writeln!(rows, "({program:?}, || run_main(&*{name}::Engine::new()?)),")?;
    }
    let table = format!("{modules}const COMPILED: &[(&str, Run)] = &[\n{rows}];\n");
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("compiled.rs"), table)?)
}
