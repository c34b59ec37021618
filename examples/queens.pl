% Places eight queens on a chessboard so that none attacks another: search by backtracking.

queens(Size, Queens) :-
    findall(Column, between(1, Size, Column), Columns),
    place(Columns, [], Queens).

place([], Queens, Queens).
place(Free, Placed, Queens) :-
    select(Queen, Free, Rest),
    safe(Placed, Queen, 1),
    place(Rest, [Queen|Placed], Queens).

safe([], _, _).
safe([Other|Others], Queen, Distance) :-
    Queen =\= Other + Distance,
    Queen =\= Other - Distance,
    Further is Distance + 1,
    safe(Others, Queen, Further).

show_row(Queen) :-
    forall(between(1, 8, Column), ( Column =:= Queen -> write(' Q') ; write(' .') )),
    nl.

top :- findall(Queens, queens(8, Queens), All), length(All, 92).

main :-
    findall(Queens, queens(8, Queens), [First|Others]),
    maplist(show_row, First),
    length(Others, Count),
    format("and ~d other solutions~n", [Count]).
