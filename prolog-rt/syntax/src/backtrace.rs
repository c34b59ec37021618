//! Backtraces in words.

use std::fmt::{self, Write};

use prolog_rt_core::interpreter::backtrace::MOST_CLAUSES;
use prolog_rt_core::machine::{Context, Exception};
use prolog_rt_core::program::RunningClause;
use prolog_rt_core::term::{Cell, known};

use super::explain::shown;

/// A clause that was running when an exception was raised. It prints as `name/2 at file.pl:7`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    module: String,
    name: String,
    arity: usize,
    place: Option<(String, u32)>,
    /// The predicate as Prolog writes it.
    indicator: String,
}

impl Frame {
    /// The module of its predicate.
    pub fn module(&self) -> &str {
        &self.module
    }

    /// The name of its predicate.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The arity of its predicate.
    pub fn arity(&self) -> usize {
        self.arity
    }

    /// Its file, or the name that its text was consulted under. An asserted clause has none.
    pub fn file(&self) -> Option<&str> {
        self.place.as_ref().map(|(file, _)| &**file)
    }

    /// The line on which it starts, counted from 1.
    pub fn line(&self) -> Option<u32> {
        self.place.as_ref().map(|&(_, line)| line)
    }
}

impl fmt::Display for Frame {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.indicator)?;
        self.place.iter().try_for_each(|(file, line)| write!(formatter, " at {file}:{line}"))
    }
}

/// The clauses that were running when `exception` was raised, if it has only just left its query.
pub fn take_frames(m: &mut Context, exception: Exception) -> Vec<Frame> {
    m.take_backtrace(exception).into_iter().map(|clause| frame(m, clause)).collect()
}

fn frame(m: &mut Context, RunningClause { module, functor, place, .. }: RunningClause) -> Frame {
    let mut indicator = format!("{}/{}", shown(m, Cell::atom(functor.name())), functor.arity());
    if module != known::USER {
        indicator = format!("{}:{indicator}", shown(m, Cell::atom(module)));
    }
    Frame {
        module: m.text(module).to_string(),
        name: m.text(functor.name()).to_string(),
        arity: functor.arity(),
        place: place.map(|(file, line)| (m.text(file).to_string(), line)),
        indicator,
    }
}

/// What follows the message of an exception: for each of its frames, a line break and a line.
pub fn frame_lines(frames: &[Frame]) -> String {
    let mut text = String::new();
    for (position, run) in frames.chunk_by(Frame::eq).enumerate() {
        let role = if position == 0 { "in" } else { "called from" };
        let _ = write!(text, "\n    {role} {}", run[0]);
        if run.len() > 1 {
            let _ = write!(text, " ({} times)", run.len());
        }
    }
    if frames.len() == MOST_CLAUSES {
        text += "\n    ...";
    }
    text
}
