//! Calling a predicate of any kind with its arguments in the registers.

use super::block;
use super::clauses::{call_clauses, copy_cells};
use super::constructs::unify_each;
use crate::database::conversion::is_construct;
use crate::database::{Meaning, Predicate, Role, Target};
use crate::flags::Unknown;
use crate::interface::{Builtin, Code, Handover, meta_arguments, name_of, new_goal};
use crate::machine::{
    Block, Event, Exception, Fallible, MAX_PREDICATE_ARITY, Machine, Next, Point,
};
use crate::stream::{self, StreamId};
use crate::term::{Cell, Functor, Stack, known};

/// Its slots are their count, the predicate, where to go on from, and the arguments.
static NEXT_ANSWER: Point = Point::counted(|m| {
    // SAFETY: the slots are as `call_nondet` wrote them.
    unsafe {
        m.restore();
        let callee = Predicate::from_cell(m.saved(1));
        for index in 0..callee.arity() {
            m.a[index] = m.saved(3 + index);
        }
        m.next_answer_of(callee)
    }
});

/// A block is entered without another poll, which would start the lookup again.
const FAILING: Target = Target::Compiled(|m| m.fail());

/// Whether a predicate has `=>` rules without the closing clause.
fn has_open_rules(predicate: Predicate) -> bool {
    predicate.has_rules.get() && (predicate.is_dynamic() || predicate.is_multifile.get())
}

impl Machine {
    /// Calls predicate `index` of the program: its compiled code, else its clauses, else whatever
    /// its name now means in its module.
    ///
    /// # Safety
    /// The caller is a block, has put the arguments in the registers, and returns the result.
    #[inline(never)]
    pub unsafe fn call_linked(&mut self, index: u32) -> Next {
        let callee = self.linked_predicate(index);
        // SAFETY: the caller's promise.
        unsafe {
            match callee.target.get() {
                Target::Unresolved => self.call_unresolved(callee, index),
                _ => self.call_predicate(callee),
            }
        }
    }

    /// If a last call finds no predicate, its site stands for the frame that has gone.
    #[cold]
    unsafe fn call_unresolved(&mut self, callee: Predicate, index: u32) -> Next {
        let site = self.engine.program.site_of_call(index).filter(|_| !self.must_pause());
        // SAFETY: the promise of `call_linked`.
        unsafe {
            match site.map(|_| self.resolve(callee)) {
                Some(Ok(Target::Compiled(entry))) => Next::to(entry),
                Some(Err(exception)) => {
                    self.unwinding.raise(exception, site);
                    self.replay()
                }
                _ => self.call_predicate(callee),
            }
        }
    }

    /// Interprets the clauses of predicate `index` of the program, even if it has compiled code.
    ///
    /// # Safety
    /// As for [`Machine::call_linked`], and the program defines the predicate.
    #[inline(never)]
    pub unsafe fn interpret_linked(&mut self, index: u32) -> Next {
        let callee = self.linked_predicate(index);
        self.control.callee = Some(callee);
        Next::to(interpret_callee)
    }

    /// The predicate that the running control built-in was called as.
    #[inline(always)]
    pub fn callee(&self) -> Predicate {
        self.control.callee.expect("a call names its predicate")
    }

    /// Calls a predicate by way of the trampoline, so that the Rust stack does not grow.
    #[inline(always)]
    pub(crate) fn go_to(&mut self, callee: Predicate) -> Next {
        if let Target::Compiled(entry) = callee.target.get() {
            return Next::to(entry);
        }
        self.control.callee = Some(callee);
        Next::to(call_callee)
    }

