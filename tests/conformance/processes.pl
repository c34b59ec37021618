% Checks the arguments, channels and ends of other programs.
:- use_module(library(process)).
:- include(parts/answers).

output(Program, Arguments, Options, Text) :-
    process_create(Program, Arguments, [stdout(pipe(Out))|Options]), read_string(Out, _, Text), close(Out).

t(T) :- output(path(printf), ['<%s>', [a, b], file('x y'), "; $(s) '\"", 1.5, ''], [], T).
t(T) :- process_create(path(sh), ['-c', 'echo a; echo b >&2'], [stdout(pipe(S)), stderr(pipe(S))]), read_string(S, _, T), close(S).
t(T) :- output(path(env), [], [env(['A'='x y'])], T).
t(T) :- setenv('SET_IN_PROLOG', here), output('/bin/sh', ['-c', 'echo $SET_IN_PROLOG'], [stdin(null)], T).
t(B) :- process_create(path(printf), ['\\351'], [stdout(pipe(S, [type(binary)]))]), get_byte(S, B), close(S).
t(T) :- open('echoed.txt', write, Out), process_create(path(echo), [kept], [stdout(stream(Out))]), close(Out),
    read_file_to_string('echoed.txt', T, []).
t(A-B) :- process_create(path(sleep), [60], [process(P)]), is_process(P), process_wait(P, A, [timeout(0)]),
    process_kill(P), process_wait(P, B).
t(S) :- process_create(path(sleep), [60], [process(P), detached(true)]), sleep(0.2), process_group_kill(P, kill), process_wait(P, S).
t(E) :- process_create(path(true), [], [process(P)]), process_release(P), raised(process_wait(P, _), E).
t(S) :- member(Script, ['exit 2', 'kill -9 $$']), raised(output(path(sh), ['-c', Script], [], _), process_error(_, S)).
t(same) :- process_id(P), output(path(sh), ['-c', 'printf $PPID'], [], T), number_string(P, T).
t(E) :- member(A-O, [[f(x)]-[], [a]-[stdout(foo)], [a]-[cwd(nowhere)]]), raised(process_create(path(echo), A, O), E).
t(E) :- member(P, [path(no_such_program), echo, _]), raised(process_create(P, [], []), E).
t(T) :- open(pipe('echo a; exit 3'), read, In), read_string(In, _, T), close(In).
