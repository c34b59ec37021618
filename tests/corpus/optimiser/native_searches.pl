% Checks searches that run as native functions: order, cuts, errors and what failure undoes.
pick([X|Xs], Xs, X).
pick([Y|Ys], [Y|Zs], X) :- pick(Ys, Zs, X).

order([], []).
order(List, [X|Xs]) :- pick(List, Rest, X), order(Rest, Xs).

rising([_]).
rising([A, B|T]) :- A < B, rising([B|T]).

digit(0). digit(1). digit(2). digit(3).
small(X) :- digit(X), X >= 1, !.
small(9).
path(X, X, [X]).
path(X, Z, [X|P]) :- member(X-Y, [a-b, a-c, b-d, c-d, d-e]), path(Y, Z, P).
leaf(l(X), X).
leaf(n(A, B), X) :- ( leaf(A, X) ; leaf(B, X) ).
long(0, _) :- !.
long(N, L) :- M is N - 1, long(M, [N|L]).

t(first_permutation, P) :- order([3, 1, 2], P), rising(P), !.
t(all_in_order, Ps) :- findall(P, order([1, 2, 3], P), Ps).
t(cut_inside_generator, L) :- findall(X-Y, (digit(X), small(Y), X < 2), L).
t(structure_with_void, L) :- findall(K, member(K-_, [a-1, b, c-3]), L).
t(structure_binds_list, L) :- L = [f(1, _), f(_, 2)], member(f(3, Y), L), Y == 2, !.
t(repeated_variable, X) :- member(p(X, X), [p(1, 2), p(3, 3)]), !.
t(bindings_undone, A-B) :- \+ ( member(A-B, [1-x, 2-y]), A > 2 ).
t(recursive_generator, L) :- findall(P, path(a, e, P), L).
t(disjunctive_generator, L) :- findall(X, leaf(n(n(l(1), l(2)), l(3)), X), L).
t(error_midway, X) :- member(X, [1, a, 3]), X > 2, !.
t(output_in_order, done) :- forall((between(1, 2, I), between(I, 2, J)), (write(I-J), write(' '))).
t(collection_midway, L) :- findall(X-Y, (digit(X), long(100000, []), digit(Y), X + Y =:= 5), L).
t(woken_midway, X) :- freeze(X, X > 1), digit(X), !.
t(between_edges, L) :- H is 1 << 63, B is H - 1, findall(X, between(B, H, X), L).
t(between_without_end, X) :- member(H, [inf]), between(1, H, X), X > 2, !.
t(between_of_float, X) :- member(X, [1.0]), between(1, 3, X).

main :-
    forall(clause(t(Label, _), _),
           (   format("~w: ", [Label]),
               catch(findall(R, t(Label, R), Rs), error(Rs, _), true),
               numbervars(Rs, 0, _),
               format("~q~n", [Rs])
           )).