    /// # Safety
    /// The block contract.
    pub(super) unsafe fn call_predicate(&mut self, mut callee: Predicate) -> Next {
        let mut target = callee.target.get();
        // SAFETY: the caller's promise.
        unsafe {
            loop {
                let found = match target {
                    Target::Compiled(entry) => return Next::to(entry),
                    _ if self.must_pause() => {
                        self.control.callee = Some(callee);
                        return self.interrupt(call_callee, callee.arity());
                    }
                    Target::Clauses(definition) => return call_clauses(self, callee, definition),
                    Target::Closure => match self.open_closure(callee) {
                        Ok(opened) => {
                            callee = opened;
                            Ok(opened.target.get())
                        }
                        Err(exception) => return self.throw_from(callee, exception),
                    },
                    Target::Semidet(function) => {
                        self.tick();
                        return match function(self) {
                            Ok(succeeded) => self.proceed_if(succeeded),
                            Err(exception) => self.throw_from(callee, exception),
                        };
                    }
                    Target::Nondet => return self.call_nondet(callee),
                    Target::Control(block) => return self.enter_control(callee, block),
                    Target::Qualifying => Ok(self.qualify_arguments(callee)),
                    Target::Deeper(definition) => return self.call_deeper(definition),
                    Target::Indirect(definition) => self.redirect(&mut callee, definition),
                    Target::Unresolved => self.resolve(callee),
                };
                match found {
                    Ok(found) => target = found,
                    Err(exception) => return self.throw(exception),
                }
            }
        }
    }

    #[inline(always)]
    pub(crate) fn enter_control(&mut self, callee: Predicate, block: Block) -> Next {
        self.tick();
        self.control.callee = Some(callee);
        Next::to(block)
    }

    /// Turns the arguments of `call/N` into those of the predicate that it calls.
    #[inline(always)]
    pub(crate) fn open_closure(&mut self, call: Predicate) -> Fallible<Predicate> {
        self.tick();
        let (module, closure, functor) = self.callable_in(call.module, self.a[0])?;
        let (own, extra) = (functor.arity(), call.arity() - 1);
        if own + extra > MAX_PREDICATE_ARITY {
            return Err(self.representation_error("max_procedure_arity"));
        }
        // Volatile writes keep these short loops from becoming library calls.
        let registers = self.a.as_mut_ptr();
        // SAFETY: every index is below `own + extra`, or at most `extra`.
        unsafe {
            let shift =
                |index| registers.add(own + index).write_volatile(*registers.add(1 + index));
            match own {
                0 => (0..extra).for_each(shift),
                1 => {}
                _ => (0..extra).rev().for_each(shift),
            }
        }
        self.load_arguments(closure);
        let functor = Functor::new(functor.name(), own + extra);
        self.called_predicate(module, functor)
    }

    /// Puts the arguments of a goal in the registers, of which there are enough.
    #[inline(always)]
    pub(super) fn load_arguments(&mut self, goal: Cell) {
        let arguments = goal.arguments();
        let count = arguments.len().min(MAX_PREDICATE_ARITY);
        // SAFETY: both have that many.
        unsafe { copy_cells(arguments.as_ptr(), self.a.as_mut_ptr(), count) };
    }

    pub(crate) fn qualify_arguments(&mut self, callee: Predicate) -> Target {
        let (mut positions, target) = callee.qualifying.get();
        while positions != 0 {
            let position = positions.trailing_zeros() as usize;
            let argument = self.a[position].deref();
            let parts = argument.args_of(known::COLON);
            if parts.is_none_or(|[_, inner]| inner.deref().args_of::<2>(known::COLON).is_some())
                || self.is_confined(callee.module)
            {
                let (module, plain) = self.strip_module(callee.module, argument);
                self.a[position] = self.qualified(module, plain);
            }
            positions &= positions - 1;
        }
        target
    }

