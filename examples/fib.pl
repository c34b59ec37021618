% Fibonacci numbers by double recursion.
% The assertion makes it a plain Rust function over i64.

:- pred fib(N, F) : int * var => int * int + det.

fib(N, F) :-
    (   N < 2
    ->  F = N
    ;   A is N - 1, fib(A, FA),
        B is N - 2, fib(B, FB),
        F is FA + FB
    ).

top :- fib(27, F), F == 196418.

main :- fib(27, F), write(F), nl.
