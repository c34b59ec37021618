//! Loading for the translator, and starting what has been loaded.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use prolog_rt_core::dialect::Dialect;
use prolog_rt_core::library::Library;
use prolog_rt_core::limits::Limits;
use prolog_rt_core::stream::Streams;
use prolog_rt_core::term::FlatTerm;
use prolog_rt_load::probes::{MOST_HINTS, diagnostics_of_limited_load, unit_count};
use prolog_rt_load::{Definition, Diagnostic, Loaded};
use prolog_rt_syntax as syntax;

use crate::process::{self, without_code};

/// A folder of source files that is removed afterwards.
struct Folder(PathBuf);

impl Folder {
    fn new() -> Folder {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let number = COUNT.fetch_add(1, Ordering::Relaxed);
        let path =
            std::env::temp_dir().join(format!("prolog load {} {number}", std::process::id()));
        std::fs::create_dir_all(&path).unwrap();
        Folder(path)
    }

    fn write(&self, name: &str, text: &str) -> PathBuf {
        std::fs::write(self.0.join(name), text).unwrap();
        self.0.join(name)
    }

    fn load(&self, text: &str, dialect: Dialect) -> Loaded {
        crate::process::load_program(&[self.write("main.pl", text)], &[], None, dialect, None)
            .unwrap()
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        std::fs::remove_dir_all(&self.0).unwrap();
    }
}

#[derive(Clone, Default)]
struct Capture(Arc<Mutex<Vec<u8>>>);

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct Run {
    status: u8,
    output: String,
    errors: String,
    /// The number of files and libraries that were read while it ran.
    units: usize,
}

fn load(text: &str) -> Loaded {
    Folder::new().load(text, Dialect::Swi)
}

/// Runs a program whose image also has these library predicates.
fn run_with(mut loaded: Loaded, dialect: Dialect, library: &[(&str, &str, usize)]) -> Run {
    let mut predicates = loaded.predicates();
    for &(module, name, arity) in library {
        if let Definition::Static(predicate) = loaded.resolve(module, name, arity) {
            predicates.push(predicate);
        }
    }
    let program = without_code(&predicates, &loaded.startup_goals(), dialect);
    let mut machine =
        prolog_rt_core::machine::for_test_of(program, prolog_rt_core::machine::DEFAULT_STACK_LIMIT);
    let captures = [Capture::default(), Capture::default()];
    machine.part_mut::<Streams>().replace_output(Box::new(captures[0].clone()));
    machine.part_mut::<Streams>().replace_error(Box::new(captures[1].clone()));
    let status = process::run_program(&mut machine);
    let [output, errors] =
        captures.map(|it| String::from_utf8(it.0.lock().unwrap().clone()).unwrap());
    Run { status, output, errors, units: unit_count(&mut machine) }
}

fn run(text: &str) -> Run {
    run_with(load(text), Dialect::Swi, &[])
}

/// Each diagnostic as its line, the text that it points at, and its message.
fn diagnostics(loaded: &Loaded) -> Vec<String> {
    let described = loaded.diagnostics().iter().map(|diagnostic| {
        let place = diagnostic.place.as_ref().unwrap();
        format!("{} <{}> {}", place.line, &place.file.text[place.span.clone()], diagnostic.message)
    });
    described.collect()
}

fn written(term: &FlatTerm) -> String {
    let mut m = super::machine(Dialect::Swi);
    let names: Vec<_> = ["A", "B", "C"].map(|name| m.atom(name)).into();
    let term = m.unflatten(term, &names).unwrap();
    syntax::shown(&mut m, term).replace('\'', "").replace("+ (", "+(")
}

#[test]
fn every_library_loads_cleanly_in_both_dialects() {
    let is_there =
        |library: &&Library| library.feature.is_none_or(prolog_rt_core::library::has_feature);
    let source: String = (Library::all().iter().filter(is_there))
        .map(|library| format!(":- use_module(library('{}'), []).\n", library.name))
        .collect();
    for dialect in [Dialect::Swi, Dialect::Iso] {
        let mut loaded = Folder::new().load(&source, dialect);
        assert_eq!(diagnostics(&loaded), [""; 0]);
        for (name, arity) in Library::exports()
            .filter(|it| !dialect.is_strict() || it.0 != "undefined")
            .filter(|export| export.0 != "[|]")
        {
            if Library::exporting(name, arity).filter(is_there).is_none() {
                continue;
            }
            let is_known = !matches!(loaded.resolve("user", name, arity), Definition::AtRunTime);
            // One is multifile, so it is looked up when called.
            assert!(is_known || name == "has_type", "{name}/{arity}");
        }
    }
}

