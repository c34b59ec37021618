% Checks modules, imports, included files and the order in which directives run.
:- initialization(main, main).
:- dynamic event/1.
:- multifile plugin/1.
:- use_module(loading/shapes).
:- use_module('loading/facade').
:- use_module(loading/counter, except([next/1, reset/0 as start_again])).
:- use_module(library(lists), [append/3 as join]).
:- ensure_loaded(loading/plain).
:- ensure_loaded('loading/plain.pl').
:- catch(use_module(loading/couples), _, true).

colour(red).
:- include(loading/colours).
colour(blue).
:- assertz(event(last_directive)).

plugin(main).
from_user(seen).
helper :- write(user_helper).
last(_, mine).
early(1).
:- dynamic early/1.

:- forall(member(Name, [likes, hates]), op(700, xfx, Name)).

t(imported, A) :- area(square(3), A).
t(imported_nonterminal, N) :- phrase(side(N), [side, 4]).
t(exported_operator, X) :- owner(X has _).
t(local_operator, P) :- current_op(P, _, by).
t(local_flag, A-B) :- local_text(A), B = "ab".
t(operator_of_plain_file, X) :- X = 5 percent.
t(operator_from_a_goal, X) :- X = (ann likes tea).
t(meta_argument, yes) :- twice(helper).
t(private_by_qualifier, yes) :- shapes:helper.
t(private_is_hidden, X) :- Goal =.. [name_of_plugin, X], call(Goal).
t(renamed_reexport, A-B) :- ticket(A), ticket(B).
t(renamed_in_except, N) :- start_again, ticket(N).
t(left_out, X) :- Goal =.. [next, X], call(Goal).
t(renamed_library_predicate, L) :- join([a], [b], L).
t(module_sees_user, X) :- own(X).
t(own_definition_wins, X-Y) :- last([1], X), lists:last([1], Y).
t(module_named_as_a_library, X) :- couple(X).
t(multifile, P) :- plugin(P).
t(included, C) :- colour(C).
t(order_of_goals, E) :- event(E).
t(dynamic_after_clauses, X) :- assertz(early(2)), early(X).
t(consult_at_run_time, First-Second) :-
    tmp_file(source, File),
    consult_text(File, "made(1).\nmade(2).\nword --> [w].\n"), findall(X, made(X), First),
    consult_text(File, "made(3).\n"), findall(X, made(X), Second).
t(missing_file, _) :- consult(no_such_file).

consult_text(File, Text) :-
    open(File, write, Stream), write(Stream, Text), close(Stream),
    consult(File).

main :- forall(clause_label(Label), run(Label)).

% Each line shows the label, any side effects, then all answers or the error.
run(Label) :-
    write(Label), write(': '),
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    copy_term(Rs, Copy, _), numbervars(Copy, 0, _),
    writeq(Copy), nl.

clause_label(Label) :- clause(t(Label, _), _).
