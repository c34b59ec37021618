% The declarations of docs/assertions.md and docs/embedding.md.
:- module(manual, [fib/2, age/2, tree/2, point/1, leftmost/2]).

%! fib(+N:integer, -F:integer) is det.
:- mode fib(+integer, -integer) is det.
:- pred fib(+int, -int) + det.
:- pred fib(N, F) : int * var => int * int + det.
:- pred fib(N, F) : (int(N), var(F)) => int(F) + det # "@var{F} is a Fibonacci number.".
fib(N, F) :- ( N < 2 -> F = N ; A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB ).

%! age(?Name:atom, ?Years:integer) is nondet.
:- dynamic age/2.

:- dynamic delay/3, stop/2.
:- pred delay(+atm, +atm, -int) + (semidet, foreign).
:- pred stop(+int, -atm) + (nondet, foreign).

:- regtype tree/2.
tree(_, leaf).
tree(T, node(L, X, R)) :- tree(T, L), call(T, X), tree(T, R).

:- regtype point/1.
point(point(X, Y)) :- flt(X), flt(Y).

:- pred leftmost(+tree(point), -point) + semidet.
leftmost(node(Left, Point, _), First) :- ( leftmost(Left, First) -> true ; First = Point ).
