% Starting threads, asking about them, and waiting for them.

:- module('$threads',
          [ thread_create/2, thread_create/3, thread_self/1, thread_join/1, thread_join/2, is_thread/1,
            thread_property/2, thread_statistics/3, thread_at_exit/1,
            (thread_initialization)/1, thread_wait/2, thread_update/2
          ]).

:- use_module(library(system/waiting)).

:- meta_predicate
    thread_create(0, -), thread_create(0, -, :), thread_at_exit(0),
    thread_initialization(0), thread_wait(0, +), thread_update(0, +).

% A new thread gets a copy of the first.
:- dynamic at_start/1.
:- thread_local at_exit/1.

%!  thread_create(:Goal, -Thread) is det.
%!  thread_create(:Goal, -Thread, :Options) is det.
%   Runs a copy of Goal once in a new Thread. The options are `alias(Name)`, `detached(Bool)`,
%   `at_exit(Goal)`, `stack_limit(Bytes)` and `queue_max_size(Count)`.
thread_create(Goal, Thread) :-
    thread_create(Goal, Thread, []).

thread_create(Goal, Thread, Qualified) :-
    strip_module(Goal, _, Plain),
    must_be(callable, Plain),
    ( atom(Thread) -> true ; must_be(var, Thread) ),
    strip_module(Qualified, Module, Options),
    must_be(list, Options),
    ( option(alias(Alias), Options) -> must_be(atom, Alias), Thread = Alias ; true ),
    option(detached(Detached), Options, false),
    current_prolog_flag(stack_limit, OwnLimit),
    option(stack_limit(Limit), Options, OwnLimit),
    option(queue_max_size(Size), Options, 0),
    ( option(at_exit(Hook), Options) -> Hooks = [Module:Hook] ; Hooks = [] ),
    '$thread_start'('$threads':enter(Goal, Hooks), Detached, Limit, Size, Thread).

enter(Goal, Hooks) :-
    forall(member(Hook, Hooks), assertz(at_exit(Hook))),
    strip_module(Goal, _, Plain),
    functor(Plain, Name, Arity),
    assertz(at_exit(report(Name/Arity))),
    forall(at_start(Setup), ignore(Setup)),
    call(Goal).

% The runtime calls this when the thread's goal has ended.
leave :-
    (   retract(at_exit(Hook))
    ->  ignore(catch(Hook, Ball, print_message(warning, Ball))),
        leave
    ;   true
    ).

% Nobody else would hear of it.
report(Indicator) :-
    thread_self(Thread),
    '$threads'(Thread, [[_, _, Status, Detached]]),
    (   Detached == true,
        ( Status == false ; Status = exception(_) )
    ->  print_message(warning, format("the thread ~p for ~q has ended with ~p", [Thread, Indicator, Status]))
    ;   true
    ).

%!  thread_self(?Thread) is semidet.
%   Thread is the one that is running: its alias if it has one, or its number if that is given.
thread_self(Thread) :-
    '$thread_self'(Own, Number),
    (   var(Thread)
    ->  Thread = Own
    ;   is_thread(Thread),
        '$threads'(Thread, [[_, Number|_]])
    ).

%!  is_thread(@Term) is semidet.
%   Term names a thread.
is_thread(Term) :-
    nonvar(Term),
    catch('$threads'(Term, _), error(_, _), fail).

%!  thread_join(+Thread) is det.
%   As thread_join/2, and raises `thread_error(Thread, Status)` unless the goal has succeeded.
thread_join(Thread) :-
    thread_join(Thread, Status),
    ( Status == true -> true ; throw(error(thread_error(Thread, Status), _)) ).

%!  thread_join(+Thread, ?Status) is semidet.
%   Waits for the end of Thread, and forgets it. Status is `true`, `false`, `exception(Ball)` or `exited(Term)`.
thread_join(Thread, Status) :-
    (   '$thread_join'(Thread, Found)
    ->  Status = Found
    ;   '$await'(none),
        thread_join(Thread, Status)
    ).

%!  thread_property(?Thread, ?Property) is nondet.
%   Thread has an `id/1`, `alias/1`, `status/1`, `detached/1`, `debug/1` and `engine/1`.
thread_property(Thread, Property) :-
    '$threads'(Thread, Rows),
    '$expect_property'(Property, thread_property,
                       [id, alias, status, detached, debug, engine, thread, size, affinity, system_thread_id]),
    member([Name, Number, Status, Detached], Rows),
    ( var(Thread) -> Thread = Name ; true ),
    '$property_among'(Property, Name,
                      [id(Number), status(Status), detached(Detached), debug(true), engine(false)]).

%!  thread_statistics(+Thread, +Key, -Value) is det.
%   As statistics/2 in Thread, which must be running. It answers at its next call.
thread_statistics(Thread, Key, Value) :-
    must_be(nonvar, Thread),
    '$threads'(Thread, _),
    statistics(Key, Own),
    ( thread_self(Thread) -> Value = Own ; call_in_thread(Thread, statistics(Key, Value)) ).

%!  thread_at_exit(:Goal) is det.
%   Runs Goal when this thread ends.
thread_at_exit(Goal) :-
    ( thread_self(main) -> at_halt(Goal) ; asserta(at_exit(Goal)) ).

%!  thread_initialization(:Goal) is det.
%   Runs Goal now, and at the start of each thread that this one makes from now on.
thread_initialization(Goal) :-
    assertz(at_start(Goal)),
    initialization(Goal, now).

%!  thread_wait(:Goal, +Options) is semidet.
%   Tries Goal every millisecond until it succeeds. It fails after `timeout(Seconds)` or `deadline(Stamp)`.
thread_wait(Goal, Options) :-
    '$deadline'(Options, Deadline),
    repeat,
    (   call(Goal)
    ->  !
    ;   Deadline \== none,
        get_time(Now),
        Now >= Deadline
    ->  !,
        fail
    ;   '$thread_await'(0.001),
        fail
    ).

%!  thread_update(:Goal, +Options) is semidet.
%   Runs Goal once, for a change that threads in thread_wait/2 are waiting for.
thread_update(Goal, Options) :-
    must_be(list, Options),
    once(Goal).
