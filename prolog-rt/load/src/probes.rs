//! What the tests of `prolog-rt` see of the loader. They live there since loading needs the built-ins.

use prolog_rt_core::limits::Limits;
use prolog_rt_core::machine::Context;
use prolog_rt_core::term::known;

use crate::allowance::Allowances;
use crate::journal::{start_observing, stop_observing};
use crate::recording::Recording;
use crate::timing::settle_timing;
pub use crate::undefined::MOST_HINTS;
use crate::{Diagnostic, Loading, load_text};

/// The number of files and libraries that have been read.
pub fn unit_count(m: &mut Context) -> usize {
    m.part::<Loading>().units.len()
}

/// Loads a text for translation, with `limits` on the code that this runs. `None` if that raises.
pub fn diagnostics_of_limited_load(
    m: &mut Context,
    limits: Limits,
    text: &str,
) -> Option<Vec<Diagnostic>> {
    let allowances = Allowances { question: limits, directive: limits, is_patient: true };
    m.part_mut::<Loading>().recording =
        Some(Box::new(Recording { allowances, ..Default::default() }));
    start_observing(m);
    load_text(m, "main", text, known::USER).ok()?;
    stop_observing(m);
    settle_timing(m);
    Some(std::mem::take(&mut m.part_mut::<Loading>().recording().diagnostics))
}
