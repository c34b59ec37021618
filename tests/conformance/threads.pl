% Threads, queues and mutexes. Whatever is printed is in an order that the threads have agreed on.

:- dynamic fact/1, counter/1, ready/0.
:- thread_local own/1.
:- table reach/2.
reach(X, Y) :- link(X, Y).
reach(X, Y) :- reach(X, Z), link(Z, Y).
link(1, 2). link(2, 3). link(3, 1).

say(Term) :- print(Term), nl.
status_of(Goal, Status) :- thread_create(Goal, Thread), thread_join(Thread, Status).
in_threads(Count, Goal) :-
    findall(Thread, ( between(1, Count, _), thread_create(Goal, Thread) ), Threads),
    maplist(thread_join, Threads).
spin :- spin.
count_up(N) :- M is N + 1, count_up(M).

test(statuses) :-
    maplist(status_of, [true, fail, throw(ball), thread_exit(done(1))], Statuses),
    say(Statuses).
test(exit_runs_handlers) :-
    status_of(setup_call_cleanup(true, thread_exit(out), say(cleaned)), Status),
    say(Status).
test(hooks) :-
    thread_create(thread_at_exit(say(own_hook)), Thread, [at_exit(say(option_hook))]),
    thread_join(Thread).
test(names) :-
    thread_create(( thread_get_message(go), thread_self(Me), say(Me) ), Thread, [alias(helper)]),
    findall(P, ( member(P, [alias(_), status(_), detached(_)]), thread_property(helper, P) ), Properties),
    say(Thread-Properties),
    thread_send_message(helper, go),
    thread_join(helper),
    ( is_thread(helper) -> say(still_there) ; say(gone) ),
    status_of(( thread_alias(late), thread_self(Own), thread_exit(Own) ), Status),
    say(Status).
test(detached) :-
    thread_self(Main),
    thread_create(thread_get_message(go), Thread, [at_exit(thread_send_message(Main, over))]),
    thread_detach(Thread),
    thread_send_message(Thread, go),
    thread_get_message(over).
test(clauses_are_shared) :-
    assertz(fact(main)),
    in_threads(1, ( fact(main), assertz(fact(other)), assertz((made_late(X) :- fact(X))) )),
    Goal = made_late(Y),
    findall(Y, Goal, Facts),
    say(Facts).
test(changes_arrive_without_a_message) :-
    thread_create(( repeat, ready, ! ), Thread),
    assertz(ready),
    thread_join(Thread).
test(thread_local) :-
    assertz(own(main)),
    status_of(( assertz(own(other)), findall(X, own(X), Xs), thread_exit(Xs) ), Status),
    findall(X, own(X), Own),
    say(Status-Own).
test(globals_are_local_and_records_shared) :-
    nb_setval(key, main),
    status_of(( recordz(note, hello), nb_current(key, _) ), Status),
    recorded(note, Note),
    say(Status-Note).
test(initialization) :-
    thread_initialization(nb_setval(prepared, yes)),
    status_of(nb_getval(prepared, yes), Status),
    say(Status).
test(mutex) :-
    assertz(counter(0)),
    in_threads(3, forall(between(1, 100, _),
                         with_mutex(counting, ( retract(counter(N)), M is N + 1, assertz(counter(M)) )))),
    counter(Total),
    say(Total).
test(mutex_is_exclusive) :-
    mutex_create(Mutex),
    mutex_lock(Mutex),
    status_of(mutex_trylock(Mutex), While),
    mutex_unlock(Mutex),
    status_of(( mutex_trylock(Mutex), mutex_unlock(Mutex) ), After),
    mutex_destroy(Mutex),
    say(While-After).
test(transactions_are_whole) :-
    retractall(fact(_)),
    assertz(fact(0)),
    thread_create(forall(between(1, 100, N), transaction(( retract(fact(_)), assertz(fact(N)) ))), Writer),
    forall(between(1, 100, _), snapshot(findall(N, fact(N), [_]))),
    thread_join(Writer),
    fact(Last),
    say(Last).
test(signals_reach_any_loop) :-
    forall(member(Goal, [spin, count_up(0), sleep(1000), thread_get_message(never), ( repeat, fail )]),
           ( thread_self(Main),
             thread_create(catch(( thread_send_message(Main, started), Goal ), stop, true), Thread),
             thread_get_message(started),
             thread_signal(Thread, throw(stop)),
             thread_join(Thread, Status),
             say(Status)
           )).
test(signals_wait_for_atomic_goals) :-
    thread_self(Me),
    sig_atomic(( thread_signal(Me, say(signal)), say(atomic) )),
    say(after).
