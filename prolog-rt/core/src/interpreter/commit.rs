//! Committing to a condition that `shift/1` has left and a continuation has resumed.
//!
//! `shift/1` leaves the choice points of its goal, the else branch among them, and pushes a *seal*:
//! a choice point with a number of its own. While the seal is on the stack, so is all that is older,
//! and a resumed condition keeps its level. Once the seal is gone, the condition has nothing to cut
//! but what it has left since it was resumed.

use std::ptr;

use super::alternative;
use super::cleanup::{CLEANUP, SETUP_FAILED};
use super::determinism::HAS_FAILED;
use super::exceptions::CATCH;
use super::limited::LIMITED;
use super::query::NO_MORE_ANSWERS;
use crate::gc::for_each_live;
use crate::machine::{Choice, Fallible, Frame, LEVEL_FLAGS, Machine, Next, Point};
use crate::term::{Cell, Stack};

/// Its slots are its number, and the count of bags when it was pushed.
pub(super) static SEAL: Point = alternative!(pass_seal);

fn pass_seal(m: &mut Machine, _: [Cell; 2]) -> Fallible<Next> {
    Ok(m.fail())
}

/// The newest choice points of a query, in the order of their addresses, as far as they are needed.
pub(super) struct Choices(Stack<*mut Choice>);

impl Choices {
    pub fn new(m: &Machine) -> Choices {
        Choices(Stack::from_slice(&[m.choice]))
    }

    /// The position of the newest choice point that is not newer than `address`.
    ///
    /// # Safety
    /// None has been removed since this was made.
    unsafe fn reach(&mut self, address: usize) -> usize {
        // SAFETY: the caller's promise, and the walk stops at the first choice point of the query.
        unsafe {
            while let Some(&last) = self.0.last()
                && last.addr() < address
                && !ptr::eq((*last).alternative, &NO_MORE_ANSWERS)
            {
                self.0.push((*last).previous);
            }
        }
        self.0.partition_point(|choice| choice.addr() < address)
    }

    /// The newest choice point that is not newer than `address`.
    ///
    /// # Safety
    /// As for [`Choices::reach`].
    pub unsafe fn at_or_before(&mut self, address: usize) -> Option<*mut Choice> {
        // SAFETY: the caller's promise.
        let position = unsafe { self.reach(address) };
        self.0.get(position).copied()
    }

    /// The oldest seal that is newer than the choice point of a level, if there are both.
    ///
    /// # Safety
    /// As for [`Choices::reach`].
    pub unsafe fn seal_of(&mut self, level: Cell) -> Option<*mut Choice> {
        let choice = Machine::choice_at(level);
        // SAFETY: the caller's promise.
        unsafe {
            let position = self.reach(choice.addr());
            self.0.get(position).filter(|&&found| found == choice)?;
            self.0[..position].iter().copied().rfind(|&it| ptr::eq((*it).alternative, &SEAL))
        }
    }
}

impl Machine {
    /// Whether a captured level still holds: its seal is there, and control has not since entered
    /// a `findall/3` or a tabled call, which no cut may leave.
    ///
    /// # Safety
    /// As for [`Choices::reach`].
    pub(super) unsafe fn is_sealed(
        &self,
        level: Cell,
        number: Cell,
        choices: &mut Choices,
    ) -> bool {
        // SAFETY: the caller's promise, and a seal has two slots.
        unsafe {
            choices.seal_of(level).is_some_and(|seal| {
                let [own, bags] = Choice::slots(seal).cast::<[Cell; 2]>().read();
                let producer = self.control.tabling.producers.last();
                own == number
                    && !self.has_bag_after(bags)
                    && producer.is_none_or(|it| it.choice >= Machine::choice_at(level))
            })
        }
    }

    /// Removes the alternatives that are newer than `target`. The catches, setups, handlers, limits
    /// and checks that control is inside have come since, and stay.
    ///
    /// # Safety
    /// As for [`Machine::cut`], with any level.
    #[cold]
    pub(super) unsafe fn commit_resumed(&mut self, target: *mut Choice) -> Fallible<()> {
        let producer = self.control.tabling.producers.last().map(|producer| producer.choice);
        let (mut kept, mut removed, mut handlers) = (Vec::new(), Vec::new(), Vec::new());
        let (mut choice, mut frame) = (self.choice, self.frame);
        // SAFETY: both walks follow their chains, and stop within the query. A choice point that is
        // kept needs nothing from those that are taken from under it.
        unsafe {
            while choice < target
                && Some(choice) != producer
                && !ptr::eq((*choice).alternative, &NO_MORE_ANSWERS)
            {
                let is = |point: &'static Point| ptr::eq((*choice).alternative, point);
                let is_guard =
                    [&CATCH, &CLEANUP, &SETUP_FAILED, &LIMITED, &HAS_FAILED].into_iter().any(is);
                while is_guard && frame < (*choice).frame {
                    frame = (*frame).previous;
                }
                let is_kept = is_guard && frame == (*choice).frame;
                if is(&CLEANUP) {
                    let [catcher, handler, older] =
                        Choice::slots(choice).cast::<[Cell; 3]>().read();
                    self.cleanup_choice = Machine::choice_at(older);
                    handlers.extend((!is_kept).then_some([catcher, handler]));
                }
                if is_kept { &mut kept } else { &mut removed }.push(choice);
                choice = (*choice).previous;
            }
            self.move_levels(&removed, &kept, choice);
            for &newer in kept.iter().rev() {
                (*newer).previous = std::mem::replace(&mut choice, newer);
                if ptr::eq((*newer).alternative, &CLEANUP) {
                    let older = std::mem::replace(&mut self.cleanup_choice, newer);
                    *Choice::slots(newer).add(2) = Cell::small(older.addr() as i64);
                }
            }
            self.set_choice(choice);
        }
        let mut result = Ok(());
        for slots in handlers {
            result = self.run_cut_handler(slots, result);
        }
        result
    }

    /// Makes each level that names a `removed` choice point name the next older one that stays.
    unsafe fn move_levels(
        &mut self,
        removed: &[*mut Choice],
        kept: &[*mut Choice],
        last: *mut Choice,
    ) {
        let Some(oldest) = removed.last() else { return };
        let (mut frame, mut point) = (self.frame, self.continuation);
        // SAFETY: each point describes its frame, and a level is held only by newer frames.
        unsafe {
            while frame.addr() < oldest.addr() {
                for_each_live(Frame::slots(frame), point, |slot| {
                    let level = (*slot).deref();
                    let named = Machine::choice_at(level);
                    if level.is_small() && removed.binary_search(&named).is_ok() {
                        let older =
                            kept.get(kept.partition_point(|&it| it < named)).unwrap_or(&last);
                        *slot =
                            Cell::small(older.addr() as i64 | level.small_value() & LEVEL_FLAGS);
                    }
                });
                (frame, point) = ((*frame).previous, (*frame).continuation);
            }
        }
    }
}
