//! Filling tables: running their clauses, suspending consumers and feeding them answers.
//!
//! The `unsafe` functions here are under the interpreter's block contract.

use std::ptr;

use super::calls::return_answers;
use super::delays::{add_conditional_answer, delay, delays, set_delays};
use super::evaluation::{Consumer, OpenTable, check_table_space, with_encoder};
use super::modes::add_moded_answer;
use crate::interpreter::constructs::cut_and_fail;
use crate::interpreter::{alternative, continuation};
use crate::machine::record::{self, record};
use crate::machine::traverse::duplicate_term;
use crate::machine::variant::{Encoder, KeptVariant, bind_answer, decode_all};
use crate::machine::{Exception, Fallible, Frame, Machine, Next, Point};
use crate::term::{Cell, Stack, known};

/// Where the clauses of a table end. Its slots are the template and the position of the table.
static ADD_ANSWER: Point = continuation!(ADD_ANSWER, add_answer).barrier();

/// Where the goal of `tnot/1` ends. Its slots are the level and the delayed literals before the call,
/// and a place for the call of a table that has given an undefined answer.
static REFUTE: Point = continuation!(REFUTE, refute);

/// Where `tnot/1` goes on after the last answer. Its slot is that place.
static NOT_REFUTED: Point = alternative!(not_refuted);

/// The alternative of a producer. Its slot is the template.
static SCHEDULE: Point = Point::with_first(
    // SAFETY: this is the alternative of the newest choice point.
    |m| unsafe {
        m.restore();
        let result = schedule(m);
        m.or_throw(result)
    },
    1,
);

/// The alternative of the running consumer. Its slot is the template of the source.
static FEED: Point = Point::with_first(
    // SAFETY: this is the alternative of the newest choice point.
    |m| unsafe {
        m.restore();
        let result = feed(m);
        m.or_throw(result)
    },
    1,
);

/// Opens a table and runs its clauses.
#[inline]
pub(super) unsafe fn produce(
    m: &mut Machine,
    table: OpenTable,
    template: Cell,
    clauses: Cell,
) -> Fallible<Next> {
    check_table_space(m)?;
    // SAFETY: the caller's promise.
    unsafe {
        m.push_choice(&SCHEDULE, [template]);
        let position =
            m.control.tabling.begin(table, m.choice, m.engine.shared.database.generation);
        set_delays(m, Cell::NIL)?;
        m.push_continuation(&ADD_ANSWER, [template, Cell::small(position as i64)]);
        m.call_argument(clauses)
    }
}

#[inline(always)]
unsafe fn add_answer(m: &mut Machine, [template, position]: [Cell; 2]) -> Fallible<Next> {
    m.tick();
    let (position, values) = (position.small_value() as usize, template.arguments());
    let delays = delays(m)?;
    with_encoder(m, |m, encoder| match m.control.tabling.open[position].modes.is_empty() {
        true => add_plain_answer(m, encoder, position, values, delays),
        false if delays == Cell::NIL => add_moded_answer(m, encoder, position, values),
        false => Err(incomplete(m, "delay", position)),
    })?;
    if values.is_empty()
        && delays == Cell::NIL
        && let Some(producer) = m.control.tabling.producers.last()
        && producer.table == position
    {
        // A ground call needs only one proof.
        // SAFETY: a producer's choice point is on the stack.
        unsafe { m.cut(Cell::small(producer.choice.addr() as i64)) }?;
    }
    Ok(m.fail())
}

#[inline(always)]
fn add_plain_answer(
    m: &mut Machine,
    encoder: &mut Encoder,
    position: usize,
    values: &[Cell],
    delays: Cell,
) -> Fallible<()> {
    encoder.encode(m, values)?;
    if delays != Cell::NIL || m.control.tabling.open[position].conditions.is_some() {
        return add_conditional_answer(m, encoder, position, values, delays);
    }
    let hash = encoder.variant().hash();
    if m.control.tabling.open[position].find(hash, encoder.variant()).is_some() {
        return Ok(());
    }
    m.control.tabling.add_answer(position, hash, encoder.variant());
    check_table_space(m)
}

