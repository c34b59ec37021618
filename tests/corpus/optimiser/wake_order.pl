% One head binds several frozen variables. Their goals run from left to right, whichever
% arguments the translator expects to be bound.

sum([], Sum, [], Sum).
sum([X|Xs], Sum0, [X|Ys], Sum) :- Sum1 is Sum0 + X, sum(Xs, Sum1, Ys, Sum).

same(X, c, X).
same(_, d, _) :- same(1, c, 1).

inner(f(X, c), X).
inner(g, _) :- inner(f(1, c), 1).

watch(Name, X) :- freeze(X, (write(Name), nl)).

main :-
    watch(list, L), watch(total, T), sum([], 0, L, T),
    watch(first, A), watch(second, B), once(same(A, B, 1)),
    watch(left, C), watch(right, D), once(inner(f(C, D), 1)).
