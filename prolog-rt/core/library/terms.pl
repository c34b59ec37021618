% Mapping over, comparing and generalising terms.

:- module(terms,
          [ foldsubterms/4, foldsubterms/5, mapargs/3, mapsubterms/3, mapsubterms_var/3,
            same_functor/2, same_functor/3, same_functor/4, subsumes/2, subsumes_chk/2,
            term_factorized/3, term_subsumer/3, variant/2
          ]).

:- meta_predicate
    foldsubterms(3, +, +, -), foldsubterms(4, +, ?, +, -), mapargs(2, ?, ?), mapsubterms(2, ?, ?),
    mapsubterms_var(2, ?, ?).

%!  variant(@Term, @Other) is semidet.
%   The same as =@=/2.
variant(Term, Other) :-
    Term =@= Other.

%!  subsumes_chk(@General, @Specific) is semidet.
%   The same as subsumes_term/2.
subsumes_chk(General, Specific) :-
    subsumes_term(General, Specific).

%!  subsumes(?General, @Specific) is semidet.
%   Unifies the two if that binds nothing in Specific.
subsumes(General, Specific) :-
    subsumes_term(General, Specific),
    General = Specific.

%!  same_functor(?Term, ?Other) is semidet.
%   The terms have the same name and arity.
same_functor(Term, Other) :-
    same_functor(Term, Other, _, _).

%!  same_functor(?Term, ?Other, ?Arity) is semidet.
%   The terms have the same name, and that arity.
same_functor(Term, Other, Arity) :-
    same_functor(Term, Other, _, Arity).

%!  same_functor(?Term, ?Other, ?Name, ?Arity) is semidet.
%   The terms have that name and arity.
same_functor(Term, Other, Name, Arity) :-
    (   var(Term),
        nonvar(Other)
    ->  same_functor(Other, Term, Name, Arity)
    ;   compound(Term)
    ->  \+ atomic(Other),
        compound_name_arity(Term, Name, Arity),
        compound_name_arity(Other, Name, Arity)
    ;   functor(Term, Name, Arity),
        functor(Other, Name, Arity)
    ).

%!  mapargs(:Goal, ?Term, ?Mapped) is nondet.
%   The terms have the same name and arity, and Goal holds for each pair of arguments.
mapargs(Goal, Term, Mapped) :-
    paired_arguments(Term, Mapped, Arguments, New),
    maplist(Goal, Arguments, New).

paired_arguments(Term, Other, Arguments, OtherArguments) :-
    same_functor(Term, Other),
    arguments(Term, Arguments),
    arguments(Other, OtherArguments).

arguments(Term, Arguments) :-
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments)
    ;   Arguments = []
    ).

%!  mapsubterms(:Goal, +Term, -Mapped) is det.
%   Replaces each outermost subterm for which call(Goal, Subterm, New) holds. Variables stay.
mapsubterms(Goal, Term, Mapped) :-
    (   var(Term)
    ->  Mapped = Term
    ;   call(Goal, Term, Mapped)
    ->  true
    ;   paired_arguments(Term, Mapped, Arguments, New),
        maplist(mapsubterms(Goal), Arguments, New)
    ).

%!  mapsubterms_var(:Goal, +Term, -Mapped) is det.
%   As mapsubterms/3, trying Goal on variables too.
mapsubterms_var(Goal, Term, Mapped) :-
    (   call(Goal, Term, Mapped)
    ->  true
    ;   var(Term)
    ->  Mapped = Term
    ;   paired_arguments(Term, Mapped, Arguments, New),
        maplist(mapsubterms_var(Goal), Arguments, New)
    ).

%!  foldsubterms(:Goal, +Term, +Start, -End) is det.
%   Threads a state through each outermost subterm for which call(Goal, Subterm, Before, After)
%   holds.
foldsubterms(Goal, Term, Start, End) :-
    (   var(Term)
    ->  End = Start
    ;   call(Goal, Term, Start, End)
    ->  true
    ;   arguments(Term, Arguments),
        foldl(foldsubterms(Goal), Arguments, Start, End)
    ).

%!  foldsubterms(:Goal, +Term, -Mapped, +Start, -End) is det.
%   As mapsubterms/3, with a state: call(Goal, Subterm, New, Before, After).
foldsubterms(Goal, Term, Mapped, Start, End) :-
    (   var(Term)
    ->  Mapped = Term,
        End = Start
    ;   call(Goal, Term, Mapped, Start, End)
    ->  true
    ;   paired_arguments(Term, Mapped, Arguments, New),
        foldl(foldsubterms(Goal), Arguments, New, Start, End)
    ).

%!  term_subsumer(+Term, +Other, -General) is det.
%   General is the most specific term that subsumes both.
term_subsumer(Term, Other, General) :-
    generalise(Term, Other, Found, t, _),
    General = Found.

generalise(Term, Other, General, Before, After) :-
    (   Term == Other
    ->  General = Term,
        After = Before
    ;   get_assoc(Term-Other, Before, General)
    ->  After = Before
    ;   compound(Term),
        compound(Other),
        paired_arguments(Term, Other, Arguments, OtherArguments)
    ->  put_assoc(Term-Other, Before, General, Entered),
        paired_arguments(Term, General, _, Generals),
        foldl(generalise, Arguments, OtherArguments, Generals, Entered, After)
    ;   put_assoc(Term-Other, Before, General, After)
    ).

%!  term_factorized(+Term, -Skeleton, -Bindings) is det.
%   Skeleton has a variable for each compound subterm that is repeated, and Bindings has
%   Variable=Subterm for each. Term may be cyclic.
term_factorized(Term, Skeleton, Bindings) :-
    note_subterms(Term, t, Seen),
    assoc_to_list(Seen, Entries),
    factorized(Seen, Term, Skeleton),
    convlist(binding(Seen), Entries, Bindings).

% Each compound subterm maps to seen(Repeated, Variable).
note_subterms(Term, Before, After) :-
    (   \+ compound(Term)
    ->  After = Before
    ;   get_assoc(Term, Before, seen(true, _))
    ->  After = Before
    ;   put_assoc(Term, Before, seen(_, _), Entered),
        arguments(Term, Arguments),
        foldl(note_subterms, Arguments, Entered, After)
    ).

factorized(Seen, Term, Skeleton) :-
    (   \+ compound(Term)
    ->  Skeleton = Term
    ;   get_assoc(Term, Seen, seen(Repeated, Variable)),
        Repeated == true
    ->  Skeleton = Variable
    ;   mapargs(factorized(Seen), Term, Skeleton)
    ).

binding(Seen, Term-seen(Repeated, Variable), Variable=Skeleton) :-
    Repeated == true,
    mapargs(factorized(Seen), Term, Skeleton).
