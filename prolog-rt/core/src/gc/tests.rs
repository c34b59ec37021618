//! The same random steps must give the same terms with and without collections.

use super::Extent;
use crate::arith::Random;
use crate::attributes::set_attribute;
use crate::dialect::Dialect;
use crate::globals::{delete_global, global, link_global, set_global};
use crate::machine::traverse::duplicate_term;
use crate::machine::{EngineState, HeapWord, Machine, Next, Point, unbound_at};
use crate::program::Program;
use crate::term::{Cell, Functor, known};

const REGISTERS: usize = 4;

static SAVED: Point = Point::with_first(|_| Next::STOP, REGISTERS as u16);
/// The two points of one frame, which share its middle slot.
static EARLY: Point = Point::with_slots(|_| Next::STOP, &[0, 1]);
static LATE: Point = Point::with_slots(|_| Next::STOP, &[1, 2]);

/// Random work for a machine, at one level of nested runs.
struct Steps<'a> {
    random: &'a mut Random,
    /// Decides on collections, apart from the steps. None for a run without any.
    collections: Option<&'a mut Random>,
    log: &'a mut Vec<String>,
    /// For each choice point of this level, the number of its frames at that time.
    choices: Vec<usize>,
    frames: usize,
}

impl Steps<'_> {
    fn below(&mut self, bound: usize) -> usize {
        self.random.below(bound as u64) as usize
    }

    fn register(&mut self, m: &Machine) -> Cell {
        m.a[self.below(REGISTERS)]
    }

    fn subterm(&mut self, m: &Machine) -> Cell {
        let mut term = self.register(m).deref();
        while let Some(compound) = term.as_compound().filter(|_| self.below(3) > 0) {
            term = compound.arg(self.below(compound.arity())).deref();
        }
        term
    }

    fn new_term(&mut self, m: &mut Machine) -> Cell {
        let (left, right) = (self.register(m), self.subterm(m));
        match self.below(8) {
            0 => m.new_var(),
            // Raw words that look like addresses and headers.
            1 => m.new_float(f64::from_bits(self.random.word() >> 2)),
            2 => m.new_string(&"\u{13}x".repeat(self.below(400))),
            3 => m.new_skeleton(Functor::new(known::PLUS, 1 + self.below(70))),
            4 => m.new_cons(left, right),
            5 => {
                let variable = m.new_var();
                set_attribute(m, variable, Cell::atom(known::USER), Some(right));
                variable
            }
            _ => m.new_compound(known::MINUS, &[left, right]),
        }
    }

    fn run(&mut self, m: &mut Machine, count: usize) {
        for _ in 0..count {
            // SAFETY: `choices` and `frames` count what this level has on the stack.
            unsafe { self.step(m) };
            self.log.extend(m.a[..REGISTERS].iter().map(|&term| outline(term, 4)));
            // SAFETY: `woken` is a heap word.
            self.log.push(outline(unsafe { *m.woken }, 3));
            match self.collections.as_mut().map(|random| random.below(12)) {
                Some(0) => m.collect(Extent::Major, REGISTERS),
                Some(1..4) => m.collect(Extent::Minor, REGISTERS),
                _ => {}
            }
        }
    }

    unsafe fn step(&mut self, m: &mut Machine) {
        let (target, term, value) = (self.below(REGISTERS), self.subterm(m), self.subterm(m));
        // SAFETY: the caller's promise.
        unsafe {
            match self.below(20) {
                0..5 => m.a[target] = self.new_term(m),
                5 => m.a[target] = term,
                6 | 7 if term.is_var() => {
                    let value = self.new_term(m);
                    m.bind(term, value);
                }
                8 | 9 if term.is_compound() => first_word(m, term).assign(m, value),
                10 if term.is_compound() => {
                    let value = duplicate_term(m, value).unwrap();
                    first_word(m, term).assign_permanently(m, value);
                }
                11 => {
                    m.a[target] = global(m, known::USER).unwrap().unwrap_or(Cell::NIL);
                    if self.below(2) == 0 {
                        set_global(m, known::USER, value).unwrap();
                    } else {
                        let value = duplicate_term(m, value).unwrap();
                        link_global(m, known::USER, value);
                    }
                }
                12 | 13 => {
                    m.push_choice::<REGISTERS>(&SAVED, std::array::from_fn(|index| m.a[index]));
                    self.choices.push(self.frames);
                }
                14 if !self.choices.is_empty() => {
                    m.restore();
                    (0..REGISTERS).for_each(|index| m.a[index] = m.saved(index));
                    self.frames = self.choices[self.choices.len() - 1];
                }
                15 | 16 if self.choices.pop().is_some() => m.pop_choice(),
                17 => {
                    let unset = garbage(m);
                    m.push_continuation(&EARLY, [term, value, unset]);
                    self.frames += 1;
                }
                18 if self.frames > 0 => {
                    m.a[target] = m.slot(1);
                    if std::ptr::eq(m.continuation, &EARLY) {
                        m.set_slot(2, m.slot(0));
                        m.return_to(&LATE);
                    } else {
                        m.a[0] = m.slot(2);
                        m.pop_frame();
                        self.frames -= 1;
                    }
                }
                19 if m.gc.pin.depth < 3 && self.below(3) == 0 => self.nested(m),
                _ => drop(garbage(m)),
            }
        }
    }

    /// A nested run, across which the registers stay in Rust variables.
    fn nested(&mut self, m: &mut Machine) {
        let held: [Cell; REGISTERS] = std::array::from_fn(|index| m.a[index]);
        let (frame, continuation, choice) = (m.frame, m.continuation, m.choice);
        let (mark, undone) = (m.mark(), self.below(2) == 0);
        let collections = self.collections.as_deref_mut();
        let mut inner =
            Steps { random: self.random, collections, log: self.log, choices: vec![], frames: 0 };
        m.pinned(|m| {
            inner.run(m, 20);
            (m.frame, m.continuation) = (frame, continuation);
            // SAFETY: the choice point is older than the nested run.
            unsafe { m.set_choice(choice) };
        });
        m.a[..REGISTERS].copy_from_slice(&held);
        // SAFETY: only cells from before the mark are kept.
        if undone { unsafe { m.undo(mark) } } else { m.commit(mark) }
    }
}

