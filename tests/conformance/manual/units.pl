% The unit of docs/command-line.md.

:- begin_tests(lists).
test(reverse, Reversed == [b, a]) :- reverse([a, b], Reversed).
test(members, all(X == [1, 2])) :- member(X, [1, 2]).
:- end_tests(lists).

main :- run_tests(lists), write(passed), nl.