test(call_in_thread) :-
    thread_create(( nb_setval(key, theirs), thread_send_message(main, set), thread_get_message(end) ), Thread),
    thread_get_message(set),
    call_in_thread(Thread, nb_getval(key, Value)),
    thread_statistics(Thread, inferences, Count),
    integer(Count),
    thread_send_message(Thread, end),
    thread_join(Thread),
    say(Value).
test(time_limit_ends_a_wait) :-
    catch(call_with_time_limit(0.05, thread_get_message(never)), Ball, true),
    say(Ball).
test(waiting_for_clauses) :-
    thread_create(thread_wait(fact(awaited), []), Thread),
    thread_update(assertz(fact(awaited)), []),
    thread_join(Thread),
    ( thread_wait(fail, [timeout(0.01)]) -> say(came) ; say(timed_out) ).
test(bounded_queue) :-
    message_queue_create(Queue, [max_size(2)]),
    thread_create(forall(between(1, 50, N), ( atom_concat(item, N, A), thread_send_message(Queue, A) )), Thread),
    findall(A, ( between(1, 50, _), thread_get_message(Queue, A) ), All),
    thread_join(Thread),
    last(All, Last),
    message_queue_set(Queue, max_size(1)),
    thread_send_message(Queue, a, [timeout(0)]),
    ( thread_send_message(Queue, b, [timeout(0)]) -> Second = sent ; Second = full ),
    message_queue_size(Queue, Size),
    message_queue_property(Queue, max_size(Most)),
    say([Last, Second, Size, Most]).
test(destroying_a_queue_wakes_its_readers) :-
    message_queue_create(Queue),
    thread_create(catch(thread_get_message(Queue, _), error(existence_error(Kind, _), _), thread_exit(Kind)), T),
    message_queue_destroy(Queue),
    thread_join(T, Status),
    say(Status).
test(constraints_choose_a_message) :-
    thread_self(Me),
    forall(between(1, 4, N), thread_send_message(Me, n(N))),
    freeze(Even, Even mod 2 =:= 0),
    thread_get_message(n(Even)),
    thread_peek_message(n(First)),
    findall(N, ( between(1, 3, _), thread_get_message(Me, n(N), [timeout(0)]) ), Rest),
    \+ thread_peek_message(Me, _),
    say(Even-First-Rest).
test(terms_arrive_whole) :-
    Cycle = f(Cycle, "text", 1.5, 123456789012345678901234567890, _),
    dif(A, B),
    status_of(( cyclic_term(Cycle), A = 1, \+ B = 1 ), Status),
    say(Status).
test(streams_are_shared) :-
    tmp_file(threads, File),
    open(File, write, Out, [alias(log)]),
    in_threads(3, forall(between(1, 20, _), format(log, "line.~n", []))),
    in_threads(1, close(Out)),
    read_file_to_terms(File, Lines, []),
    delete_file(File),
    length(Lines, Count),
    ( is_stream(Out) -> say(open) ; say(Count) ).
test(tables_in_threads) :-
    in_threads(2, ( findall(Y, reach(1, Y), Ys), msort(Ys, [1, 2, 3]) )).
test(concurrent_maplist) :-
    numlist(1, 40, Numbers),
    concurrent_maplist([N, Square]>>(Square is N * N), Numbers, Squares),
    sum_list(Squares, Sum),
    concurrent_maplist(plus, Numbers, Squares, Sums),
    last(Sums, Last),
    ( concurrent_maplist([N]>>(N < 30), Numbers) -> All = yes ; All = no ),
    catch(concurrent_maplist(atom_length, [a, _], _), error(Formal, _), true),
    say([Sum, Last, All, Formal]).
test(concurrent) :-
    concurrent(2, [X is 1 + 1, atom_length(abc, Y)], []),
    ( concurrent(2, [fail, spin], []) -> Stopped = no ; Stopped = yes ),
    ( concurrent_forall(between(1, 30, N), N > 0, [threads(2)]) -> All = yes ; All = no ),
    findall(A-B, concurrent_and(between(1, 3, A), between(A, 2, B), [threads(2)]), Pairs),
    msort(Pairs, Sorted),
    first_solution(Z, [spin, Z = quick], []),
    say([X, Y, Stopped, All, Sorted, Z]).

main :-
    forall(clause(test(Name), _),
           ( format("~w:~n", [Name]), ( catch(test(Name), Ball, say(raised(Ball))) -> true ; say(failed) ) )).
