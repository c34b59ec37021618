% Checking types, and raising ISO errors.

:- module(error, [current_type/3, is_of_type/2, must_be/2]).

:- reexport(library(error_raising)).

% A program defines a type of its own by adding a clause for error:has_type(Type, Term).
:- multifile has_type/2.
:- dynamic has_type/2.

has_type(Type, Term) :-
    built_in_type(Type, Term).

%!  must_be(+Type, @Term) is det.
%   Raises an error unless Term is of Type.
must_be(Type, Term) :-
    (   is_of_type(Type, Term)
    ->  true
    ;   complain(Type, Term)
    ).

%!  is_of_type(+Type, @Term) is semidet.
%   Term is of Type. An unknown type is an error.
is_of_type(Type, Term) :-
    (   var(Type)
    ->  instantiation_error(Type)
    ;   test(Type, Term)
    ).

%!  current_type(?Type, @Term, -Test) is nondet.
%   Type is one that must_be/2 knows, and Test tells whether Term is of it.
current_type(Type, Term, error:Test) :-
    (   built_in_test(Type, Term, Test)
    ;   own_test(Type, Term, Test)
    ).

built_in_type(Type, Term) :-
    built_in_test(Type, Term, Test),
    call(Test).

built_in_test(Type, Term, Test) :-
    (   clause(test(Type, Term), (!, Test))
    ;   Type = any,
        Test = true
    ).

own_test(Type, Term, Test) :-
    clause(has_type(Type, Term), Test),
    \+ subsumes_term(built_in_type(_, _), Test).

test(acyclic, X) :- !, acyclic_term(X).
test(any, _) :- !.
test(atom, X) :- !, atom(X).
test(atomic, X) :- !, atomic(X).
test(between(Low, High), X) :- !, is_between(Low, High, X).
test(boolean, X) :- !, ( X == true -> true ; X == false ).
test(callable, X) :- !, callable(X).
test(char, X) :- !, atom(X), atom_length(X, 1).
test(chars, X) :- !, test(list(char), X).
test(code, X) :- !, is_between(0, 0x10ffff, X).
test(codes, X) :- !, test(list(code), X).
test(compound, X) :- !, compound(X).
test(constant, X) :- !, atomic(X).
test(cyclic, X) :- !, \+ acyclic_term(X).
test(encoding, X) :- !,
    test(oneof([octet, ascii, iso_latin_1, text, utf8, unicode_be, unicode_le, utf16be, utf16le]), X).
test(float, X) :- !, float(X).
test(dict, X) :- !, is_dict(X).
test(ground, X) :- !, ground(X).
test(integer, X) :- !, integer(X).
test(list, X) :- !, is_list(X).
test(list(Type), X) :- !, is_list(X), all_of_type(X, Type).
test(list_or_partial_list, X) :- !, '$skip_list'(_, X, Tail), ( var(Tail) -> true ; Tail == [] ).
test(negative_integer, X) :- !, integer(X), X < 0.
test(nonneg, X) :- !, integer(X), X >= 0.
test(nonvar, X) :- !, nonvar(X).
test(number, X) :- !, number(X).
test(oneof(Values), X) :- !, ground(X), \+ \+ memberchk(X, Values).
test(pair, X) :- !, nonvar(X), X = _-_.
test(positive_integer, X) :- !, integer(X), X > 0.
test(proper_list, X) :- !, is_list(X).
test(rational, X) :- !, rational(X).
test(stream, X) :- !, is_stream(X).
test(string, X) :- !, string(X).
test(symbol, X) :- !, atom(X).
test(text, X) :- !, ( ( atom(X) ; string(X) ; test(chars, X) ; test(codes, X) ) -> true ).
test(type, X) :- !, nonvar(X), catch(( test(X, []) -> true ; true ), error(_, _), fail).
test(var, X) :- !, var(X).
test(Type, X) :-
    (   has_type(Type, X)
    ->  true
    ;   \+ own_test(Type, _, _),
        existence_error(type, Type)
    ).

is_between(Low, High, X) :-
    (   ( float(Low) ; float(High) )
    ->  number(X)
    ;   integer(X)
    ),
    X >= Low,
    (   ( High == inf ; High == infinite )
    ->  true
    ;   X =< High
    ).

all_of_type([], _).
all_of_type([X|Xs], Type) :-
    is_of_type(Type, X),
    all_of_type(Xs, Type).

complain(var, X) :- !, uninstantiation_error(X).
complain(cyclic, X) :- !, domain_error(cyclic_term, X).
complain(acyclic, X) :- !, domain_error(acyclic_term, X).
complain(chars, X) :- !, complain(list(char), X).
complain(codes, X) :- !, complain(list(code), X).
complain(list_or_partial_list, X) :- !, type_error(list, X).
complain(list, X) :- !, '$must_be_list'(X).
complain(list(Type), X) :- !,
    '$skip_list'(_, X, Tail),
    (   Tail == []
    ->  all_must_be(X, Type)
    ;   var(Tail)
    ->  instantiation_error(X)
    ;   type_error(list(Type), X)
    ).
complain(Type, X) :-
    (   \+ ground(X),
        \+ is_decided_by_top(Type)
    ->  instantiation_error(X)
    ;   '$wrong_type'(Type, X)
    ).

all_must_be([], _).
all_must_be([X|Xs], Type) :-
    must_be(Type, X),
    all_must_be(Xs, Type).

% No binding inside a compound term can make it one of these.
is_decided_by_top(between(_, _)).
is_decided_by_top(Type) :-
    memberchk(Type,
              [ atom, atomic, boolean, char, code, constant, encoding, float, integer,
                negative_integer, nonneg, number, pair, positive_integer, proper_list, symbol, type
              ]).
