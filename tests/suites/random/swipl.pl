% Loads the programs into SWI-Prolog, and names on standard error each seed whose arithmetic meets
% a difference that docs/differences.md lists: a NaN, or a float beside an integer that no float holds.

% It would otherwise move unifications into the head, and so wake goals later.
:- set_prolog_flag(optimise_unify, false).

:- use_module(library(terms), [mapargs/3]).

note_differences(Goal) :-
    (   acyclic_term(Goal),
        findall(Value, (sub_term(Part, Goal), catch(Value is Part, _, fail)), Values),
        member(Float, Values),
        float(Float),
        (   float_class(Float, nan)
        ;   member(Integer, Values), integer(Integer), abs(Integer) > 2^53
        )
    ->  nb_getval(seed, Seed),
        format(user_error, "~nexcused ~d~n", [Seed])
    ;   true
    ).

% Goal expansion would miss the goals in lambdas and in other data.
with_checks(Term, Term) :- \+ compound(Term), !.
with_checks(Goal, (note_differences(Goal), Goal)) :-
    compound_name_arity(Goal, Name, 2),
    memberchk(Name, [is, <, =<, >, >=, =:=, =\=]),
    !.
with_checks(Term, Checked) :- mapargs(with_checks, Term, Checked).

term_expansion((Head :- Body), (Head :- Checked)) :-
    prolog_load_context(module, user),
    with_checks(Body, Checked).

% library(yall) is not loaded yet, so lambdas are not expanded: they are copied when they are called.
:- consult(programs).
