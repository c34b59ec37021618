% Repeated symbolic differentiation: selecting clauses by functor, and building large terms.

d(U + V, X, D) :- !, d(U, X, DU), d(V, X, DV), sum(DU, DV, D).
d(U * V, X, D) :- !, d(U, X, DU), d(V, X, DV), product(DU, V, A), product(U, DV, B), sum(A, B, D).
d(sin(U), X, D) :- !, d(U, X, DU), product(DU, cos(U), D).
d(cos(U), X, D) :- !, d(U, X, DU), product(-1, DU, Minus), product(Minus, sin(U), D).
d(exp(U), X, D) :- !, d(U, X, DU), product(DU, exp(U), D).
d(X, X, 1) :- !.
d(_, _, 0).

sum(0, B, B) :- !.
sum(A, 0, A) :- !.
sum(A, B, C) :- integer(A), integer(B), !, C is A + B.
sum(A, B, A + B).

product(0, _, 0) :- !.
product(_, 0, 0) :- !.
product(1, B, B) :- !.
product(A, 1, A) :- !.
product(A, B, C) :- integer(A), integer(B), !, C is A * B.
product(A, B, A * B).

derivative(0, F, F) :- !.
derivative(N, F, D) :- d(F, x, G), M is N - 1, derivative(M, G, D).

leaves(A + B, N0, N) :- !, leaves(A, N0, N1), leaves(B, N1, N).
leaves(A * B, N0, N) :- !, leaves(A, N0, N1), leaves(B, N1, N).
leaves(_, N0, N) :- N is N0 + 1.

eighth(Leaves) :- derivative(8, sin(x * x) * exp(cos(x)), D), leaves(D, 0, Leaves).

top :- eighth(Leaves), Leaves > 1000.

main :-
    derivative(2, x * x * exp(x), D), write(D), nl,
    eighth(Leaves), write(Leaves), nl.
