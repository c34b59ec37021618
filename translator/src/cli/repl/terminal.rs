//! Line editing, history, completion and single keys.

use std::collections::BTreeSet;
use std::env;
use std::path::PathBuf;

use prolog_rt::__translator::{Library, all_builtins};
use prolog_rt::{Engine, Error};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{CompletionType, Config, Context, Editor, Helper};

use super::Input;

const HISTORY_LENGTH: usize = 1000;

pub struct Terminal {
    editor: Editor<Names, FileHistory>,
    history: Option<PathBuf>,
}

impl Terminal {
    /// Nothing if the terminal cannot be controlled.
    #[cfg_attr(not(unix), expect(unused_variables))]
    pub fn open(engine: &Engine) -> Result<Option<Terminal>, Error> {
        let config = Config::builder().completion_type(CompletionType::List);
        let config = config.max_history_size(HISTORY_LENGTH).map(|config| config.build());
        let Ok(mut editor) = config.and_then(Editor::with_config) else { return Ok(None) };
        let in_home = || Some(env::home_dir()?.join(".prolog2rs_history"));
        let history = env::var_os("PROLOG2RS_HISTORY").map(PathBuf::from).or_else(in_home);
        if let Some(path) = &history {
            // There is none the first time.
            let _ = editor.load_history(path);
        }
        #[cfg(unix)]
        engine.define("$terminal_key", |(): ()| Ok(Some((read_key()?.to_string(),))))?;
        Ok(Some(Terminal { editor, history }))
    }

    pub fn read_line(&mut self, engine: &Engine, prompt: &str) -> Result<Input, Error> {
        self.editor.set_helper(Some(Names::of(engine)?));
        Ok(match self.editor.readline(prompt) {
            Ok(line) => Input::Line(line),
            Err(ReadlineError::Interrupted) => Input::Interrupt,
            Err(_) => Input::End,
        })
    }

    /// Adds a query to the history. One that cannot be saved still serves this session.
    pub fn remember(&mut self, query: &str) {
        let _ = self.editor.add_history_entry(query.trim_end());
        if let Some(path) = &self.history {
            let _ = self.editor.append_history(path);
        }
    }
}

/// One key, without echo. Ctrl-C is a key like any other here.
#[cfg(unix)]
fn read_key() -> nix::Result<char> {
    use nix::sys::termios::{SetArg, cfmakeraw, tcgetattr, tcsetattr};
    let input = std::io::stdin();
    let usual = tcgetattr(&input)?;
    let mut raw = usual.clone();
    cfmakeraw(&mut raw);
    tcsetattr(&input, SetArg::TCSANOW, &raw)?;
    // An arrow key sends several bytes, and the end of the input leaves Ctrl-D in place.
    let mut bytes = [4; 8];
    let read = nix::unistd::read(&input, &mut bytes);
    tcsetattr(&input, SetArg::TCSANOW, &usual)?;
    read.map(|_| if bytes[0] == b'\r' { '\n' } else { char::from(bytes[0]) })
}

/// The names of the predicates that a query can call.
struct Names(BTreeSet<String>);

impl Names {
    fn of(engine: &Engine) -> Result<Names, Error> {
        let answer = engine.query("'$toplevel':program_names(Names)").first()?;
        let own: Vec<String> = answer.map_or(Ok(Vec::new()), |answer| answer.get("Names"))?;
        let provided = all_builtins().map(|it| it.name).chain(Library::exports().map(|it| it.0));
        Ok(Names(provided.map(String::from).chain(own).collect()))
    }
}

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        position: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let before = &line[..position];
        let start = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len();
        let word = &before[start..];
        let fitting = self.0.iter().filter(|name| !word.is_empty() && name.starts_with(word));
        Ok((start, fitting.cloned().collect()))
    }
}

impl Hinter for Names {
    type Hint = String;
}

impl Highlighter for Names {}

impl Validator for Names {}

impl Helper for Names {}
