//! Runs one test, and prints what it gives: `compiled PROGRAM`, `interpreted PROGRAM` or `host`.

mod host;
#[cfg_attr(target_os = "unknown", path = "bare.rs")]
mod system;

use std::io::Write;
use std::process::ExitCode;

use prolog_rt::{BoxError, Dialect, Engine};

type Run = fn() -> Result<(), BoxError>;

include!(concat!(env!("OUT_DIR"), "/compiled.rs"));

fn main() -> ExitCode {
    // A panic in WebAssembly is a trap, which says nothing of its cause.
    std::panic::set_hook(Box::new(|panic| _ = writeln!(system::output(), "{panic}")));
    let arguments = system::arguments();
    let outcome = match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["compiled", program] => compiled(program),
        ["interpreted", program] => interpreted(program),
        ["host"] => host::check(),
        _ => Err("expected `compiled PROGRAM`, `interpreted PROGRAM` or `host`".into()),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            _ = writeln!(system::output(), "error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn compiled(program: &str) -> Result<(), BoxError> {
    let (_, run) = COMPILED.iter().find(|row| row.0 == program).ok_or("it was not translated")?;
    run()
}

fn interpreted(program: &str) -> Result<(), BoxError> {
    let engine = Engine::new(Dialect::Swi)?;
    system::load(&engine, program)?;
    run_main(&engine)
}

fn run_main(engine: &Engine) -> Result<(), BoxError> {
    engine.set_output(system::output())?;
    engine.query("user:main").first()?.map(drop).ok_or_else(|| "main/0 failed".into())
}
