% Runs the cases of random programs. It is dynamic so that no time goes into compiling it.
:- dynamic seed/1, case/3, stored/1, run_seeds/0, run_case/2, show/1.
:- discontiguous case/3.

:- if(current_prolog_flag(prolog2rs, true)).
:- prolog2rs(compile, all).
:- endif.

main :- run_seeds.

run_seeds :-
    forall(seed(Seed),
           ( format("seed ~d~n", [Seed]),
             flush_output,
             nb_setval(seed, Seed),
             forall(case(Seed, Delayed, Goal), run_case(Delayed, Goal)) )).

run_case(Delayed, Goal) :-
    retractall(stored(_)),
    assertz(stored(1)),
    assertz(stored(f(_))),
    catch(forall(limit(10, (Delayed, Goal)), show(Goal)), Ball,
          ( Ball = error(Formal, _) -> show(error(Formal)) ; show(Ball) )),
    write(end), nl.

show(Term) :-
    (   cyclic_term(Term)
    ->  write(cyclic)
    ;   copy_term_nat(Term, Copy),
        numbervars(Copy, 0, _),
        writeq(Copy)
    ),
    nl.

either(X, _, X).
either(_, Y, Y).

sum(X, Y, Z) :- Z is X + Y.

pair(X, Y, g(X, Y)).

