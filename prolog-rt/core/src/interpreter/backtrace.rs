//! Backtraces: the clauses of the program that are running, innermost first.
//!
//! Nothing is kept for them while a program runs. They are read from the chain of frames, whose points
//! lie in bytecode or have a [site](crate::program::SiteEntry), once an exception is seen to leave its query.

use std::ptr;

use super::clauses::clause_of;
use super::query::ANSWER;
use crate::bailout::slot_of_predicate;
use crate::database::{Address, Clause};
use crate::interface::{arguments_of, builtins};
use crate::machine::{Context, Exception, Fallible, Frame, Machine, Next, Point, STOP};
use crate::program::{FILE_OF_SITES, RunningClause};
use crate::term::{Atom, Cell, known};

builtins! {
    for Machine;

    /// Frames has a term for each clause that is running, innermost first and at most Count.
    ext control State "$backtrace"(In, Any) => super::block!(backtrace);
}

/// The most clauses in the backtrace of an exception.
pub const MOST_CLAUSES: usize = 32;

/// The most frames that are looked at for each clause that is wanted. A library can have many.
const FRAMES_FOR_A_CLAUSE: usize = 64;

/// What has raised an exception, which tells whose frame the current one is.
#[derive(Clone, Copy)]
pub(crate) enum Raiser {
    /// Code that has no frame of its own.
    Callee,
    /// Compiled code, whose sites are with the unwinding.
    Compiled,
    /// The clause whose bytecode starts there.
    Clause { code: Address, has_frame: bool },
}

/// Where an exception was raised. It is valid until a goal is run or a frame is pushed.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    raiser: Raiser,
    frame: *mut Frame,
    continuation: &'static Point,
}

/// The backtrace of an exception that is being thrown.
#[derive(Default)]
pub(super) struct Pending {
    /// `None` once its clauses have been added to `clauses`.
    origin: Option<Origin>,
    clauses: Vec<RunningClause>,
}

/// The backtraces that outlive their frames.
#[derive(Default)]
pub(super) struct Kept {
    /// That of the last exception to leave a query, and what it is recognised by.
    escaped: Option<(Identity, Vec<RunningClause>)>,
    /// The clauses of those that wait for a handler to end.
    waiting: Vec<RunningClause>,
}

/// The bits of a ball, without the context that a built-in may add, and the count of inferences.
type Identity = (u64, u64);

impl Kept {
    pub fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        for clause in self.escaped.iter().flat_map(|it| &it.1).chain(&self.waiting) {
            [clause.module, clause.functor.name()].into_iter().for_each(&mut visit);
        }
    }
}

/// A backtrace that is being read.
struct Reader<'a> {
    clauses: &'a mut Vec<RunningClause>,
    most: usize,
}

