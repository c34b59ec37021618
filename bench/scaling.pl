% How the cost of the dynamic database grows. Each figure is nanoseconds for one operation, so a row
% that scales linearly stays level:  prolog2rs run bench/scaling.pl

:- dynamic row/6.

% Each argument but the first two is a key by itself. Those two are one together.
row_number(N, row(Low, High, Number, Name, Text, at(Low, High))) :-
    Low is N mod 1000,
    High is N // 1000,
    Number is N * 7,
    atom_concat(row_, N, Name),
    number_string(N, Text).

operation(assertz, Row, assertz(Row)).
operation('look up by integer', row(_, _, Number, _, _, _), row(_, _, Number, _, _, _)).
operation('look up by atom', row(_, _, _, Name, _, _), row(_, _, _, Name, _, _)).
operation('look up by string', row(_, _, _, _, Text, _), row(_, _, _, _, Text, _)).
operation('look up by compound', row(_, _, _, _, _, Place), row(_, _, _, _, _, Place)).
operation('look up by two', row(Low, High, _, _, _, _), row(Low, High, _, _, _, _)).
operation('retract by key', row(_, _, Number, _, _, _), retract(row(_, _, Number, _, _, _))).
operation(asserta, Row, asserta(Row)).
operation('retract the first', _, retract(row(_, _, _, _, _, _))).

% The rows are visited in a scattered order.
cost(Operation, Size, Nanoseconds) :-
    operation(Operation, Row, Goal),
    statistics(cputime, Start),
    forall(between(1, Size, Step), (N is Step * 7919 mod Size, row_number(N, Row), Goal)),
    statistics(cputime, End),
    Nanoseconds is round((End - Start) * 1.0e9 / Size).

main :-
    Sizes = [10000, 100000, 1000000],
    findall(Operation-Cost, (member(Size, Sizes), cost(Operation, Size, Cost)), Costs),
    print_row(clauses, Sizes),
    forall(operation(Operation, _, _),
           ( findall(Cost, member(Operation-Cost, Costs), Row), print_row(Operation, Row) )).

print_row(Title, Numbers) :- format("~w~t~20|~t~D~10+~t~D~10+~t~D~10+~n", [Title|Numbers]).
