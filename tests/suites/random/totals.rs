//! What a run has covered, and what it has cost.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::time::Duration;

use crate::features::Theme;

#[derive(Default)]
pub struct Totals {
    pub programs: usize,
    pub by_theme: BTreeMap<Theme, usize>,
    /// For each way to run programs, how many were compared with the interpreter.
    pub compared: BTreeMap<String, usize>,
    /// The seeds that printed something else, or did not end well, in any of them.
    pub differing: BTreeSet<u64>,
    /// The programs that SWI-Prolog cannot judge.
    pub excused: usize,
    pub processor_time: BTreeMap<String, Duration>,
}

impl fmt::Display for Totals {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{} programs, of which {} differ", self.programs, self.differing.len())?;
        for (theme, count) in &self.by_theme {
            writeln!(out, "{count:>8} with {theme:?}")?;
        }
        for (way, count) in &self.compared {
            writeln!(out, "{count:>8} compared: {way}")?;
        }
        writeln!(out, "{:>8} cannot be compared with swipl", self.excused)?;
        let all: Duration = self.processor_time.values().sum();
        writeln!(out, "{:.1} s of processor time", all.as_secs_f64())?;
        for (step, time) in &self.processor_time {
            writeln!(out, "{:>8.1} s {step}", time.as_secs_f64())?;
        }
        Ok(())
    }
}