#[test]
fn a_hook_is_the_programs_only_if_it_is_declared_or_defined() {
    let source = ":- dynamic exception/3.\nshow(X) :- portray(X), message_hook(X, silent, []).";
    let dynamic = Folder::new().load(source, Dialect::Swi).dynamic_predicates();
    assert_eq!(Vec::from_iter(dynamic.iter().map(|it| &*it.name)), ["exception"]);
}

#[test]
fn a_small_program_reads_no_library() {
    let run = run(":- dynamic a/1.\n:- initialization(main).\nmain :- write(hi), nl.");
    assert_eq!((run.status, &*run.output, run.units), (0, "hi\n", 0));
}

#[test]
fn the_goal_and_its_exit_status() {
    for (source, status, output) in [
        ("main :- write(a).", 0, "a"),
        ("main :- fail.", 1, ""),
        ("main :- throw(x).", 2, ""),
        ("main :- at_halt(write(b)), write(a), halt(7).", 7, "ab"),
        (":- initialization(write(a)).\nmain :- write(b).", 0, "a"),
        (":- initialization(fail).\n:- initialization(write(a)).", 1, "a"),
        (":- initialization(go, main).\n:- initialization(write(a)).\ngo :- write(b).", 0, "ab"),
        (":- initialization(main, main).\nmain(Arguments) :- write(Arguments).", 0, "[]"),
        ("main :- write(a).\n:- main.", 0, "a"),
        (":- fail.\nmain.", 0, ""),
        (":- halt(3).\nmain :- write(a).", 3, ""),
        (":- module(m, []).\nmain :- write(a).", 0, "a"),
        ("#!/usr/bin/env swipl\r\nmain :- write(a).", 0, "a"),
    ] {
        let run = run(source);
        assert_eq!((run.status, &*run.output), (status, output), "{source}");
    }
}

#[test]
fn an_error_names_its_cause_and_its_directive() {
    let errors = run("\n:- atom_length(_, _).").errors;
    assert!(
        errors.ends_with("main.pl:2: atom_length/2: arguments are not sufficiently instantiated\n")
    );
    let errors = run("main :- _ is 1/0.").errors;
    assert!(errors.starts_with("error: //2: division by zero\n    in main/0 at "), "{errors}");
}

#[test]
fn effects_wait_for_the_start_even_if_the_source_depends_on_them() {
    let folder = Folder::new();
    let (made, kept) = (folder.0.join("made"), folder.write("kept", ""));
    let source = format!(
        ":- write(once), open({made:?}, append, S), write(S, x), close(S), op(700, xfx, is_a).
         :- assertz(seen(1)), delete_file({kept:?}).
         :- if(seen(1)). cat is_a pet. :- endif.
         main :- forall(seen(N), write(N)), cat is_a X, write(X)."
    );
    let loaded = folder.load(&source, Dialect::Swi);
    assert!(!made.exists() && kept.exists());
    assert_eq!(run_with(loaded, Dialect::Swi, &[]).output, "once1pet");
    assert_eq!(std::fs::read_to_string(made).unwrap(), "x");
    assert!(!kept.exists());
}

#[test]
fn the_global_variables_that_a_hook_sets_reach_the_program() {
    let source = ":- nb_setval(count, 0).
        term_expansion(n(X), n(X, N)) :- nb_getval(count, M), N is M+1, nb_setval(count, N).
        n(a). n(b).
        main :- nb_getval(count, C), n(b, N), write(C-N).";
    assert_eq!(run(source).output, "2-2");
}

/// The line of each goal, with the reason if it runs at start-up.
fn timings(loaded: &Loaded) -> Vec<String> {
    let described = loaded.timings().into_iter().map(|it| match it.runs_at_start {
        true => format!("{} {}", it.place.line, it.reason.split(" at /").next().unwrap()),
        false => it.place.line.to_string(),
    });
    described.collect()
}

