% Finding and counting subterms. Predicates named `term` unify, and those named `var` compare.

:- module(occurs,
          [ contains_term/2, contains_var/2, free_of_term/2, free_of_var/2, occurrences_of_term/3,
            occurrences_of_var/3, sub_term/2, sub_term_shared_variables/3, sub_var/2
          ]).

%!  sub_term(?Subterm, +Term) is nondet.
%   Subterm unifies with a subterm of Term, depth first and from the left.
sub_term(Term, Term).
sub_term(Subterm, Term) :-
    compound(Term),
    compound_name_arity(Term, _, Arity),
    between(1, Arity, Index),
    arg(Index, Term, Argument),
    sub_term(Subterm, Argument).

%!  sub_var(@Subterm, +Term) is nondet.
%   Succeeds once for each subterm of Term that is identical to Subterm.
sub_var(Subterm, Term) :-
    sub_term(Found, Term),
    Found == Subterm.

%!  contains_term(?Subterm, +Term) is semidet.
%   Subterm unifies with a subterm of Term.
contains_term(Subterm, Term) :-
    sub_term(Subterm, Term),
    !.

%!  contains_var(@Subterm, +Term) is semidet.
%   Subterm is identical to a subterm of Term.
contains_var(Subterm, Term) :-
    sub_var(Subterm, Term),
    !.

%!  free_of_term(@Subterm, +Term) is semidet.
%   Subterm unifies with no subterm of Term.
free_of_term(Subterm, Term) :-
    \+ sub_term(Subterm, Term).

%!  free_of_var(@Subterm, +Term) is semidet.
%   Subterm is identical to no subterm of Term.
free_of_var(Subterm, Term) :-
    \+ sub_var(Subterm, Term).

%!  occurrences_of_term(@Subterm, +Term, ?Count) is semidet.
%   Subterm unifies with Count subterms of Term.
occurrences_of_term(Subterm, Term, Count) :-
    aggregate_all(count, sub_term(Subterm, Term), Count).

%!  occurrences_of_var(@Subterm, +Term, ?Count) is semidet.
%   Subterm is identical to Count subterms of Term.
occurrences_of_var(Subterm, Term, Count) :-
    aggregate_all(count, sub_var(Subterm, Term), Count).

%!  sub_term_shared_variables(+Subterm, +Term, -Variables) is det.
%   Variables is the ordered set of those of Subterm that Term also has outside it.
sub_term_shared_variables(Subterm, Term, Variables) :-
    variable_counts(Subterm, Inside),
    variable_counts(Term, Everywhere),
    ord_list_to_assoc(Everywhere, Totals),
    convlist(occurs_more_in(Totals), Inside, Variables).

occurs_more_in(Totals, Variable-Inside, Variable) :-
    get_assoc(Variable, Totals, Total),
    Total > Inside.

variable_counts(Term, Counts) :-
    occurrences([Term], Variables),
    msort(Variables, Sorted),
    clumped(Sorted, Counts).

occurrences([], []).
occurrences([Term|Terms], Variables) :-
    (   var(Term)
    ->  Variables = [Term|Later],
        occurrences(Terms, Later)
    ;   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        append(Arguments, Terms, Agenda),
        occurrences(Agenda, Variables)
    ;   occurrences(Terms, Variables)
    ).
