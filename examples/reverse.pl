% Naive reversal of a list: nothing but calls and list cells.

concatenate([], List, List).
concatenate([Item|Front], Back, [Item|Whole]) :- concatenate(Front, Back, Whole).

reversed([], []).
reversed([Item|Items], Reversed) :-
    reversed(Items, Front),
    concatenate(Front, [Item], Reversed).

countdown(0, []) :- !.
countdown(N, [N|Rest]) :- M is N - 1, countdown(M, Rest).

top :- countdown(400, List), reversed(List, [1, 2|_]).

main :- top, countdown(12, List), reversed(List, Reversed), write(Reversed), nl.
