% Goals that run at the same time. Where no thread can be started, they run one after another.

:- module(thread,
          [ concurrent/3, concurrent_and/2, concurrent_and/3, concurrent_forall/2, concurrent_forall/3,
            concurrent_maplist/2, concurrent_maplist/3, concurrent_maplist/4, first_solution/3,
            call_in_thread/2
          ]).

:- reexport(library(system/mutexes), [with_mutex/2]).

:- meta_predicate
    concurrent(+, :, +), concurrent_and(0, 0), concurrent_and(0, 0, +), concurrent_forall(0, 0),
    concurrent_forall(0, 0, +), concurrent_maplist(1, ?), concurrent_maplist(2, ?, ?),
    concurrent_maplist(3, ?, ?, ?), first_solution(-, :, +), call_in_thread(+, 0).

%!  concurrent(+Workers, :Goals, +Options) is semidet.
%   Runs each of the list of Goals once, in so many threads with the Options of thread_create/3. The first
%   to fail or to raise an error stops the others. The goals must share no variable that they bind.
concurrent(Wanted, Module:Goals, Options) :-
    must_be(positive_integer, Wanted),
    must_be(list, Goals),
    length(Goals, Count),
    (   workers(min(Wanted, Count), Workers)
    ->  maplist(term_variables, Goals, Lists),
        Slots =.. [slots|Lists],
        with_crew(Workers, Options, Jobs, Results,
                  ( foldl(submit(Jobs, Module), Goals, Lists, 1, _),
                    collect(Count, Results, Slots)
                  ))
    ;   maplist(once_in(Module), Goals)
    ).

once_in(Module, Goal) :- once(Module:Goal).

% Fails unless several threads are wanted and can be had.
workers(Wanted, Workers) :-
    '$thread_room'(Room),
    Workers is min(Wanted, Room),
    Workers > 1.

workers_for(Options, Workers) :-
    must_be(list, Options),
    ( option(threads(Wanted), Options) -> must_be(positive_integer, Wanted) ; cores(Wanted) ),
    workers(Wanted, Workers).

% A translation starts no thread, and so need not ask about the machine.
cores(Count) :-
    '$thread_room'(_),
    current_prolog_flag(cpu_count, Count).

submit(Jobs, Module, Goal, Variables, Number, Next) :-
    thread_send_message(Jobs, once(Number-Variables, Module:Goal)),
    Next is Number + 1.

collect(0, _, _) :-
    !.
collect(Count, Results, Slots) :-
    thread_get_message(Results, Result),
    outcome(Result, Number-Variables),
    arg(Number, Slots, Variables),
    Left is Count - 1,
    collect(Left, Results, Slots).

outcome(true(Answer), Answer).
outcome(exception(Ball), _) :-
    throw(Ball).

% Runs Goal while threads take jobs from one queue and put results in another.
with_crew(Count, Options, Jobs, Results, Goal) :-
    setup_call_cleanup(( message_queue_create(Jobs), message_queue_create(Results) ),
                       with_workers(Count, Options, Jobs, Results, Goal),
                       ( message_queue_destroy(Jobs), message_queue_destroy(Results) )).

with_workers(0, _, _, _, Goal) :-
    !,
    call(Goal).
with_workers(Count, Options, Jobs, Results, Goal) :-
    Left is Count - 1,
    setup_call_cleanup(thread_create(work(Jobs, Results), Thread, Options),
                       with_workers(Left, Options, Jobs, Results, Goal),
                       stop(Thread)).

stop(Thread) :-
    catch(thread_signal(Thread, thread_exit(stopped)), error(existence_error(_, _), _), true),
    thread_join(Thread, _).

work(Jobs, Results) :-
    repeat,
    thread_get_message(Jobs, Job),
    catch(result_of(Job, Results, Result), Ball, Result = exception(Ball)),
    thread_send_message(Results, Result),
    fail.

result_of(once(Template, Goal), _, Result) :-
    ( call(Goal) -> Result = true(Template) ; Result = false ).
result_of(all(Template, Goal), Results, done) :-
    forall(Goal, thread_send_message(Results, true(Template))).

%!  concurrent_maplist(:Goal, +List1) is semidet.
%!  concurrent_maplist(:Goal, +List1, ?List2) is semidet.
%!  concurrent_maplist(:Goal, +List1, ?List2, ?List3) is semidet.
%   As maplist/2,3,4, with the first answer of each call, on all cores.
concurrent_maplist(Goal, List1) :- in_slices(first(Goal), [List1]).
concurrent_maplist(Goal, List1, List2) :- in_slices(first(Goal), [List1, List2]).
concurrent_maplist(Goal, List1, List2, List3) :- in_slices(first(Goal), [List1, List2, List3]).

first(Goal, A) :- call(Goal, A), !.
first(Goal, A, B) :- call(Goal, A, B), !.
first(Goal, A, B, C) :- call(Goal, A, B, C), !.

