% The length of a list, in every mode.

:- module('$length', [length/2]).

%!  length(?List, ?Length) is nondet.
%   List has Length elements. For a partial list and no Length, it gives ever longer lists.
length(List, Length) :-
    var(Length),
    '$skip_list'(Known, List, Tail),
    Tail == [],
    !,
    Length = Known.
length(List, Length) :-
    '$skip_list'(Known, List, Tail),
    (   integer(Length),
        Length >= 0
    ->  has_length(Tail, Known, List, Length)
    ;   var(Length),
        var(Tail)
    ->  Tail \== Length,
        lengthen(Tail, Known, Length)
    ;   fault(List, Length, Formal),
        throw(error(Formal, context(length/2, _)))
    ).

has_length(Tail, Known, List, Length) :-
    (   var(Tail)
    ->  Missing is Length - Known,
        Missing >= 0,
        '$fresh_list'(Missing, Tail)
    ;   Tail == []
    ->  Length =:= Known
    ;   throw(error(type_error(list, List), context(length/2, _)))
    ).

lengthen([], Length, Length).
lengthen([_|Tail], Known, Length) :-
    Next is Known + 1,
    lengthen(Tail, Next, Length).

fault(List, Length, Formal) :-
    (   var(Length)
    ->  Formal = type_error(list, List)
    ;   integer(Length)
    ->  Formal = domain_error(not_less_than_zero, Length)
    ;   Formal = type_error(integer, Length)
    ).
