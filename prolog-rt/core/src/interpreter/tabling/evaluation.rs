//! The tables that one machine is filling, and the calls that wait for their answers.

use std::collections::VecDeque;
use std::rc::Rc;

use super::delays::settle;
use crate::database::Predicate;
use crate::machine::record::Record;
use crate::machine::variant::{Encoder, Variant, Variants};
use crate::machine::{Choice, EngineState, Fallible, Machine};
use crate::tables::conditions::Conditions;
use crate::tables::{Index, Mode, Reads, Table, Tables};
use crate::term::{Atom, Cell};

/// The tabling part of a machine.
#[derive(Default)]
pub struct Evaluation {
    /// Oldest first. A table is known by its position, and a component is the end of the list.
    pub open: Vec<OpenTable>,
    positions: Index,
    /// Innermost last.
    pub(crate) producers: Vec<Producer>,
    /// The complete tables that choice points are going through, newest last. An entry is dropped
    /// some time after its choice point.
    pub(crate) held: Vec<(*mut Choice, Rc<Table>)>,
    /// About what the open tables and their consumers take.
    bytes: usize,
    /// The negations that wait for open tables, oldest first.
    negations: Vec<Consumer>,
    /// Whether any literal has been delayed. Until then nothing looks at the list of those.
    pub(crate) has_delayed: bool,
    pub(crate) encoder: Option<Box<Encoder>>,
}

/// A table that may get more answers.
pub struct OpenTable {
    pub call: Box<Variant>,
    pub hash: u32,
    pub is_ground: bool,
    pub is_incremental: bool,
    /// Whether it has been abolished, and so is not kept once it is complete.
    pub is_abolished: bool,
    /// How the last values of an answer are aggregated.
    pub modes: Box<[Mode]>,
    pub answers: Variants,
    /// Those that have only been found with delayed literals so far.
    pub conditions: Option<Box<Conditions>>,
    /// The answers by their values that are not aggregated. The first is not in it.
    pub index: Index,
    /// For each answer up to the last such, whether a better one has taken its place.
    pub replaced: Vec<bool>,
    /// The consumers that have seen every answer.
    pub waiting: Vec<Consumer>,
    pub bytes: usize,
}

/// The first call of a table, while its choice point is on the stack.
pub(crate) struct Producer {
    pub table: usize,
    pub choice: *mut Choice,
    /// The oldest open table that has been called since it began.
    pub oldest_needed: usize,
    /// The calls of incremental predicates and tables since it began.
    reads: Option<Box<Reads>>,
    pub generation: u64,
    /// If a depth limit around it has made a call fail: how many producers are outside that limit.
    cut_short: Option<usize>,
    /// The consumers that have answers to see.
    pub ready: VecDeque<Consumer>,
    pub running: Option<Consumer>,
}

/// A call of an open table, with the rest of the clauses that made it.
pub struct Consumer {
    /// The table that it calls.
    pub source: usize,
    /// The table that it gives answers to.
    pub target: usize,
    /// The number of answers that it has been through.
    pub seen: usize,
    /// Whether it is a negation, which goes on once and only if its source has no true answer.
    pub negates: bool,
    /// The templates of the source and the target, the frames between them, and the delayed literals.
    pub continuation: Record,
}

impl OpenTable {
    /// A table without answers.
    #[inline]
    pub fn new(call: Box<Variant>, hash: u32) -> OpenTable {
        OpenTable {
            call,
            hash,
            is_ground: false,
            is_incremental: false,
            is_abolished: false,
            modes: Box::default(),
            answers: Variants::default(),
            conditions: None,
            index: Index::default(),
            replaced: Vec::new(),
            waiting: Vec::new(),
            bytes: 0,
        }
    }

    /// Whether it has the only answer that it can have.
    #[inline(always)]
    pub fn is_proved(&self) -> bool {
        self.is_ground && self.has_true_answer()
    }

    #[inline(always)]
    pub fn has_true_answer(&self) -> bool {
        self.answers.len() > self.conditions.as_ref().map_or(0, |it| it.len())
    }

    #[inline(always)]
    pub fn is_conditional(&self, number: usize) -> bool {
        self.conditions.as_ref().is_some_and(|it| it.contains_key(&number))
    }

