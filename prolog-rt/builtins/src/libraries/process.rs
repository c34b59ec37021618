//! Starting other programs, waiting for them and sending them signals.

use std::fs::File;
use std::io;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::time::{Duration, Instant};

use prolog_rt_core::interface::{arguments_of, builtins, is_atom_named};
use prolog_rt_core::limits;
use prolog_rt_core::machine::{Context, Exception, Fallible, Outcome};
use prolog_rt_core::os::processes::{self, pipe};
use prolog_rt_core::stream::{
    self, Backing, Device, OpenMode, PipedChild, Stream, Streams, any_stream, flush_streams,
    status_term, stream_term,
};
use prolog_rt_core::system::{self, System};
use prolog_rt_core::term::{Cell, known};
use prolog_rt_core::text::{Accept, text_of};
use prolog_rt_load as load;

builtins! {
    /// Starts Command with a list of three channels. If it IsKept, Pid must be waited for.
    ext semidet System "$process_create"(In, Any, In, Int) => process_create;
    /// Status is how the child Pid has ended, or `timeout` after so many Seconds.
    ext semidet System "$process_wait"(In, In, Ground) => process_wait;
    /// Sends Signal to the process Pid, or if IsGroup to its group.
    ext semidet System "$process_kill"(In, In, In) => process_kill;
}

/// The longest time between two looks at a child.
const LONGEST_NAP: Duration = Duration::from_millis(10);

/// Our end of a pipe, and the variable that gets its stream.
struct PipeEnd {
    variable: Cell,
    stream: Stream,
    /// The child's end, for a second channel that names the same variable.
    theirs: File,
}

fn process_create(m: &mut Context, [description, channels, is_kept, pid]: [Cell; 4]) -> Outcome {
    let Some([path, arguments, folder, inherits, variables, is_detached]) =
        arguments_of(m, description, "command")
    else {
        return Err(m.expected("command", description));
    };
    load::check_not_translating(m, path)?;
    limits::check_storage(m)?;
    let is_kept = m.expect_boolean(is_kept)?;
    let program = String::from(text_of(m, path, Accept::TEXT)?);
    let mut command = m.part::<System>().command(&program);
    for argument in m.expect_list(arguments)? {
        command.arg(&*text_of(m, argument, Accept::ATOMIC)?);
    }
    if !folder.is_var() {
        command.current_dir(&*text_of(m, folder, Accept::TEXT)?);
    }
    set_environment(m, &mut command, inherits, variables)?;
    if m.expect_boolean(is_detached)? {
        processes::detach(&mut command);
    }
    let [input, output, error] = m.expect_list(channels)?[..] else {
        return Err(m.domain_error("channels", channels));
    };
    let mut ends = Vec::new();
    command.stdin(channel(m, input, OpenMode::Write, &mut ends)?);
    command.stdout(channel(m, output, OpenMode::Read, &mut ends)?);
    command.stderr(channel(m, error, OpenMode::Read, &mut ends)?);
    flush_streams(m)?;
    let child =
        command.spawn().map_err(|it| system::file_error(m, "execute", "source_sink", path, &it))?;
    let number = Cell::small(child.id().into());
    let mut piped = None;
    if is_kept || ends.is_empty() {
        m.part_mut::<System>().children.push(child);
    } else {
        piped = Some(Arc::new(PipedChild { child, checked_program: Some(program) }));
    }
    let mut has_unified = m.unify(pid, number);
    for PipeEnd { variable, mut stream, .. } in ends {
        stream.backing = piped.clone().map(Backing::Child);
        let id = m.part_mut::<Streams>().add(stream);
        let stream = stream_term(m, id);
        has_unified &= m.unify(variable, stream);
    }
    Ok(has_unified)
}

fn set_environment(
    m: &mut Context,
    command: &mut Command,
    inherits: Cell,
    list: Cell,
) -> Fallible<()> {
    if !m.expect_boolean(inherits)? {
        command.env_clear();
    }
    for pair in m.expect_list(list)? {
        let [name, value] = pair.args_of(known::EQUALS).ok_or_else(|| m.expected("pair", pair))?;
        let text = text_of(m, name, Accept::ATOMIC)?;
        if text.is_empty() || text.contains('=') {
            return Err(m.domain_error("variable_name", name));
        }
        command.env(&*text, &*text_of(m, value, Accept::ATOMIC)?);
    }
    Ok(())
}