#[test]
fn what_a_directive_is_seen_to_do_decides_when_it_runs() {
    for (goal, reason) in [
        ("assertz(a), nb_setval(b, 1), op(200, xfy, c), write(d), flag(e, _, 1)", ""),
        ("atom_concat(cpu, time, F), _ is F", " it reads the clock or statistics"),
        ("_ is random(6)", " it reads random numbers"),
        ("current_prolog_flag(argv, _)", " it reads the arguments"),
        ("current_prolog_flag(cpu_count, _)", " it reads a property of the machine"),
        ("ignore(getenv('HOME', _))", " it reads the environment"),
        ("exists_directory('.')", " it reads the file system"),
        ("catch(shell(true), _, true)", " it changes files or runs a process"),
        ("catch(read(_), _, true)", " it reads standard input, a pipe or a device"),
        ("open('/dev/zero', read, _)", " it reads standard input, a pipe or a device"),
        ("sleep(100)", " it sleeps"),
        ("halt", " it halts"),
        ("repeat, fail", " it runs long"),
        ("fail", " it fails or raises an exception"),
        ("open_string(a, _)", " it leaves a stream open or changed"),
        ("assertz(a, R), assertz(b(R))", " it stores a reference, an attribute or a cyclic term"),
        ("X = f(X), nb_setval(a, X)", " it stores a reference, an attribute or a cyclic term"),
        (
            "forall(between(1, 5000, N), assertz(a(N)))",
            " what it makes would take more room than it does",
        ),
    ] {
        assert_eq!(timings(&load(&format!(":- {goal}."))), [format!("1{reason}")], "{goal}");
    }
}

#[test]
fn a_directive_follows_one_that_may_change_what_it_reads() {
    let source = ":- dynamic given/0.
        :- current_prolog_flag(argv, A), ( A == [] -> true ; assertz(given) ).
        :- assertz(constant).
        :- given -> write(yes) ; write(no).";
    let found = timings(&load(source));
    assert_eq!(found, ["2 it reads the arguments", "3", "4 it may depend on the goal"]);
}

#[test]
fn a_directive_that_the_text_depends_on_is_kept_with_a_warning() {
    for (change, text) in [
        ("assertz(a)", ":- if(a). :- endif."),
        ("nb_setval(a, 1)", "term_expansion(b, b) :- nb_getval(a, _). b."),
        ("assertz(term_expansion(a, b))", "a."),
        ("op(200, xfy, ~>)", "a ~> b."),
        ("assertz(a)", ":- a, assertz(b). :- if(b). :- endif."),
    ] {
        let loaded = load(&format!(":- get_time(_), {change}.\n{text}"));
        assert_eq!(timings(&loaded)[0], "1", "{text}");
        let found = diagnostics(&loaded);
        assert!(matches!(&found[..], [only] if only.contains("reads the clock")), "{found:?}");
    }
    let loaded =
        load(":- get_time(_), assertz(a), op(200, xfy, ~>).\nb :- a. :- if(true). :- endif.");
    assert_eq!((timings(&loaded)[0].len() > 1, diagnostics(&loaded).len()), (true, 0));
}

#[test]
fn a_directive_sees_the_clauses_above_it_whenever_it_runs() {
    for start in ["true", "get_time(_)", "sleep(0)"] {
        let source = format!(
            "p(1).\n:- {start}, forall(p(X), write(X)).\np(2).\nmain :- forall(p(X), write(X))."
        );
        assert_eq!(run(&source).output, "112", "{start}");
    }
    let loaded = load("p(1).\n:- p(_).\np(2).\n:- q.\nq :- write(q).");
    let warnings = [
        "2 <:- p(_)> this does not see the clauses of `p/1` that are further down",
        "4 <:- q> `q/0` is only defined further down, so this runs at start-up",
    ];
    assert_eq!(diagnostics(&loaded), warnings);
    assert_eq!(run_with(loaded, Dialect::Swi, &[]).output, "q");
}

