% The recorded database, whose terms are clauses of one hidden predicate.

:- module('$records', [
    recorda/2, recorda/3, recordz/2, recordz/3, recorded/2, recorded/3, current_key/1
]).

:- dynamic '$recorded'/2.
:- '$for_all_threads'('$recorded'/2).

%!  recorda(+Key, +Term) is det.
%!  recorda(+Key, +Term, -Reference) is det.
%   Stores a copy of Term before the others under Key. Of a compound key only the functor counts.
recorda(Key, Term) :-
    stored_key(Key, Stored),
    asserta('$recorded'(Stored, Term)).

recorda(Key, Term, Reference) :-
    stored_key(Key, Stored),
    asserta('$recorded'(Stored, Term), Reference).

%!  recordz(+Key, +Term) is det.
%!  recordz(+Key, +Term, -Reference) is det.
%   Stores a copy of Term after the others under Key.
recordz(Key, Term) :-
    stored_key(Key, Stored),
    assertz('$recorded'(Stored, Term)).

recordz(Key, Term, Reference) :-
    stored_key(Key, Stored),
    assertz('$recorded'(Stored, Term), Reference).

%!  recorded(?Key, ?Term) is nondet.
%!  recorded(?Key, ?Term, ?Reference) is nondet.
%   Term is stored under Key.
recorded(Key, Term) :-
    sought_key(Key, Stored),
    clause('$recorded'(Stored, Term), true).

recorded(Key, Term, Reference) :-
    sought_key(Key, Stored),
    clause('$recorded'(Stored, Term), true, Reference).

%!  current_key(-Key) is nondet.
%   There are terms under Key.
current_key(Key) :-
    distinct(Key, recorded(Key, _)).

sought_key(Key, Stored) :-
    (   var(Key)
    ->  Stored = Key
    ;   stored_key(Key, Stored)
    ).

stored_key(Key, Stored) :-
    (   compound(Key)
    ->  functor(Key, Name, Arity),
        functor(Stored, Name, Arity)
    ;   ( atom(Key) ; integer(Key) ; Key == [] )
    ->  Stored = Key
    ;   var(Key)
    ->  throw(error(instantiation_error, _))
    ;   throw(error(type_error(key, Key), _))
    ).
