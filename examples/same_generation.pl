% The pairs of nodes of a binary tree that are equally deep: a table for each node.

:- table same_generation/2.

parent(Child, Parent) :- Child > 1, Parent is Child // 2.

child(Parent, Child) :- Child is 2 * Parent.
child(Parent, Child) :- Child is 2 * Parent + 1.

same_generation(X, X).
same_generation(X, Y) :- parent(X, P), same_generation(P, Q), child(Q, Y).

pairs(Count) :-
    abolish_all_tables,
    aggregate_all(count, ( between(1, 1023, X), same_generation(X, _) ), Count).

top :- pairs(349525).

main :- pairs(Count), format("~d pairs~n", [Count]).
