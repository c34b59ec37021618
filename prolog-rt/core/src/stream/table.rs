//! The open streams of an engine, and their aliases.

use std::borrow::Cow;
use std::io::{self, Read, Write};
use std::sync::Arc;

use super::sharing::{Pool, SharedStreams};
use super::{Buffering, Device, Direction, EofAction, OpenMode, Stream};
use crate::dialect::Dialect;
use crate::machine::{Part, PartSlot};

/// The number of a stream, which may have been closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct StreamId(pub u64);

impl StreamId {
    pub const USER_INPUT: StreamId = StreamId(0);
    pub const USER_OUTPUT: StreamId = StreamId(1);
    pub const USER_ERROR: StreamId = StreamId(2);

    /// Whether this is one of the three streams that are always open.
    #[inline]
    pub fn is_standard(self) -> bool {
        self <= StreamId::USER_ERROR
    }
}

const STANDARD_ALIASES: [&str; 3] = ["user_input", "user_output", "user_error"];

/// The streams of one engine.
pub struct Streams {
    /// In the order of their numbers, so the standard streams come first. Among threads it has only
    /// the one that is borrowed, and only the standard aliases are here.
    open: Vec<(StreamId, Stream)>,
    pool: Option<Arc<dyn Pool>>,
    /// The standard aliases come first. Names are text, so that they keep no atom alive.
    aliases: Vec<(Cow<'static, str>, StreamId)>,
    next_number: u64,
    /// The sum of the weights of the streams and of the added aliases.
    bytes: usize,
    uses_outboxes: bool,
    /// Whether it has borrowed nothing since [`Streams::rest`].
    is_at_rest: bool,
    pub current_input: StreamId,
    pub current_output: StreamId,
}

impl Part for Streams {
    const SLOT: PartSlot = PartSlot::Thread(0);

    fn initial(_: Dialect) -> Streams {
        Streams::default()
    }

    fn stored_bytes(&self) -> usize {
        self.bytes
    }
}

impl Default for Streams {
    fn default() -> Streams {
        let mut streams = Streams {
            open: Vec::with_capacity(STANDARD_ALIASES.len()),
            pool: None,
            aliases: Vec::new(),
            next_number: 0,
            bytes: 0,
            uses_outboxes: false,
            is_at_rest: false,
            current_input: StreamId::USER_INPUT,
            current_output: StreamId::USER_OUTPUT,
        };
        let devices = [Device::Stdin, Device::Stdout, Device::Stderr];
        for (alias, device) in STANDARD_ALIASES.into_iter().zip(devices) {
            let id = streams.add(standard(StreamId(streams.next_number), device));
            streams.aliases.push((alias.into(), id));
        }
        streams
    }
}

impl Drop for Streams {
    fn drop(&mut self) {
        self.give_back();
    }
}

fn alias_weight(name: &str) -> usize {
    2 * size_of::<(String, StreamId)>() + name.len()
}

fn standard(id: StreamId, device: Device) -> Stream {
    let mode = if id == StreamId::USER_INPUT { OpenMode::Read } else { OpenMode::Append };
    let mut stream = Stream::new(device, mode);
    stream.eof_action = EofAction::Reset;
    stream.buffering = (id == StreamId::USER_ERROR).then_some(Buffering::None);
    stream
}

impl Streams {
    /// Puts them all in a pool, and gives the table of a new thread that uses the same.
    pub fn share(&mut self) -> Streams {
        self.give_back();
        let pool = self.pool.get_or_insert_with(|| {
            let added = self.aliases.drain(STANDARD_ALIASES.len()..);
            let aliases = added.map(|(name, id)| (name.into_owned(), id)).collect();
            Arc::new(SharedStreams::new(std::mem::take(&mut self.open), aliases, self.next_number))
        });
        Streams {
            open: Vec::new(),
            pool: Some(pool.clone()),
            aliases: self.aliases.clone(),
            bytes: 0,
            ..*self
        }
    }

    /// Lets other threads have the stream that this one has borrowed.
    #[inline]
    pub fn give_back(&mut self) {
        if let Some(pool) = &self.pool
            && let Some((id, stream)) = self.open.pop()
        {
            pool.take_back(id, stream);
            self.is_at_rest = false;
        }
    }

    /// Notes that a worker's output is flushed, so that a call which uses no stream takes no lock.
    pub(crate) fn rest(&mut self) {
        self.give_back();
        self.is_at_rest = true;
    }

    /// The position of an open stream, which is borrowed if need be.
    #[inline]
    pub(super) fn find(&mut self, id: StreamId) -> Option<usize> {
        self.index_of(id).or_else(|| self.borrow(id))
    }

    #[cold]
    fn borrow(&mut self, id: StreamId) -> Option<usize> {
        self.give_back();
        let stream = self.pool.as_ref()?.lend(id)?;
        self.open.push((id, stream));
        Some(0)
    }

    /// Lets no signal lose output from now on. That takes handlers, which are the whole process's.
    pub fn use_outboxes(&mut self) {
        self.uses_outboxes = true;
        self.open.iter_mut().for_each(|(_, stream)| stream.open_outbox());
    }

    /// Makes standard input read from `reader`.
    pub fn replace_input(&mut self, reader: Box<dyn Read + Send>) {
        self.replace(StreamId::USER_INPUT, Device::Reader(reader));
    }

    /// Makes standard output write to `writer`.
    pub fn replace_output(&mut self, writer: Box<dyn Write + Send>) {
        self.replace(StreamId::USER_OUTPUT, Device::Writer(writer));
    }

    /// Makes standard error write to `writer`.
    pub fn replace_error(&mut self, writer: Box<dyn Write + Send>) {
        self.replace(StreamId::USER_ERROR, Device::Writer(writer));
    }