#[test]
fn a_journal_leaves_what_its_directive_would() {
    let source = ":- dynamic p/1.\np(1). p(_). p(1). p(2).
        :- clause(p(X), true, R), var(X), !, erase(R), retract(p(2)), asserta(p(0)).
        :- snapshot((retractall(p(_)), assertz(p(lost)))), transaction(assertz(p(3))).
        :- nb_setval(g, f(1)), b_setval(undone, 1), assertz(gone), retract(gone).
        :- nb_getval(g, F), nb_setarg(1, F, 2), write(a), write(user_error, b), recordz(k, v).
        :- freeze(X, assertz(p(X))), X = 4, garbage_collect, catch(throw(x), x, true).
        old(1).\n:- abolish(old/1).\nnext.\nold(2).
        main :- findall(X, p(X), Xs), nb_getval(g, G), recorded(k, V), \\+ gone,
                \\+ nb_current(undone, _), findall(O, old(O), Os), write(Xs-G-V-Os).";
    let loaded = load(source);
    assert_eq!(timings(&loaded), ["3", "4", "5", "6", "7", "9"]);
    let run = run_with(loaded, Dialect::Swi, &[]);
    assert_eq!((&*run.output, &*run.errors), ("a[0,1,1,3,4]-f(2)-v-[2]", "b"));
}

#[test]
fn a_directive_that_runs_again_finds_its_files_in_their_place() {
    let folder = Folder::new();
    folder.write("inner.pl", ":- get_time(_), write(c).\n:- dynamic p/1.\np(1).");
    folder.write("outer.pl", ":- write(b), get_time(_), consult(inner), write(d).");
    let source = ":- dynamic p/1.\nshow :- forall(p(X), write(X)).
        :- write(a), get_time(_), show, consult(outer), show, write(e).";
    let loaded = folder.load(source, Dialect::Swi);
    drop(folder);
    let run = run_with(loaded, Dialect::Swi, &[]);
    assert_eq!((&*run.output, &*run.errors), ("abcd1e", ""));
}

#[test]
fn what_a_directive_redefines_before_it_is_stopped_is_undone() {
    let folder = Folder::new();
    let other = folder.write("other.pl", "p(new).");
    let wrap = "wrap_predicate(p(Y), w, _, Y = new)".to_owned();
    for change in [wrap, format!("consult({other:?})")] {
        let source = format!("p(old).\nshow :- p(X), write(X).\n:- show, {change}, show, halt.");
        let loaded = folder.load(&source, Dialect::Swi);
        assert_eq!(timings(&loaded), ["3 it halts"]);
        assert_eq!(run_with(loaded, Dialect::Swi, &[]).output, "oldnew", "{change}");
    }
}

#[test]
fn what_a_directive_reads_is_an_input_only_if_the_text_may_depend_on_it() {
    let directive = ":- dynamic a/0.\n:- getenv('PROLOG_UNSET', _) -> assertz(a) ; true.\n";
    for (text, is_input) in [("b :- a.", false), (":- if(a). b. :- endif.", true)] {
        let inputs = load(&format!("{directive}{text}")).inputs();
        assert_eq!(inputs.keys().any(|it| it.name == "PROLOG_UNSET"), is_input, "{text}");
    }
}

#[test]
fn a_predicate_that_is_made_static_is_compiled_unless_a_goal_sees_it_grow() {
    for (between, compiled) in [("true", 2), ("get_time(_)", 1)] {
        let source = format!(
            ":- dynamic p/1, q/0.\n:- assertz(p(1)), assertz(p(0)).\n:- {between}.
            :- retract(p(0)), assertz((p(X) :- X = 2)), compile_predicates([p/1]).
            main :- \\+ q, forall(p(X), write(X)), catch(assertz(p(3)), _, write(static))."
        );
        let loaded = load(&source);
        assert_eq!(loaded.predicates().len(), compiled);
        assert_eq!(run_with(loaded, Dialect::Swi, &[]).output, "12static");
    }
}

#[test]
fn a_long_directive_gets_more_time_if_the_text_asks_for_anything() {
    let long = ":- forall(between(1, 600000, _), (true, \\+ fail)), assertz(done).\n";
    assert_eq!(timings(&load(&format!("{long}a."))), ["1 it runs long"]);
    let source = format!("{long}:- if(done). main :- write(done). :- endif.");
    assert_eq!(run(&source).output, "done");
}

#[test]
fn autoloading_is_not_charged_to_a_limit() {
    let run = run("main :- call_with_inference_limit(last([a], X), 20, R), write(X-R).");
    assert_eq!((&*run.output, &*run.errors), ("a-!", ""));
}

