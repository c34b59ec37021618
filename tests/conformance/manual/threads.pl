% The examples of docs/threads.md.

square(N, Square) :- Square is N * N.

squares(Numbers, Squares) :- concurrent_maplist(square, Numbers, Squares).

worker(Jobs, Results) :-
    thread_get_message(Jobs, Job),
    (   Job = square(N)
    ->  Square is N * N,
        thread_send_message(Results, Square),
        worker(Jobs, Results)
    ;   true
    ).

square_elsewhere(N, Square) :-
    message_queue_create(Jobs),
    thread_self(Me),
    thread_create(worker(Jobs, Me), Worker),
    thread_send_message(Jobs, square(N)),
    thread_send_message(Jobs, stop),
    thread_get_message(Square),
    thread_join(Worker),
    message_queue_destroy(Jobs).

first_two(Template, Goal, First, Second) :-
    engine_create(Template, Goal, Engine),
    engine_next(Engine, First),
    engine_next(Engine, Second),
    engine_destroy(Engine).

main :-
    squares([1, 2, 3], Squares),
    square_elsewhere(7, Square),
    first_two(N, between(5, inf, N), First, Second),
    print([Squares, Square, First, Second]), nl.
