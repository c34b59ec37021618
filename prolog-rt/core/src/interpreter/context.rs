//! What a [`Context`] offers of the collector, the database and the interpreter.

use std::rc::Rc;
use std::time::Instant;

use crate::database::{
    Addition, Allowance, Class, Clause, ClauseRef, FlagKey, Location, Meaning, Predicate,
};
use crate::flags::Unknown;
use crate::gc::{Totals, Usage};
use crate::interface::{Builtin, Code};
use crate::library::Library;
use crate::limits::ErrorKind;
use crate::machine::record::Record;
use crate::machine::variant::Variant;
use crate::machine::{Context, Exception, Fallible, Outcome, expose};
use crate::program::{Premise, RunningClause};
use crate::tables::{Pattern, Table};
use crate::term::{Atom, Cell, Functor};

// Queries and limits.
expose! {
    fn set_stack_limit(&mut self, bytes: usize);
    fn usage(&self) -> Usage;
    fn deadline(&self) -> Option<Instant>;
    fn deoptimise(&mut self, broken: Premise);
    fn start_halting(&mut self, status: i32) -> Exception;
    fn halting(&mut self) -> Exception;
    fn inferences(&self) -> u64;
    fn grant_fuel(&mut self, fuel: u64);
    fn refuel(&mut self) -> Fallible<()>;
    fn solve_once(&mut self, goal: Cell) -> Outcome;
    fn solve_once_in(&mut self, module: Atom, goal: Cell) -> Outcome;
    fn halt_status(&self) -> Option<i32>;
    fn take_backtrace(&mut self, exception: Exception) -> Vec<RunningClause>;
    fn take_halt_status(&mut self) -> Option<i32>;
    fn start_watch(&mut self) -> bool;
    fn follow(&mut self);
    fn publish_declarations(&mut self);
    fn look_after_host(&mut self) -> Fallible<()>;
    fn breach(&mut self, kind: ErrorKind, message: String) -> Exception;
}

// The database.
expose! {
    fn note_new_import_modules(&mut self, module: Atom);
    fn unknown_action(&self, module: Atom) -> Unknown;
    fn set_unknown_action(&mut self, module: Atom, action: Unknown);
    fn allow_redefinition(&mut self, module: Atom, functor: Functor) -> Fallible<()>;
    fn forget_predicate(&mut self, predicate: Predicate);
    fn remove_module(&mut self, module: Atom);
    fn leave_image(&mut self, predicate: Predicate) -> Fallible<()>;
    fn has_search_paths(&self) -> bool;
    fn note_import(&mut self, alias: Predicate);
    fn library_module(&mut self, library: &Library) -> Atom;
    fn library_of_module(&self, module: Atom) -> Option<&'static Library>;
    fn is_standard_in_library(&self, functor: Functor) -> bool;
    fn convert_body(&mut self, body: Cell) -> Fallible<Cell>;
    fn linked_predicate(&mut self, index: u32) -> Predicate;
    fn declared_items(&mut self, module: Atom, items: Cell) -> Fallible<Vec<(Atom, Cell)>>;
    fn items_with_options(
        &mut self, module: Atom, items: Cell
    ) -> Fallible<Vec<(Atom, Cell, Cell)>>;
    fn declared_predicates(
        &mut self, module: Atom, indicators: Cell
    ) -> Fallible<Vec<(Atom, Functor)>>;
    fn expect_indicator(&mut self, module: Atom, indicator: Cell) -> Fallible<(Atom, Functor)>;
    fn predicate(&mut self, module: Atom, functor: Functor) -> Predicate;
    fn unknown_procedure_error(&mut self, module: Atom, functor: Functor) -> Exception;
    fn declare_foreign(&mut self, predicate: Predicate);
    fn meaning(&mut self, module: Atom, functor: Functor) -> Fallible<Meaning>;
    fn visible_predicate(&mut self, module: Atom, functor: Functor) -> Option<Predicate>;
    fn lookup_path(&mut self, module: Atom, functor: Functor) -> Vec<(Atom, Functor)>;
    fn own_predicate(&mut self, module: Atom, functor: Functor) -> Option<Predicate>;
    fn declare_import(&mut self, module: Atom, name: Atom, source: Predicate);
    fn declare_meta_predicate(&mut self, module: Atom, head: Cell) -> Fallible<()>;
    fn callable_in(&mut self, module: Atom, term: Cell) -> Fallible<(Atom, Cell, Functor)>;
    fn qualified(&mut self, module: Atom, term: Cell) -> Cell;
    fn with_one_module(&mut self, module: Atom, term: Cell) -> Cell;
    fn predicate_indicator(&mut self, predicate: Predicate) -> Cell;
    fn single_sided_rule(
        &mut self, head: Cell, guard: Option<Cell>, body: Cell
    ) -> Fallible<(Cell, Cell)>;
    fn no_matching_rule(&mut self, key: (Atom, Functor)) -> [Cell; 2];
    fn declare_rules(&mut self, predicate: Predicate, has_rules: bool);
    fn reopen_rules(&mut self, predicate: Predicate) -> Fallible<()>;
    fn add_stored_clause(&mut self, module: Atom, clause: Cell) -> Fallible<ClauseRef>;
    fn without_determinism_marks(&mut self, body: Cell, owner: (Atom, Functor)) -> Option<Cell>;
    fn add_clause(
        &mut self, module: Atom, clause: Cell, addition: Addition
    ) -> Fallible<ClauseRef>;
    fn definable_predicate(&mut self, module: Atom, functor: Functor) -> Fallible<Predicate>;
    fn static_procedure_error(&mut self, predicate: Predicate) -> Exception;
    fn declare_dynamic(&mut self, module: Atom, functor: Functor) -> Fallible<Predicate>;
    fn declare_defined(&mut self, module: Atom, functor: Functor) -> Fallible<Predicate>;
    fn changeable_predicate(&mut self, module: Atom, functor: Functor) -> Fallible<Option<Predicate>>;
    fn clause_reference(&mut self, clause: &Clause) -> Cell;
    fn referenced_clause(&mut self, reference: Cell) -> Fallible<Option<ClauseRef>>;
    fn assert_clause(&mut self, clause: Cell, addition: Addition) -> Fallible<ClauseRef>;
    fn retract_clause(&mut self, clause: &Clause) -> Outcome;
    fn exception_hook(&mut self) -> Option<Predicate>;
    fn erase_clause(&mut self, clause: &Clause) -> bool;
    fn erase_all_clauses(&mut self, predicate: Predicate);
    fn retract_all_at_once(&mut self, predicate: Predicate) -> bool;
    fn indicator_parts(&self, indicator: Cell) -> Option<(Cell, Cell, usize)>;
    fn not_callable(&mut self, term: Cell) -> Exception;
    fn list_image_predicates(&mut self);
    fn with_clauses(&mut self, predicate: Predicate) -> Fallible<Predicate>;
    fn is_system_predicate(&self, predicate: Predicate) -> bool;
    fn abolish_predicate(&mut self, predicate: Predicate);
    fn declare_static(&mut self, predicate: Predicate) -> Fallible<()>;
    fn is_unused_hook(&self, predicate: Predicate) -> bool;
    fn hook(&mut self, module: Atom, name: &str, arity: usize) -> Option<Predicate>;
}

