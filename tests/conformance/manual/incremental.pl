% The last example of docs/tabling.md.

:- table path/2 as incremental.
:- dynamic edge/2 as incremental.      % or dynamic([edge/2], [incremental(true)])

path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).

show(Term, Goal) :- findall(Term, Goal, Found), msort(Found, Sorted), print(Sorted), nl.

main :- assertz(edge(a, b)), show(Y, path(a, Y)), assertz(edge(b, c)), show(Y, path(a, Y)).
