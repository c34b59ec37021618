//! Output reaches its reader while the program runs, and a signal loses none.

use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

use harness::project::{BOTH_WAYS, Project};
use libc::{SIGHUP, SIGINT, SIGKILL, SIGTERM, c_int};

const SOURCE: &str = "
    spin(N) :- M is N xor 1, spin(M).
    case(spin) :- open('log.txt', write, Log), write(Log, logged), write('ready\\nunfinished'), spin(0).
    case(count) :- between(1, inf, N), write(N), nl, fail.
    main :- current_prolog_flag(argv, Words), last(Words, Name), case(Name).
";

/// A process that is killed if it outlasts the test, or hangs.
struct Running {
    child: Child,
    output: BufReader<ChildStdout>,
    _watchdog: Sender<()>,
}

impl Running {
    /// Starts a process in which only the `ignored` signals are, whatever this one has inherited.
    fn start(command: &mut Command, ignored: &'static [c_int]) -> Running {
        // SAFETY: setting a signal's action is allowed between fork and exec.
        unsafe {
            command.pre_exec(move || {
                for signal in [SIGINT, SIGTERM, SIGHUP] {
                    let is_ignored = ignored.contains(&signal);
                    libc::signal(signal, if is_ignored { libc::SIG_IGN } else { libc::SIG_DFL });
                }
                Ok(())
            })
        };
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (process, (watchdog, ended)) = (child.id(), mpsc::channel());
        std::thread::spawn(move || {
            if ended.recv_timeout(Duration::from_secs(300)) == Err(RecvTimeoutError::Timeout) {
                send(process, SIGKILL);
            }
        });
        Running { output: BufReader::new(child.stdout.take().unwrap()), child, _watchdog: watchdog }
    }

    fn line(&mut self) -> String {
        let mut line = String::new();
        self.output.read_line(&mut line).unwrap();
        line
    }

    /// Sends a signal, asserts that the process dies of it, and gives the rest of its output.
    fn end_by(&mut self, signal: c_int) -> String {
        send(self.child.id(), signal);
        let mut rest = String::new();
        self.output.read_to_string(&mut rest).unwrap();
        assert_eq!(self.child.wait().unwrap().signal(), Some(signal));
        rest
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

fn send(process: u32, signal: c_int) {
    // SAFETY: it takes only numbers, and the process is a child that has not been waited for.
    assert_eq!(unsafe { libc::kill(process as libc::pid_t, signal) }, 0);
}

fn start(project: &Project, way: &str, case: &str, ignored: &'static [c_int]) -> Running {
    Running::start(&mut project.command(&["run", way, "a.pl", "--", case]), ignored)
}

#[test]
fn a_line_arrives_during_an_endless_loop_and_a_signal_sends_the_rest() {
    let project = Project::new(SOURCE);
    for way in BOTH_WAYS {
        for signal in [SIGINT, SIGTERM, SIGHUP] {
            let mut running = start(&project, way, "spin", &[]);
            assert_eq!(running.line(), "ready\n");
            assert_eq!(running.end_by(signal), "unfinished");
            assert_eq!(project.read("log.txt"), "logged");
        }
        let mut running = start(&project, way, "spin", &[SIGHUP]);
        assert_eq!(running.line(), "ready\n");
        send(running.child.id(), SIGHUP);
        assert_eq!(running.end_by(SIGTERM), "unfinished");
    }
}

#[test]
fn a_signal_amid_writes_neither_drops_nor_repeats_any() {
    let project = Project::new(SOURCE);
    for way in BOTH_WAYS {
        for lines in [1, 10, 1_000, 5_000, 30_000] {
            let mut running = start(&project, way, "count", &[]);
            (1..=lines).for_each(|number| assert_eq!(running.line(), format!("{number}\n")));
            for (number, line) in (lines + 1..).zip(running.end_by(SIGTERM).lines()) {
                assert_eq!(line, number.to_string());
            }
        }
    }
}

#[test]
fn a_signal_ends_a_program_whose_reader_takes_nothing() {
    let project = Project::without_runtime(
        "main :- format('~*c', [1000000, 0'x]), flush_output, writeln(user_error, unreachable).\n",
    );
    let mut running = Running::start(&mut project.command(&["run", "--interpret", "a.pl"]), &[]);
    running.output.read_exact(&mut [0]).unwrap();
    send(running.child.id(), SIGTERM);
    assert_eq!(running.child.wait().unwrap().signal(), Some(SIGTERM));
}

#[test]
fn an_interrupt_stops_only_the_query_of_the_top_level() {
    let project = Project::without_runtime(SOURCE);
    let mut running = Running::start(&mut project.command(&["repl", "a.pl"]), &[]);
    let mut input = running.child.stdin.take().unwrap();
    input.write_all(b"writeln(first), spin(0).\nwrite('second\\nunfinished'), spin(0).\n").unwrap();
    assert_eq!(running.line(), "first\n");
    send(running.child.id(), SIGINT);
    assert_eq!(running.line(), "second\n");
    assert_eq!(running.end_by(SIGTERM), "unfinished");
}

#[test]
fn an_embedded_engine_leaves_signals_alone() {
    let handlers = || {
        [SIGINT, SIGTERM, SIGHUP, libc::SIGALRM].map(|signal| {
            // SAFETY: zeros are a valid action, and the call only fills it in.
            unsafe {
                let mut action: libc::sigaction = std::mem::zeroed();
                libc::sigaction(signal, std::ptr::null(), &mut action);
                action.sa_sigaction
            }
        })
    };
    let before = handlers();
    let engine = prolog_rt::Engine::new(prolog_rt::Dialect::Swi).unwrap();
    let goal =
        "open('/dev/null', write, Out), nl(Out), write(''), stream_property(S, alias(user_output)),
        stream_property(S, buffer(line))";
    assert!(engine.query(&format!("\\+ \\+ ({goal})")).first().unwrap().is_some());
    assert_eq!(handlers(), before);
}
