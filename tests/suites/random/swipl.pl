% Loads the programs into SWI-Prolog, and names on standard error each seed that it cannot judge.

% It would otherwise move unifications into the head, and so wake goals later.
:- set_prolog_flag(optimise_unify, false).
:- style_check(-singleton), style_check(-no_effect).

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

% SWI-Prolog leaves open what a cut does in a resumed continuation. These checks find the cases in
% which it may not do what the clause says. `resumed` lists the choice point of each resumption.
:- nb_setval(resumed, []), nb_setval(in_catch, false).

note_resumption :-
    prolog_current_choice(Choice),
    b_getval(resumed, Earlier),
    b_setval(resumed, [Choice|Earlier]).

% The cut of a clause spares the choice points of the callees that were resumed before it.
check_cut(Entry) :-
    prolog_current_choice(Choice),
    b_getval(resumed, All),
    (   append(Since, Entry, All), member(ResumedAt, Since), Choice > ResumedAt
    ->  excuse
    ;   true
    ).

% A condition that commits also ends a catch/3 around it, and a soft cut hits any choice point.
check_commit(Arrow, Entry) :-
    (   \+ b_getval(resumed, Entry),
        ( Arrow == (*->) ; b_getval(in_catch, true) )
    ->  excuse
    ;   true
    ).

% A goal is not always woken when reset/3 binds its variable in a ball.
check_ball(Ball) :- ( Ball = ask(Answer), attvar(Answer) -> excuse ; true ).

% Goal expansion would miss the goals in lambdas and in other data.
with_checks(Entry, Term, Checked) :-
    (   compound(Term)
    ->  mapargs(with_checks(Entry), Term, Inner),
        ( checked(Inner, Checked) -> true ; Checked = Inner )
    ;   Term == !
    ->  Checked = (!, check_cut(Entry))
    ;   Checked = Term
    ).

checked(Goal, (check_arithmetic(Goal), Goal)) :-
    compound_name_arity(Goal, Name, 2),
    memberchk(Name, [is, <, =<, >, >=, =:=, =\=]).
checked(shift(Ball), (check_ball(Ball), shift(Ball), note_resumption)).
% No continuation reaches beyond it.
checked(serve(Goal), (b_getval(resumed, Entry), serve(Goal), b_setval(resumed, Entry))).
checked((If -> Then), (b_getval(resumed, Entry), If, check_commit(->, Entry) -> Then)).
checked((If *-> Then), (b_getval(resumed, Entry), If, check_commit(*->, Entry) *-> Then)).
checked(once(If), (b_getval(resumed, Entry), once(If), check_commit(->, Entry), check_cut(Entry))).
checked(catch(Goal, Ball, Recovery), catch(Noted, Ball, Recovery)) :-
    Noted = (b_getval(in_catch, Outer), b_setval(in_catch, true), Goal, b_setval(in_catch, Outer)).

% Version 9.0.4 can take two uses of an unbound argument for two variables, unless it is in a term.
put_on_heap(_).

term_expansion((Head :- Body), (Head :- Start, Checked)) :-
    prolog_load_context(source, File),
    file_base_name(File, 'programs.pl'),
    \+ functor(Head, run_case, _),    % no continuation holds its catch/3
    term_variables(Head-Body, Variables),
    Start = (put_on_heap(Variables), b_getval(resumed, Entry)),
    with_checks(Entry, Body, Checked).

% library(yall) is not loaded yet, so lambdas are not expanded: they are copied when they are called.
:- consult(programs).
