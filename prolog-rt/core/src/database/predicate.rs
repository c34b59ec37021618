//! One name in one module: what is defined under it, and where a call to it goes.

use std::cell::{Cell as Slot, RefCell};
use std::ops::Deref;
use std::ptr::NonNull;

use super::store::{ClauseStore, NO_CLAUSES};
use super::switch::Selection;
use super::wrappers::{Role, Wrapper};
use super::{Address, Key};
use crate::interface::Builtin;
use crate::machine::record::Record;
use crate::machine::{Block, Machine, Outcome};
use crate::term::{Atom, Cell, Functor};

/// A handle on an entry of the database. It is valid as long as the engine lives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Predicate(NonNull<Entry>);

/// What the database keeps for a name in a module.
pub struct Entry {
    pub module: Atom,
    pub functor: Functor,
    /// The next predicate with the same name.
    pub(super) namesake: Slot<Option<Predicate>>,
    /// The bytecode that a call starts at, or null if it must go by `target`.
    pub code: Trusted<Address>,
    /// Where a call goes. This caches the lookup of the name.
    pub target: Trusted<Target>,
    /// For [`Target::Qualifying`]: the arguments to qualify as bits, and where to go then.
    pub qualifying: Trusted<(u64, Target)>,
    pub definition: Slot<Definition>,
    /// It lasts as long as the engine.
    pub(super) store: Slot<NonNull<ClauseStore>>,
    pub(super) selection: Selection,
    /// The built-in of this name, which a definition may hide.
    pub builtin: Option<&'static Builtin>,
    /// Its index in the translated program, while that defines it.
    pub image: Trusted<Option<u32>>,
    /// For an entry that only compiled code calls: the one that is found by the same name.
    pub(super) shares_clauses_with: Slot<Option<Predicate>>,
    /// Its own module-sensitive arguments, as bits.
    pub meta_arguments: Slot<u64>,
    pub meta_declaration: RefCell<Option<Record>>,
    pub is_discontiguous: Slot<bool>,
    pub is_multifile: Slot<bool>,
    pub is_tabled: Slot<bool>,
    /// Whether its clauses were written as `=>` rules.
    pub has_rules: Slot<bool>,
    /// Whether any of its clauses was written with `$` among its goals.
    pub has_marks: Slot<bool>,
    /// Its [attributes](super::attributes), as bits.
    pub(super) attributes: Slot<u16>,
    pub role: Slot<Role>,
    /// Its [wrappers](super::wrappers), innermost first.
    pub(super) chain: RefCell<Vec<Wrapper>>,
    /// If it is transparent, the name of its copy that takes the caller's module.
    pub in_context: Slot<Option<Atom>>,
    /// If incremental tables follow it, the bit that stands for it in them.
    pub watch_bit: Slot<u64>,
    /// The generation in which its clauses last changed.
    pub changed_at: Slot<u64>,
    /// Whether calls under another name lead to it: those of an import, or of a closure.
    pub(super) is_renamed: Slot<bool>,
}

/// A field that calls rely on. Anyone may read it, but outside the database setting it is `unsafe`.
pub struct Trusted<T>(Slot<T>);

impl<T: Copy> Trusted<T> {
    fn new(value: T) -> Trusted<T> {
        Trusted(Slot::new(value))
    }

    #[inline(always)]
    pub fn get(&self) -> T {
        self.0.get()
    }

    #[inline(always)]
    pub(super) fn set(&self, value: T) {
        self.0.set(value);
    }

    /// # Safety
    /// What it leads to takes the arguments of this predicate, in this engine.
    #[inline(always)]
    pub unsafe fn set_unchecked(&self, value: T) {
        self.set(value);
    }
}

/// What a module itself says about a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Definition<Source = Predicate> {
    Missing,
    Imported(Source),
    Static,
    Dynamic,
}

impl<Source> Definition<Source> {
    pub(super) fn map<T>(self, convert: impl FnOnce(Source) -> T) -> Definition<T> {
        match self {
            Definition::Missing => Definition::Missing,
            Definition::Imported(source) => Definition::Imported(convert(source)),
            Definition::Static => Definition::Static,
            Definition::Dynamic => Definition::Dynamic,
        }
    }
}

