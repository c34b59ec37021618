% Variables that occur once, unless their name says so.
first([Item|Rest], Item).
ignored(_Name, _).
sum(Left, Right, Total) :-
    Total is Left + Rihgt.