/// A dead word that would crash a collector that followed it.
fn garbage(m: &mut Machine) -> Cell {
    let word = m.allocate_checked(1);
    // SAFETY: the word is allocated, and the cell is never inspected.
    unsafe {
        word.write(Functor::new(known::PLUS, Functor::MAX_ARITY).word());
        Cell::pointer(crate::term::Tag::Struct, word)
    }
}

/// The top of a term, without addresses.
fn outline(term: Cell, depth: usize) -> String {
    let term = term.deref();
    match term.as_compound() {
        _ if depth == 0 => String::new(),
        Some(compound) => {
            let parts: Vec<_> =
                compound.args().take(3).map(|arg| outline(arg, depth - 1)).collect();
            format!("{:?}({})", compound.functor(), parts.join(","))
        }
        // SAFETY: an attributed variable is followed by its attributes.
        None if term.is_attvar() => outline(unsafe { *term.address().add(1) }, depth - 1) + "@",
        None if term.is_var() => "_".into(),
        None => match term.blob_words() {
            Some(words) => {
                words.iter().fold(0, |sum, word| word ^ u64::rotate_left(sum, 7)).to_string()
            }
            None => format!("{term:?}"),
        },
    }
}

fn first_word(m: &mut Machine, term: Cell) -> HeapWord {
    HeapWord::of_argument(m, term.as_compound().unwrap(), 0).unwrap()
}

#[test]
fn collections_change_no_term() {
    let mut m = crate::machine::for_test(Dialect::Swi);
    for seed in 0..60 {
        let [without, with] = [None, Some(&mut Random::seeded(!seed))].map(|collections| {
            // SAFETY: no query is open.
            unsafe { m.reset() };
            delete_global(&mut m, known::USER);
            m.a[..REGISTERS].fill(Cell::NIL);
            let (random, mut log) = (&mut Random::seeded(seed), Vec::new());
            Steps { random, collections, log: &mut log, choices: vec![], frames: 0 }
                .run(&mut m, 300);
            log
        });
        let difference = without.iter().zip(&with).position(|(one, other)| one != other);
        assert_eq!(difference, None, "seed {seed}");
    }
}

