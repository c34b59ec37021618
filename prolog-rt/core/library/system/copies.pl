% Renaming some variables of a term, and reading numbered ones.

:- module('$copies',
          [ copy_term/4, copy_term_nat/4, var_number/2, is_most_general_term/1, size_abstract_term/3
          ]).

%!  copy_term(+Variables0, +Term0, -Variables, -Term) is det.
%   As copy_term/2 on both, but the variables of Term0 that are not in Variables0 stay as they are.
copy_term(Variables0, Term0, Variables, Term) :-
    '$only_in'(Term0, Variables0, Kept),
    copy_term(Variables0-Term0-Kept, Copy-Term1-Renamed),
    keep_variables(Renamed, Kept),
    Variables-Term = Copy-Term1.

%!  copy_term_nat(+Variables0, +Term0, -Variables, -Term) is det.
%   As copy_term/4, but the fresh variables have no attributes.
copy_term_nat(Variables0, Term0, Variables, Term) :-
    '$only_in'(Term0, Variables0, Kept),
    copy_term_nat(Variables0-Term0-Kept, Variables-Term-Kept).

keep_variables([], []).
keep_variables([Copy|Copies], [Original|Originals]) :-
    del_attrs(Copy),
    Copy = Original,
    keep_variables(Copies, Originals).

%!  var_number(@Term, -Number) is semidet.
%   Term is a variable that numbervars/3 has given this Number.
var_number(Term, Number) :-
    nonvar(Term),
    Term = '$VAR'(Number).

%!  is_most_general_term(@Term) is semidet.
%   Term is an atom, or a compound term or a list of distinct variables without attributes.
is_most_general_term(Term) :-
    (   is_list(Term)
    ->  Parts = Term
    ;   compound(Term)
    ->  Term \= [_|_],
        compound_name_arguments(Term, _, Parts)
    ;   atom(Term),
        Parts = []
    ),
    term_variables(Parts, Variables),
    Variables == Parts,
    term_attvars(Parts, []).

%!  size_abstract_term(+Size, +Term, -Abstract) is det.
%   Abstract is Term with at most Size compound terms in each argument, and variables for the rest.
size_abstract_term(Size, Term, Abstract) :-
    '$must_be_integer'(Size),
    must_be(nonneg, Size),
    (   compound(Term)
    ->  mapargs(abstract_argument(Size), Term, Found)
    ;   Found = Term
    ),
    Abstract = Found.

abstract_argument(Size, Term, Abstract) :-
    abstract(Term, Abstract, Size, _).

abstract(Term, Abstract, Room, Left) :-
    (   \+ compound(Term)
    ->  Abstract = Term,
        Left = Room
    ;   Room =:= 0
    ->  Left = 0
    ;   Inner is Room - 1,
        compound_name_arguments(Term, Name, Arguments),
        foldl(abstract, Arguments, Abstracts, Inner, Left),
        compound_name_arguments(Abstract, Name, Abstracts)
    ).
