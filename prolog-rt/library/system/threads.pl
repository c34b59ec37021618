% What a program with one thread can ask about that, and its mutexes, which never have to wait.

:- module('$threads',
          [ thread_self/1, is_thread/1, thread_property/2, thread_statistics/3,
            (thread_initialization)/1, mutex_create/1, mutex_create/2, mutex_destroy/1, mutex_lock/1,
            mutex_trylock/1, mutex_unlock/1, mutex_unlock_all/0, mutex_property/2
          ]).

:- meta_predicate thread_initialization(0).

% Each mutex with the number of times that it is locked.
:- dynamic mutex/2.

%!  thread_self(?Thread) is semidet.
%   Thread is `main`, or its number 1.
thread_self(Thread) :-
    ( var(Thread) -> Thread = main ; is_thread(Thread) ).

%!  is_thread(@Term) is semidet.
%   Term names a thread.
is_thread(Term) :-
    ( Term == main -> true ; Term == 1 ).

%!  thread_property(?Thread, ?Property) is nondet.
%   Thread has an `id/1`, `alias/1`, `status/1`, `detached/1`, `debug/1` and `engine/1`.
thread_property(Thread, Property) :-
    ( var(Thread) -> Thread = main ; expect_thread(Thread) ),
    among(Property, [id(1), alias(main), status(running), detached(false), debug(true), engine(false)]).

among(Property, Properties) :-
    ( var(Property) -> member(Property, Properties) ; memberchk(Property, Properties) ).

%!  thread_statistics(+Thread, +Key, -Value) is det.
%   As statistics/2.
thread_statistics(Thread, Key, Value) :-
    expect_thread(Thread),
    statistics(Key, Value).

expect_thread(Thread) :-
    (   is_thread(Thread)
    ->  true
    ;   ( atom(Thread) ; integer(Thread) )
    ->  existence_error(thread, Thread)
    ;   '$wrong_type'(thread, Thread)
    ).

%!  thread_initialization(:Goal) is det.
%   Runs Goal now, for the only thread.
thread_initialization(Goal) :-
    initialization(Goal, now).

%!  mutex_create(?Mutex) is det.
%!  mutex_create(-Mutex, +Options) is det.
%   Makes a mutex, which is named by the atom Mutex, by the option `alias(Name)`, or by a new term.
mutex_create(Mutex) :-
    (   var(Mutex)
    ->  flag('$mutexes', Number, Number + 1),
        Mutex = '$mutex'(Number)
    ;   \+ atom(Mutex)
    ->  type_error(mutex, Mutex)
    ;   mutex(Mutex, _)
    ->  permission_error(create, mutex, Mutex)
    ;   true
    ),
    assertz(mutex(Mutex, 0)).

mutex_create(Mutex, Options) :-
    must_be(var, Mutex),
    must_be(list, Options),
    ignore(memberchk(alias(Mutex), Options)),
    mutex_create(Mutex).

%!  mutex_destroy(+Mutex) is det.
%   Removes a mutex.
mutex_destroy(Mutex) :-
    locks(Mutex, _),
    retractall(mutex(Mutex, _)).

%!  mutex_lock(+Mutex) is det.
%!  mutex_trylock(+Mutex) is det.
%   Locks Mutex once more. An atom that names none yet makes one.
mutex_lock(Mutex) :-
    ( atom(Mutex), \+ mutex(Mutex, _) -> Count = 0 ; locks(Mutex, Count) ),
    set_locks(Mutex, Count + 1).

mutex_trylock(Mutex) :-
    mutex_lock(Mutex).

%!  mutex_unlock(+Mutex) is det.
%   Undoes one mutex_lock/1.
mutex_unlock(Mutex) :-
    locks(Mutex, Count),
    ( Count > 0 -> set_locks(Mutex, Count - 1) ; permission_error(unlock, mutex, Mutex) ).

%!  mutex_unlock_all is det.
%   Unlocks every mutex.
mutex_unlock_all :-
    forall(mutex(Mutex, _), set_locks(Mutex, 0)).

%!  mutex_property(?Mutex, ?Property) is nondet.
%   Mutex has `status(unlocked)` or `status(locked(Thread, Count))`, and perhaps `alias(Name)`.
mutex_property(Mutex, Property) :-
    ( var(Mutex) -> mutex(Mutex, Count) ; locks(Mutex, Count) ),
    ( Count =:= 0 -> Status = unlocked ; Status = locked(main, Count) ),
    (   atom(Mutex)
    ->  among(Property, [alias(Mutex), status(Status)])
    ;   Property = status(Status)
    ).

locks(Mutex, Count) :-
    (   \+ atom(Mutex),
        \+ ( ground(Mutex), Mutex = '$mutex'(_) )
    ->  '$wrong_type'(mutex, Mutex)
    ;   mutex(Mutex, Found)
    ->  Count = Found
    ;   existence_error(mutex, Mutex)
    ).

set_locks(Mutex, Expression) :-
    Count is Expression,
    retractall(mutex(Mutex, _)),
    assertz(mutex(Mutex, Count)).