fn poll(m: &mut Machine, live_registers: usize) -> bool {
    !m.must_pause() || m.collect_if_due(live_registers).is_ok()
}

#[test]
fn a_loop_that_binds_and_assigns_runs_in_flat_memory() {
    let mut m = crate::machine::for_test(Dialect::Swi);
    let counter = m.new_compound(known::PLUS, &[Cell::NIL]);
    // SAFETY: the choice point has as many slots as its point reads.
    unsafe { m.push_choice(&SAVED, [counter; REGISTERS]) };
    (m.a[0], m.a[1]) = (counter, m.new_var());
    for step in 0..400_000 {
        let tail = m.new_var();
        let cell = m.new_cons(Cell::small(step), tail);
        assert!(m.unify(m.a[1], cell));
        m.a[1] = tail;
        let value = m.new_float(step as f64);
        // SAFETY: the term is on the heap.
        unsafe { m.assign(m.a[0].as_compound().unwrap().slot(0), value) };
        assert!(poll(&mut m, 2));
        assert!(m.usage().total() < 4 << 20);
    }
    // SAFETY: the choice point is the newest.
    let counter = unsafe {
        m.restore();
        m.saved(0)
    };
    assert_eq!(counter.args_of(known::PLUS), Some([Cell::NIL]));
}

#[test]
fn a_variable_keeps_only_its_own_word() {
    let mut m = crate::machine::for_test(Dialect::Swi);
    let slot = m.new_skeleton(Functor::new(known::PLUS, 100)).as_compound().unwrap().slot(50);
    // SAFETY: the slot is on the heap.
    m.a[0] = unsafe { unbound_at(slot) };
    m.collect_now(1).unwrap();
    assert_eq!(m.usage().heap, 2 * size_of::<Cell>());
    assert!(m.a[0].deref().is_plain_var());
}

#[test]
fn only_live_data_overflows_and_catching_frees_it() {
    const LIMIT: usize = 1 << 20;
    let engine = EngineState::new(Program::for_terms(Dialect::Swi), LIMIT);
    let mut m = Machine::new(engine).unwrap();
    m.a[0] = Cell::NIL;
    while poll(&mut m, 1) {
        m.new_list(&[Cell::NIL; 20]);
        m.a[0] = m.new_cons(Cell::NIL, m.a[0]);
    }
    assert!((LIMIT..LIMIT + LIMIT / 4).contains(&m.usage().heap));
    m.a[0] = Cell::NIL;
    assert!(poll(&mut m, 1));
    assert_eq!(m.usage().heap, size_of::<Cell>());
}

#[test]
fn global_variables_outlive_a_query_unless_they_are_backtrackable() {
    let mut m = crate::machine::for_test(Dialect::Swi);
    let value = m.new_float(1.5);
    link_global(&mut m, known::USER, value);
    set_global(&mut m, known::USER, Cell::NIL).unwrap();
    set_global(&mut m, known::SYSTEM, value).unwrap();
    // SAFETY: no query is open.
    unsafe { m.reset() };
    assert_eq!(global(&mut m, known::USER).unwrap().and_then(Cell::as_float), Some(1.5));
    assert_eq!(global(&mut m, known::SYSTEM).unwrap(), None);
}

#[test]
fn atoms_are_kept_by_waiting_machines_and_by_pins() {
    let mut suspended = crate::machine::for_test(Dialect::Swi);
    let name = suspended.intern("on another heap");
    suspended.new_compound(name, &[Cell::NIL]);
    let mut m = Machine::new(suspended.engine.0.take().unwrap()).unwrap();
    let before = m.engine.shared.atoms.count();
    let in_rust = m.intern("held by the caller");
    m.pinned(|m| {
        m.intern("dropped");
        m.reclaim_atoms(0);
    });
    assert_eq!(m.engine.shared.atoms.count(), before + 1);
    assert_eq!((&*m.text(name), &*m.text(in_rust)), ("on another heap", "held by the caller"));
    drop(suspended);
    m.reclaim_atoms(0);
    assert_eq!(m.engine.shared.atoms.count(), before - 1);
}
