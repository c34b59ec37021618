% The examples of docs/tabling.md.

:- table path/2.

path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).

:- table distance(_, _, min).

distance(X, Y, D) :- road(X, Y, D).
distance(X, Y, D) :- distance(X, Z, A), road(Z, Y, B), D is A + B.

:- table wins/1.
wins(X) :- move(X, Y), tnot(wins(Y)).

outcome(X, Outcome) :-
    (   call_delays(wins(X), Delays)
    ->  ( Delays == true -> Outcome = won ; Outcome = drawn )
    ;   Outcome = lost
    ).

edge(a, b). edge(b, a). edge(b, c).
road(a, b, 4). road(b, c, 1). road(a, c, 7). road(c, a, 2).
move(a, b). move(b, c). move(c, d). move(x, y). move(y, x).

show(Term, Goal) :- findall(Term, Goal, Found), msort(Found, Sorted), print(Sorted), nl.

main :- show(Y, path(a, Y)), show(Y-D, distance(a, Y, D)),
    show(X-Outcome, ( member(X, [a, b, x]), outcome(X, Outcome) )).