    #[inline(always)]
    pub fn is_replaced(&self, number: usize) -> bool {
        self.replaced.get(number) == Some(&true)
    }

    /// The answer that starts with `key`, which has this hash.
    #[inline(always)]
    pub fn find(&self, hash: u32, key: &Variant) -> Option<usize> {
        let is_wanted = |number| self.answers.get(number).starts_with(key);
        // Many tables have one answer, and so need no index.
        let first = || (self.answers.len() > 0 && is_wanted(0)).then_some(0);
        self.index.find(hash, is_wanted).or_else(first)
    }

    pub fn retire(&mut self, hash: u32, number: usize) {
        self.index.remove(hash, number);
        self.replaced.resize(self.replaced.len().max(number + 1), false);
        self.replaced[number] = true;
    }

    fn into_table(mut self, reads: Option<&Rc<Reads>>, sharers: usize) -> Table {
        if !self.replaced.is_empty() {
            let all = std::mem::take(&mut self.answers);
            for number in 0..all.len() {
                if !self.is_replaced(number) {
                    self.answers.push(all.get(number));
                }
            }
        }
        self.answers.shrink_to_fit();
        let reads = reads.filter(|_| self.is_incremental).cloned();
        Table {
            call: self.call,
            hash: self.hash,
            answers: self.answers,
            conditions: self.conditions,
            reads_bytes: reads.as_ref().map_or(0, |it| (it.bytes() / sharers) as u32),
            reads,
            epoch: 0.into(),
            is_stored: false.into(),
        }
    }
}

impl Evaluation {
    /// The position of the open table for a call.
    #[inline]
    pub fn find(&self, hash: u32, call: &Variant) -> Option<usize> {
        self.positions.find(hash, |position| *self.open[position].call == *call)
    }

    /// Opens a table, whose producer has `choice`, and gives its position.
    pub fn begin(&mut self, table: OpenTable, choice: *mut Choice, generation: u64) -> usize {
        let position = self.open.len();
        let bytes = size_of::<(OpenTable, Producer)>() + size_of_val(&*table.call);
        self.positions.insert(table.hash, position);
        self.open.push(table);
        self.charge(position, bytes);
        self.producers.push(Producer {
            table: position,
            choice,
            oldest_needed: position,
            reads: None,
            generation,
            cut_short: None,
            ready: VecDeque::new(),
            running: None,
        });
        position
    }

    #[inline(always)]
    pub(super) fn charge(&mut self, position: usize, bytes: usize) {
        self.open[position].bytes += bytes;
        self.bytes += bytes;
    }

    /// What the tables that are being filled have read, if there are any.
    fn reads(&mut self) -> Option<&mut Reads> {
        Some(self.producers.last_mut()?.reads.get_or_insert_default())
    }

    /// Notes that the tables being filled depend on what a complete one has read.
    #[inline(always)]
    pub(super) fn note_source(&mut self, source: Option<&Rc<Reads>>) {
        if let Some(source) = source
            && let Some(reads) = self.reads()
        {
            reads.add_source(source);
        }
    }

    /// Makes what an unfinished producer has read a part of what the one around it has.
    #[inline]
    fn absorb_reads(&mut self, inner: &mut Producer) {
        if let Some(inner) = inner.reads.take()
            && let Some(reads) = self.reads()
        {
            reads.absorb(*inner);
        }
    }

    /// Notes that a depth limit has made a call fail, so that the tables which are filled under it
    /// may lack answers. Those are the tables of all but the first `outside` producers.
    pub(crate) fn note_cut_short(&mut self, outside: Option<usize>) {
        if let Some(outside) = outside
            && let Some(producer) = self.producers.get_mut(outside..).and_then(<[_]>::last_mut)
        {
            producer.cut_short = Some(producer.cut_short.map_or(outside, |it| it.min(outside)));
        }
    }

    /// The table of the innermost producer, if it may lack answers and would have to stay open
    /// outside its depth limit, where other calls would take it for whole.
    pub(crate) fn cut_short_for_good(&self) -> Option<usize> {
        let (producer, outer) = self.producers.split_last()?;
        let is_outermost = producer.cut_short == Some(outer.len());
        (is_outermost && producer.oldest_needed < producer.table).then_some(producer.table)
    }

