//! What the loader tells the translator about a program.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use prolog_rt_core::interface::Builtin;
use prolog_rt_core::program::ImageWriter;
use prolog_rt_core::term::FlatTerm;

/// A file that was read.
#[derive(Clone, Debug)]
pub struct SourceFile {
    /// Where it is. `None` for a library and for text given on the command line.
    pub path: Option<PathBuf>,
    /// What messages and generated code call it: as the user wrote it, or `library(lists)`.
    pub name: Arc<str>,
    /// Its decoded text.
    pub text: Arc<str>,
}

/// A stretch of source text.
#[derive(Clone, Debug)]
pub struct Place {
    /// The file that it is in.
    pub file: Arc<SourceFile>,
    /// Its bytes in the file's text.
    pub span: Range<usize>,
    /// The line on which it starts, counted from 1.
    pub line: u32,
}

/// Whether a [`Diagnostic`] refuses the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The program still runs.
    Warning,
    /// The program is refused.
    Error,
}

/// A message about the source.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// Whether it refuses the program.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// Where, unless it is about a whole file.
    pub place: Option<Place>,
    /// What would help.
    pub help: Option<String>,
}

/// A predicate, named in the module that defines it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PredicateName {
    /// The module.
    pub module: Arc<str>,
    /// The name.
    pub name: Arc<str>,
    /// The arity.
    pub arity: usize,
}

/// What a goal calls.
#[derive(Clone)]
pub enum Definition {
    /// A predicate written in Rust.
    Builtin(&'static Builtin),
    /// A predicate of the program or the library whose clauses are all known and never change.
    Static(Arc<StaticPredicate>),
    /// A dynamic predicate, or one that is not defined yet.
    AtRunTime,
}

/// A predicate whose clauses never change. There is at least one.
#[derive(Debug)]
pub struct StaticPredicate {
    /// Its name.
    pub name: PredicateName,
    /// Its clauses, in order.
    pub clauses: Vec<SourceClause>,
    /// For each argument, whether `meta_predicate` makes it module-sensitive. Empty if none is.
    pub meta_arguments: Vec<bool>,
    /// If it is wrapped or a wrapper, the name that leads to these clauses.
    pub called_as: Option<Arc<str>>,
    /// If it is a wrapper or a copy that no source has, the predicate that it stands for.
    pub serves: Option<PredicateName>,
}

impl StaticPredicate {
    /// The name by which a goal runs its clauses.
    pub fn called_name(&self) -> &Arc<str> {
        self.called_as.as_ref().unwrap_or(&self.name.name)
    }

    /// Adds its clauses to an image, with their locations, and returns their terms.
    pub fn write_clauses(&self, writer: &mut ImageWriter) -> Range<u32> {
        let first = writer.next_term();
        for SourceClause { term, place, source, .. } in &self.clauses {
            writer.term(term);
            if let Some(source) = source {
                writer.locate(&place.file.name, source, place.line);
            }
        }
        first..writer.next_term()
    }
}

/// A clause after every expansion.
#[derive(Clone, Debug)]
pub struct SourceClause {
    /// `Head :- Body` or a fact. The head is not qualified; the body runs in the predicate's module.
    pub term: FlatTerm,
    /// The names of its variables, by number, where they have one.
    pub variable_names: Vec<Option<Arc<str>>>,
    /// Where it was read.
    pub place: Place,
    /// The name of the file that was being loaded, which may include its own. `None` for a library.
    pub source: Option<Arc<str>>,
}

/// An assertion, a mode declaration or a PlDoc mode line, as it was read.
#[derive(Debug)]
pub struct Declaration {
    /// The module that it is in.
    pub module: Arc<str>,
    /// The directive's argument, such as `pred(Body)`, `pred(trust, Body)` or `mode(Head)`.
    /// A PlDoc mode line is `pldoc(Mode)`, or `pldoc_determinism(Word)` if that word is unknown.
    pub term: FlatTerm,
    /// The names of its variables, by number, where they have one.
    pub variable_names: Vec<Option<Arc<str>>>,
    /// The text of a PlDoc comment, after its mode lines.
    pub comment: String,
    /// Where it was read.
    pub place: Place,
}

/// When a directive or an initialization goal has its effects.
#[derive(Clone, Debug)]
pub struct Timing {
    /// Where it was read.
    pub place: Place,
    /// Whether it runs at each start. If not, it ran during translation, and its changes are kept.
    pub runs_at_start: bool,
    /// Why, as a clause such as "it reads the environment".
    pub reason: String,
}