    /// Looks up what a call means, and remembers that if it means anything.
    #[cold]
    pub(crate) fn resolve(&mut self, callee: Predicate) -> Fallible<Target> {
        let called = Event::Called(callee.module, callee.functor);
        self.observe(called);
        let meaning = if callee.is_defined() {
            Meaning::Defined(callee)
        } else if callee.origin().is_wrapped() {
            Meaning::Defined(callee.origin())
        } else if callee.functor.name() == known::CALL && callee.arity() > 0 {
            // SAFETY: `call/N` has a closure as its first argument.
            unsafe { callee.target.set_unchecked(Target::Closure) };
            return Ok(Target::Closure);
        } else {
            let arguments = self.a[..callee.arity()].to_vec();
            let meaning = self.meaning(callee.module, callee.functor)?;
            self.a[..arguments.len()].copy_from_slice(&arguments);
            // Loading a library has made the observer forget the call.
            self.observe(called);
            meaning
        };
        let (positions, mut target) = match meaning {
            Meaning::Unknown => return self.unknown_procedure(callee),
            // The directive `~@` finds goals among the arguments.
            Meaning::Builtin(builtin @ Builtin { name: "format", modes: [_, _, ..], .. })
                if self.is_confined(callee.module) =>
            {
                (1 << (builtin.arity() - 1), builtin_target(builtin, callee).1)
            }
            Meaning::Builtin(builtin) => builtin_target(builtin, callee),
            Meaning::Defined(definition) => {
                let entered = self.entered_predicate(definition);
                assert!(
                    entered.arity() == callee.arity(),
                    "an import or a wrapper keeps the arity"
                );
                if !entered.is_defined() {
                    return self.unknown_procedure(entered);
                }
                (definition.meta_arguments.get(), self.definition_target(entered)?)
            }
        };
        let last = positions.checked_ilog2();
        assert!(last.is_none_or(|it| (it as usize) < callee.arity()), "a meta-argument is there");
        // SAFETY: the target has the callee's arity, and the positions are within that.
        unsafe {
            if positions != 0 {
                callee.qualifying.set_unchecked((positions, target));
                target = Target::Qualifying;
            }
            callee.target.set_unchecked(target);
        }
        Ok(target)
    }

    /// Where a call goes that has passed the wrappers of `definition`.
    fn definition_target(&mut self, definition: Predicate) -> Fallible<Target> {
        let is_translated = |it: Predicate| it.image.get().is_some();
        let has_changed = |it: Predicate| !is_translated(it) && it.changed_at.get() != 0;
        let may_be_outdated = (self.original_of(definition))
            .is_some_and(|original| has_changed(original) || !is_translated(definition));
        // A copy of clauses that a program can change is checked at each call.
        let original = self.original_of(definition).filter(|_| may_be_outdated);
        if original.is_some_and(|it| it.is_dynamic() || it.is_multifile.get())
            || definition.is_transparent()
            || definition.is_foreign()
            || has_open_rules(definition)
            || definition.watch_bit.get() != 0
            || self.engine.shared.database.call_observer.is_some()
        {
            return Ok(Target::Indirect(definition));
        } else if let Some(original) = original {
            self.update_copy(definition, original)?;
        }
        self.clauses_target(definition)
    }

    /// Makes a copy in context again if its original has changed. It keeps the arguments of a call.
    fn update_copy(&mut self, copy: Predicate, original: Predicate) -> Fallible<()> {
        if let Role::InContext { copied_at, .. } = copy.role.get()
            && copied_at != Some(original.changed_at.get())
            && let Some(world) = self.support().open_world
        {
            let (arguments, key) = (self.a[..copy.arity()].to_vec(), (copy.module, copy.functor));
            self.pinned(|m| (world.update_copy_in_context)(m, key))?;
            self.a[..arguments.len()].copy_from_slice(&arguments);
        }
        Ok(())
    }

    fn clauses_target(&mut self, definition: Predicate) -> Fallible<Target> {
        let entry = definition.image.get().and_then(|index| self.compiled_entry(index));
        Ok(match entry {
            _ if self.engine.shared.database.counts_depth => {
                Target::Deeper(self.with_clauses(definition)?)
            }
            Some(entry) => Target::Compiled(entry),
            None => Target::Clauses(self.with_clauses(definition)?),
        })
    }