    pub(crate) fn note_need(&mut self, position: usize) {
        if let Some(producer) = self.producers.last_mut() {
            producer.oldest_needed = producer.oldest_needed.min(position);
        }
    }

    /// Adds an answer that is new, and makes the consumers of its table ready.
    #[inline(always)]
    pub(crate) fn add_answer(&mut self, position: usize, hash: u32, answer: &Variant) {
        let table = &mut self.open[position];
        if table.answers.len() > 0 {
            table.index.insert(hash, table.answers.len());
        }
        table.answers.push(answer);
        if !table.waiting.is_empty()
            && let Some(producer) = self.producers.last_mut()
        {
            producer.ready.extend(table.waiting.drain(..));
        }
        self.charge(position, size_of_val(answer) + Index::ENTRY_BYTES);
    }

    pub(crate) fn add_consumer(&mut self, consumer: Consumer) {
        let words = consumer.continuation.size();
        self.charge(consumer.target, size_of::<Consumer>() + words * size_of::<Cell>());
        if consumer.negates { self.negations.push(consumer) } else { self.file(consumer) }
    }

    /// Puts a consumer with those that are ready or those that wait.
    fn file(&mut self, consumer: Consumer) {
        let source = &mut self.open[consumer.source];
        match self.producers.last_mut() {
            Some(producer) if consumer.seen < source.answers.len() => {
                producer.ready.push_back(consumer);
            }
            _ => source.waiting.push(consumer),
        }
    }

    /// The next consumer that the innermost producer has to feed, as long as it leads.
    pub(crate) fn next_consumer(&mut self) -> Option<Consumer> {
        if let Some(finished) = self.producers.last_mut()?.running.take() {
            self.file(finished);
        }
        let producer = self.producers.last_mut().filter(|it| it.oldest_needed == it.table)?;
        std::iter::from_fn(|| producer.ready.pop_front())
            .find(|consumer| !self.open[consumer.target].is_proved())
    }

    /// The next negation that the innermost producer has to delay, if it leads and has nothing else to do.
    #[inline]
    pub(crate) fn next_negation(&mut self) -> Option<Consumer> {
        let leader = self.producers.last().filter(|it| it.oldest_needed == it.table)?.table;
        std::iter::from_fn(|| self.negations.pop_if(|it| it.target >= leader))
            .find(|it| !self.open[it.source].has_true_answer() && !self.open[it.target].is_proved())
    }

    /// Leaves the work of a producer that does not lead to the one around it.
    pub(crate) fn hand_over(&mut self, mut inner: Producer) {
        self.note_need(inner.oldest_needed);
        self.absorb_reads(&mut inner);
        self.note_cut_short(inner.cut_short);
        if let Some(outer) = self.producers.last_mut() {
            if outer.ready.len() < inner.ready.len() {
                std::mem::swap(&mut outer.ready, &mut inner.ready);
            }
            outer.ready.append(&mut inner.ready);
        }
    }

    /// Moves the component of a leader to the engine, and gives the leader's table.
    pub(crate) fn complete(
        &mut self,
        mut leader: Producer,
        tables: &mut Tables,
    ) -> Option<Rc<Table>> {
        let reads = leader.reads.take().map(|reads| reads.finish(leader.generation));
        self.note_source(reads.as_ref());
        let sharers = self.open.len() - leader.table;
        self.note_cut_short(leader.cut_short);
        if self.has_delayed && self.open[leader.table..].iter().any(|it| it.conditions.is_some()) {
            settle(&mut self.open[leader.table..], leader.table);
        }
        let mut oldest = None;
        while let Some(open) = self.close_after(leader.table) {
            let is_kept = !open.is_abolished && leader.cut_short.is_none();
            let table = oldest.insert(Rc::new(open.into_table(reads.as_ref(), sharers)));
            if is_kept {
                tables.insert(Rc::clone(table));
            }
        }
        oldest
    }

    /// Takes the newest open table, unless only `count` are left.
    #[inline]
    fn close_after(&mut self, count: usize) -> Option<OpenTable> {
        let position = self.open.len().checked_sub(1).filter(|&last| last >= count)?;
        let table = self.open.pop()?;
        self.positions.remove(table.hash, position);
        self.bytes -= table.bytes;
        Some(table)
    }