    fn replace(&mut self, id: StreamId, device: Device) {
        let index = self.find(id).expect("a standard stream stays open");
        self.open[index].1 = standard(id, device);
        self.give_back();
    }

    pub fn add(&mut self, mut stream: Stream) -> StreamId {
        stream.weight = 2 * size_of::<Stream>() + stream.buffer.len();
        self.bytes += stream.weight;
        if self.uses_outboxes {
            stream.open_outbox();
        }
        self.give_back();
        let id =
            self.pool.as_ref().map_or(StreamId(self.next_number), |it| it.enter(stream.is_input()));
        self.next_number += 1;
        self.open.push((id, stream));
        id
    }

    #[inline]
    fn index_of(&self, id: StreamId) -> Option<usize> {
        if id.is_standard() && self.pool.is_none() {
            return Some(id.0 as usize);
        }
        // The newest stream is the one that is most often in use.
        if self.open.last()?.0 == id {
            return Some(self.open.len() - 1);
        }
        self.open.binary_search_by_key(&id, |entry| entry.0).ok()
    }

    #[inline]
    pub(super) fn at(&mut self, index: usize) -> &mut Stream {
        &mut self.open[index].1
    }

    pub fn is_open(&self, id: StreamId) -> bool {
        self.index_of(id).is_some() || self.pool.as_ref().is_some_and(|pool| pool.has(id))
    }

    /// Each open stream, and whether it is for input.
    pub fn list(&self) -> Vec<(StreamId, bool)> {
        match &self.pool {
            Some(pool) => pool.list(),
            None => self.open.iter().map(|(id, stream)| (*id, stream.is_input())).collect(),
        }
    }

    /// Takes a stream out of the table, unless it is a standard one. Whatever standard role it
    /// had goes back to the standard stream.
    pub fn remove(&mut self, id: StreamId) -> Option<Stream> {
        let index = self.find(id).filter(|_| !id.is_standard())?;
        self.pool.iter().for_each(|pool| pool.strike(id));
        for (number, alias) in self.aliases[..STANDARD_ALIASES.len()].iter_mut().enumerate() {
            if alias.1 == id {
                alias.1 = StreamId(number as u64);
            }
        }
        for (name, _) in self.aliases.extract_if(.., |alias| alias.1 == id) {
            self.bytes -= alias_weight(&name);
        }
        let (_, stream) = self.open.remove(index);
        // Another thread may have opened it.
        self.bytes = self.bytes.saturating_sub(stream.weight);
        self.restore(Direction::Input, self.current_input);
        self.restore(Direction::Output, self.current_output);
        Some(stream)
    }

    /// The current input or output.
    pub fn current(&mut self, direction: Direction) -> &mut StreamId {
        match direction {
            Direction::Input => &mut self.current_input,
            Direction::Output => &mut self.current_output,
        }
    }

    /// Makes a stream current again, or the standard one if it has been closed.
    pub fn restore(&mut self, direction: Direction, id: StreamId) {
        *self.current(direction) =
            if self.is_open(id) { id } else { self.in_role_of(direction.standard()) };
    }

    /// Closes a stream that writes to memory, returns its text and makes `outer` current.
    pub fn end_capture(&mut self, id: StreamId, outer: StreamId) -> String {
        let bytes = self.remove(id).map(|mut stream| std::mem::take(&mut stream.buffer));
        self.restore(Direction::Output, outer);
        // A program that changed the stream's encoding gets its bytes back as characters.
        String::from_utf8(bytes.unwrap_or_default())
            .unwrap_or_else(|error| error.as_bytes().iter().map(|&byte| char::from(byte)).collect())
    }

    /// The stream that now has the alias of a standard stream.
    pub fn in_role_of(&self, standard: StreamId) -> StreamId {
        self.aliases[standard.0 as usize].1
    }

    pub fn with_alias(&self, name: &str) -> Option<StreamId> {
        let own = self.aliases.iter().find(|alias| alias.0 == name).map(|alias| alias.1);
        own.or_else(|| self.pool.as_ref()?.with_alias(name))
    }

    pub fn aliases_of(&self, id: StreamId) -> Vec<String> {
        let own =
            self.aliases.iter().filter(|alias| alias.1 == id).map(|alias| alias.0.to_string());
        own.chain(self.pool.iter().flat_map(|pool| pool.aliases_of(id))).collect()
    }

    /// Gives a stream an alias, which any other stream loses.
    pub fn set_alias(&mut self, name: &str, id: StreamId) {
        match (self.aliases.iter_mut().find(|alias| alias.0 == name), &self.pool) {
            (Some(alias), _) => alias.1 = id,
            (None, Some(pool)) => pool.set_alias(name, id),
            (None, None) => {
                self.bytes += alias_weight(name);
                self.aliases.push((name.to_owned().into(), id));
            }
        }
    }

    /// Whether standard output may hold bytes that its device has not had.
    #[inline]
    pub fn has_pending_output(&self) -> bool {
        match self.pool {
            _ if self.uses_outboxes => true,
            Some(_) => !self.is_at_rest || !self.open.is_empty(),
            None => !self.open[StreamId::USER_OUTPUT.0 as usize].1.buffer.is_empty(),
        }
    }

    /// Flushes every stream, and returns the first failure.
    pub fn flush_all(&mut self) -> Result<(), (StreamId, io::Error)> {
        let mut result = Ok(());
        for (id, is_input) in self.list() {
            if !is_input && let Some(index) = self.find(id) {
                result = result.and(self.at(index).flush().map_err(|error| (id, error)));
            }
        }
        self.give_back();
        result
    }
}
