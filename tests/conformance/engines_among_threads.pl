% An engine answers any thread, while the thread that has made it runs or waits.
sum(Total0) :- engine_fetch(Step), Total is Total0 + Step, engine_yield(Total), sum(Total).
add(Engine, Step, Total) :- with_mutex(sum, engine_post(Engine, Step, Total)).

in_thread(Template, Goal, Result) :-
    thread_self(Self),
    thread_create(( catch(( Goal -> Found = Template ; Found = failed ), Ball, Found = raised(Ball)),
                    thread_send_message(Self, result(Found)) ), Thread),
    thread_get_message(result(Result)),
    thread_join(Thread).

show(Name, Template, Goal) :- in_thread(Template, Goal, Result), format("~w: ~q~n", [Name, Result]).

main :-
    engine_create(_, sum(0), Sum),
    Adding = forall(between(1, 50, _), add(Sum, 1, _)),
    findall(T, ( between(1, 3, _), thread_create(Adding, T) ), Threads),
    call(Adding), maplist(thread_join, Threads),
    add(Sum, 0, Total), format("total: ~w~n", [Total]),
    engine_create(X, member(X, [a, f(b)]), _, [alias(letters)]),
    show(exists, yes, is_engine(letters)),
    show(first, A, engine_next(letters, A)),
    engine_next(letters, Second), format("second: ~q~n", [Second]),
    show(exhausted, A, engine_next(letters, A)),
    engine_create(_, throw(oops), Raising),
    show(raising, A, engine_next(Raising, A)),
    show(destroyed, yes, ( engine_destroy(Sum), \+ is_engine(Sum) )),
    show(unknown, yes, catch(engine_next(nobody, _), error(existence_error(engine, nobody), _), true)),
    show(made_in_a_thread, R, ( engine_create(Y, between(5, 6, Y), Inner), in_thread(B, engine_next(Inner, B), R) )).
