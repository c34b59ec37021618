//! What a Prolog program cannot show: replaced standard streams and devices that misbehave.

use std::io::{self, Read, Write};
use std::sync::{Arc, Mutex};

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::machine::{Exception, Machine};
use prolog_rt_core::stream::{StreamId, Streams, flush_streams, peek_text, read_char, write_text};
use prolog_rt_syntax::{self as syntax, WriteOptions};

#[derive(Clone, Default)]
struct Transcript(Arc<Mutex<Vec<u8>>>);

impl Transcript {
    fn text(&self) -> String {
        String::from_utf8(self.0.lock().unwrap().clone()).unwrap()
    }
}

impl Write for Transcript {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Gives one byte at a time, as a slow pipe may.
struct Trickle(&'static [u8]);

impl Read for Trickle {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut bytes[..1])
    }
}

fn machine(dialect: Dialect, input: &'static [u8]) -> (Box<Machine>, Transcript) {
    let (mut m, transcript) = (super::machine(dialect), Transcript::default());
    m.part_mut::<Streams>().replace_input(Box::new(Trickle(input)));
    m.part_mut::<Streams>().replace_output(Box::new(transcript.clone()));
    m.part_mut::<Streams>().replace_error(Box::new(transcript.clone()));
    (m, transcript)
}

fn read_all(m: &mut Machine) -> String {
    std::iter::from_fn(|| read_char(m, StreamId::USER_INPUT).unwrap()).collect()
}

fn ball_text(m: &mut Machine, exception: Exception) -> String {
    syntax::term_text(m, exception.0, &WriteOptions::plain()).unwrap()
}

#[test]
fn output_is_flushed_before_errors_before_input_and_at_the_end() {
    let (mut m, transcript) = machine(Dialect::Swi, b"y");
    write_text(&mut m, StreamId::USER_OUTPUT, "one\n").unwrap();
    assert_eq!(transcript.text(), "");
    write_text(&mut m, StreamId::USER_ERROR, "two\n").unwrap();
    write_text(&mut m, StreamId::USER_OUTPUT, "prompt ").unwrap();
    assert_eq!(read_char(&mut m, StreamId::USER_INPUT).unwrap(), Some('y'));
    write_text(&mut m, StreamId::USER_OUTPUT, "last").unwrap();
    assert_eq!(transcript.text(), "one\ntwo\nprompt ");
    drop(m);
    assert_eq!(transcript.text(), "one\ntwo\nprompt last");
}

#[test]
fn a_character_may_arrive_in_pieces() {
    let (mut m, _) = machine(Dialect::Swi, "aé語😀".as_bytes());
    assert_eq!(peek_text(&mut m, StreamId::USER_INPUT, 3).unwrap(), "aé語");
    assert_eq!(read_all(&mut m), "aé語😀");
}

#[test]
fn malformed_input_gives_one_warning() {
    let (mut m, transcript) = machine(Dialect::Swi, b"\n\xE9t\xC3");
    assert_eq!(read_all(&mut m), "\n\u{FFFD}t\u{FFFD}");
    assert_eq!(transcript.text(), "Warning: stream:2: the input is not valid utf8\n");
}

#[test]
fn malformed_input_is_an_error_in_iso() {
    let (mut m, _) = machine(Dialect::Iso, b"\xE9t");
    let error = read_char(&mut m, StreamId::USER_INPUT).unwrap_err();
    assert!(ball_text(&mut m, error).starts_with("error(representation_error(character),"));
    assert_eq!(read_all(&mut m), "t");
}

#[test]
fn a_full_device_is_one_error() {
    let (mut m, _) = machine(Dialect::Swi, b"");
    m.part_mut::<Streams>().replace_output(Box::new(io::Cursor::new([0; 2])));
    write_text(&mut m, StreamId::USER_OUTPUT, "too long").unwrap();
    let error = flush_streams(&mut m).unwrap_err();
    assert!(ball_text(&mut m, error).starts_with("error(io_error(write,user_output),"));
    assert!(flush_streams(&mut m).is_ok());
}
