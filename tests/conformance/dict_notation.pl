% Functional notation under ^/2, functions of another module, and both orders of get_dict/5.

shapes:Square.area() := Area :- Area is Square.side ** 2.

row(_{a: 1, b: x}).
row(_{a: 3, b: y}).

main :-
    bagof(A, Row^(row(Row), A = Row.a), As),
    writeln(As),
    writeln(shapes{side: 3}.area()),
    get_dict(k, t{k: 1}, Old, New, 2),
    writeln(Old-New).
