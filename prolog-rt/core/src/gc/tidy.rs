//! The trail's part in a collection.
//!
//! A segment is the entries made while one choice point was the newest of those that remain.
//! Backtracking undoes a segment as a whole, so it needs only the first entry for each word, and
//! none for a word that is newer than the choice point. Without this, a deterministic loop that
//! binds or assigns would fill the trail.

use super::bitmap::Bitmap;
use super::compact::Moves;
use super::mark::Marks;
use super::words_between;
use crate::machine::{Choice, Machine, TrailEntry};
use crate::term::Cell;

/// The entries newer than the pin.
pub(super) fn entries(m: &Machine) -> &[TrailEntry] {
    let start = m.gc.pin.trail;
    // SAFETY: the trail is initialised up to its top, which is not under the pin.
    unsafe { std::slice::from_raw_parts(start, m.trail_top.offset_from_unsigned(start)) }
}

/// Drops the entries that no choice point needs.
///
/// # Safety
/// `choices` are those newer than the pin, newest first, and older words have served as roots.
pub(super) unsafe fn drop_needless_entries(
    m: &mut Machine,
    choices: &[*mut Choice],
    trailed: &mut Bitmap,
) {
    let heap = m.memory.heap.start;
    // Frozen words outlive any choice point, and the entries of pinned ones are roots.
    let lasting = m.gc.frozen_top.max(m.gc.pin.heap);
    let shorten = |segment: &mut [TrailEntry], choice_top: *mut Cell| {
        let needed_below = choice_top.max(lasting);
        let kept = retain(segment, |entry| {
            entry.slot < needed_below && trailed.insert_growing(words_between(heap, entry.slot))
        });
        segment[..kept].iter().for_each(|entry| trailed.remove(words_between(heap, entry.slot)));
        kept
    };
    // SAFETY: the caller's promise.
    unsafe { shorten_segments(m, choices, shorten) };
}

/// Marks what backtracking would put back.
///
/// # Safety
/// As for [`Machine::collect`].
pub(super) unsafe fn mark_old_values(m: &Machine, marks: &mut Marks) {
    for entry in entries(m) {
        // Having been bound does not keep a variable alive.
        if !(entry.old.is_plain_var() && entry.old.address() == entry.slot) {
            // SAFETY: the old value is older than the entry, so backtracking has not freed it.
            unsafe { marks.mark(entry.old) };
        }
    }
}

/// Drops the entries of dead words, and points the others at the new addresses.
///
/// # Safety
/// `choices` are those newer than the pin, newest first.
pub(super) unsafe fn update_entries(m: &mut Machine, choices: &[*mut Choice], moves: &Moves) {
    let shorten = |segment: &mut [TrailEntry], _| {
        retain(segment, |entry| {
            let slot = moves.word(entry.slot);
            slot.map(|slot| *entry = TrailEntry { slot, old: moves.cell(entry.old) }).is_some()
        })
    };
    // SAFETY: the caller's promise.
    unsafe { shorten_segments(m, choices, shorten) };
}

/// Moves the entries that `keep` accepts to the front, and counts them.
#[inline(always)]
fn retain(segment: &mut [TrailEntry], mut keep: impl FnMut(&mut TrailEntry) -> bool) -> usize {
    let mut kept = 0;
    for index in 0..segment.len() {
        if keep(&mut segment[index]) {
            segment[kept] = segment[index];
            kept += 1;
        }
    }
    kept
}

/// Gives `shorten` each segment and its choice point's heap top, keeps as many entries as it
/// returns, and closes the gaps.
#[inline(always)]
unsafe fn shorten_segments(
    m: &mut Machine,
    choices: &[*mut Choice],
    mut shorten: impl FnMut(&mut [TrailEntry], *mut Cell) -> usize,
) {
    let (mut source, mut target) = (m.gc.pin.trail, m.gc.pin.trail);
    let mut choice_top = m.gc.pin.heap;
    let mut close = |end: *mut TrailEntry, choice_top| {
        if end > source {
            // SAFETY: segments lie in order on the trail, and `target` never passes `source`.
            unsafe {
                let length = end.offset_from_unsigned(source);
                let kept = shorten(std::slice::from_raw_parts_mut(source, length), choice_top);
                target.copy_from(source, kept);
                (source, target) = (end, target.add(kept));
            }
        }
        target
    };
    for &choice in choices.iter().rev() {
        // SAFETY: the choice point is on the stack.
        let choice = unsafe { &mut *choice };
        choice.trail_top = close(choice.trail_top, choice_top);
        choice_top = choice.heap_top;
    }
    m.trail_top = close(m.trail_top, choice_top);
}
