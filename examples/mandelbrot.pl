% The steps that the points of a grid take to leave the Mandelbrot set, added up.
% The assertions make these plain Rust functions over f64 and i64.

:- pred escape(X, Y, CX, CY, Step, Steps) : flt * flt * flt * flt * int * var
    => flt * flt * flt * flt * int * int + det.

escape(X, Y, CX, CY, Step, Steps) :-
    XX is X * X,
    YY is Y * Y,
    (   Step < 200,
        XX + YY =< 4.0
    ->  X1 is XX - YY + CX,
        Y1 is 2.0 * X * Y + CY,
        Next is Step + 1,
        escape(X1, Y1, CX, CY, Next, Steps)
    ;   Steps = Step
    ).

:- pred columns(Column, Size, CY, Sum0, Sum) : int * int * flt * int * var
    => int * int * flt * int * int + det.

columns(Column, Size, CY, Sum0, Sum) :-
    (   Column < Size
    ->  CX is 3.0 * float(Column) / float(Size) - 2.0,
        escape(0.0, 0.0, CX, CY, 0, Steps),
        Sum1 is Sum0 + Steps,
        Next is Column + 1,
        columns(Next, Size, CY, Sum1, Sum)
    ;   Sum = Sum0
    ).

:- pred rows(Row, Size, Sum0, Sum) : int * int * int * var => int * int * int * int + det.

rows(Row, Size, Sum0, Sum) :-
    (   Row < Size
    ->  CY is 3.0 * float(Row) / float(Size) - 1.5,
        columns(0, Size, CY, Sum0, Sum1),
        Next is Row + 1,
        rows(Next, Size, Sum1, Sum)
    ;   Sum = Sum0
    ).

top :- rows(0, 100, 0, Sum), Sum == 385894.

main :- rows(0, 100, 0, Sum), write(Sum), nl.
