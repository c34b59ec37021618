% Counts the ways to place nine queens, with one disequality for each line of attack.

:- use_module(library(clpfd)).

queens(Size, Queens) :-
    length(Queens, Size),
    Queens ins 1..Size,
    safe(Queens),
    labeling([ff], Queens).

safe([]).
safe([Queen|Others]) :- apart(Others, Queen, 1), safe(Others).

apart([], _, _).
apart([Other|Others], Queen, Distance) :-
    Queen #\= Other,
    Queen #\= Other + Distance,
    Queen #\= Other - Distance,
    Further is Distance + 1,
    apart(Others, Queen, Further).

top :- findall(Queens, queens(9, Queens), All), length(All, 352).

main :-
    findall(Queens, queens(9, Queens), All),
    length(All, Count),
    sort(All, [First|_]),
    format("~w is the first of ~d solutions~n", [First, Count]).