% Each core gets several slices, in case some take longer.
in_slices(Closure, Lists) :-
    (   member(List, Lists),
        is_list(List),
        length(List, Length),
        cores(Cores),
        workers(min(Cores, Length), Workers)
    ->  maplist(same_length(List), Lists),
        Size is max(1, Length // (Workers * 16)),
        slices(Length, Size, Closure, Lists, Goals),
        concurrent(Workers, Goals, [])
    ;   Goal =.. [maplist, Closure|Lists],
        call(Goal)
    ).

slices(0, _, _, _, []) :-
    !.
slices(Length, Size, Closure, Lists, [Goal|Goals]) :-
    Taken is min(Length, Size),
    maplist(split(Taken), Lists, Fronts, Rests),
    Goal =.. [maplist, Closure|Fronts],
    Left is Length - Taken,
    slices(Left, Size, Closure, Rests, Goals).

split(Count, List, Front, Rest) :-
    length(Front, Count),
    append(Front, Rest, List).

%!  concurrent_forall(:Generator, :Test) is semidet.
%!  concurrent_forall(:Generator, :Test, +Options) is semidet.
%   As forall/2, with the tests on all cores, or in `threads(Count)`.
concurrent_forall(Generator, Test) :-
    concurrent_forall(Generator, Test, []).

concurrent_forall(Generator, Test, Options) :-
    \+ concurrent_and(Generator, \+ Test, Options).

%!  concurrent_and(:Generator, :Test) is nondet.
%!  concurrent_and(:Generator, :Test, +Options) is nondet.
%   As `Generator, Test` in any order of answers, with the tests on all cores, or in `threads(Count)`.
concurrent_and(Generator, Test) :-
    concurrent_and(Generator, Test, []).

concurrent_and(Generator, Test, Options) :-
    (   workers_for(Options, Workers)
    ->  term_variables(Generator-Test, Variables),
        length(Variables, Count),
        length(Answer, Count),
        Most is 4 * Workers,
        with_crew(Workers, [], Jobs, Results,
                  answer_of_crew(Generator, all(Variables, Test), Jobs-Results, Most, Answer)),
        Variables = Answer
    ;   call(Generator),
        call(Test)
    ).

% At most so many jobs are open at a time, since the generator may have no end.
answer_of_crew(Generator, Job, Jobs-Results, Most, Answer) :-
    Open = open(0),
    (   call(Generator),
        thread_send_message(Jobs, Job),
        add_to(Open, 1),
        answers_until(Most, Open, Results, Answer)
    ;   answers_until(0, Open, Results, Answer)
    ).

add_to(Open, Change) :-
    arg(1, Open, Old),
    New is Old + Change,
    nb_setarg(1, Open, New).

answers_until(Most, Open, Results, Answer) :-
    repeat,
    (   arg(1, Open, Count),
        Count =< Most
    ->  !,
        fail
    ;   thread_get_message(Results, Result),
        ( Result == done -> add_to(Open, -1), fail ; outcome(Result, Answer) )
    ).

%!  first_solution(-Template, :Goals, +Options) is semidet.
%   Runs each of Goals in a thread, and takes Template from the first to succeed. The first to fail or to
%   raise an error ends the race too, unless `on_fail(continue)` or `on_error(continue)` says otherwise.
first_solution(Template, Module:Goals, Options) :-
    must_be(list, Goals),
    must_be(list, Options),
    length(Goals, Count),
    with_crew(Count, Options, Jobs, Results,
              ( forall(member(Goal, Goals), thread_send_message(Jobs, once(Template, Module:Goal))),
                winner(Count, Results, Options, Template)
              )).

winner(Count, Results, Options, Template) :-
    Count > 0,
    thread_get_message(Results, Result),
    (   ( Result == false -> option(on_fail(continue), Options)
        ; Result = exception(_), option(on_error(continue), Options)
        )
    ->  Left is Count - 1,
        winner(Left, Results, Options, Template)
    ;   outcome(Result, Template)
    ).

%!  call_in_thread(+Thread, :Goal) is semidet.
%   Interrupts Thread to run Goal once, and takes over its bindings or its error.
call_in_thread(Thread, Goal) :-
    must_be(nonvar, Thread),
    (   thread_self(Thread)
    ->  once(Goal)
    ;   term_variables(Goal, Variables),
        setup_call_cleanup(message_queue_create(Results),
                           ( thread_signal(Thread, reply(once(Variables, Goal), Results)),
                             await_reply(Thread, Results, Result)
                           ),
                           message_queue_destroy(Results)),
        outcome(Result, Variables)
    ).

reply(Job, Results) :-
    catch(result_of(Job, Results, Result), Ball, Result = exception(Ball)),
    catch(thread_send_message(Results, Result), error(existence_error(_, _), _), true).

% The thread may end before it takes the signal.
await_reply(Thread, Results, Result) :-
    ( is_thread(Thread), thread_property(Thread, status(running)) -> Runs = true ; Runs = false ),
    (   thread_get_message(Results, Result, [timeout(0.05)])
    ->  true
    ;   Runs == true
    ->  await_reply(Thread, Results, Result)
    ;   existence_error(thread, Thread)
    ).
