% Adds up a list. The architecture page follows total/3 through the translator.

total([], Sum, Sum).
total([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, total(Xs, Sum1, Sum).

main :- numlist(1, 10, List), total(List, 0, Sum), writeln(Sum).
