% What threads and engines do here, and SWI-Prolog 9.0.4 does otherwise or cannot be relied on for.

:- dynamic fact/1.
:- table best(_, max), open/0.
best(a, 1) :- open.
open :- tnot(open).

say(Term) :- print(Term), nl.
error_of(Goal) :- catch(Goal, error(Formal, _), ( functor(Formal, Name, _), arg(1, Formal, First), say(Name-First) )).
spin :- spin.

main :-
    % Each clause is retracted once.
    forall(between(1, 300, N), assertz(fact(N))),
    findall(T, ( between(1, 3, _), thread_create(forall(retract(fact(N)), flag(taken, S, S + N)), T) ), Ts),
    maplist(thread_join, Ts),
    flag(taken, Total, Total), say(Total),
    error_of(transaction(thread_create(true, _))),
    error_of(thread_exit(done)),
    transaction(concurrent_maplist(succ, [1, 2], Next)), say(Next),
    engine_create(_, with_output_to(string(_), engine_yield(1)), Nested),
    error_of(engine_next(Nested, _)),
    thread_self(Asker),
    thread_create(( engine_create(_, true, Own), thread_send_message(Asker, made(Own)) ), Maker),
    thread_get_message(made(Orphan)),
    thread_join(Maker),
    catch(( engine_next(Orphan, _), fail ), error(existence_error(engine, Orphan), _), \+ is_engine(Orphan)),
    engine_create(_, spin, Endless),
    catch(call_with_time_limit(0.05, engine_next(Endless, _)), Ball, say(Ball)),
    error_of(best(a, _)),
    forall(between(1, 3, _), thread_create(spin, _, [detached(true)])),
    say(halting_ends_all_threads).
