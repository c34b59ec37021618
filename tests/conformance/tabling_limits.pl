% What tabling refuses, and that it works afterwards. These errors are this system's own.
:- table wins/1, census/1, endless/1, wide/2, sinks/1, escapes/1, stocked/1, shared(_, first).
:- table joins(lattice(join/3)), rewrites/1, seen/1 as incremental, selfish/1 as incremental.
:- dynamic (move/2, fact/1) as incremental.

wins(X) :- move(X, Y), tnot(wins(Y)).
census(L) :- findall(X, census(X), L).
endless(0).
endless(N) :- endless(M), N is M+1.
wide(N, L) :- numlist(1, N, L).
sinks(N) :- M is N+1, sinks(M).
escapes(1) :- shift(out).
shared(f(X), g(X)).
shared(f(_), h).
joins(1).
joins(2).
join(_, _, X) :- joins(X).
rewrites(X) :- between(1, 3, X), garbage_collect.
rewrites(f(X)) :- rewrites(X), integer(X), garbage_collect.
seen(X) :- clause(fact(X), true).
selfish(N) :- aggregate_all(count, fact(_), N), assertz(fact(N)).
stocked(X) :- stock(X).

t(negation_without_a_cycle, X) :- assertz(move(a, b)), member(X, [a, b]), wins(X).
t(negation_of_a_complete_table, yes) :- tnot(wins(b)).
t(aggregate_through_a_cycle, L) :- census(L).
t(lattice_through_a_cycle, X) :- joins(X).
t(shift_out_of_a_table, B) :- reset(escapes(_), B, _).
t(aggregate_shares_variables, K-V) :- shared(K, V).
t(collection_while_open, X) :- rewrites(X).
t(clause_is_followed, A-B) :- findall(X, seen(X), A), assertz(fact(a)), findall(X, seen(X), B).
t(change_while_open, A-B) :- selfish(A), selfish(B).
t(abolished_by_goal, A-B) :-
    dynamic([stock/1], [incremental(false)]), assertz(stock(1)), once(stocked(_)), assertz(stock(2)),
    findall(X, stocked(X), A), abolish_table_subgoals(stocked(_)), findall(X, stocked(X), B).
t(time_limit, E) :- catch(call_with_time_limit(0.02, endless(_)), E, true).
t(endless_answers, yes) :- set_prolog_flag(stack_limit, 4000000), endless(_).
t(endless_calls, yes) :- sinks(0).
t(complete_tables_count, yes) :- forall(between(1000, 2000, N), wide(N, _)).
t(room_after_abolishing, N) :- abolish_all_tables, wide(2000, L), length(L, N).

main :- forall(clause(t(Label, _), _), show(Label)).

show(Label) :-
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    numbervars(Rs, 0, _), format("~w: ~q~n", [Label, Rs]).
