% Checks lambda expressions that are compiled: which variables they copy, share and keep.
scale(N, L, M) :- maplist([X, Y]>>(Y is X * N), L, M).
pairs(L, K, M) :- maplist([X, X-K]>>true, L, M).
shared_pairs(L, K, M) :- maplist({K}/[X, X-K]>>true, L, M).

t(bound_variable, M) :- scale(3, [1, 2], M).
t(unbound_variable_is_copied, K-M) :- pairs([a, b], K, M).
t(free_variable_is_shared, K-M) :- shared_pairs([a, b], K, M).
t(bound_structure_is_copied, V-M) :- pairs([a, b], f(V), M).
t(parameter_also_outside, X-L) :- X = 2, include([X]>>true, [1, 2, 3], L).
t(fewer_parameters, M) :- maplist([X]>>atom_length(X), [ab, c], M).
t(fold, S) :- foldl([X, A, B]>>(B is A + X), [1, 2, 3], 0, S).
t(cut_is_local, M) :- maplist([X, Y]>>(member(Y, [X, z]), !), [a, b], M).
t(several_answers, M) :- maplist([X, Y]>>member(Y, [X, z]), [a, b], M).
t(nested, M) :- maplist([R, S]>>maplist([X, Y]>>(Y is X + 1), R, S), [[1], [2, 3]], M).
t(error_inside, M) :- scale(foo, [1], M).

main :-
    forall(clause(t(Label, _), _),
           (   catch(findall(R, t(Label, R), Rs), error(Rs, _), true),
               numbervars(Rs, 0, _),
               format("~w: ~q~n", [Label, Rs])
           )).
