//! How an engine comes to share its database, how another joins it, and how one leaves.

use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Mutex, Weak};

use super::generations::{Generations, UNRESERVED};
use super::handshake::Handshakes;
use super::{Books, Member, Peer, SharedDatabase, Standby};
use crate::database::garbage::Garbage;
use crate::database::ledger::Ledger;
use crate::database::{Database, Predicate};
use crate::machine::{Machine, Shared};
use crate::term::Atom;

/// A member's private generations go on from here, so that no shared clause has the same birth.
const FIRST_PRIVATE_GENERATION: u64 = 1 << 56;

impl Member {
    fn new(
        shared: Arc<SharedDatabase>,
        standby: Weak<dyn Standby>,
        creator: Option<&Member>,
    ) -> Box<Member> {
        let (reserved, is_waited_for) = (AtomicU64::new(UNRESERVED), AtomicBool::new(false));
        let peer = Arc::new(Peer { reserved, is_waited_for, standby });
        shared.enlist(&peer, creator.map(|creator| &creator.peer));
        let (entries, unpublished, hesitation, rules) = Default::default();
        let answered = creator.map_or(0, |creator| creator.answered);
        Box::new(Member {
            shared,
            peer,
            entries,
            writes: 0,
            unpublished,
            caught_up_to: 0,
            answered,
            hesitation,
            rules,
            follower: None,
            duties: &super::DUTIES,
        })
    }
}

impl Machine {
    /// Makes this engine the first member of a shared database. No transaction is open.
    pub(crate) fn found_shared_database(&mut self, standby: Weak<dyn Standby>) {
        let Shared { database, atoms, .. } = &mut self.engine.shared;
        assert!(!database.is_member() && !database.transactions.are_open());
        let ledger = Ledger { garbage: Garbage::shared(), ..Ledger::default() };
        let shared = Arc::new(SharedDatabase {
            generations: Generations::new(database.generation),
            handshakes: Handshakes::default(),
            catalog: Mutex::default(),
            books: Mutex::new(Books { ledger, limbo: Default::default() }),
            bytes: 0.into(),
            peers: Mutex::default(),
        });
        atoms.share();
        database.member = Some(Member::new(shared, standby, None));
        database.view = std::mem::replace(&mut database.generation, FIRST_PRIVATE_GENERATION);
        database.hand_over_stores();
        self.catch_up();
    }

    /// Makes a new engine, which has the atoms of a `creator` that is reading, a member beside it.
    /// It gets copies of that one's private clauses.
    pub(crate) fn join_shared_database(&mut self, creator: &Database, standby: Weak<dyn Standby>) {
        let (database, known) = (&mut self.engine.shared.database, creator.member.as_deref());
        let known = known.filter(|it| it.writes == 0).expect("the creator is a member at rest");
        assert!(database.predicates.is_empty());
        database.member = Some(Member::new(Arc::clone(&known.shared), standby, Some(known)));
        (database.view, database.generation) = (creator.view, FIRST_PRIVATE_GENERATION);
        database.has_confined_modules = creator.has_confined_modules;
        database.locations = creator.locations.share();
        let predicates: Vec<Predicate> = creator.listed().collect();
        let modules: Vec<Atom> = creator.modules.iter().map(|module| module.name).collect();
        self.import(creator.describe(&predicates, &modules));
        let is_private = |it: &Predicate| {
            !it.clauses().is_shared() && it.image.get().is_none() && !it.is_thread_local()
        };
        for original in predicates.into_iter().filter(is_private) {
            let predicate = self.predicate(original.module, original.functor);
            let database = &mut self.engine.shared.database;
            for clause in creator.clauses(original) {
                database.provide_store(predicate);
                database
                    .add(&clause.copied_to(predicate.clauses(), database.generation + 1), false);
            }
        }
    }
}

impl Database {
    /// Turns its stores into shared ones where they are, so that open queries go on.
    fn hand_over_stores(&mut self) {
        for store in self.stores.clone() {
            let predicate = store.home();
            let is_listed = self.find(predicate.module, predicate.functor) == Some(predicate);
            if is_listed && !self.stays_private(predicate.key()) && predicate.image.get().is_none()
            {
                self.enter_store(&store);
                self.use_store(predicate, &store);
                self.note_change(predicate);
            }
        }
        let mut member = self.member.take().expect("it has just become one");
        let (own, mut compiled) = (&mut self.ledger, Vec::new());
        member.with_books(|Books { ledger, .. }| {
            let erased = own.garbage.take_clauses(|clause| clause.store().is_shared());
            let stores = self.stores.iter().filter(|store| store.is_shared());
            for clause in
                stores.flat_map(|store| store.linked()).chain(erased.iter().map(|it| &**it))
            {
                clause.share();
                let is_compiled = clause.rule.as_ref().is_some_and(|it| it.code.get().is_some());
                compiled.extend(is_compiled.then(|| clause.counted()));
                ledger.bytes += if clause.is_unlinked() { 0 } else { clause.bytes() };
            }
            own.bytes = own.bytes.saturating_sub(ledger.bytes);
            ledger.references = own.references.extract_if(|_, it| it.is_shared()).collect();
            erased.into_iter().for_each(|clause| ledger.garbage.add_clause(clause));
        });
        member.rules.compiled_earlier = compiled;
        self.member = Some(member);
    }

    /// Ends its membership. After a panic it may still be the writer, whose work is undone.
    #[cold]
    pub(in crate::core::database) fn leave(&mut self) {
        (self.member().duties.leave)(self);
    }

    pub(super) fn leave_shared_database(&mut self) {
        if self.member().writes > 0 {
            while self.transactions.are_open() {
                self.roll_back_transaction();
            }
            self.publish();
        }
        let member = self.member();
        member.shared.delist(&member.peer);
    }
}
