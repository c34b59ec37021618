% Checks length/2, library(lists), library(apply), library(pairs) and predsort/3, with their errors.
small(X) :- X < 3.
add(X, A, B) :- B is A+X.
add(X, Y, A, B) :- B is A+X*Y.
half(X, Y) :- 0 is X mod 2, Y is X//2.
side(X, Order) :- compare(Order, X, 2).
by_size(Order, A, B) :- atom_length(A, N), atom_length(B, M), compare(Order, N, M).
leaves_choice(Goal, Answer) :- call_cleanup(Goal, Done = true), ( var(Done) -> Answer = yes ; Answer = no ), !.

t(length_fills, L) :- L = [a|_], length(L, 3).
t(length_too_short, L) :- L = [a, b|_], length(L, 1).
t(length_of_itself, L) :- length(L, L).
t(length_negative, x) :- length(_, -1).
t(length_not_integer, x) :- length([a], a).
t(length_not_list, N) :- length([a|b], N).
t(length_of_cycle, T) :- L = [a|L], catch(length(L, _), error(type_error(T, _), _), true).
t(last_answers_are_deterministic, A) :-
    member(G, [member(b, [a, b]), nth1(_, [a, b], b), select(b, [a, b], _), last([a, b], _),
               reverse([a, b], _), append([a], [b], _), maplist(=, [a], _), foldl(add, [1], 0, _),
               pairs_keys_values(_, [a], _), sum_list([1], _), numlist(1, 2, _)]),
    leaves_choice(G, A).
t(append_needs_list, x) :- append(_, [a]).
t(append_lists_backwards, A+B) :- append([A, B], [a]).
t(nth_below_base, X) :- ( nth0(-1, [a], X) ; nth1(0, [a], X) ).
t(nth_extends, L) :- nth1(2, L, x).
t(nth_rest_enumerates, I-E-R) :- nth0(I, [a, b], E, R).
t(nth_rest_below_base, x) :- nth1(0, [a], _, _).
t(reverse_backwards, L) :- reverse(L, [1, 2, 3]).
t(permutation_backwards, L) :- permutation(L, [1, 2, 3]).
t(permutation_not_list, x) :- permutation(a, _).
t(selectchk_replaces, L) :- selectchk(b, [a, b, b], x, L).
t(flatten_leaf, L) :- ( flatten(a, L) ; flatten(_, L) ; flatten([a|b], L) ).
t(flatten_is_not_backwards, x) :- flatten([a, [b]], [a, [b]]).
t(extremes_by_goal, A-B) :- max_member(@=<, A, [a, c, b]), min_member(@=<, B, [b, a, c]).
t(extremes_mixed, A-B) :- max_list([1, 2.0, 2], A), min_list([1, 0.5], B).
t(sum_bad, S) :- sum_list([a], S).
t(numlist_bad, L) :- numlist(1, a, L).
t(list_to_set_partial, S) :- list_to_set([a|_], S).
t(delete_binds_nothing, X-L) :- delete([X, a, b], a, L).
t(filters, [I, E, A, B]) :- L = [1, 4, 2, 5], include(small, L, I), exclude(small, L, E), partition(small, L, A, B).
t(partition_three, [L, E, G]) :- partition(side, [3, 1, 2, 0], L, E, G).
t(convlist, L) :- convlist(half, [1, 2, 3, 4], L).
t(maplist_backwards, L) :- maplist(succ, L, [1, 2]).
t(maplist_backtracks, L) :- maplist(member, L, [[a, b], [c, d]]).
t(maplist_three, L) :- maplist(plus, [1, 2], [10, 20], L).
t(foldl_two, S) :- foldl(add, [1, 2], [3, 4], 0, S).
t(scanl, L) :- scanl(add, [1, 2, 3], 0, L).
t(pairs_from_values, P) :- pairs_keys_values(P, _, [1, 2]).
t(predsort_drops_equals, S) :- predsort(by_size, [ccc, a, bb, dd, e, ffff, ggg], S).
t(predsort_empty, S) :- predsort(by_size, [], S).
t(lambda, L) :- maplist([X, Y]>>(Y is X*2), [1, 2], L).
t(lambda_is_copied, X) :- G = ([Y]>>(X = Y)), call(G, 1), call(G, 2).
t(lambda_free, X) :- G = ({X}/[Y]>>(X = Y)), call(G, 1).
t(lambda_extra_arguments, N) :- G = ([X]>>atom_length(X)), call(G, abc, N).
t(lambda_without_parameters, X) :- G = {X}/member(X), call(G, [a, b]).
t(lambda_bad_parameters, x) :- G = (a>>true), call(G, 1).
t(is_lambda, I) :- nth1(I, [[_]>>true, a>>true, {_}/[]>>true, foo, _], L), is_lambda(L).

main :-
    run([length_fills, length_too_short, length_of_itself, length_negative, length_not_integer,
         length_not_list, length_of_cycle, last_answers_are_deterministic, append_needs_list,
         append_lists_backwards, nth_below_base, nth_extends, nth_rest_enumerates,
         nth_rest_below_base, reverse_backwards, permutation_backwards, permutation_not_list,
         selectchk_replaces, flatten_leaf, flatten_is_not_backwards, extremes_by_goal,
         extremes_mixed, sum_bad, numlist_bad, list_to_set_partial, delete_binds_nothing, filters,
         partition_three, convlist, maplist_backwards, maplist_backtracks, maplist_three, foldl_two,
         scanl, pairs_from_values, predsort_drops_equals, predsort_empty, lambda, lambda_is_copied,
         lambda_free, lambda_extra_arguments, lambda_without_parameters, lambda_bad_parameters,
         is_lambda]).

% Each line shows the label, any side effects, then all answers or the error.
run([]).
run([Label|Labels]) :-
    write(Label), write(': '),
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    copy_term(Rs, Copy), numbervars(Copy, 0, _),
    writeq(Copy), nl,
    run(Labels).
