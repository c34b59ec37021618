% library(tables) and library(increval).
:- use_module(library(tables)).
:- use_module(library(increval)).

:- table wins/1, colour/2, doubted/0.
wins(X) :- move(X, Y), tnot(wins(Y)).
move(a, b). move(b, a). move(c, d). move(e, a). move(e, b).
colour(sky, blue). colour(grass, green). colour(sea, blue).
doubted :- tnot(undefined).

:- table reach/1 as incremental.
:- table other/1 as incremental.
:- dynamic edge/1 as incremental.
reach(X) :- edge(X).
other(1).
edge(1).

show(Name, Template, Goal) :-
    findall(Template, Goal, Found), msort(Found, Sorted),
    \+ \+ ( numbervars(Sorted, 0, _), format("~w: ~p~n", [Name, Sorted]) ).

main :-
    show(negated_before_it_is_loaded, D, ( call_delays(doubted, C), ( C == true -> D = true ; D = undefined ) )),
    show(no_table, R, get_call(colour(_, _), _, R)),
    forall(colour(_, blue), true), forall(colour(sky, _), true), forall(wins(_), true),
    show(get_call, R, ( get_call(colour(_, blue), T, R), get_returns(T, R) )),
    show(get_calls, X-Y, get_calls(colour(X, Y), _, _)),
    show(returns_for_call, A, get_returns_for_call(colour(sky, _), A)),
    show(truth, X-V, ( get_call(wins(X), T, R), get_returns_and_tvs(T, R, V) )),
    show(ways, X-W, ( get_call(wins(X), T, R), get_returns_and_dls(T, R, Ws), msort(Ws, W) )),
    show(residual, X-G, distinct(X-G, get_residual(wins(X), G))),
    show(tfindall, L, ( tfindall(X, colour(X, green), L) )),
    show(t_not, yes, 't not'(colour(sky, red))),
    abolish_table_call(colour(sky, _), []),
    show(after_call, X-Y, get_calls(colour(X, Y), _, _)),
    abolish_table_pred(colour/2),
    show(after_pred, X-Y, get_calls(colour(X, Y), _, _)),
    forall(reach(_), true), forall(other(_), true),
    show(incremental, X, is_incremental_subgoal(reach(X))),
    show(valid, yes, incr_is_invalid(reach(_))),
    assertz(edge(2)),
    show(invalid, G, ( member(G, [reach(_), other(_)]), incr_is_invalid(G) )),
    show(all_invalid, L, incr_invalid_subgoals(L)),
    incr_table_update,
    show(updated, L, incr_invalid_subgoals(L)),
    show(answers, A, get_returns_for_call(reach(_), A)),
    assertz(edge(3)),
    show(outdated_residual, G, get_residual(reach(1), G)),
    incr_invalidate_calls(reach(_)),
    show(again, X, reach(X)).
