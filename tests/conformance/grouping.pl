% Checks bagof/3, library(aggregate) and library(solution_sequences) at their edges.
t(bagof_unbound_goal, L) :- bagof(_, _, L).
t(bagof_not_callable, L) :- G = 1, bagof(_, G, L).
t(bagof_qualified_caret, L) :- bagof(X, lists:(Y^member(X-Y, [1-a, 2-b])), L).
t(bagof_variant_witnesses, W-L) :- bagof(X, A^B^C^member(X-W, [1-f(A, A), 2-f(B, C), 3-f(C, C)]), L), L = [_, _].
t(max_evaluates, M) :- aggregate_all(max(X), member(X, [1+1, 1]), M).
t(max_of_atoms, M) :- aggregate_all(max(X), member(X, [a, b]), M).
t(sum_of_nothing, R) :- ( aggregate_all(sum(_), fail, R) ; aggregate_all(r(count, bag(_)), fail, R) ).
t(extreme_of_nothing, R) :- aggregate_all(r(count, max(_)), fail, R).
t(bad_template, R) :- member(T, [foo]), aggregate_all(T, true, R).
t(unbound_template, R) :- aggregate_all(_, true, R).
t(count_of_nothing, N) :- aggregate(count, fail, N).
t(discriminated_sum, S) :- aggregate_all(sum(X), K, member(K-X, [a-1, a-1, b-1]), S).
t(discriminated_groups, G-N) :- aggregate(count, X, member(G-X, [a-1, a-1, a-2, b-1]), N).
t(foreach_keeps_bindings, L) :- length(L, 2), foreach(member(X, [1, 2]), member(X, L)).
t(free_variables, V) :- free_variables(f(X, Y^g(Y), Z), X, [], V), Z = z.
t(limit_infinite, X) :- limit(infinite, member(X, [a, b])).
t(offset_negative, x) :- offset(-1, true).
t(call_nth_zero, x) :- call_nth(true, 0).
t(order_is_stable, X-Y) :- order_by([desc(X)], member(X-Y, [1-a, 2-c, 1-b])).
t(order_bad_key, x) :- order_by([foo], true).
t(distinct_variants, X) :- distinct(X, member(X, [f(_), a, f(_), a, 1, 1.0])).
t(distinct_many, N) :- aggregate_all(count, distinct(X, (between(1, 3000, I), X is I mod 700)), N).
t(chunks, L) :- ( findnsols(0, X, member(X, [a]), L) ; findnsols(2, X, member(X, [a, b]), L) ; findnsols(2, _, fail, L) ).
t(chunks_with_tail, L) :- findnsols(count(2), X, between(1, 3, X), L, [end]).
t(reduced, X) :- reduced(member(X, [a, a, b, a])).

main :-
    run([bagof_unbound_goal, bagof_not_callable, bagof_qualified_caret, bagof_variant_witnesses,
         max_evaluates, max_of_atoms, sum_of_nothing, extreme_of_nothing, bad_template,
         unbound_template, count_of_nothing, discriminated_sum, discriminated_groups,
         foreach_keeps_bindings, free_variables, limit_infinite, offset_negative, call_nth_zero,
         order_is_stable, order_bad_key, distinct_variants, distinct_many, chunks, chunks_with_tail,
         reduced]).

% Each line shows the label, any side effects, then all answers or the error.
run([]).
run([Label|Labels]) :-
    write(Label), write(': '),
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    copy_term(Rs, Copy), numbervars(Copy, 0, _),
    writeq(Copy), nl,
    run(Labels).
