% Solves a sudoku by always filling the cell with the fewest candidates: variables, tests and search.

puzzle([[_,_,5,3,_,_,_,_,_], [8,_,_,_,_,_,_,2,_], [_,7,_,_,1,_,5,_,_],
        [4,_,_,_,_,5,3,_,_], [_,1,_,_,7,_,_,_,6], [_,_,3,2,_,_,_,8,_],
        [_,6,_,5,_,_,_,_,9], [_,_,4,_,_,_,_,3,_], [_,_,_,_,_,9,7,_,_]]).

solve(Rows) :-
    cells(Rows, 0, Cells),
    open_cells(Cells, Cells, Open),
    fill(Open).

cells([], _, []).
cells([Row|Rows], Y, Cells) :- row_cells(Row, 0, Y, Cells, Rest), Below is Y + 1, cells(Rows, Below, Rest).

row_cells([], _, _, Rest, Rest).
row_cells([Value|Values], X, Y, [cell(X, Y, Box, Value)|Cells], Rest) :-
    Box is Y // 3 * 3 + X // 3,
    Right is X + 1,
    row_cells(Values, Right, Y, Cells, Rest).

% Pairs each empty cell with the cells that it must differ from.
open_cells([], _, []).
open_cells([cell(X, Y, Box, Value)|Cells], All, Open) :-
    (   var(Value)
    ->  peers(All, X, Y, Box, Peers), Open = [Value-Peers|Rest]
    ;   Open = Rest
    ),
    open_cells(Cells, All, Rest).

peers([], _, _, _, []).
peers([cell(X1, Y1, Box1, Value)|Cells], X, Y, Box, Peers) :-
    ( ( X1 =:= X ; Y1 =:= Y ; Box1 =:= Box ) -> Peers = [Value|Rest] ; Peers = Rest ),
    peers(Cells, X, Y, Box, Rest).

fill([]).
fill([First|Others]) :-
    candidates(First, Digits, Count),
    tightest(Others, First, Digits, Count, Value-_, Choices, Rest),
    member(Value, Choices),
    fill(Rest).

tightest([], Best, Digits, _, Best, Digits, []).
tightest([Cell|Cells], Best0, Digits0, Count0, Best, Digits, [Loser|Rest]) :-
    candidates(Cell, Digits1, Count1),
    (   Count1 < Count0
    ->  Loser = Best0, tightest(Cells, Cell, Digits1, Count1, Best, Digits, Rest)
    ;   Loser = Cell, tightest(Cells, Best0, Digits0, Count0, Best, Digits, Rest)
    ).

candidates(_-Peers, Digits, Count) :- taken(Peers, 0, Mask), free(9, Mask, Digits), length(Digits, Count).

taken([], Mask, Mask).
taken([Value|Values], Mask0, Mask) :-
    ( var(Value) -> Mask1 = Mask0 ; Mask1 is Mask0 \/ (1 << Value) ),
    taken(Values, Mask1, Mask).

free(0, _, []) :- !.
free(Digit, Mask, Digits) :-
    ( Mask /\ (1 << Digit) =:= 0 -> Digits = [Digit|Rest] ; Digits = Rest ),
    Lower is Digit - 1,
    free(Lower, Mask, Rest).

top :- puzzle(Rows), solve(Rows).

main :- puzzle(Rows), solve(Rows), forall(member(Row, Rows), ( write(Row), nl )).
