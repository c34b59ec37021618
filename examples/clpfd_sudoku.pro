% clpfd_sudoku.pl for GNU Prolog's solver.

puzzle([[8,_,_, _,_,_, _,_,_], [_,_,3, 6,_,_, _,_,_], [_,7,_, _,9,_, 2,_,_],
        [_,5,_, _,_,7, _,_,_], [_,_,_, _,4,5, 7,_,_], [_,_,_, 1,_,_, _,3,_],
        [_,_,1, _,_,_, _,6,8], [_,_,8, 5,_,_, _,1,_], [_,9,_, _,_,_, 4,_,_]]).

sudoku(Rows) :-
    puzzle(Rows),
    flatten(Rows, Cells),
    fd_domain(Cells, 1, 9),
    maplist(fd_all_different, Rows),
    columns(Rows),
    bands(Rows),
    fd_labelingff(Cells).

columns([[]|_]).
columns(Rows) :-
    maplist(first, Rows, Column, Rests),
    fd_all_different(Column),
    columns(Rests).

first([First|Rest], First, Rest).

bands([]).
bands([Top, Middle, Bottom|Rows]) :- boxes(Top, Middle, Bottom), bands(Rows).

boxes([], [], []).
boxes([A, B, C|Top], [D, E, F|Middle], [G, H, I|Bottom]) :-
    fd_all_different([A, B, C, D, E, F, G, H, I]),
    boxes(Top, Middle, Bottom).

top :- findall(Rows, sudoku(Rows), [[[8, 1, 2|_]|_]]).

main :- sudoku(Rows), forall(member(Row, Rows), ( write(Row), nl )).
