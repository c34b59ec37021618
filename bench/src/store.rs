//! The figures of other systems, kept in the target folder for later runs.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use crate::measure::Figures;
use crate::program::Program;
use crate::system::System;

fn path(program: &Program, system: System) -> PathBuf {
    let mut hasher = DefaultHasher::new();
    (&program.source, &program.rust, &program.gnu_source).hash(&mut hasher);
    harness::target_folder().join(format!(
        "bench/{}-{system:?}-{:x}",
        program.name,
        hasher.finish()
    ))
}

pub fn save(program: &Program, system: System, figures: &Figures) {
    let Figures { round, peak_memory, start_up, build_time, size, answers } = figures;
    let [build_time, size] =
        [build_time, size].map(|figure| figure.map_or("-".to_owned(), |figure| figure.to_string()));
    let path = path(program, system);
    let text = format!("{round} {peak_memory} {start_up} {build_time} {size}\n{answers}");
    if let Err(error) =
        path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(&path, text))
    {
        eprintln!("cannot keep figures in {}: {error}", path.display());
    }
}

pub fn load(program: &Program, system: System) -> Option<Figures> {
    let text = fs::read_to_string(path(program, system)).ok()?;
    let (numbers, answers) = text.split_once('\n')?;
    let mut numbers = numbers.split(' ').map(|number| number.parse().ok());
    Some(Figures {
        round: numbers.next()??,
        peak_memory: numbers.next()??,
        start_up: numbers.next()??,
        build_time: numbers.next()?,
        size: numbers.next()?,
        answers: answers.to_owned(),
    })
}
