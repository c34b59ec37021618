//! Collecting answers off the heap.
//!
//! Compiled code runs `findall/3` as a failure-driven loop around the three steps here, and so
//! does the built-in.

use super::{alternative, continuation};
use crate::dialect::Dialect;
use crate::machine::record::{self, RecordedList};
use crate::machine::{Choice, Exception, Fallible, Machine, Next, Outcome, Point};
use crate::term::{Atom, Cell, known};

/// The open bags of a machine.
#[derive(Default)]
pub(super) struct Bags {
    /// Innermost last.
    open: Vec<Bag>,
    opened: i64,
}

struct Bag {
    number: Cell,
    /// The newest choice point when it was opened. The bag is abandoned if that is gone.
    choice: *mut Choice,
    /// The words that the outer bags held then.
    outer_words: usize,
    answers: RecordedList,
}

impl Bags {
    pub fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        self.open.iter().for_each(|bag| bag.answers.for_each_atom(&mut visit));
    }
}

static ADD_ANSWER: Point = continuation!(ADD_ANSWER, add_and_fail);
static COLLECT: Point = alternative!(collect_and_proceed);

/// `findall/4`.
///
/// # Safety
/// The block contract.
pub(crate) unsafe fn findall(
    m: &mut Machine,
    [template, goal, list, tail]: [Cell; 4],
) -> Fallible<Next> {
    if m.engine.thread.dialect == Dialect::Iso {
        m.callable_in(known::USER, goal)?;
        if tail == Cell::NIL {
            m.expect_list_or_partial(list)?;
        }
    }
    let bag = m.open_bag();
    // SAFETY: the caller's promise.
    unsafe {
        m.push_choice(&COLLECT, [bag, list, tail]);
        m.push_continuation(&ADD_ANSWER, [bag, template]);
        m.call_argument(goal)
    }
}

fn add_and_fail(m: &mut Machine, slots: [Cell; 2]) -> Fallible<Next> {
    add(m, slots).map(|_| m.fail())
}

fn collect_and_proceed(m: &mut Machine, slots: [Cell; 3]) -> Fallible<Next> {
    collect(m, slots).map(|unified| m.proceed_if(unified))
}

/// `'$findall_start'/1`.
pub fn start(m: &mut Machine, [bag]: [Cell; 1]) -> Outcome {
    if !bag.is_var() {
        return Err(m.uninstantiation_error(bag));
    }
    let number = m.open_bag();
    Ok(m.unify(bag, number))
}

/// `'$findall_add'/2`.
#[inline]
pub fn add(m: &mut Machine, [number, answer]: [Cell; 2]) -> Outcome {
    let Some(bag) = m.control.bags.open.iter_mut().rfind(|bag| bag.number == number) else {
        return Err(no_such_bag(m, number));
    };
    bag.answers.push(answer);
    if bag.outer_words + bag.answers.size() > m.memory.limit / size_of::<Cell>() {
        return Err(m.stack_overflow());
    }
    Ok(true)
}

/// `'$findall_collect'/3`.
pub(crate) fn collect(m: &mut Machine, [number, list, tail]: [Cell; 3]) -> Outcome {
    let open = &mut m.control.bags.open;
    let position = open.iter().rposition(|bag| bag.number == number);
    let Some(bag) = position.and_then(|position| open.drain(position..).next()) else {
        return Err(no_such_bag(m, number));
    };
    let answers = record::recall_list(m, &bag.answers, tail)?;
    Ok(m.unify(list, answers))
}

#[cold]
fn no_such_bag(m: &mut Machine, number: Cell) -> Exception {
    m.existence_error("findall_bag", number)
}

impl Machine {
    fn open_bag(&mut self) -> Cell {
        let (bags, choice) = (&mut self.control.bags, self.choice);
        while bags.open.pop_if(|bag| bag.choice < choice).is_some() {}
        bags.opened += 1;
        let number = Cell::small(bags.opened);
        let outer_words = bags.open.last().map_or(0, |bag| bag.outer_words + bag.answers.size());
        bags.open.push(Bag { number, choice, outer_words, answers: RecordedList::default() });
        number
    }

    /// Whether a bag that was opened after `choice` was pushed is still open.
    pub(crate) fn has_bag_since(&self, choice: *mut Choice) -> bool {
        self.control.bags.open.last().is_some_and(|bag| bag.choice <= choice)
    }

    /// How many bags have been opened so far.
    pub(super) fn bag_count(&self) -> Cell {
        Cell::small(self.control.bags.opened)
    }

    /// Whether a bag that is not among the first `count` is open.
    pub(super) fn has_bag_after(&self, count: Cell) -> bool {
        let newest = self.control.bags.open.last();
        newest.is_some_and(|bag| bag.number.as_small() > count.as_small())
    }

    /// Drops the bags that were opened after `choice` was pushed.
    #[inline]
    pub(super) fn drop_bags_since(&mut self, choice: *mut Choice) {
        while self.control.bags.open.pop_if(|bag| bag.choice <= choice).is_some() {}
    }
}
