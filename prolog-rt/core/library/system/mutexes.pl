% Keeping threads out of each other's way.

:- module('$mutexes', [mutex_create/2, mutex_lock/1, mutex_property/2, with_mutex/2]).

:- use_module(library(system/waiting)).

:- meta_predicate with_mutex(+, 0).

%!  mutex_create(-Mutex, +Options) is det.
%   As mutex_create/1, with the option `alias(Name)`.
mutex_create(Mutex, Options) :-
    must_be(var, Mutex),
    must_be(list, Options),
    ignore(option(alias(Mutex), Options)),
    mutex_create(Mutex).

%!  mutex_lock(+Mutex) is det.
%   Waits until no other thread has Mutex, and locks it once more.
mutex_lock(Mutex) :-
    (   mutex_trylock(Mutex)
    ->  true
    ;   '$await'(none),
        mutex_lock(Mutex)
    ).

%!  with_mutex(+Mutex, :Goal) is semidet.
%   Runs Goal once, with Mutex locked.
with_mutex(Mutex, Goal) :-
    setup_call_cleanup(mutex_lock(Mutex), once(Goal), mutex_unlock(Mutex)).

%!  mutex_property(?Mutex, ?Property) is nondet.
%   Mutex has `status(unlocked)` or `status(locked(Thread, Count))`, and perhaps `alias(Name)`.
mutex_property(Mutex, Property) :-
    '$mutexes'(Mutex, Rows),
    '$expect_property'(Property, mutex_property, [alias, status]),
    member([Name, Count, Owner], Rows),
    ( var(Mutex) -> Mutex = Name ; true ),
    ( Count =:= 0 -> Status = unlocked ; Status = locked(Owner, Count) ),
    '$property_among'(Property, Name, [status(Status)]).
