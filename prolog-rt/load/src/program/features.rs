//! Which cargo features of the runtime a program needs.

use std::collections::BTreeSet;

use prolog_rt_core::library::{FEATURES, Library};
use rustc_hash::FxHashSet;

use super::Loader;
use crate::Loading;
use crate::recording::names_in;

/// What these load while the program runs may use any library.
const LOADERS: [&str; 5] = ["consult", "ensure_loaded", "load_files", "reexport", "use_module"];

/// These use the local time zone.
const CALENDAR: [&str; 3] = ["date_time_stamp", "format_time", "stamp_date_time"];

/// The cargo features of the runtime that a program has a use for.
#[derive(Clone, Debug, Default)]
pub struct Features {
    /// Those of the libraries that it has loaded or called, without which it is refused.
    pub required: BTreeSet<&'static str>,
    /// Those, and the ones that it may need for a name in its text.
    pub wanted: BTreeSet<&'static str>,
}

impl Loader {
    pub(super) fn features(&self) -> Features {
        let required = self.machine.part::<Loading>().features.clone();
        let mut wanted = required.clone();
        let recording = self.recording();
        let own = recording.predicates.iter().filter(|predicate| !predicate.is_library);
        let defined: FxHashSet<_> = own.map(|it| self.text(it.key.1.name())).collect();
        let at_start = self.runs().filter(|run| !run.is_applied).map(|run| &run.goal);
        let names: FxHashSet<&str> =
            self.own_terms().chain(at_start).flat_map(names_in).map(|name| &**name).collect();
        let is_named = |name: &str| names.contains(name) && !defined.contains(name);
        if LOADERS.into_iter().any(is_named) {
            wanted.extend(FEATURES.iter().map(|feature| feature.0));
        }
        if CALENDAR.into_iter().any(|name| names.contains(name)) {
            wanted.insert("time-zones");
        }
        let exports = Library::exports().filter(|export| is_named(export.0));
        wanted.extend(exports.filter_map(|(name, arity)| Library::exporting(name, arity)?.feature));
        Features { required, wanted }
    }
}
