:- module(costs, [add/3, size/2, digit/1, fib/2]).

%! add(+X:integer, +Y:integer, -Z:integer) is det.
add(X, Y, Z) :- Z is X + Y.

%! size(+Name:atom, -Size:integer) is det.
size(Name, Size) :- atom_length(Name, Size).

%! digit(-Digit:integer) is multi.
digit(Digit) :- between(0, 9, Digit).

%! fib(+N:integer, -F:integer) is det.
fib(N, F) :-
    (   N < 2
    ->  F = N
    ;   A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB
    ).
