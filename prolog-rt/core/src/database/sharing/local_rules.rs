//! The rules of shared stores, as one member runs them.
//!
//! Bytecode names the entries of the member that has compiled it. So a member compiles a private
//! copy of each shared rule that it runs, and that is freed as any of its own clauses is.

use rustc_hash::FxHashMap;

use crate::database::garbage::Garbage;
use crate::database::{Clause, ClauseRef, Database};

#[derive(Default)]
pub(super) struct LocalRules {
    /// By its birth, a shared rule and the copy.
    copies: FxHashMap<u64, (ClauseRef, ClauseRef)>,
    /// The rules that were compiled before they were shared. Older calls may still be in their code.
    pub compiled_earlier: Vec<ClauseRef>,
}

impl LocalRules {
    /// Lets go of the copies of the rules that are gone, and counts those that it has looked at.
    pub fn prune(&mut self, garbage: &mut Garbage) -> usize {
        let count = self.copies.len();
        for (_, (_, copy)) in self.copies.extract_if(|_, (rule, _)| rule.is_unlinked()) {
            garbage.add_clause(copy);
        }
        count
    }
}

impl Database {
    /// The clause to compile and run in place of one that has been selected.
    ///
    /// # Safety
    /// As for [`Database::select`].
    #[inline(always)]
    pub unsafe fn runnable<'a>(&mut self, clause: &'a Clause) -> &'a Clause {
        if clause.is_shared() && clause.rule.is_some() {
            // SAFETY: the caller's promise. The copy is pruned only between blocks.
            unsafe { &*std::ptr::from_ref(self.local_rule(clause)) }
        } else {
            clause
        }
    }

    #[inline(never)]
    fn local_rule(&mut self, rule: &Clause) -> &Clause {
        let copy = || (rule.counted(), rule.copied_to(rule.store(), rule.born));
        &self.member().rules.copies.entry(rule.born).or_insert_with(copy).1
    }
}
