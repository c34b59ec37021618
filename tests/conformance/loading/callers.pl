:- module(callers, [caller/1, first/1, note/0, passes_on/1, runs/3, through_helper/1, op(700, xfx, ~>)]).
:- op(200, xfy, by).
:- op(0, yfx, rdiv).
:- module_transparent caller/1, first/1, note/0, passes_on/1, runs/3, through_helper/1.

caller(Module) :- context_module(Module).
passes_on(Module) :- ( true -> caller(Module) ; Module = none ).
through_helper(Module) :- helper(Module).
helper(Module) :- caller(Module).
note :- assertz(noted(here)).
runs(Goal, X, Xs-Set) :- \+ \+ Goal, findall(X, Goal, Xs), aggregate_all(set(X), Goal, Set).
first(Goal) :- Goal, !.
