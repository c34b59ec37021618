% Runs the cases of the programs whose seeds are on the command line. It calls no variable, which
% would change how the programs are translated. The cases are dynamic, so they are not compiled.
:- dynamic case/3, cases/2, forget/1, stored/1.
:- discontiguous case/3, cases/2, forget/1.

run_seeds :-
    current_prolog_flag(argv, Arguments),
    forall(( member(Argument, Arguments), atom_number(Argument, Seed) ), run_seed(Seed)).

run_seed(Seed) :-
    format("seed ~d~n", [Seed]),
    flush_output,
    nb_setval(seed, Seed),
    nb_setval(round, 0),
    cases(Seed, Count),
    forall(between(1, Count, Case), run_case(Seed, Case)).

run_case(Seed, Case) :-
    retractall(stored(_)),
    assertz(stored(1)),
    assertz(stored(f(_))),
    forall(member(Key-Value, [first-0, second-f(a), count-0, box-box(0, a), room-3]),
           nb_setval(Key, Value)),
    ballast(Case, Ballast),
    catch(show_answers(Seed, Case), Ball,
          ( Ball = error(Formal, _) -> show(error(Formal)) ; show(Ball) )),
    nonvar(Ballast),
    forall(forget(Seed), true),
    nb_getval(first, First),
    nb_getval(count, Count),
    show(end(Case, First, Count)).

% Shows at most ten.
show_answers(Seed, Case) :-
    flag(answers, _, 1),
    ignore(( case(Seed, Case, Answer), show(Answer), flag(answers, Count, Count + 1), Count =:= 10 )).

% A tiny heap is collected as a whole. Two cases in three get live data that makes generations.
ballast(Case, Ballast) :-
    ( Case mod 3 =:= 0 -> Ballast = none ; functor(Ballast, ballast, 1500), garbage_collect ).

show(Term) :-
    (   cyclic_term(Term)
    ->  write(cyclic)
    ;   copy_term_nat(Term, Copy),
        numbervars(Copy, 0, _),
        writeq(Copy)
    ),
    nl.

% What follows is there for the programs to call.

either(X, _, X).
either(_, Y, Y).

sum(X, Y, Z) :- Z is X + Y.

pair(X, Y, g(X, Y)).

litter(Count) :- numlist(1, Count, List), msort(List, _).

literal(box(0, a)).

% This one is large enough to be kept as data.
literals([box(1, b), f(box(0, a)), g(1, 2), g(3, 4), g(5, 6), g(7, 8)]).

% Holds a few times in each case. A loop that both adds and calls clauses would explode without it.
has_room :-
    nb_getval(room, Room),
    Room > 0,
    Less is Room - 1,
    nb_setval(room, Less).