#[test]
fn a_started_program_needs_none_of_its_files() {
    let folder = Folder::new();
    folder.write("other.pl", ":- module(other, [p/1]).\np(1).");
    let loaded =
        folder.load(":- ignore(use_module(other)).\nmain :- p(X), write(X).", Dialect::Swi);
    assert_eq!(
        loaded
            .inputs()
            .keys()
            .filter(|it| it.aspect == prolog_rt_core::system::Aspect::Content)
            .count(),
        2
    );
    drop(folder);
    let run = run_with(loaded, Dialect::Swi, &[]);
    assert_eq!((&*run.output, &*run.errors), ("1", ""));
}

#[test]
fn a_library_in_the_image_is_read_only_for_what_the_image_lacks() {
    let library = [("user", "append", 3)];
    let run = run_with(load("main :- append([a], [b], L), write(L)."), Dialect::Swi, &library);
    assert_eq!((&*run.output, run.units), ("[a,b]", 0));
    let source = "main :- last([a], X), findall(A, append(A, _, [X]), L), write(L).";
    let run = run_with(load(source), Dialect::Swi, &library);
    assert_eq!((&*run.output, &*run.errors, run.units), ("[[],[a]]", "", 1));
    // The state of the library is set up once, and survives the reading of the rest.
    let source = "main :- gensym(a, X), G =.. [reset_gensym, b], G, gensym(a, Y), write(X-Y).";
    let run = run_with(load(source), Dialect::Swi, &[("user", "gensym", 2)]);
    assert_eq!((&*run.output, &*run.errors), ("a1-a2", ""));
}

#[test]
fn an_iso_program_may_redefine_what_iso_does_not_define() {
    let source = ":- dynamic seen/1.\nstring(mine).\nappend(_, _, mine).\n\
                  main :- string(A), append(_, _, B), append([[1], \"a\"], C), write(A-B-C).";
    let run = run_with(Folder::new().load(source, Dialect::Iso), Dialect::Iso, &[]);
    assert_eq!(run.output, "mine-mine-[1,97]");
}

#[test]
fn every_error_is_reported_at_its_place() {
    let loaded = load(
        "a(b c).\nwrite(x).\n:- use_module(library(none)).\np :- 1.\n:- if(true).\nsetof(_, _, _).",
    );
    assert_eq!(
        diagnostics(&loaded),
        [
            "1 <c> syntax error: expected an operator, `,` or `)`, found `c`",
            "2 <write(x)> `write/1` is built in and cannot be redefined",
            "3 <:- use_module(library(none))> `library(none)` is not available",
            "4 <p :- 1> `1` cannot be a head or a goal",
            "5 <:- if(true)> the file ends without an `endif` for this",
            "6 <setof(_, _, _)> `setof/3` is built in and cannot be redefined",
        ]
    );
}

#[test]
fn warnings_point_at_the_variable_and_at_the_call() {
    let loaded = load(
        "p(X).\nq :-\n  findall(N, lenght([], N), _),\n  maplist(p, [], []),\n  assertz(r), r.\np(1).",
    );
    assert_eq!(
        diagnostics(&loaded),
        [
            "1 <X> the variable `X` occurs only once",
            "3 <lenght([], N)> `lenght/2` is not defined",
            "4 <p> `p/2` is not defined",
            "6 <p(1)> the clauses of `p/1` are not together",
        ]
    );
    let help = |index: usize| loaded.diagnostics()[index].help.as_deref();
    assert_eq!(help(1), Some("did you mean `length/2`?"));
    assert_eq!(help(2), Some("did you mean `p/1`?"));
}

#[test]
fn assertions_and_mode_lines_are_declarations() {
    let loaded = load(
        "%! f(+N:integer, -F) is det.\n%! f(?N, +F) is nondet.\n%\n%   Relates them.\n\n\
         %% some prose, not a mode\n%! g(+integer) is det.\n\n/** w(-W)// is semidet\n\nA word.\n*/\n\
         :- trust pred f(N, _) : int(N) => true + det.\n:- mode f(+, ?).\n:- regtype t/1.\n\
         f(pred, test) => true.",
    );
    assert_eq!(diagnostics(&loaded), [""; 0]);
    let found: Vec<_> =
        loaded.declarations().iter().map(|it| (written(&it.term), &*it.comment)).collect();
    let expected = [
        ("pldoc(f(+(A:integer),-B)is det)", "Relates them."),
        ("pldoc(f(?(A),+B)is nondet)", "Relates them."),
        ("pldoc(//(w(-A))is semidet)", "A word."),
        ("pred(trust,(f(A,B):int(A)=>true+det))", ""),
        ("mode(f(+,?))", ""),
        ("regtype(t/1)", ""),
    ];
    assert_eq!(found, expected.map(|(term, comment)| (term.to_owned(), comment)));
}

