% The inverse of numbervars/3.

:- module(varnumbers, [max_var_number/3, varnumbers/2, varnumbers/3, varnumbers_names/3]).

%!  varnumbers(+Term, -Copy) is det.
%   Copy is Term with a fresh variable for each '$VAR'(Number).
varnumbers(Term, Copy) :-
    varnumbers(Term, 0, Copy).

%!  varnumbers(+Term, +Start, -Copy) is det.
%   As varnumbers/2, for the numbers from Start on.
varnumbers(Term, Start, Copy) :-
    must_be(acyclic, Term),
    foldsubterms(numbered_variable(Start), Term, Copy, t, _).

numbered_variable(Start, '$VAR'(Number), Variable, Before, After) :-
    integer(Number),
    Number >= Start,
    named_variable('$VAR'(Number), Variable, Before, After).

named_variable('$VAR'(Name), Variable, Before, After) :-
    (   get_assoc(Name, Before, Known)
    ->  Variable = Known,
        After = Before
    ;   put_assoc(Name, Before, Variable, After)
    ).

%!  varnumbers_names(+Term, -Copy, -Bindings) is det.
%   Copy is Term with a fresh variable for each '$VAR'(Name), and Bindings has Name=Variable.
varnumbers_names(Term, Copy, Bindings) :-
    must_be(acyclic, Term),
    foldsubterms(named_variable, Term, Copy, t, Names),
    assoc_to_list(Names, Pairs),
    maplist(binding, Pairs, Bindings).

binding(Name-Variable, Name=Variable).

%!  max_var_number(+Term, +Start, -Max) is det.
%   Max is the largest of Start and the numbers of Term's '$VAR'(Number) terms.
max_var_number(Term, Start, Max) :-
    must_be(acyclic, Term),
    foldsubterms(larger_number, Term, Start, Max).

larger_number('$VAR'(Number), Before, After) :-
    integer(Number),
    After is max(Before, Number).