    /// Does what a [`Target::Indirect`] asks for. That may change the callee and its arguments.
    #[inline(never)]
    fn redirect(&mut self, callee: &mut Predicate, definition: Predicate) -> Fallible<Target> {
        let arity = definition.arity();
        if definition.is_foreign() {
            self.require_definition(definition)?;
        }
        if let Some(observe) = self.engine.shared.database.call_observer {
            let arguments = Stack::from_slice(&self.a[..arity]);
            observe(self, definition, &arguments);
        }
        if let Some(copy) = self.copy_in_context(definition) {
            self.a.copy_within(..arity, 1);
            self.a[0] = Cell::atom(std::mem::replace(callee, copy).module);
            return Ok(copy.target.get());
        }
        if has_open_rules(definition) {
            let arguments = self.a[..arity].to_vec();
            let goal = new_goal(self, definition.functor.name(), &arguments);
            self.a[0] = self.qualified(definition.module, goal);
            let matcher = Functor::new(self.intern("$call_rules"), 1);
            *callee = self.predicate(known::SYSTEM, matcher);
            return Ok(callee.target.get());
        }
        let original = self.original_of(definition).unwrap_or(definition);
        self.update_copy(definition, original)?;
        if original.watch_bit.get() != 0 {
            // A copy has the module as its first argument.
            let arguments = Stack::from_slice(&self.a[arity - original.arity()..arity]);
            self.note_read(original, &arguments);
        }
        self.clauses_target(definition)
    }

    /// Asks `exception/3` what to do about a predicate that does not exist.
    fn ask_exception_hook(&mut self, callee: Predicate) -> Fallible<Option<Target>> {
        let Some(hook) = self.exception_hook() else { return Ok(None) };
        let arguments = self.a[..callee.arity()].to_vec();
        let parts =
            [self.atom("undefined_predicate"), self.predicate_indicator(callee), self.new_var()];
        let goal = self.new_compound(hook.functor.name(), &parts);
        let has_answer = self.solve_once_in(hook.module, goal)?;
        self.a[..arguments.len()].copy_from_slice(&arguments);
        match &*name_of(self, parts[2]) {
            "retry" if has_answer => Ok(Some(Target::Unresolved)),
            "fail" if has_answer => Ok(Some(FAILING)),
            "error" if has_answer => {
                Err(self.unknown_procedure_error(callee.module, callee.functor))
            }
            _ => Ok(None),
        }
    }

    fn unknown_procedure(&mut self, callee: Predicate) -> Fallible<Target> {
        if self.is_confined(callee.module) {
            return Err(self.confinement_error(callee.module, callee.functor));
        }
        if let Some(target) = self.ask_exception_hook(callee)? {
            return Ok(target);
        }
        if let Some(world) = self.support().open_world.filter(|_| self.has_search_paths()) {
            let arguments = self.a[..callee.arity()].to_vec();
            let is_found =
                self.pinned(|m| (world.autoload_from_index)(m, callee.module, callee.functor))?;
            self.a[..arguments.len()].copy_from_slice(&arguments);
            if is_found {
                return Ok(Target::Unresolved);
            }
        }
        match self.unknown_action(callee.module) {
            Unknown::Error => {
                return Err(self.unknown_procedure_error(callee.module, callee.functor));
            }
            Unknown::Warning => {
                let (name, arity) = (self.text(callee.functor.name()), callee.arity());
                let warning = format!("Warning: unknown procedure {}/{arity}\n", &*name);
                stream::write_text(self, StreamId::USER_ERROR, &warning)?;
            }
            Unknown::Fail => {}
        }
        Ok(FAILING)
    }

