% Running other programs, with no shell between.

:- module(process,
          [ process_create/3, process_wait/2, process_wait/3, process_kill/1, process_kill/2,
            process_group_kill/1, process_group_kill/2, process_id/1, process_id/2, is_process/1,
            process_release/1
          ]).

%!  process_create(+Program, +Arguments, +Options) is det.
%   Starts Program, a file or `path(Name)`. An argument is atomic, `file(File)` or a list of those.
%   `stdin(Spec)`, `stdout(Spec)` and `stderr(Spec)` take `std`, `null`, `stream(Stream)`,
%   `pipe(Stream)` or `pipe(Stream, Options)`. There are also `cwd(Folder)`, `environment(Pairs)`,
%   `env(Pairs)` for the whole environment, `detached(Bool)` and `process(Pid)`. Without that one
%   the program is waited for, now or when its last pipe is closed, and must exit with status 0.
process_create(Program, Arguments, Options) :-
    program_path(Program, Path),
    must_be(list, Arguments),
    maplist(argument_text, Arguments, Texts),
    folder(Options, Folder),
    environment(Options, Inherits, Variables),
    maplist(channel(Options), [stdin, stdout, stderr], Channels, Settings),
    option(detached(IsDetached), Options, false),
    ( option(process(Pid), Options) -> must_be(var, Pid), IsKept = true ; IsKept = false ),
    Command = command(Path, Texts, Folder, Inherits, Variables, IsDetached),
    '$process_create'(Command, Channels, IsKept, Pid),
    maplist(set_pipe, Channels, Settings),
    (   ( IsKept == true ; memberchk(pipe(_), Channels) )
    ->  true
    ;   process_wait(Pid, Status),
        ( Status == exit(0) -> true ; throw(error(process_error(Path, Status), _)) )
    ).

program_path(Program, Path) :-
    must_be(nonvar, Program),
    ( current_prolog_flag(windows, true) -> Extensions = ['', exe, com] ; Extensions = [''] ),
    (   place_of(Program, Place),
        absolute_file_name(Place, Path, [access(execute), extensions(Extensions), file_errors(fail)])
    ->  true
    ;   existence_error(source_sink, Program)
    ).

place_of(Program, Program).
place_of(path(Name), Place) :-
    getenv('PATH', Value),
    ( current_prolog_flag(windows, true) -> Separator = (;) ; Separator = (:) ),
    atomic_list_concat(Folders, Separator, Value),
    member(Folder, Folders),
    Folder \== '',
    directory_file_path(Folder, Name, Place).

argument_text(Argument, Text) :-
    (   is_list(Argument)
    ->  maplist(part_text, Argument, Parts)
    ;   part_text(Argument, Part), Parts = [Part]
    ),
    atomics_to_string(Parts, Text).

part_text(Part, Text) :-
    (   nonvar(Part), Part = file(File)
    ->  ( compound(File) -> absolute_file_name(File, Name, []) ; Name = File ),
        prolog_to_os_filename(Name, Text)
    ;   must_be(atomic, Part),
        Text = Part
    ).

folder(Options, Folder) :-
    (   option(cwd(Given), Options)
    ->  (   absolute_file_name(Given, Folder, [file_type(directory), access(exist), file_errors(fail)])
        ->  true
        ;   existence_error(directory, Given)
        )
    ;   true
    ).

environment(Options, Inherits, Variables) :-
    (   option(env(Pairs), Options)
    ->  ( option(environment(More), Options) -> permission_error(redefine, environment, More) ; true ),
        Inherits = false
    ;   option(environment(Pairs), Options, []),
        Inherits = true
    ),
    must_be(list, Pairs),
    maplist(variable, Pairs, Variables).

variable(Pair, Name=Text) :-
    ( Pair = (Name=Value) -> argument_text(Value, Text) ; type_error(env_variable, Pair) ).

channel(Options, Name, Channel, Settings) :-
    Option =.. [Name, Spec],
    option(Option, Options, std),
    must_be(nonvar, Spec),
    (   Spec = pipe(Stream, Settings)
    ->  must_be(list, Settings), Channel = pipe(Stream)
    ;   Channel = Spec, Settings = []
    ).

set_pipe(Channel, Settings) :-
    forall(( Channel = pipe(Stream), member(Setting, Settings) ), set_stream(Stream, Setting)).

%!  process_wait(+Pid, -Status) is det.
%!  process_wait(+Pid, -Status, +Options) is det.
%   Status is `exit(Code)` or `killed(Signal)`, or `timeout` after `timeout(Seconds)`.
process_wait(Pid, Status) :-
    process_wait(Pid, Status, []).
process_wait(Pid, Status, Options) :-
    option(timeout(Given), Options, infinite),
    ( Given == infinite -> Seconds is inf ; must_be(number, Given), Seconds is float(Given) ),
    '$process_wait'(Pid, Seconds, Status).

%!  process_kill(+Pid) is det.
%!  process_kill(+Pid, +Signal) is det.
%!  process_group_kill(+Pid) is det.
%!  process_group_kill(+Pid, +Signal) is det.
%   Sends a signal, by default `term`, to a process, or to a detached one and all that it started.
process_kill(Pid) :- process_kill(Pid, term).
process_kill(Pid, Signal) :- '$process_kill'(Pid, false, Signal).
process_group_kill(Pid) :- process_group_kill(Pid, term).
process_group_kill(Pid, Signal) :- '$process_kill'(Pid, true, Signal).

%!  process_id(-Pid) is det.
%!  process_id(+Process, -Pid) is det.
%   Pid is the number of this process, or of Process, which is that number.
process_id(Pid) :- current_prolog_flag(pid, Pid).
process_id(Pid, Pid).

%!  is_process(@Term) is semidet.
%   Term can be the number of a process.
is_process(Term) :-
    integer(Term),
    Term > 0.

%!  process_release(+Pid) is det.
%   Waits for a process and drops its status.
process_release(Pid) :-
    process_wait(Pid, _).
