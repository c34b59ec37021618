% Loads the programs into SWI-Prolog, and names on standard error each seed that it cannot judge.

% It would otherwise move unifications into the head, and so wake goals later.
:- set_prolog_flag(optimise_unify, false).
% In a last call, version 9.0.4 can take two uses of one fresh variable for two variables.
:- set_prolog_flag(last_call_optimisation, false).

:- use_module(library(terms), [mapargs/3]).

excuse :-
    nb_getval(seed, Seed),
    format(user_error, "~nexcused ~d~n", [Seed]).

% docs/differences.md lists these: a NaN, or a float beside an integer that no float holds.
check_arithmetic(Goal) :-
    (   acyclic_term(Goal),
        findall(Value, (sub_term(Part, Goal), catch(Value is Part, _, fail)), Values),
        member(Float, Values),
        float(Float),
        (   float_class(Float, nan)
        ;   member(Integer, Values), integer(Integer), abs(Integer) > 2^53
        )
    ->  excuse
    ;   true
    ).

count_shift :- flag(shifts, Count, Count + 1).

% The soft cut of a condition that is resumed from a continuation removes an unrelated choice point.
check_no_shift_since(Shifts) :-
    ( get_flag(shifts, Shifts) -> true ; excuse ).

% Goal expansion would miss the goals in lambdas and in other data.
with_checks(Term, Term) :- \+ compound(Term), !.
with_checks(Goal, (check_arithmetic(Goal), Goal)) :-
    compound_name_arity(Goal, Name, 2),
    memberchk(Name, [is, <, =<, >, >=, =:=, =\=]),
    !.
with_checks(shift(Ball), (count_shift, shift(Ball))) :- !.
with_checks((If0 *-> Then0), (get_flag(shifts, Count), If, check_no_shift_since(Count) *-> Then)) :-
    !,
    with_checks(If0-Then0, If-Then).
with_checks(Term, Checked) :- mapargs(with_checks, Term, Checked).

term_expansion((Head :- Body), (Head :- Checked)) :-
    prolog_load_context(module, user),
    with_checks(Body, Checked).

% library(yall) is not loaded yet, so lambdas are not expanded: they are copied when they are called.
:- consult(programs).
