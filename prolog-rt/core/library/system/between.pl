% between/3 as clauses, which the translator can turn into a loop.

:- module('$between', ['$between'/3]).

'$between'(Low, High, X) :-
    integer(Low), integer(High), !,
    (   var(X)
    ->  Low =< High,
        count_up(Low, High, X)
    ;   integer(X)
    ->  Low =< X, X =< High
    ;   throw(error(type_error(integer, X), context(between/3, _)))
    ).
'$between'(Low, High, X) :-
    between(Low, High, X).

count_up(Low, High, X) :-
    Low >= High, !,
    X = Low.
count_up(Low, _, Low).
count_up(Low, High, X) :-
    Next is Low + 1,
    count_up(Next, High, X).
