% Takeuchi's function: deep recursion over small integers.
% The assertion makes it a plain Rust function over i64.

:- pred tak(X, Y, Z, A) : int * int * int * var => int * int * int * int + det.

tak(X, Y, Z, A) :-
    X =< Y,
    Z = A.
tak(X, Y, Z, A) :-
    X > Y,
    X1 is X - 1, tak(X1, Y, Z, A1),
    Y1 is Y - 1, tak(Y1, Z, X, A2),
    Z1 is Z - 1, tak(Z1, X, Y, A3),
    tak(A1, A2, A3, A).

top :- tak(24, 16, 8, A), A == 9.

main :- tak(24, 16, 8, A), write(A), nl.
