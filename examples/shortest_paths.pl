% Shortest paths from one corner of a 120 by 120 grid with uneven costs, by a table that keeps minima.

:- table distance(_, _, min).

road(From, To, Cost) :-
    neighbour(From, To),
    Cost is (From * 31 + To * 17) mod 23 + 1.

neighbour(From, To) :- From mod 120 < 119, To is From + 1.
neighbour(From, To) :- From mod 120 > 0, To is From - 1.
neighbour(From, To) :- From < 14280, To is From + 120.
neighbour(From, To) :- From >= 120, To is From - 120.

distance(From, From, 0).
distance(From, To, Total) :- distance(From, Via, Far), road(Via, To, Cost), Total is Far + Cost.

distances(Count, Farthest) :-
    abolish_all_tables,
    aggregate_all(count, distance(0, _, _), Count),
    aggregate_all(max(Far), distance(0, _, Far), Farthest).

top :- distances(14400, _).

main :- distances(Count, Farthest), format("~d places, the farthest at ~d~n", [Count, Farthest]).