/// Makes the present call a consumer of an open table, and fails.
pub(super) unsafe fn suspend(m: &mut Machine, source: usize, template: Cell) -> Fallible<Next> {
    m.control.tabling.note_need(source);
    if m.control.tabling.open[source].is_proved() {
        return Ok(m.proceed());
    }
    if m.control.tabling.producers.last().is_some_and(|it| m.has_bag_since(it.choice)) {
        return Err(incomplete(m, "aggregate", source));
    }
    let (mut passed, mut frame, mut point) = (Stack::new(), m.frame, m.continuation);
    let mut negation = None;
    // SAFETY: the caller's promise: each point describes its frame, up to the start of the query.
    let (frames, [target_template, target]) = unsafe {
        while !ptr::eq(point, &ADD_ANSWER) {
            if ptr::eq(point, &REFUTE) && negation.is_none() {
                // What follows the negation is all that is left to do.
                negation = Some(*Frame::slots(frame));
                passed.clear();
            } else if point.is_barrier() || ptr::eq(point, &REFUTE) {
                return Err(incomplete(m, "await", source));
            } else {
                passed.push((frame, point));
            }
            (frame, point) = ((*frame).previous, (*frame).continuation);
        }
        (m.capture_frames(&passed, frame)?, Frame::slots(frame).cast::<[Cell; 2]>().read())
    };
    let delays = delays(m)?;
    let parts = m.new_compound(known::CURLY, &[template, target_template, frames, delays]);
    let (continuation, target) = (record(m, parts)?, target.small_value() as usize);
    let negates = negation.is_some();
    m.control.tabling.add_consumer(Consumer { source, target, seen: 0, negates, continuation });
    check_table_space(m)?;
    // SAFETY: the level is that of the negation, which must not succeed for want of an answer.
    negation.map_or(Ok(m.fail()), |level| unsafe { cut_and_fail(m, [level]) })
}

/// The error for a call that needs all the answers of a table which depends on that very call.
#[cold]
fn incomplete(m: &mut Machine, action: &str, position: usize) -> Exception {
    let call = KeptVariant::from(&*m.control.tabling.open[position].call);
    let goal = match decode_all(m, &call) {
        Ok(call) if call[0] == Cell::atom(known::USER) => call[1],
        Ok(call) => m.new_compound(known::COLON, &call),
        Err(overflow) => return overflow,
    };
    let error = m.permission_error(action, "incomplete_table", goal);
    let [formal, _] = error.0.args_of(known::ERROR).expect("it is an error term");
    let reason = match action {
        "limit" => "it depends on a table outside its depth limit",
        "delay" => "an answer that rests on a cycle through tnot/1 cannot be aggregated",
        _ => "the program is not stratified",
    };
    let parts = [m.new_var(), m.atom(reason)];
    let context = m.new_named("context", &parts);
    Exception(m.new_compound(known::ERROR, &[formal, context]))
}

/// Runs the next consumer for the innermost producer, or ends that producer.
unsafe fn schedule(m: &mut Machine) -> Fallible<Next> {
    // SAFETY: the caller's promise: the newest choice point is the producer's, and has been restored.
    unsafe {
        if let Some(consumer) = m.control.tabling.next_consumer() {
            return resume(m, consumer);
        }
        if let Some(negation) = m.control.tabling.next_negation() {
            return resume(m, negation);
        }
        if let Some(position) = m.control.tabling.cut_short_for_good() {
            return Err(incomplete(m, "limit", position));
        }
        let template = m.saved(0);
        m.pop_choice();
        let producer = m.control.tabling.producers.pop().expect("its choice point was there");
        let position = producer.table;
        if producer.oldest_needed < position {
            m.control.tabling.hand_over(producer);
            return suspend(m, position, template);
        }
        let table = m.control.tabling.complete(producer, &mut m.engine.thread.tables);
        return_answers(m, table.expect("a producer's table is open"), template)
    }
}

