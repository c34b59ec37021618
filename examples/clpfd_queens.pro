% clpfd_queens.pl for GNU Prolog's solver.

queens(Size, Queens) :-
    length(Queens, Size),
    fd_domain(Queens, 1, Size),
    safe(Queens),
    fd_labelingff(Queens).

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
