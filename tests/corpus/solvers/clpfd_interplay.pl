% Checks library(clpfd) beside the rest of the system: arithmetic, coroutines, copying and errors.
:- use_module(library(clpfd)).

next(X, Y) :- Y #= X + 1.
ratio(X, Y, Z) :- Z #= X // Y.
power(X, Y, Z) :- X ^ Y #= Z.
below(X, Y) :- #(X) #< Y.
factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, factorial(M, G), F #= N * G.
split([], _, [], []).
split([X|Xs], P, [X|Low], High) :- X #=< P, split(Xs, P, Low, High).
split([X|Xs], P, Low, [X|High]) :- X #> P, split(Xs, P, Low, High).
parity(N, none) :- N #= 0, !.
parity(N, even) :- N mod 2 #= 0.
parity(N, odd) :- N mod 2 #\= 0.
add(X, Sum, Sum + X).
residue(Term, Copy-Goals) :- copy_term(Term, Copy, Unsorted), numbervars(Copy, 0, _), msort(Unsorted, Goals).
churn(N) :- ( N =:= 0 -> true ; numlist(1, 50, _), M is N - 1, churn(M) ).

t(forwards, Y) :- next(1, Y).
t(backwards, X) :- next(X, 5).
t(both_known, yes) :- next(1, 2), \+ next(1, 3).
t(result_is_expression, A) :- next(5, 2 * A).
t(operand_is_expression, Y) :- next(2 * 3, Y).
t(result_is_constrained, Y) :- Y in 1..3, member(X, [0, 5]), next(X, Y).
t(result_is_atom, no) :- next(1, a).
t(operand_is_float, Y) :- next(1.0, Y).
t(past_a_word, F) :- once(factorial(25, F)).
t(guards_known, L-H) :- split([3, 1, 4], 2, L, H).
t(guards_open, X-L) :- X in 2..3, split([1, X], 2, L, _).
t(guards_on_expression, L) :- split([1 + 1, 2 * 2], 2, L, _).
t(guards_build_list, Xs) :- Xs = [_|Rest], Rest = [], split(Xs, 0, [0], _).
t(guards_with_cut, N-P) :- member(N, [0, 3, 4, _]), parity(N, P).
t(zero_divisor, Z) :- ratio(1, 0, Z).
t(truncates, Z) :- ratio(-7, 2, Z).
t(negative_exponent, Z) :- member(X, [2, -1]), power(X, -3, Z).
t(logarithm, Y) :- power(2, Y, 1024).
t(huge_root, X) :- N is 10 ^ 30, power(X, 3, N).
t(huge_bound, X) :- X #> 2 ^ 70, member(E, [69, 70, 71]), X is 2 ^ E.
t(marked, D) :- below(X, 3), fd_dom(X, D).
t(bits, Xs) :- Xs = [A, B, C, D], A #= 1 << 70, B #= 5 /\ \ 1, C #= msb(1000), D #= popcount(255).
t(called, X) :- atom_to_term('#=(X, 3 * 4), sum([X], #<, 13)', Goal, ['X'=X]), call(Goal).
t(wakes_frozen, Y) :- freeze(X, Y = woken(X)), X in 1..2, X #\= 1.
t(frozen_posts, Y) :- X + Y #= 5, freeze(Z, X #= Z), Z = 2.
t(frozen_and_bound, Y) :- X + Y #= 5, freeze(X, true), X = 1.
t(with_dif, X-Y) :- [X, Y] ins 1..2, dif(X, Y), label([X, Y]).
t(bound_together, A-B) :- X #< Y, member(f(X, Y), [f(2, 1), f(1, 2)]), A-B = X-Y.
t(aliased, no) :- ( X #\= Y ; X #< Y ), X = Y.
t(in_condition, R) :- X #> 3, ( X = 2 -> R = wrong ; X = 4 -> R = right ).
t(copies_are_apart, D-E) :- X in 1..5, copy_term(X, Y), Y #> 3, fd_dom(X, D), fd_dom(Y, E).
t(through_findall, D) :- findall(X-Y, ( X in 1..5, Y #= X + 1 ), [A-B]), A #> 3, fd_dom(B, D).
t(undone_by_throw, D) :- X in 1..5, catch(( X #> 3, throw(up) ), up, true), fd_dom(X, D).
t(after_collection, X-Y) :- [X, Y] ins 0..200, X #\= 100, X + Y #= 399, X #< Y + 1, churn(2000), garbage_collect, label([X, Y]).
t(long_sum, Last) :- length(Xs, 3000), Xs ins 0..1, foldl(add, Xs, 0, Sum), Sum #= 3000, last(Xs, Last).
t(endless_cycle, ends) :- X #> Y, Y #> X, X #> 0.
t(holes_pass, D) :- X in 1..3 \/ 200..300, Y #= X + 2, fd_dom(Y, D).
t(residue_domain, R) :- X #> 3, residue(X, R).
t(residue_sum, R) :- X #= Y + 1, Y in 1..5, residue(X-Y, R).
t(residue_distinct, R) :- [X, Y] ins 1..3, all_distinct([X, Y]), X #\= Y + 1, residue(X-Y, R).
t(orders, Xs) :- member(O, [[ff], [min], [max, down], [ffc, enum], [bisect, down]]),
    findall(X-Y, ( X in 1..3, Y in 0..1, labeling(O, [X, Y]) ), Xs).
t(ranked, X-Y) :- [X, Y] ins 0..2, X #\= Y, labeling([max(X + Y), min(Y)], [X, Y]).
t(tours, Xs) :- length(Xs, 4), circuit(Xs), label(Xs).
t(cardinality, Xs-C) :- Xs = [_, _, _], global_cardinality(Xs, [1-2, 3-_], [cost(C, [[1, 5], [1, 6], [1, 7]])]), label(Xs).
t(resources, Ss) :- Ss = [A, B, C], Ss ins 0..4,
    cumulative([task(A, 3, _, 1, _), task(B, 2, _, 2, _), task(C, 2, _, 1, _)], [limit(2)]), once(label(Ss)).
t(one_machine, Ss) :- Ss = [_, _], Ss ins 0..2, serialized(Ss, [2, 1]), label(Ss).
t(rectangles, X) :- X in 0..4, disjoint2([r(X, 1, 0, 1), r(1, 2, 0, 2)]), label([X]).
t(words, Xs) :- length(Xs, 3), automaton(Xs, [source(a), sink(b)], [arc(a, 0, a), arc(a, 1, b), arc(b, 1, b)]), label(Xs).
t(columns, Cs) :- transpose([[1, 2, 3], [4, 5, 6]], Cs).
t(order_known_later, O) :- zcompare(O, X, 3), X #> 5.
t(bad_domain, X) :- X in 1..a.
t(bad_formula, X) :- X #<==> 2.
t(bad_option, X) :- X in 1..2, labeling([ff, min], [X]).
t(bad_member, no) :- all_different([1, a]).

main :-
    findall(Label, clause(t(Label, _), _), Labels),
    forall(member(Label, Labels), show(Label)).

show(Label) :-
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    format("~w: ~p~n", [Label, Rs]).