/// What the child gets for a channel that we would open in `mode`.
fn channel(
    m: &mut Context,
    spec: Cell,
    mode: OpenMode,
    ends: &mut Vec<PipeEnd>,
) -> Fallible<Stdio> {
    let file = if is_atom_named(m, spec, "std") {
        return Ok(Stdio::inherit());
    } else if is_atom_named(m, spec, "null") {
        return Ok(Stdio::null());
    } else if let Some([variable]) = arguments_of(m, spec, "pipe") {
        m.expect_unbound(variable)?;
        match ends.iter().find(|end| end.variable == variable && end.stream.mode == mode) {
            Some(end) => end.theirs.try_clone(),
            None => pipe().and_then(|(reader, writer)| {
                let (ours, theirs) =
                    if mode == OpenMode::Read { (reader, writer) } else { (writer, reader) };
                let (stream, given) = (Stream::new(Device::File(ours), mode), theirs.try_clone());
                ends.push(PipeEnd { variable, stream, theirs });
                given
            }),
        }
    } else if let Some([stream]) = arguments_of(m, spec, "stream") {
        let id = any_stream(m, stream)?;
        match &stream::stream(m, id)?.device {
            Device::File(file) => file.try_clone(),
            Device::Stdin => return Ok(Stdio::inherit()),
            Device::Stdout => return Ok(io::stdout().into()),
            Device::Stderr => return Ok(io::stderr().into()),
            _ => return Err(m.domain_error("file_stream", stream)),
        }
    } else {
        return Err(m.domain_error("process_stream", spec));
    };
    file.map(Stdio::from).map_err(|error| system_error(m, &error))
}

fn system_error(m: &mut Context, error: &io::Error) -> Exception {
    let formal = m.atom("system_error");
    stream::error_from_system(m, formal, error)
}

/// Zero and the negative numbers would name whole groups.
fn expect_pid(m: &mut Context, term: Cell) -> Fallible<i32> {
    let number = i32::try_from(m.expect_clamped(term)?).ok().filter(|&number| number > 0);
    number.ok_or_else(|| m.domain_error("process_id", term))
}

fn process_wait(m: &mut Context, [pid, seconds, status]: [Cell; 3]) -> Outcome {
    let number = expect_pid(m, pid)? as u32;
    let seconds = seconds.as_float().ok_or_else(|| m.expected("float", seconds))?;
    let started = Instant::now();
    // It looks again and again, since a limit could not end a call that blocks.
    let found = loop {
        let children = &mut m.part_mut::<System>().children;
        let Some(position) = children.iter().position(|child| child.id() == number) else {
            return Err(system_error(m, &io::Error::other("No child processes")));
        };
        match children[position].try_wait() {
            Ok(Some(ended)) => {
                drop(children.swap_remove(position));
                break status_term(m, ended);
            }
            Ok(None) if started.elapsed().as_secs_f64() >= seconds => break m.atom("timeout"),
            Ok(None) => std::thread::sleep((started.elapsed() / 8).min(LONGEST_NAP)),
            Err(error) => return Err(system_error(m, &error)),
        }
        m.refuel()?;
    };
    Ok(m.unify(status, found))
}

fn process_kill(m: &mut Context, [pid, is_group, signal]: [Cell; 3]) -> Outcome {
    let (number, is_group) = (expect_pid(m, pid)?, m.expect_boolean(is_group)?);
    // The system takes the group 1 for every process.
    if is_group && number == 1 {
        return Err(m.domain_error("process_id", pid));
    }
    let name = text_of(m, signal, Accept::ATOMIC)?.to_ascii_lowercase();
    let known = processes::signal_named(name.strip_prefix("sig").unwrap_or(&name));
    let code = known.or(name.parse().ok()).ok_or_else(|| m.domain_error("signal", signal))?;
    load::check_not_translating(m, pid)?;
    match processes::send_signal(if is_group { -number } else { number }, code) {
        Ok(true) => Ok(true),
        Ok(false) => Err(m.existence_error("process", pid)),
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
            Err(m.permission_error("kill", "process", pid))
        }
        Err(error) => Err(system_error(m, &error)),
    }
}
