//! The environment and other programs.

use prolog_rt_core::interface::{TextForm, builtins};
use prolog_rt_core::limits;
use prolog_rt_core::machine::{Context, Event, Outcome};
use prolog_rt_core::stream::{Streams, flush_streams};
use prolog_rt_core::system;
use prolog_rt_core::system::System;
use prolog_rt_core::term::Cell;
use prolog_rt_core::text::{Accept, text_of};
use prolog_rt_load as load;

builtins! {
    /// The environment variable Name has Value.
    ext semidet System "getenv"(In, Ground) => getenv;
    /// Sets an environment variable, for this engine and the commands that it runs.
    ext semidet System "setenv"(In, In) => |m, [name, value]: [Cell; 2]| set(m, name, Some(value));
    /// Removes an environment variable, for this engine and the commands that it runs.
    ext semidet System "unsetenv"(In) => |m, [name]: [Cell; 1]| set(m, name, None);
    /// Runs Command in the system's shell, and succeeds if it exits with status 0.
    ext semidet System "shell"(In) => |m, [command]: [Cell; 1]| shell(m, [command, Cell::small(0)]);
    /// Runs Command in the system's shell, which exits with Status.
    ext semidet System "shell"(In, Int) => shell;
}

fn getenv(m: &mut Context, [name, value]: [Cell; 2]) -> Outcome {
    let name = text_of(m, name, Accept::ANY)?;
    let found = m.part_mut::<System>().variable(&name);
    found.map_or(Ok(false), |text| m.unify_text(value, &text, TextForm::Atom))
}

fn set(m: &mut Context, name: Cell, value_term: Option<Cell>) -> Outcome {
    let text = text_of(m, name, Accept::ANY)?;
    if text.is_empty() || text.contains(['=', '\0']) {
        return Err(m.domain_error("variable_name", name));
    }
    let value = value_term.map(|value| text_of(m, value, Accept::ANY)).transpose()?;
    // A program must be able to remove a variable when storage is full.
    if value.is_some() || m.part_mut::<System>().variable(&text).is_none() {
        limits::check_storage(m)?;
    }
    m.part_mut::<System>().set_variable(text.into(), value.map(String::from));
    match value_term {
        Some(value) => m.announce(Event::Declared("setenv", &[name, value]))?,
        None => m.announce(Event::Declared("unsetenv", &[name]))?,
    }
    Ok(true)
}

fn shell(m: &mut Context, [command, status]: [Cell; 2]) -> Outcome {
    load::check_not_translating(m, command)?;
    let text = text_of(m, command, Accept::TEXT)?;
    flush_streams(m)?;
    let [program, flag] = prolog_rt_core::os::files::SHELL;
    m.part_mut::<Streams>().give_back();
    let ended = m.part::<System>().command(program).args([flag, &text]).status();
    let ended =
        ended.map_err(|error| system::file_error(m, "execute", "command", command, &error))?;
    let Some(code) = ended.code() else {
        let parts = [command, m.atom(&ended.to_string())];
        let formal = m.new_named("shell", &parts);
        return Err(m.error(formal));
    };
    Ok(m.unify(status, Cell::small(code.into())))
}
