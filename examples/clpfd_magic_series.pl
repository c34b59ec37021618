% Finds the series whose item at each position, from 0, counts how often that position is an item.

:- use_module(library(clpfd)).

series(Length, Items) :-
    length(Items, Length),
    Items ins 0..Length,
    counts(Items, 0, Items, Weighted),
    total(Items, Total),
    Total #= Length,
    Weighted #= Length,
    labeling([ff], Items).

counts([], _, _, 0).
counts([Count|Counts], Position, Items, Position * Count + Weighted) :-
    matches(Items, Position, Matches),
    total(Matches, Total),
    Total #= Count,
    Next is Position + 1,
    counts(Counts, Next, Items, Weighted).

matches([], _, []).
matches([Item|Items], Value, [Match|Matches]) :-
    Item #= Value #<==> Match,
    matches(Items, Value, Matches).

total([], 0).
total([Item|Items], Total + Item) :- total(Items, Total).

top :- findall(Items, series(20, Items), [[16, 2, 1|_]]).

main :- series(20, Items), write(Items), nl.