    /// Forgets the tables whose producers are newer than `choice`, and all that they have opened.
    #[inline]
    pub fn abandon_since(&mut self, choice: *mut Choice) {
        if !(self.open.is_empty() && self.producers.is_empty() && self.held.is_empty()) {
            self.abandon_tables_since(choice);
        }
    }

    #[cold]
    fn abandon_tables_since(&mut self, choice: *mut Choice) {
        let (mut count, mut oldest_needed) = (self.open.len(), self.open.len());
        while let Some(mut producer) = self.producers.pop_if(|producer| producer.choice < choice) {
            (count, oldest_needed) = (producer.table, oldest_needed.min(producer.oldest_needed));
            self.absorb_reads(&mut producer);
            self.note_cut_short(producer.cut_short);
        }
        while self.close_after(count).is_some() {}
        for table in &mut self.open[oldest_needed..] {
            table.waiting.retain(|consumer| consumer.target < count);
        }
        while self.negations.pop_if(|negation| negation.target >= count).is_some() {}
        self.release_tables_above(choice);
    }

    /// Lets go of the complete tables whose choice points are newer than `choice`.
    #[inline(always)]
    pub(crate) fn release_tables_above(&mut self, choice: *mut Choice) {
        while self.held.pop_if(|(holder, _)| *holder < choice).is_some() {}
    }

    /// Shows `visit` every atom that is held here and not by the engine, some more than once.
    pub fn for_each_atom(&self, visit: &mut dyn FnMut(Atom)) {
        for table in &self.open {
            table.call.for_each_atom(&mut *visit);
            table.answers.for_each_atom(&mut *visit);
            let conditions = table.conditions.iter().flat_map(|it| it.values().flatten());
            conditions.for_each(|it| it.terms.for_each_atom(&mut *visit));
        }
        let waiting = self.open.iter().flat_map(|table| &table.waiting);
        let scheduled = self.producers.iter().flat_map(|it| it.ready.iter().chain(&it.running));
        waiting
            .chain(scheduled)
            .chain(&self.negations)
            .for_each(|it| it.continuation.for_each_atom(&mut *visit));
        let abolished = self.held.iter().filter(|(_, table)| !table.is_stored.get());
        abolished.for_each(|(_, table)| table.for_each_atom(&mut *visit));
        Reads::for_each_atom(self.producers.iter().filter_map(|it| it.reads.as_deref()), visit);
    }
}

impl Machine {
    /// Notes that the tables being filled depend on a call of a predicate, if they can follow it.
    #[inline(always)]
    pub(crate) fn note_read(&mut self, predicate: Predicate, arguments: &[Cell]) {
        let bit = predicate.watch_bit.get();
        if bit != 0
            && let Some(reads) = self.control.tabling.reads()
        {
            reads.add_call(bit, arguments);
            self.engine.shared.database.start_stamping();
        }
    }
}

/// Raises the error for the stack limit if the tables and the stacks together have passed it.
#[inline(always)]
pub(super) fn check_table_space(m: &mut Machine) -> Fallible<()> {
    if tables_fit(m) { Ok(()) } else { make_table_space(m) }
}

#[inline(always)]
fn tables_fit(m: &Machine) -> bool {
    let tables = m.engine.thread.tables.bytes() + m.control.tabling.bytes;
    // An index numbers answers in 32 bits.
    let most_open = (u32::MAX as usize).saturating_mul(Index::ENTRY_BYTES);
    tables + m.usage().total() <= m.memory.limit && m.control.tabling.bytes < most_open
}

#[cold]
fn make_table_space(m: &mut Machine) -> Fallible<()> {
    let EngineState { thread, shared, .. } = &mut *m.engine;
    thread.tables.shrink(&shared.database);
    if tables_fit(m) { Ok(()) } else { Err(m.stack_overflow()) }
}

/// Runs `work` with the machine's room for encoding, or with new room if that is in use.
#[inline(always)]
pub(super) fn with_encoder<T>(
    m: &mut Machine,
    work: impl FnOnce(&mut Machine, &mut Encoder) -> T,
) -> T {
    let mut encoder = m.control.tabling.encoder.take().unwrap_or_default();
    let result = work(m, &mut encoder);
    m.control.tabling.encoder = Some(encoder);
    result
}
