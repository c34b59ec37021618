% abolish_table_subgoals/1 forgets exactly the tables whose calls unify with its goal.
:- table p/2, q/2, r/0.
:- dynamic ran/0.

p(_, _) :- assertz(ran).
q(_, _) :- assertz(ran).
r :- assertz(ran).

argument(X) :- member(X, [_, a, b, 1, 1.0, "a", f(_), f(a), f(g(_, 1)), g(a, _), [a|_], [a, b]]).
argument(X) :- member(N, [70, 71]), X is 2 ** N.

tabled_call(p(X, Y)) :- argument(X), argument(Y).
tabled_call(p(X, X)).
tabled_call(p(f(X), g(X, X))).
tabled_call(q(a, _)).
tabled_call(r).

is_evaluated(Call) :- retractall(ran), \+ \+ call(Call), ran, !.

% Each round fills the tables that the one before has abolished.
wrong(Goal, Call) :-
    tabled_call(Goal),
    abolish_table_subgoals(Goal),
    tabled_call(Call),
    ( is_evaluated(Call) -> \+ Goal = Call ; \+ \+ Goal = Call ).

evaluated_after(Goal, Calls, Numbers) :-
    forall(member(Call, Calls), Call),
    abolish_table_subgoals(Goal),
    findall(N, ( nth1(N, Calls, Call), is_evaluated(Call) ), Numbers).

main :-
    forall(tabled_call(Call), Call),
    aggregate_all(count, tabled_call(_), Count),
    findall(Goal-Call, wrong(Goal, Call), Wrong),
    print(calls(Count, wrong(Wrong))), nl,
    numlist(1, 3000, Long), append(Long, [x], X), append(Long, [y], Y),
    evaluated_after(q(Y, 1), [q(X, 1), q(Y, 1), q(Y, 2), q(_, 1), q(_, 2)], Late),
    print(late_difference(Late)), nl,
    abolish_all_tables,
    evaluated_after(q(_, 7), [q(1, 7), q(1, 8), q(f(2, 3), 7), q(2, _), p(1, 7)], Second),
    print(second_argument(Second)), nl.
