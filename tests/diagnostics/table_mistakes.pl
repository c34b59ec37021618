move(a, b).

:- table wins/1.
wins(X) :- move(X, Y), \+ wins(Y).

:- table safe/1.
safe(X) :- move(X, _), \+ risky(X).
risky(X) :- move(X, Y), safe(Y).

:- table (reach/2, near/2) as incremental.
:- dynamic edge/2, closed/1.
:- dynamic road/2 as incremental.
:- table open_road/2, fixed/1.
reach(X, Y) :- step(X, Y).
step(X, Y) :- edge(X, Y).
near(X, Y) :- open_road(X, Y), fixed(X).
open_road(X, Y) :- road(X, Y).

% None of these has a warning.
fixed(X) :- move(X, _), \+ wins(X).
:- table loses/1.
loses(X) :- move(X, Y), tnot(loses(Y)), \+ closed(Y).