/// The code that a call runs.
#[derive(Clone, Copy)]
pub enum Target {
    Unresolved,
    Compiled(Block),
    /// The clauses of this predicate.
    Clauses(Predicate),
    Semidet(fn(&mut Machine) -> Outcome),
    Nondet,
    Control(Block),
    /// `call/N`.
    Closure,
    /// The arguments are given the caller's module first.
    Qualifying,
    /// The clauses of this predicate, under `call_with_depth_limit/3`.
    Deeper(Predicate),
    /// The clauses of this predicate, after some work at each call.
    Indirect(Predicate),
}

impl Predicate {
    /// Whether it may get clauses from elsewhere than its file, and so cannot be compiled.
    pub fn is_open(self) -> bool {
        self.is_dynamic() || self.is_multifile.get()
    }

    pub(super) fn new(
        module: Atom,
        functor: Functor,
        builtin: Option<&'static Builtin>,
        image: Option<u32>,
    ) -> Predicate {
        let definition = if image.is_some() { Definition::Static } else { Definition::Missing };
        Predicate(NonNull::from(Box::leak(Box::new(Entry {
            module,
            functor,
            namesake: Slot::new(None),
            target: Trusted::new(Target::Unresolved),
            qualifying: Trusted::new((0, Target::Unresolved)),
            definition: Slot::new(definition),
            code: Trusted::new(std::ptr::null()),
            store: Slot::new(NonNull::from(&NO_CLAUSES)),
            selection: Selection::default(),
            builtin,
            image: Trusted::new(image),
            shares_clauses_with: Slot::new(None),
            meta_arguments: Slot::new(0),
            meta_declaration: RefCell::new(None),
            is_discontiguous: Slot::new(false),
            is_multifile: Slot::new(false),
            is_tabled: Slot::new(false),
            has_rules: Slot::new(false),
            has_marks: Slot::new(false),
            attributes: Slot::new(0),
            role: Slot::new(Role::Own),
            chain: RefCell::default(),
            in_context: Slot::new(None),
            watch_bit: Slot::new(0),
            changed_at: Slot::new(0),
            is_renamed: Slot::new(false),
        }))))
    }

    /// # Safety
    /// No copy of the handle is used again.
    pub(super) unsafe fn free(self) {
        // SAFETY: the entry was boxed by `new`.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }

    /// The handle as a small integer, for a slot of a frame.
    pub fn to_cell(self) -> Cell {
        Cell::small(self.0.as_ptr().expose_provenance() as i64)
    }

    /// # Safety
    /// The cell came from [`Predicate::to_cell`] in this engine.
    pub unsafe fn from_cell(cell: Cell) -> Predicate {
        let entry = std::ptr::with_exposed_provenance_mut(cell.small_value() as usize);
        // SAFETY: the caller's promise.
        Predicate(unsafe { NonNull::new_unchecked(entry) })
    }
}

impl Deref for Predicate {
    type Target = Entry;

    #[inline(always)]
    fn deref(&self) -> &Entry {
        // SAFETY: entries are freed only with their engine, and changed only through cells.
        unsafe { self.0.as_ref() }
    }
}

impl Entry {
    #[inline(always)]
    pub fn key(&self) -> Key {
        (self.module, self.functor)
    }

    #[inline(always)]
    pub fn arity(&self) -> usize {
        self.functor.arity()
    }

    /// The number of clauses that it holds in the newest generation, which may be another thread's.
    #[inline]
    pub fn clause_count(&self) -> usize {
        self.clauses().len()
    }

    #[inline(always)]
    pub(super) fn clauses(&self) -> &ClauseStore {
        // SAFETY: the database keeps every store that an entry has had.
        unsafe { self.store.get().as_ref() }
    }

    #[inline(always)]
    pub(super) fn has_store(&self) -> bool {
        self.store.get() != NonNull::from(&NO_CLAUSES)
    }

    /// Its switch, or how far it is from one.
    ///
    /// # Safety
    /// The caller puts only bytecode for its clauses there, and leads only their calls to it.
    #[inline(always)]
    pub unsafe fn selection(&self) -> &Selection {
        &self.selection
    }

    /// Makes the next call look the name up again.
    pub(super) fn forget_target(&self) {
        self.target.set(Target::Unresolved);
        self.code.set(std::ptr::null());
    }

    pub fn is_dynamic(&self) -> bool {
        self.definition.get() == Definition::Dynamic
    }

    /// Whether its own module defines it.
    pub fn is_defined(&self) -> bool {
        matches!(self.definition.get(), Definition::Static | Definition::Dynamic)
    }

    /// Whether ISO defines the name, so that a program cannot.
    pub fn is_reserved(&self) -> bool {
        self.builtin.is_some_and(|builtin| builtin.iso)
    }
}
