% The variables of a goal argument exist before it runs, so two calls of its continuation share them.
next(X) :- flag(n, X, X + 1), print(X), write(' ').

in_once :- once(( shift(a), next(_) )).
in_call :- call(( shift(a), next(_) )).

twice(Goal) :- flag(n, _, 0), reset(Goal, _, Rest), ( Rest, Rest -> print(apart) ; print(shared) ), nl.

main :- twice(in_once), twice(in_call).
