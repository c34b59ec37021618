% Checks a result that outgrows a word after a recursion that has bailed out for its depth.
total(0, Start, Start) :- !.
total(N, Start, Sum) :- M is N - 1, total(M, Start, Rest), Sum is Rest + N.

product(0, 1) :- !.
product(N, P) :- M is N - 1, product(M, Q), integer(Q), P is N * Q.

main :-
    Start is (1 << 59) * 15 + (1 << 59) - 1000000000,
    total(100000, Start, Sum), write(Sum), nl,
    product(25, P), write(P), nl.