#[test]
fn a_predicate_that_another_file_replaces_has_only_its_new_clauses() {
    let folder = Folder::new();
    folder.write("other.pl", "p(1) :- missing.\np(2).\np(3).");
    let source = ":- consult(other).\np(4).\nmain :- forall(p(X), write(X)).";
    let loaded = folder.load(source, Dialect::Swi);
    let replaced = "2 <p(4)> this replaces the clauses of `p/1` from another file";
    assert_eq!(diagnostics(&loaded), [replaced]);
    assert_eq!(loaded.predicates().len(), 2);
    assert_eq!(run_with(loaded, Dialect::Swi, &[]).output, "4");
}

#[test]
fn only_the_first_undefined_predicates_get_a_hint() {
    let rule = |number| format!("known{number} :- knwon{number}.\n");
    let loaded = load(&(0..MOST_HINTS + 5).map(rule).collect::<String>());
    let hints = loaded.diagnostics().iter().filter(|it| it.help.is_some());
    assert_eq!((loaded.diagnostics().len(), hints.count()), (MOST_HINTS + 5, MOST_HINTS));
}

/// The diagnostics for a source whose code has these limits while it is translated.
fn diagnostics_within(limits: Limits, text: &str) -> Vec<String> {
    let mut m = super::machine(Dialect::Swi);
    let diagnostics = diagnostics_of_limited_load(&mut m, limits.thread_stack(1 << 20), text);
    let described = |it: &Diagnostic| format!("{} {}", it.place.as_ref().unwrap().line, it.message);
    diagnostics.unwrap().iter().map(described).collect()
}

#[test]
fn code_that_does_not_end_is_reported_once_at_its_place() {
    let by_count = (Limits::new().inferences(20_000), "inference limit of 20000 exceeded");
    let by_clock = (Limits::new().time(Duration::from_millis(20)), "time limit of 20ms exceeded");
    let loops = [
        ("spin :- spin.", by_count),
        ("spin :- catch((repeat, fail), _, true), spin.", by_count),
        ("spin :- expand_goal(x, _), fail ; spin.", by_count),
        ("spin :- catch(_ is 7 ** 9999, _, true), spin.", by_clock),
    ];
    let uses = [
        ("term_expansion(a, _) :- spin.\na. a.", "`term_expansion/2` runs too long on this"),
        ("goal_expansion(a, _) :- spin.\nb :- a, a.", "`goal_expansion/2` runs too long on this"),
        ("\n:- if(spin). :- elif(spin). :- endif.", "this condition runs too long"),
        (
            "file_search_path(a, _) :- spin.\n:- use_module(a(b)).",
            "`file_search_path/2` runs too long on this",
        ),
    ];
    for (spin, (limits, cause)) in loops {
        for (source, message) in uses {
            let found = diagnostics_within(limits, &format!("{spin}\n{source}"));
            assert_eq!(found, [format!("3 {message}: {cause}")], "{spin}");
        }
        let found = diagnostics_within(
            limits,
            &format!("{spin}\n:- assertz(a), spin.\n:- if(a).\n:- endif."),
        );
        assert_eq!(
            found[0],
            "2 this runs long, so it runs at start-up, and the text at main:3 may not see all its effects"
        );
    }
}

#[test]
fn a_search_path_may_lead_to_itself() {
    let folder = Folder::new();
    std::fs::create_dir(folder.0.join("b")).unwrap();
    folder.write("b/inner.pl", "main :- write(found).");
    let source = "file_search_path(library, library(a)).\nfile_search_path(library, library(b)).
        file_search_path(library, '.').\n:- use_module(library(lists)), consult(library(inner)).";
    assert_eq!(run_with(folder.load(source, Dialect::Swi), Dialect::Swi, &[]).output, "found");
}

#[test]
fn a_hook_cannot_make_a_cycle_of_the_rest_of_its_clause() {
    let loaded = load("goal_expansion(p(X), true) :- X = (a, X).\n:- X, p(X).");
    assert!(matches!(&diagnostics(&loaded)[..], [only] if only.contains("acyclic_term")));
}
