% The rules of sudoku, as constraints.

:- module(rules, [solution/2]).

:- use_module(library(clpfd)).

%!  solution(+Clues:list(integer), -Digits:list(integer)) is nondet.
%   Both have 81 items, row by row. A clue of 0 is an empty square.
solution(Clues, Digits) :-
    maplist(square, Clues, Digits),
    Digits ins 1..9,
    rows(Digits, Rows),
    transpose(Rows, Columns),
    boxes(Rows, Boxes),
    append([Rows, Columns, Boxes], Groups),
    maplist(all_distinct, Groups),
    labeling([ff], Digits).

square(0, _) :- !.
square(Digit, Digit).

rows([], []).
rows([A, B, C, D, E, F, G, H, I|Digits], [[A, B, C, D, E, F, G, H, I]|Rows]) :-
    rows(Digits, Rows).

boxes([], []).
boxes([[], [], []|Rows], Boxes) :-
    boxes(Rows, Boxes).
boxes([[A, B, C|Top], [D, E, F|Middle], [G, H, I|Bottom]|Rows], [[A, B, C, D, E, F, G, H, I]|Boxes]) :-
    boxes([Top, Middle, Bottom|Rows], Boxes).
