% Checks the shorter, longer and older forms of built-ins whose main form has its own program.
:- dynamic fact/1.

goal_expansion(old, new).

seven(A, B, C, D, E, F, G) :- G is A + B + C + D + E + F.
count(N0, N) :- N is N0 + 1.

reading(Text, Goal) :-
    open_string(Text, In),
    current_input(Old),
    setup_call_cleanup(set_input(In), once(Goal), ( set_input(Old), close(In) )).

reading_bytes(Goal) :-
    open('loading/located.pl', read, In, [type(binary)]),
    current_input(Old),
    setup_call_cleanup(set_input(In), once(Goal), ( set_input(Old), close(In) )).

t(numbervars, T) :- T = f(_, _), numbervars(T).
t(random_property, yes) :- random_property(state(S)), X is random(1000), set_random(state(S)), X =:= random(1000).
t(otherwise, yes) :- otherwise.
t(bar, X) :- call('|'(X = 1, X = 2)).
t(call, [A, B, C, D]) :-
    call(seven(1, 2, 3), 4, 5, 6, A), call(seven(1, 2), 3, 4, 5, 6, B),
    call(seven(1), 2, 3, 4, 5, 6, C), call(seven, 1, 2, 3, 4, 5, 6, D).
t(call_number, _) :- X is 1, call(X, a, b, c, d).
t(backtrace, B) :- catch_with_backtrace(throw(ball), B, true).
t(halt, _) :- halt(no_status).
t(continuation, X) :- reset((shift(a), X = 1), _, K), K = call_continuation(Frames), call_continuation(Frames).
t(assert, Xs) :- assert(fact(1)), assert(fact(2), R), asserta(fact(0), _), erase(R), findall(X, fact(X), Xs).
t(assert_unbound, _) :- assert(_).
t(assert_standard, _) :- assertz(atom_concat(a, b, c)).
t(flags, [A, B]) :- get_flag(key, A), set_flag(key, 5), get_flag(key, B).
t(discontiguous, yes) :- discontiguous(spread/1), predicate_property(spread(_), discontiguous).
t(multifile, yes) :- multifile(shared/1), predicate_property(shared(_), multifile).
t(export, yes) :- assertz(box:item), export(box:item/0), predicate_property(box:item, exported).
t(abolish, Xs) :- assertz(gone(1)), abolish(gone, 1), findall(X, catch(gone(X), _, fail), Xs).
t(bytes, [A, B]) :- reading_bytes((peek_byte(A), get_byte(B))).
t(edinburgh, [A, B, C]) :- reading("a  b;c", (get0(A), get(B), skip(0';), get0(C))).
t(put, yes) :- put(user_output, 0'x).
t(linkval, V) :- nb_linkval(link, f(1)), nb_getval(link, V), nb_delete(link), \+ nb_current(link, _).
t(read, [A, B, C]) :- reading("a. f(X).", (read(A), read_term(_, [variable_names(B)]), read(C))).
t(read_stream, [A, B, C]) :- open_string("a. \"b\". c :- d.", S), read(S, A), read_term(S, B, [double_quotes(atom)]), read_clause(S, C, []).
t(read_closed, yes) :- open_string("", S), close(S), catch(read(S, _), error(existence_error(stream, _), _), true).
t(term_to_atom, A-T) :- term_to_atom(f('A', 1+2), A), term_to_atom(T, 'g(X, X)').
t(atom_to_term, T-Bs) :- atom_to_term('p(X, Y, X)', T, Bs).
t(write_to, yes) :- S = user_output, writeq(S, 'A'), write_canonical(S, [a]), print(S, 'b c'), write_term(S, 1+2, [ignore_ops(true)]).
t(writeln, yes) :- writeln('A'), writeln(user_output, "b").
t(write_length, N) :- write_length('a b', N, [quoted(true)]).
t(op, T) :- op(700, xfx, ===>), term_string(T, "a ===> b").
t(op_priority, _) :- op(1201, xfx, a).
t(char_conversion, C) :- char_conversion(x, y), current_char_conversion(x, C), char_conversion(x, x).
t(create_flag, V) :- create_prolog_flag(mine, 1, []), create_prolog_flag(mine, 2, [keep(true)]), current_prolog_flag(mine, V).
t(expand_term, T) :- expand_term((a :- old), T).
t(expand_goal, G) :- expand_goal((old ; \+ old), G).
t(style_check, yes) :- style_check(-singleton), style_check(+singleton).
t(exists_source, S) :- member(S, [library(lists), library(none), 'loading/located', none]), exists_source(S).
t(records, V) :- recorda(key, value, R), recorded(key, V, R).
t(copy_term_nat, T) :- copy_term_nat([X], f(X, Y), [a], T), T = f(_, Z), Z == Y.
t(var_number, N) :- var_number('$VAR'(3), N).
t(call_dcg, N) :- call_dcg((count, count), 0, N).
t(ensure_loaded, X-P) :- ensure_loaded('loading/located'), loaded(X), seen(P).
t(load_files, X) :- load_files('loading/located'), load_files('loading/located', [if(not_loaded)]), ['loading/located'], loaded(X).
t(source_location, yes) :- \+ source_location(_, _).
t(load_missing, _) :- load_files(none).
t(use_module, X) :- use_module(library(pairs)), use_module(library(lists), [last/2 as final]), final([1, 2], X).
t(initialization, yes) :- initialization(true), initialization(write(b), now).
t(message_to_string, S) :- message_to_string(format("~w!", [a]), S).
% SWI-Prolog documents truncate/2, but 9.0.4 lacks it.
t(truncate, N) :- truncate(-1.5, N).
t(prompt, P) :- prompt(_, a), prompt(P, ''), prompt1('').
t(call_cleanup, C) :- call_cleanup(true, C, true).
t(dynamic, yes) :- dynamic([later/1], [incremental(true)]), \+ later(_).
t(abolish_table_subgoals, yes) :- abolish_table_subgoals(fact(_)).
t(trace, yes) :- trace, tracing, notrace.
t(make, yes) :- make.
t(narrow_stream, T) :-
    tmp_file_stream(File, Out, [encoding(ascii)]), writeq(Out, f('\x3b1\', "\xe9\")), close(Out),
    read_file_to_string(File, T, []), delete_file(File).
t(cancel_halt, Ball) :- catch(cancel_halt(unsaved), Ball, true).
t(at_halt, yes) :- at_halt(catch(abort, Ball, (writeq(Ball), nl))).

% Each line shows the label, any side effects, then all answers or the error.
main :-
    findall(Label, clause(t(Label, _), _), Labels),
    forall(member(Label, Labels), show(Label)).

show(Label) :-
    write(Label), write(': '),
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    copy_term_nat(Rs, Copy), numbervars(Copy, 0, _),
    writeq(Copy), nl.