    pub(crate) unsafe fn call_nondet(&mut self, callee: Predicate) -> Next {
        let arity = callee.arity();
        // SAFETY: the block contract; every slot is written.
        unsafe {
            let slots = self.push_unfilled_choice(&NEXT_ANSWER, 3 + arity);
            let header = [Cell::small(2 + arity as i64), callee.origin().to_cell(), Cell::small(0)];
            slots.cast::<[Cell; 3]>().write(header);
            slots.add(3).copy_from_nonoverlapping(self.a.as_ptr(), arity);
            self.next_answer_of(callee.origin())
        }
    }

    /// Tries a nondeterministic built-in, whose choice point is the newest.
    #[inline(always)]
    unsafe fn next_answer_of(&mut self, callee: Predicate) -> Next {
        let Some(Builtin { code: Code::Nondet(function), .. }) = callee.builtin else {
            unreachable!("only a nondeterministic built-in has this choice point");
        };
        self.tick();
        // SAFETY: the block contract, and the choice point is the built-in's own.
        unsafe {
            match function(self, self.saved(2).small_value() as u64) {
                Ok(answer) => {
                    match answer.next {
                        Some(next) => self.set_saved(2, Cell::small(next as i64)),
                        None => self.pop_choice(),
                    }
                    self.proceed_if(answer.found)
                }
                Err(exception) => self.throw_from(callee, exception),
            }
        }
    }

    /// Names a built-in as the source of an error.
    #[cold]
    pub(crate) fn raised_in(&mut self, callee: Predicate, exception: Exception) -> Exception {
        match callee.builtin {
            Some(builtin) if builtin.name != "throw" => {
                self.raised_by(exception, builtin.name, builtin.arity())
            }
            _ => exception,
        }
    }

    /// # Safety
    /// The block contract.
    #[cold]
    pub(crate) unsafe fn throw_from(&mut self, callee: Predicate, exception: Exception) -> Next {
        let exception = self.raised_in(callee, exception);
        // SAFETY: the caller's promise.
        unsafe { self.throw(exception) }
    }
}

/// The arguments to qualify, as bits, and the code of a built-in that is called as `callee`.
fn builtin_target(builtin: &'static Builtin, callee: Predicate) -> (u64, Target) {
    let is_transparent = callee.module == known::USER || is_construct(callee.functor);
    let positions =
        if is_transparent { &[] } else { meta_arguments(builtin.name, builtin.arity()) };
    let target = match builtin.code {
        Code::Semidet(function) => Target::Semidet(function),
        Code::Nondet(_) => Target::Nondet,
        Code::Handover(_) => Target::Control(block!(take_over)),
        Code::Control(block) => Target::Control(block),
    };
    (positions.iter().fold(0, |bits, position| bits | 1 << position), target)
}

/// Runs a built-in that hands over, and goes on as it says.
unsafe fn take_over(m: &mut Machine, []: [Cell; 0]) -> Fallible<Next> {
    let Some(Builtin { code: Code::Handover(function), .. }) = m.callee().builtin else {
        unreachable!("only a built-in that hands over has this block");
    };
    // SAFETY: the block contract.
    unsafe {
        match function(m)? {
            Handover::Each { term, items } => unify_each(m, [term, items]),
            Handover::Goal(goal) => m.call_argument(goal),
        }
    }
}

/// Calls [`Machine::callee`].
///
/// # Safety
/// It is called as a block, with the arguments of that predicate.
pub(crate) unsafe fn call_callee(m: &mut Machine) -> Next {
    // SAFETY: the caller's promise.
    unsafe { m.call_predicate(m.callee()) }
}

unsafe fn interpret_callee(m: &mut Machine) -> Next {
    let callee = m.callee();
    // SAFETY: this is a block, and the registers hold the arguments of the callee.
    unsafe {
        if m.must_pause() {
            return m.interrupt(interpret_callee, callee.arity());
        }
        match m.with_clauses(callee) {
            Ok(definition) => call_clauses(m, callee, definition),
            Err(exception) => m.throw(exception),
        }
    }
}