impl Reader<'_> {
    /// Adds a clause, unless the last one was a part of it or what it wraps.
    fn add(&mut self, clause: RunningClause) {
        let has_room = self.clauses.len() < self.most;
        match self.clauses.last_mut() {
            Some(last)
                if (last.module, last.functor) == (clause.module, clause.functor)
                    && (clause.depth == 0
                        || last.place == clause.place && last.depth > clause.depth) =>
            {
                last.depth = clause.depth;
            }
            _ if has_room => self.clauses.push(clause),
            _ => {}
        }
    }

    /// Adds a site and those around it. Says whether the outermost has a frame.
    fn add_site(&mut self, m: &Machine, site: u32) -> bool {
        let program = m.engine.program;
        let chain = std::iter::successors(program.site(site), |it| program.site(it.outer?));
        chain.take(self.most * FRAMES_FOR_A_CLAUSE).fold(false, |_, site| {
            site.clause.into_iter().for_each(|clause| self.add(clause));
            site.has_frame
        })
    }

    fn add_clause(&mut self, m: &mut Machine, clause: &Clause) {
        let location = m.engine.shared.database.locations.of(clause);
        if let Some(location) = location.filter(|it| &*m.text(it.file) == FILE_OF_SITES) {
            self.add_site(m, location.line);
            return;
        }
        let (module, functor) = clause.key();
        if m.engine.shared.database.is_library(module) {
            return;
        }
        let own = m.predicate(module, functor);
        let served = m.served_predicate(own);
        let location = if served == own { location } else { m.location_of_predicate(served) };
        if location.is_some() || !m.text(served.functor.name()).starts_with('$') {
            let place = location.map(|it| (it.file, it.line));
            let depth = (served == own).into();
            self.add(RunningClause { module, functor: served.functor, place, depth });
        }
    }

    /// Adds the clauses from `origin` outwards, to the start of its query or else of the machine.
    unsafe fn read(&mut self, m: &mut Machine, origin: Origin, stays_in_query: bool) {
        let Origin { raiser, mut frame, continuation: mut point } = origin;
        let mut has_frame = false;
        // SAFETY: the origin is valid, so the frames and their code are there. The chain ends at
        // `STOP`. A clause that has pushed its frame and made no call has its caller's
        // continuation, so a slot is read only if the frame cannot be such a one.
        unsafe {
            match raiser {
                Raiser::Callee => {}
                Raiser::Compiled => {
                    for index in 0..m.unwinding.passed().len() {
                        let site = m.engine.program.site_named_by(m.unwinding.passed()[index]);
                        has_frame = self.add_site(m, site);
                    }
                }
                Raiser::Clause { code, has_frame: has_own } => {
                    self.add_clause(m, &*ptr::with_exposed_provenance(*code.cast::<usize>()));
                    has_frame = has_own;
                }
            }
            let mut is_sure = false;
            for _ in 0..self.most.saturating_mul(FRAMES_FOR_A_CLAUSE) {
                let is_answer = ptr::eq(point, &ANSWER);
                let is_end = ptr::eq(point, &STOP) || is_answer && stays_in_query && !has_frame;
                if is_end || self.clauses.len() == self.most {
                    return;
                }
                if std::mem::take(&mut has_frame) {
                    // The point is the raiser's own, or one that its frame has too.
                } else if let Some(slot) = slot_of_predicate(point) {
                    if is_sure || !ptr::eq(point, (*frame).continuation) {
                        let predicate = (*Frame::slots(frame).add(slot)).small_value() as u32;
                        self.add_site(m, m.engine.program.site_named_by(predicate));
                    }
                } else if let Some(clause) = clause_of(point) {
                    self.add_clause(m, &clause);
                } else if let Some(site) = point.site() {
                    self.add_site(m, m.engine.program.site_named_by(site));
                }
                is_sure = !is_answer;
                (point, frame) = ((*frame).continuation, (*frame).previous);
            }
        }
    }
}

impl Machine {
    fn origin(&self, raiser: Raiser) -> Origin {
        Origin { raiser, frame: self.frame, continuation: self.continuation }
    }

    fn identity(&self, Exception(ball): Exception) -> Identity {
        let core = ball.deref().args_of(known::ERROR).map_or(ball, |[formal, _]| formal);
        (core.deref().bits(), self.inferences())
    }

    /// The clauses that were running in the query that `exception` has just left.
    pub fn take_backtrace(&mut self, exception: Exception) -> Vec<RunningClause> {
        let escaped = self.control.backtraces.escaped.take();
        escaped.filter(|it| it.0 == self.identity(exception)).map(|it| it.1).unwrap_or_default()
    }

    /// Notes where an exception is raised, and reads nothing yet.
    pub(super) fn start_backtrace(&mut self, raiser: Raiser, exception: Exception) -> Pending {
        if self.halt_status().is_some() {
            return Pending::default();
        }
        Pending { origin: Some(self.origin(raiser)), clauses: self.take_backtrace(exception) }
    }

    /// Reads the frames of a backtrace, unless that has been done.
    ///
    /// # Safety
    /// Since it was started, the machine has only backtracked or been in [`Machine::keeping_backtrace`].
    #[inline(never)]
    unsafe fn complete(&mut self, pending: &mut Pending, stays_in_query: bool) {
        if let Some(origin) = pending.origin.take() {
            let mut reader = Reader { clauses: &mut pending.clauses, most: MOST_CLAUSES };
            // SAFETY: the caller's promise.
            unsafe { reader.read(self, origin, stays_in_query) };
        }
    }

