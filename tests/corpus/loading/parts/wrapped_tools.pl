:- module(wrapped_tools, [solutions/3, note/1, pick/2]).

:- module_transparent solutions/3, note/1.
:- table solutions/3.
:- meta_predicate pick(1, -).
:- det(pick/2).

solutions(X, Goal, Xs) :- findall(X, Goal, Xs).
note(done) => assertz(noted(done)).
pick(Goal, X) :- call(Goal, X), !.
