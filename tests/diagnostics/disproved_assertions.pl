:- pred double(+int, -int) + det.
double(0, zero) :- !.
double(N, D) :- ( N > 100 -> D is N * 2.0 ; D is N * 2 ).

:- regtype colour/1.
colour(red).
colour(green).

:- pred next(+colour, -colour) + det.
next(red, green).
next(green, red).
next(red, red).

:- pred total(+list(int), -int).
total(Xs, Sum) :- sum_list(Xs, Sum).

wrong :- double(two, _).
wrong :- double(_, _).
wrong :- Xs = [1, 2.5], total(Xs, _).
wrong :- next(blue, _).

% Nothing is certain about these.
:- success size(X, N) : atm(X) => int(N).
size(_, 1).

main :- read(X), double(X, Y), total([X, Y|_], _), size(3, _), next(red, _), wrong.

:- pred positive(+int, -int).
positive(X, Y) :- X > 0, !, size(a, Y), ( Y = none -> write(odd) ; true ).
positive(X, none) :- type_error(positive, X).
