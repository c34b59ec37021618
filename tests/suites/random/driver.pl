% Runs the cases of the programs whose seeds are on the command line. It is dynamic so that no time
% goes into compiling it.
:- dynamic run_seeds/0, run_seed/1, run_case/3, ballast/1, show/1, portray/1.
:- dynamic case/3, made/2, stored/1.
:- discontiguous case/3, made/2.
:- style_check(-singleton), style_check(-no_effect).

:- if(current_prolog_flag(prolog2rs, true)).
:- prolog2rs(compile, all).
:- endif.

run_seeds :-
    current_prolog_flag(argv, Arguments),
    forall(( member(Argument, Arguments), atom_number(Argument, Seed) ), run_seed(Seed)).

run_seed(Seed) :-
    format("seed ~d~n", [Seed]),
    flush_output,
    nb_setval(seed, Seed),
    nb_setval(round, 0),
    flag(cases, _, 0),
    forall(case(Seed, Delayed, Goal), run_case(Seed, Delayed, Goal)).

run_case(Seed, Delayed, Goal) :-
    retractall(stored(_)),
    assertz(stored(1)),
    assertz(stored(f(_))),
    forall(member(Key-Value, [first-0, second-f(a), count-0, box-box(0, a), room-3]),
           nb_setval(Key, Value)),
    ballast(Ballast),
    catch(forall(limit(10, (Delayed, Goal)), show(Goal)), Ball,
          ( Ball = error(Formal, _) -> show(error(Formal)) ; show(Ball) )),
    nonvar(Ballast),
    forall(( made(Seed, Name), functor(Head, Name, 2) ), retractall(Head)),
    nb_getval(first, First),
    nb_getval(count, Count),
    show(end(First, Count)).

% A tiny heap is collected as a whole. Two cases in three get live data that makes generations.
ballast(Ballast) :-
    flag(cases, Count, Count + 1),
    ( Count mod 3 =:= 2 -> Ballast = none ; functor(Ballast, ballast, 1500), garbage_collect ).

show(Term) :-
    (   cyclic_term(Term)
    ->  write(cyclic)
    ;   copy_term_nat(Term, Copy),
        numbervars(Copy, 0, _),
        writeq(Copy)
    ),
    nl.

portray(portrayed(Goal)) :- ignore(Goal).

% What follows is there for the programs to call.

either(X, _, X).
either(_, Y, Y).

sum(X, Y, Z) :- Z is X + Y.

pair(X, Y, g(X, Y)).

litter(Count) :- numlist(1, Count, List), msort(List, _).

literal(box(0, a)).

literals([box(1, b), f(box(0, a))]).

% The lambda `\X^Y^Goal`, which neither system has in its library.
\(Lambda, X, Y) :- copy_term_nat(Lambda, X^Y^Goal), call(Goal).

serve(Goal) :-
    reset(Goal, Ball, Rest),
    ( Rest == 0 -> true ; reply(Ball), serve(Rest) ).

reply(ask(Answer)) :- ignore(Answer = 1).
reply(choose(Answer)) :- either(2, a, Answer).
reply(tell(Term)) :- show(Term).

% Holds at every so many calls, but only among a program's first ten.
is_round(Period) :-
    nb_getval(round, Last),
    Round is Last + 1,
    nb_setval(round, Round),
    Round =< 10,
    Round mod Period =:= 0.

% Holds a few times in each case. A loop that both adds and calls clauses would explode without it.
has_room :-
    nb_getval(room, Room),
    Room > 0,
    Less is Room - 1,
    nb_setval(room, Less).
