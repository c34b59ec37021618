//! What a goal may lead to, judging only by the names in it and in the rules that it may call.
//!
//! The answer is kept for every name and passed on to those that mention it as clauses arrive, so
//! all the questions of a load together take linear time.

use std::ops::BitOr;
use std::sync::Arc;

use rustc_hash::FxHashMap;

/// A set of the things that the loader must know of in advance.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Leads(u8);

impl Leads {
    /// A change to how the rest of a source is read and stored.
    pub const STEERING: Leads = Leads(1);
    /// Any other effect that a hook or a condition can see.
    pub const STATE: Leads = Leads(1 << 1);
    /// Such an effect that changes no clause.
    pub const GLOBALS: Leads = Leads(1 << 2);
    pub const EXPANSION_HOOK: Leads = Leads(1 << 3);
    pub const SEARCH_PATH: Leads = Leads(1 << 4);
    pub const END_OF_FILE: Leads = Leads(1 << 5);

    fn of_name(name: &str) -> Leads {
        match name {
            "op" | "set_prolog_flag" | "dynamic" | "discontiguous" | "multifile" | "use_module"
            | "ensure_loaded" | "style_check" => Leads::STEERING,
            "assert" | "asserta" | "assertz" | "retract" | "retractall" | "abolish" | "recorda"
            | "recordz" | "create_prolog_flag" | "consult" | "load_files" => Leads::STATE,
            "nb_setval" | "flag" | "set_flag" => Leads::STATE | Leads::GLOBALS,
            "term_expansion" | "goal_expansion" => Leads::EXPANSION_HOOK,
            "file_search_path" | "library_directory" => Leads::SEARCH_PATH,
            "end_of_file" => Leads::END_OF_FILE,
            _ => Leads::default(),
        }
    }

    pub fn has_any(self, wanted: Leads) -> bool {
        self.0 & wanted.0 != 0
    }
}

impl BitOr for Leads {
    type Output = Leads;

    fn bitor(self, other: Leads) -> Leads {
        Leads(self.0 | other.0)
    }
}

/// The names in a program's rules.
#[derive(Default)]
pub(super) struct Mentions(FxHashMap<Arc<str>, Mentioned>);

struct Mentioned {
    leads: Leads,
    /// The predicates whose rules have the name.
    by: Vec<Arc<str>>,
}

impl Mentions {
    /// What a call of `name` may lead to.
    pub fn leads(&self, name: &str) -> Leads {
        self.0.get(name).map_or_else(|| Leads::of_name(name), |mentioned| mentioned.leads)
    }

    /// Notes the `names` in a rule of `predicate`.
    pub fn add<'a>(&mut self, predicate: Arc<str>, names: impl Iterator<Item = &'a Arc<str>>) {
        let mut leads = Leads::default();
        for name in names {
            let mentioned = self.entry(name.clone());
            leads = leads | mentioned.leads;
            if mentioned.by.last() != Some(&predicate) {
                mentioned.by.push(predicate.clone());
            }
        }
        let mut pending = vec![predicate];
        while let Some(name) = pending.pop() {
            let mentioned = self.entry(name);
            if mentioned.leads != mentioned.leads | leads {
                mentioned.leads = mentioned.leads | leads;
                pending.extend_from_slice(&mentioned.by);
            }
        }
    }

    fn entry(&mut self, name: Arc<str>) -> &mut Mentioned {
        let new = |name: &Arc<str>| Mentioned { leads: Leads::of_name(name), by: Vec::new() };
        self.0.entry(name).or_insert_with_key(new)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_later_rule_reaches_back_through_a_cycle() {
        let mut mentions = Mentions::default();
        for (predicate, name) in [("a", "b"), ("b", "c"), ("c", "a"), ("d", "e"), ("c", "op")] {
            assert!(!mentions.leads("a").has_any(Leads::STEERING));
            mentions.add(predicate.into(), [Arc::from(name)].iter());
        }
        let steers = |name| mentions.leads(name).has_any(Leads::STEERING);
        assert_eq!(["a", "b", "c", "d", "op"].map(steers), [true, true, true, false, true]);
    }
}
