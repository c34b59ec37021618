% Checks det/1, `$`, block declarations, hooks with effects, and message hooks.
:- use_module(library(dialect/sicstus/block)).
:- dynamic seen/1, setting/1.

:- det(one/1).
one(a).
one(b) :- member(_, [1, 2]).

marked(X) :- X > 0, $, member(X, [1, 1, 2]).
marked(_).

:- block sum(-, ?, ?), sum(?, -, ?).
sum(X, Y, Z) :- Z is X+Y.

:- block either(-, -).
either(_, _) :- write(ran).

kind(X, K), X = f(_) => K = structure.
kind(_, K) => K = other.

:- assertz(setting(scale(10))).
term_expansion(scaled(X), value(Y)) :- setting(scale(S)), Y is X*S.
term_expansion(noted(X), []) :- assertz(seen(X)), write(expanding(X)), nl.
term_expansion(end_of_file, [total(N), end_of_file]) :-
    prolog_load_context(module, user),
    aggregate_all(count, seen(_), N).
goal_expansion(logged(G), (write(log), G)).
goal_expansion(wrapped(X), (X = inner ; wrapped(X))).

scaled(4).
:- write(between), nl.
noted(a).
noted(b).

:- if(setting(scale(10))).
branch(asserted).
:- else.
branch( this is not read.
:- endif.

wrapped(outer).

:- multifile prolog:message//1.
prolog:message(greeting(Name)) --> ['hello ~w'-[Name], nl, 'bye'].
message_hook(greeting(_), Kind, Lines) :- print_message_lines(user_output, '> ', [Kind, ': '|Lines]).

outcome(Goal, Outcome) :-
    catch((Goal, Outcome = true), error(determinism_error(_, _, Outcome, _), _), true).

t(det_declaration, O) :- member(X, [a, b, c]), outcome(one(X), O).
t(det_goal, O) :- member(G, [true, fail, member(_, [1, 2])]), outcome($(G), O).
t(det_mark, O) :- member(X, [0, 1, 2, 3]), outcome(marked(X), O).
t(block_all, Z) :- sum(X, Y, Z), X = 1, var(Z), Y = 2.
t(block_any, yes) :- either(_, Y), write('waiting '), Y = 1.
t(guard_is_matched, K) :- kind(_, K) ; kind(f(1), K).
t(hook_sees_directive, V) :- value(V).
t(hook_asserts_once, X) :- seen(X).
t(end_of_file, N) :- total(N).
t(condition_sees_directive, B) :- branch(B).
t(goal_in_meta_argument, L) :- findall(X, logged(member(X, [1, 2])), L).
t(goal_in_its_own_expansion, X) :- wrapped(X).
t(message_hook, yes) :- print_message(informational, greeting(you)).

main :- forall(clause_label(Label), run(Label)).

% Each line shows the label, any side effects, then all answers or the error.
run(Label) :-
    write(Label), write(': '),
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    copy_term(Rs, Copy, _), numbervars(Copy, 0, _),
    writeq(Copy), nl.

clause_label(Label) :- clause(t(Label, _), _).
