% Transactions and snapshots, alone and with the features that they meet.
:- dynamic p/1, log/1.
:- dynamic link/2 as incremental.
:- table path/2 as incremental.

path(X, Y) :- link(X, Y).
path(X, Y) :- path(X, Z), link(Z, Y).

reset :- retractall(p(_)), forall(member(X, [1, 2, 3]), assertz(p(X))).
all(Xs) :- findall(X, p(X), Xs).
change :- retract(p(2)), asserta(p(0)), assertz(p(4)).
churn(N) :- forall(between(1, N, I), ( atom_concat(a, I, A), assertz(log(A)), retract(log(A)) )).
reachable(Ys) :- findall(Y, path(a, Y), Found), sort(Found, Ys).

t(commits, Xs) :- transaction(change), all(Xs).
t(with_options, Xs) :- transaction(user:change, []), all(Xs).
t(order_comes_back, In-Out) :- snapshot((change, all(In))), all(Out).
t(fails, Xs) :- \+ transaction((change, fail)), all(Xs).
t(raises, Ball-Xs) :- catch(transaction((change, throw(up))), Ball, true), all(Xs).
t(constraint_holds, Xs) :- transaction(change, p(4), lock), all(Xs).
t(constraint_fails, Xs) :- \+ transaction(change, p(2), lock), all(Xs).
t(one_answer, X) :- transaction(p(X)).
t(cut_stays_inside, X) :- p(X), transaction(!).
t(open_call_keeps_its_view, X) :- p(X), snapshot(retractall(p(_))).
t(open_call_sees_no_commit, X) :- p(X), transaction((retractall(p(_)), assertz(p(9)))).
t(count, In-Out) :-
    snapshot((retractall(p(_)), assertz(p(9)), aggregate_all(count, p(_), In))),
    predicate_property(p(_), number_of_clauses(Out)).
t(reference_comes_back, X) :- clause(p(2), true, Ref), snapshot(erase(Ref)), clause(p(X), true, Ref).
t(updates, Kinds) :-
    snapshot((assertz(p(7)), change, retract(p(7)), transaction_updates(Updates))),
    findall(Kind, ( member(Update, Updates), functor(Update, Kind, 1) ), Found), msort(Found, Kinds).
t(no_updates_outside, yes) :- \+ transaction_updates(_), \+ current_transaction(_).
t(knows_its_goal, Name) :- snapshot((current_transaction(Goal), strip_module(Goal, _, Plain), functor(Plain, Name, _))).
t(new_predicate_stays_dynamic, none) :- Fact =.. [fresh, 1], snapshot(assertz(Fact)), \+ Fact.
t(records_stay, Value) :- snapshot(recorda(key, kept)), recorded(key, Value).
t(library_stays_loaded, Name) :- snapshot(gensym(g, _)), gensym(g, Name).
t(across_collections, Xs) :- snapshot((change, churn(3000), garbage_collect)), all(Xs).
t(hot_predicate, In-Out) :-
    forall(between(1, 200, _), p(2)),
    snapshot((change, forall(between(1, 200, _), \+ p(2)), all(In))), all(Out).
t(woken_inside, Xs) :- freeze(V, change), snapshot(V = go), all(Xs).
t(cleanup_inside, Xs) :- snapshot(call_cleanup(p(_), change)), all(Xs).
t(limit_inside, Result-Xs) :- call_with_inference_limit(transaction((change, repeat, fail)), 2000, Result), all(Xs).
t(tables_follow, [Before, In, After]) :-
    assertz(link(a, b)), reachable(Before),
    snapshot((assertz(link(b, c)), reachable(In))), reachable(After).
t(inner_undo_outer_commit, Xs) :- transaction((assertz(p(5)), snapshot((retract(p(5)), change)))), all(Xs).
t(inner_commit_outer_undo, Xs) :- snapshot((assertz(p(5)), transaction((retract(p(5)), change)))), all(Xs).

main :-
    forall(clause(t(Name, _), _),
           ( reset, findall(Answer, t(Name, Answer), Answers), format("~w: ~q~n", [Name, Answers]) )).
