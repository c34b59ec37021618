% Events, and those who listen for them.

:- module(broadcast,
          [ broadcast/1, broadcast_request/1, listen/2, listen/3, listening/3, unlisten/1,
            unlisten/2, unlisten/3
          ]).

:- meta_predicate listen(+, 0), listen(+, +, 0), unlisten(+, +, 0).

% The event comes first, since that is what is searched for.
:- dynamic listener/4.
:- '$for_all_threads'(listener/4).

%!  listen(+Event, :Goal) is det.
%!  listen(+Listener, +Event, :Goal) is det.
%   Goal is to run for each event that unifies with Event. The Listener is by default Goal's module.
listen(Event, Goal) :-
    strip_module(Goal, Module, _),
    listen(Module, Event, Goal).
listen(Listener, Event, Goal) :-
    strip_module(Goal, Module, Plain),
    (   \+ \+ listener(Event, Listener, Module, Plain)
    ->  true
    ;   assertz(listener(Event, Listener, Module, Plain))
    ).

%!  unlisten(?Listener) is det.
%!  unlisten(?Listener, ?Event) is det.
%!  unlisten(?Listener, ?Event, :Goal) is det.
%   Undoes each listen/3 whose arguments unify with these.
unlisten(Listener) :-
    unlisten(Listener, _).
unlisten(Listener, Event) :-
    retractall(listener(Event, Listener, _, _)).
unlisten(Listener, Event, Goal) :-
    strip_module(Goal, Module, Plain),
    retractall(listener(Event, Listener, Module, Plain)).

%!  listening(?Listener, ?Event, ?Goal) is nondet.
%   Listener waits for Event with Goal, which has its module.
listening(Listener, Event, Module:Goal) :-
    listener(Event, Listener, Module, Goal).

%!  broadcast(+Event) is det.
%   Runs the goal of every listener for Event, through all its answers.
broadcast(Event) :-
    forall(broadcast_request(Event), true).

%!  broadcast_request(?Event) is nondet.
%   The goal of a listener for Event succeeds.
broadcast_request(Event) :-
    listener(Event, _, Module, Goal),
    call(Module:Goal).