// Modules.
expose! {
    fn strip_module(&self, module: Atom, term: Cell) -> (Atom, Cell);
    fn is_confined(&self, module: Atom) -> bool;
    fn move_clause(&mut self, clause: &Clause, to_front: bool);
}

// Wrappers.
expose! {
    fn sibling(&mut self, predicate: Predicate, name: Atom) -> Predicate;
    fn copy_in_context(&mut self, predicate: Predicate) -> Option<Predicate>;
    fn original_of(&mut self, copy: Predicate) -> Option<Predicate>;
    fn served_predicate(&mut self, predicate: Predicate) -> Predicate;
    fn entered_predicate(&mut self, called: Predicate) -> Predicate;
    fn closure_of(&mut self, predicate: Predicate, wrapper: Atom) -> Predicate;
    fn outer_closure(&mut self, predicate: Predicate) -> Predicate;
    fn wrap_predicate(&mut self, predicate: Predicate, name: Atom, clause: [Cell; 2]) -> Fallible<()>;
    fn unwrap_predicate(&mut self, predicate: Predicate, name: Atom) -> bool;
    fn remove_wrappers(&mut self, predicate: Predicate);
    fn make_transparent(&mut self, predicate: Predicate) -> Fallible<()>;
}

impl Context {
    /// `Machine::outside_transactions`.
    pub fn outside_transactions<T>(&mut self, load: impl FnOnce(&mut Context) -> T) -> T {
        // SAFETY: the method has no precondition.
        unsafe { self.machine_mut() }.outside_transactions(|m| load(m))
    }

    /// `Machine::pinned`.
    pub fn pinned<T>(&mut self, nested: impl FnOnce(&mut Context) -> T) -> T {
        // SAFETY: a context cannot backtrack into a choice point that is older than the call.
        unsafe { self.machine_mut() }.pinned(|m| nested(m))
    }

