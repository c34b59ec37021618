% Control features together, where SWI-Prolog loses a limit, a handler, a catch or an answer.
:- table reach/1, counted/1, timed/1, guarded/1, stuck/1, chain/2, outer/1, inner/1, uses/1, prepared/1, leaves/1.

ask :- shift(ask).
n(1).
n(2).
say(Term) :- print(Term), write(' ').
spin :- spin.
steps(0) :- !.
steps(N) :- M is N - 1, steps(M), M >= 0.

now(Goal) :- reset(Goal, ask, Rest), ( Rest == 0 -> true ; now(Rest) ).

edge(1, 2).
edge(2, 3).
edge(3, 4).

reach(1).
reach(Y) :- call_with_depth_limit(( reach(X), edge(X, Y) ), 100, Depth), integer(Depth).

counted(1).
counted(Y) :- call_with_inference_limit(counted(X), 5000, _), edge(X, Y).

timed(1).
timed(Y) :- call_with_time_limit(100, timed(X)), edge(X, Y).

guarded(1).
guarded(Y) :- catch(( guarded(X), ( X == 2 -> throw(two) ; edge(X, Y) ) ), two, Y = 3).

stuck(1).
stuck(Result) :- call_with_inference_limit(( stuck(X), X == 1, spin ), 5000, Result).

chain(X, X).
chain(X, Z) :- edge(X, Y), chain(Y, Z).

uses(Z) :- chain(1, Z).

outer(1).
outer(X) :- call_with_depth_limit(inner(X), 10, _).
inner(X) :- outer(X).
inner(2) :- steps(50).

prepared(1).
prepared(Y) :- setup_call_cleanup(prepared(X), edge(X, Y), true).

leaves(X) :- now(( n(X), ask -> true ; X = else )).

t(soft_cut_twice, X) :- reset(( ask, n(X) *-> true ; X = else ), ask, Rest), n(_), call(Rest).
t(cut_after_soft_cut, X) :- now(soft_then_cut(X)).
t(once_prunes_since_resumed, X) :- now(once(( ask, n(X) ))).
t(commit_inside_catch, X) :- now(catch(( ask -> throw(ball) ; X = else ), ball, X = caught)).
t(commit_keeps_handlers_catch, X) :- reset(( ask -> throw(ball) ; X = else ), ask, Rest), catch(Rest, ball, X = caught).
t(commit_keeps_handlers_cleanup, X) :-
    reset(( ask -> say(then), X = then ; X = else ), ask, Rest),
    setup_call_catcher_cleanup(true, Rest, Catcher, say(Catcher)).
t(commit_keeps_handlers_setup, Result) :-
    call_with_inference_limit(( reset(( ask -> fail ; true ), ask, Rest), setup_call_cleanup(Rest, true, true) ; spin ), 500, Result).
t(commit_keeps_handlers_findall, L) :-
    reset(( ask, n(X) -> true ; X = else ), ask, Rest), Rest \== 0, findall(X, ( n(_), Rest ), L).
t(commit_keeps_handlers_cut, X) :- reset(( ask -> true ; fail ), ask, Rest), resume_then_cut(Rest, X).
t(commit_across_collections, X) :- now(( numlist(1, 9, L), member(X, L), ask, garbage_collect, X > 1 -> garbage_collect ; X = else )).
t(shift_for_copy, X) :- reset(( shift_for_copy(ask), n(X) -> true ; X = else ), ask, Rest), ( Rest == 0 -> true ; Rest ).
t(catch_leaves_no_choice, Last) :- call_cleanup(now(catch(ask, _, true)), Last = yes), Last == yes.
t(check_resumed, X) :- now($(( ask, X = 1 ))).
t(inference_limit_resumed, Result) :- now(call_with_inference_limit(( ask, spin ), 500, Result)).
t(inference_limit_lifted, yes) :- reset(call_with_inference_limit(( n(_), ask ), 500, _), ask, _), steps(2000).
t(inference_limit_on_redo, Result) :- reset(call_with_inference_limit(( ask ; spin ), 500, Result), ask, Rest), Rest == 0.
t(time_limit_resumed, Ball) :- catch(now(call_with_time_limit(0.02, ( repeat, ask, fail ))), Ball, true).
t(depth_limit_resumed, Result) :- now(call_with_depth_limit(( ask, steps(50) ), 10, Result)).
t(depth_limit_lifted, yes) :- reset(call_with_depth_limit(ask, 10, _), ask, _), steps(50).
t(inferences_wait_for_setup, Result) :-
    call_with_inference_limit(setup_call_cleanup(( steps(2000), say(set_up) ), spin, say(cleaned)), 500, Result).
t(inferences_wait_for_atomic_goal, Result) :- call_with_inference_limit(sig_atomic(( steps(2000), say(done) )), 500, Result).
t(inferences_wait_for_handler, Result) :- call_with_inference_limit(call_cleanup(true, ( steps(2000), say(cleaned) )), 500, Result).
t(depth_limit_in_table, X) :- reach(X).
t(inference_limit_in_table, X) :- counted(X), steps(10000).
t(time_limit_in_table, X) :- timed(X).
t(catch_in_table, X) :- guarded(X).
t(limit_passes_in_consumer, X) :- stuck(X).
t(depth_limit_around_table, Z) :- call_with_depth_limit(uses(Z), 6, Depth), integer(Depth).
t(whole_after_depth_limit, Z) :- uses(Z).
t(whole_after_inference_limits, Counts) :- setof(Count, count_after_limit(Count), Counts).
t(cut_short_in_a_cycle, X) :- outer(X).
t(setup_waits_for_table, X) :- prepared(X).
t(continuation_inside_table, X) :- leaves(X).

count_after_limit(Count) :-
    between(1, 150, Limit),
    abolish_all_tables,
    once(call_with_inference_limit(guarded(_), Limit, _)),
    aggregate_all(count, guarded(_), Count).

soft_then_cut(X) :- ( ask *-> n(X), ! ; X = else ).

resume_then_cut(Rest, X) :- call(Rest), n(X), !.

main :- forall(clause(t(Label, _), _), show(Label)).

show(Label) :-
    format("~w: ", [Label]),
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    numbervars(Rs, 0, _), format("~q~n", [Rs]).