unsafe fn resume(m: &mut Machine, consumer: Consumer) -> Fallible<Next> {
    let parts = record::recall(m, &consumer.continuation)?.args_of(known::CURLY);
    let [template, target_template, frames, delays] =
        parts.expect("`suspend` has recorded four parts");
    let target = Cell::small(consumer.target as i64);
    set_delays(m, delays.deref())?;
    // SAFETY: the caller's promise, and the frames are those that `suspend` has captured.
    unsafe {
        if consumer.negates {
            let call = KeptVariant::from(&*m.control.tabling.open[consumer.source].call);
            delay(m, &call, Some(consumer.source), None)?;
            m.push_continuation(&ADD_ANSWER, [target_template, target]);
            return m.push_captured_frames(frames).map(|()| m.proceed());
        } else if let Some(producer) = m.control.tabling.producers.last_mut() {
            producer.running = Some(consumer);
        }
        m.push_continuation(&ADD_ANSWER, [target_template, target]);
        m.push_captured_frames(frames)?;
        m.push_choice(&FEED, [template]);
        feed(m)
    }
}

/// Gives the running consumer its next answer. If it cuts, the rest wait for its next turn.
#[inline(always)]
unsafe fn feed(m: &mut Machine) -> Fallible<Next> {
    m.tick();
    let tabling = &mut m.control.tabling;
    let running = tabling.producers.last_mut().and_then(|producer| producer.running.as_mut());
    let consumer = running.expect("the choice point is that of the running consumer");
    let table = &tabling.open[consumer.source];
    while table.is_replaced(consumer.seen) {
        consumer.seen += 1;
    }
    // SAFETY: the newest choice point is as `resume` pushed it, and has unbound the template.
    // Binding it leaves the tables alone.
    unsafe {
        if consumer.seen == table.answers.len() {
            m.pop_choice();
            return Ok(m.fail());
        }
        let (source, number) = (consumer.source, consumer.seen);
        let answer = ptr::from_ref(table.answers.get(number));
        consumer.seen += 1;
        let call = table.is_conditional(number).then(|| KeptVariant::from(&*table.call));
        let template = m.saved(0);
        call.map_or(Ok(()), |call| delay(m, &call, Some(source), Some((number, template))))?;
        bind_answer(m, template, &*answer).map(|holds| m.proceed_if(holds))
    }
}

/// Succeeds if a tabled goal has no true answer, and delays itself if it has an undefined one.
pub(super) unsafe fn negate(m: &mut Machine, goal: Cell) -> Fallible<Next> {
    let (level, delays, undefined) =
        (m.level(), delays(m)?, m.new_compound(known::CURLY, &[Cell::NIL]));
    // SAFETY: the caller's promise.
    unsafe {
        m.push_choice(&NOT_REFUTED, [undefined]);
        m.push_continuation(&REFUTE, [level, delays, undefined]);
        m.call_argument(goal)
    }
}

/// Takes an answer of the goal of `tnot/1`. If that is undefined, it notes the table's call for good.
unsafe fn refute(m: &mut Machine, [level, before, undefined]: [Cell; 3]) -> Fallible<Next> {
    let now = delays(m)?;
    let newest = now.as_cons().filter(|_| now != before.deref()).map(|(newest, _)| newest.deref());
    let Some(call) = newest.and_then(|literal| literal.arguments().get(2).copied()) else {
        // SAFETY: the caller's promise.
        return unsafe { cut_and_fail(m, [level]) };
    };
    let call = duplicate_term(m, call)?;
    // SAFETY: it is the one argument of a term on the heap.
    unsafe { m.assign_permanently(undefined.deref().arguments().as_ptr().cast_mut(), call) };
    Ok(m.fail())
}

fn not_refuted(m: &mut Machine, [undefined]: [Cell; 1]) -> Fallible<Next> {
    if let Some(call) = undefined.deref().arguments()[0].deref().args_of::<2>(known::COLON) {
        let call =
            with_encoder(m, |m, it| it.encode(m, &call).map(|()| KeptVariant::from(it.variant())))?;
        delay(m, &call, None, None)?;
    }
    Ok(m.proceed())
}