    /// Runs `work` as a transaction, with `goal` as the last of the [`Context::transaction_goals`].
    /// Its changes stay only if it succeeds and `commits`.
    pub fn in_transaction(
        &mut self,
        goal: Cell,
        commits: bool,
        work: impl FnOnce(&mut Context) -> Outcome,
    ) -> Outcome {
        // SAFETY: the goal stays valid for as long as it is listed, since a context does not collect.
        let m = unsafe { self.machine_mut() };
        m.begin_write();
        m.engine.shared.database.begin_transaction();
        m.control.transactions.push(goal);
        let outcome = work(m);
        m.control.transactions.pop();
        if commits && matches!(outcome, Ok(true)) {
            m.engine.shared.database.commit_transaction();
        } else {
            m.engine.shared.database.roll_back_transaction();
        }
        m.end_write();
        outcome
    }

    /// `Machine::all_or_nothing`.
    pub fn all_or_nothing(&mut self, load: impl FnOnce(&mut Context) -> bool) -> bool {
        // SAFETY: the method has no precondition.
        unsafe { self.machine_mut() }.all_or_nothing(|m| load(m))
    }

    /// Runs `work`, whose changes other threads see all at once.
    pub fn as_writer<T>(&mut self, work: impl FnOnce(&mut Context) -> T) -> T {
        // SAFETY: open queries may go on in a newer generation.
        let m = unsafe { self.machine_mut() };
        m.begin_write();
        let result = work(m);
        m.end_write();
        result
    }

    /// The goals of this query's open transactions, outermost first.
    pub fn transaction_goals(&self) -> &[Cell] {
        // SAFETY: they are only read.
        &unsafe { self.machine() }.control.transactions
    }

    /// Calls a built-in without a query, if it has at most one answer.
    pub fn call_semidet(&mut self, builtin: &Builtin, arguments: &[Cell]) -> Option<Outcome> {
        let Code::Semidet(function) = builtin.code else { return None };
        // SAFETY: its registers are set, and it neither collects nor leaves frames.
        let m = unsafe { self.machine_mut() };
        m.a[..builtin.arity()].copy_from_slice(arguments);
        let outcome = function(m);
        m.control.has_lost_registers = true;
        Some(outcome)
    }

    /// Counts work that a built-in has done as so many calls, and looks at the limits if that is due.
    #[inline]
    pub fn spend_fuel(&mut self, calls: usize) -> Fallible<()> {
        // SAFETY: fuel may have any value.
        let m = unsafe { self.machine_mut() };
        m.fuel -= calls as i64;
        m.refuel()
    }

    /// The work that the collector has done so far.
    pub fn collector_totals(&self) -> Totals {
        // SAFETY: they are only read.
        unsafe { self.machine() }.gc.totals
    }

    /// The number of tables that this query is filling.
    pub fn open_table_count(&self) -> usize {
        // SAFETY: they are only counted.
        unsafe { self.machine() }.control.tabling.open.len()
    }

    /// The call of one of them, oldest first.
    pub fn open_table_call(&self, position: usize) -> &Variant {
        // SAFETY: the call is only read.
        &unsafe { self.machine() }.control.tabling.open[position].call
    }

    /// Keeps an open table from being stored when it is complete.
    pub fn abolish_open_table(&mut self, position: usize) {
        // SAFETY: the table stays open.
        unsafe { self.machine_mut() }.control.tabling.open[position].is_abolished = true;
    }
}

/// Gives [`Context`] methods that call one of a field of the engine, which is never lent as a whole.
macro_rules! forward {
    ($group:ident.$field:ident: $(fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)? = $($method:ident).+;)*) => {
        impl Context {
            $(#[inline]
            pub fn $name(&mut self, $($argument: $type),*) $(-> $result)? {
                // SAFETY: the method frees nothing that a frame or a choice point holds.
                unsafe { self.machine_mut() }.engine.$group.$field.$($method).+($($argument),*)
            })*
        }
    };
}

forward! {
    shared.database:
    fn declare_module(name: Atom) = declare_module;
    fn declare_program_module(name: Atom) = declare_program_module;
    fn declare_library_module(name: Atom) = declare_library_module;
    fn declare_import_modules(name: Atom, imports: Vec<Atom>) = declare_import_modules;
    fn declare_confined_module(name: Atom, allowance: Allowance) = declare_confined_module;
    fn declare_class(name: Atom, class: Class) = declare_class;
    fn forget_exports(module: Atom) = forget_exports;
    fn declare_export(module: Atom, functor: Functor) = declare_export;
    fn candidate_clauses(predicate: Predicate, arguments: &[Cell]) -> Vec<ClauseRef> = candidates;
    fn set_location(clause: &Clause, location: Location) = locations.set;
    fn watch_for_tables(predicate: Predicate) = watch;
    fn store_flag(key: FlagKey, value: Record) -> bool = store_flag;
}

forward! {
    thread.tables:
    fn candidate_tables(pattern: &Pattern) -> Vec<Rc<Table>> = candidates;
    fn remove_table(hash: u32, call: &Variant) = remove;
    fn clear_tables() = clear;
}
