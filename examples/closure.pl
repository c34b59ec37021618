% Transitive closure over 100,000 edges by left recursion: what ten nodes reach, and all pairs of a
% small part of the graph.

:- table reaches/2, near/2.
:- dynamic(edge/2).

reaches(X, Y) :- reaches(X, Z), edge(Z, Y).
reaches(X, Y) :- edge(X, Y).

near(X, Y) :- near(X, Z), edge(Z, Y), Y < 400.
near(X, Y) :- between(0, 399, X), Y is (X + 1) mod 400.

graph :- edge(0, _), !.
graph :-
    forall(( between(0, 24999, From), between(1, 4, Step) ),
           ( To is (From * Step + Step * Step) mod 25000, assertz(edge(From, To)) )).

closure(Reached, Pairs) :-
    graph,
    abolish_all_tables,
    aggregate_all(count, ( between(1, 10, From), reaches(From, _) ), Reached),
    aggregate_all(count, near(_, _), Pairs).

top :- closure(250000, Pairs), Pairs > 0.

main :- closure(Reached, Pairs), format("~d nodes reached, ~d near pairs~n", [Reached, Pairs]).
