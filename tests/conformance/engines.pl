% Engines: goals whose answers are asked for one at a time.

:- dynamic item/1.
:- table reach/2.
reach(X, Y) :- link(X, Y).
reach(X, Y) :- reach(X, Z), link(Z, Y).
link(1, 2). link(2, 1).

say(Term) :- \+ \+ ( numbervars(Term, 0, _), print(Term), nl ).
answers(Engine, Answers) :-
    ( engine_next(Engine, Answer) -> Answers = [Answer|Rest], answers(Engine, Rest) ; Answers = [] ).
sum(Sum) :- engine_fetch(N), Next is Sum + N, engine_yield(Next), sum(Next).
walk(leaf(X)) :- engine_yield(X).
walk(node(Left, Right)) :- walk(Left), walk(Right).
double(Source, Double) :- repeat, ( engine_next(Source, N) -> Double is 2 * N ; !, fail ).

test(answers_are_copies) :-
    engine_create(X-Y, member(X, [a, f(Y)]), Engine),
    answers(Engine, Answers),
    say(X-Answers).
test(backtracking_does_not_rewind) :-
    engine_create(N, between(1, inf, N), Engine),
    forall(between(1, 3, _), engine_next(Engine, _)),
    engine_next(Engine, Fourth),
    engine_destroy(Engine),
    say(Fourth).
test(yielding) :-
    engine_create(end, walk(node(node(leaf(1), leaf(2)), leaf(3))), Engine),
    answers(Engine, Answers),
    say(Answers).
test(yielding_inside_other_goals) :-
    engine_create(L, catch(findall(X, ( member(X, [1, 2]), engine_yield(saw(X)) ), L), _, true), Engine),
    answers(Engine, Answers),
    say(Answers).
test(posting) :-
    engine_create(_, sum(0), Engine),
    maplist(engine_post(Engine), [1, 2, 3], Sums),
    engine_post(Engine, 4),
    engine_next(Engine, Last),
    engine_destroy(Engine),
    say(Sums-Last).
test(nesting) :-
    engine_create(N, between(1, 3, N), Source),
    engine_create(D, double(Source, D), Engine),
    answers(Engine, Answers),
    say(Answers).
test(exceptions) :-
    engine_create(X, ( X = 1 ; throw(ball) ), Engine),
    engine_next_reified(Engine, First),
    catch(engine_next(Engine, _), Ball, true),
    engine_create(_, fail, Empty),
    engine_next_reified(Empty, None),
    say([First, Ball, None]).
test(destroying_runs_handlers) :-
    engine_create(X, setup_call_cleanup(true, member(X, [1, 2]), say(cleaned)), Engine),
    engine_next(Engine, First),
    say(First),
    engine_destroy(Engine),
    ( is_engine(Engine) -> say(still_there) ; say(gone) ).
test(names) :-
    engine_create(Self, engine_self(Self), Engine, [alias(named)]),
    current_engine(named),
    engine_next(Engine, Name),
    engine_destroy(named),
    ( engine_self(_) -> say(inside) ; say(Name) ).
test(logical_update_view) :-
    forall(between(1, 3, N), assertz(item(N))),
    engine_create(N, item(N), Engine),
    engine_next(Engine, First),
    assertz(item(4)),
    garbage_collect_atoms,
    answers(Engine, Rest),
    say([First|Rest]).
test(atoms_and_constraints_survive) :-
    engine_create(A-X, ( dif(X, 1), atom_concat(made_in_, engine, A), ( true ; true ) ), Engine),
    engine_next(Engine, _),
    garbage_collect_atoms,
    engine_next(Engine, Atom-Variable),
    ( Variable = 1 -> say(unconstrained) ; say(Atom) ).
test(tables) :-
    engine_create(Y, reach(1, Y), Engine),
    answers(Engine, Answers),
    msort(Answers, Sorted),
    say(Sorted).
test(many) :-
    findall(Engine, ( between(1, 30, N), engine_create(M, between(N, inf, M), Engine, [stack_limit(4000000)]) ), Engines),
    maplist(engine_next, Engines, Firsts),
    maplist(engine_destroy, Engines),
    sum_list(Firsts, Sum),
    say(Sum).

main :-
    forall(clause(test(Name), _),
           ( format("~w:~n", [Name]), ( catch(test(Name), Ball, say(raised(Ball))) -> true ; say(failed) ) )).
