% `det` and `$` in loops, and what they report.

:- det(count/2).
count(0, done) :- !.
count(N, Result) :- N > 0, M is N - 1, count(M, Result).

:- det(down/1).
down(0).
down(0).
down(N) :- N > 0, M is N - 1, down(M).

step(_).
twice(1).
twice(2).

marked(0, Last) => $(Last).
marked(N, Last) => $(step(N)), $, M is N - 1, marked(M, Last).

named(X) :- $(twice(X)).

show(Goal) :-
    catch((Goal, write(det)), error(determinism_error(_, det, Found, _), _), write(Found)), nl.

main :-
    show(count(100000, done)), show(count(3, other)),
    show(down(3)), show(down(-1)),
    show(marked(100000, true)), show(marked(2, twice(_))), show(marked(2, fail)),
    show(named(2)), show(named(_)), show(named(3)).