    /// Runs a handler in the middle of a throw, which may overwrite the frames.
    ///
    /// # Safety
    /// As for [`Machine::complete`].
    pub(super) unsafe fn keeping_backtrace<T>(
        &mut self,
        pending: &mut Pending,
        handler: impl FnOnce(&mut Machine) -> T,
    ) -> T {
        // SAFETY: the caller's promise.
        unsafe { self.complete(pending, true) };
        let before = self.control.backtraces.waiting.len();
        self.control.backtraces.waiting.extend(&pending.clauses);
        let result = handler(self);
        self.control.backtraces.waiting.truncate(before);
        result
    }

    /// Keeps the backtrace of an exception that leaves its query.
    ///
    /// # Safety
    /// As for [`Machine::complete`].
    pub(super) unsafe fn keep_backtrace(&mut self, mut pending: Pending, exception: Exception) {
        // SAFETY: the caller's promise.
        unsafe { self.complete(&mut pending, true) };
        self.control.backtraces.escaped = Some((self.identity(exception), pending.clauses));
    }

    /// `error(Formal, context(prolog_stack(Frames), Message))` for an error whose context is unbound
    /// or `context(Culprit, Message)`. Any other ball stays as it is.
    ///
    /// # Safety
    /// As for [`Machine::complete`].
    #[inline(never)]
    pub(super) unsafe fn with_backtrace(&mut self, pending: &mut Pending, ball: Cell) -> Cell {
        let Some([formal, context]) = ball.deref().args_of(known::ERROR) else { return ball };
        let [culprit, message] = match arguments_of(self, context, "context") {
            None if context.deref().is_var() => [self.new_var(), self.new_var()],
            Some(parts) if arguments_of::<1>(self, parts[0], "prolog_stack").is_none() => parts,
            _ => return ball,
        };
        // SAFETY: the caller's promise.
        unsafe { self.complete(pending, true) };
        let culprit = Some(culprit).filter(|it| !it.deref().is_var());
        let frames = frame_terms(self, culprit, &pending.clauses);
        let parts = [self.new_named("prolog_stack", &[frames]), message];
        let context = self.new_named("context", &parts);
        self.new_compound(known::ERROR, &[formal, context])
    }
}

/// A list of `frame(Level, Place, Predicate)`. A place is `File:Line`, or `none`.
fn frame_terms(m: &mut Context, culprit: Option<Cell>, clauses: &[RunningClause]) -> Cell {
    let none = m.atom("none");
    let mut parts = Vec::from_iter(culprit.map(|culprit| [none, culprit]));
    for clause in clauses {
        let place = clause.place.map(|(file, line)| m.qualified(file, Cell::small(line.into())));
        let plain = m.indicator(clause.functor);
        let is_plain = clause.module == known::USER;
        let predicate = if is_plain { plain } else { m.qualified(clause.module, plain) };
        parts.push([place.unwrap_or(none), predicate]);
    }
    let frame = |([place, predicate], level): ([Cell; 2], i64)| {
        m.new_named("frame", &[Cell::small(level), place, predicate])
    };
    let frames: Vec<Cell> = parts.into_iter().zip(1..).map(frame).collect();
    m.new_list(&frames)
}

/// It is a control predicate, so that each of its compiled callers has a frame.
unsafe fn backtrace(m: &mut Machine, [count, frames]: [Cell; 2]) -> Fallible<Next> {
    const WORDS_FOR_A_CLAUSE: usize = 16;
    let most = m.expect_clamped(count)?.clamp(0, (u32::MAX >> 8).into()) as usize;
    let mut clauses = Vec::new();
    let origin = m.origin(Raiser::Callee);
    // SAFETY: this is the rest of a block, so the continuation describes the frame.
    unsafe { Reader { clauses: &mut clauses, most }.read(m, origin, false) };
    m.reserve(clauses.len() * WORDS_FOR_A_CLAUSE)?;
    let found = frame_terms(m, None, &clauses);
    let unified = m.unify(frames, found);
    Ok(m.proceed_if(unified))
}
