% The commonest argument checks, for library code that should not reach all of must_be/2.

:- module('$checks', ['$must_be_list'/1, '$must_be_integer'/1, '$wrong_type'/2]).

'$must_be_list'(List) :-
    '$skip_list'(_, List, Tail),
    (   Tail == []
    ->  true
    ;   var(Tail)
    ->  throw(error(instantiation_error, _))
    ;   throw(error(type_error(list, List), _))
    ).

'$must_be_integer'(Term) :-
    (   integer(Term)
    ->  true
    ;   '$wrong_type'(integer, Term)
    ).

'$wrong_type'(Type, Term) :-
    (   var(Term)
    ->  throw(error(instantiation_error, _))
    ;   throw(error(type_error(Type, Term), _))
    ).
