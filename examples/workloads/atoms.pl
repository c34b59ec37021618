% Atoms that are made, taken apart and dropped.

names(0, Total, Total) :- !.
names(N, Total0, Total) :-
    atom_concat(item_, N, Name),
    sub_atom(Name, 5, _, 0, Digits),
    atom_number(Digits, Number),
    upcase_atom(Name, Upper),
    atom_length(Upper, Length),
    Total1 is Total0 + Number + Length,
    M is N - 1,
    names(M, Total1, Total).

top :- names(20000, 0, Total), Total == 200198894.

main :- names(20000, 0, Total), write(Total), nl.
