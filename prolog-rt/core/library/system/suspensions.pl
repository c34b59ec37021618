% Goals that wait on several variables and run once, for dif/2 and when/2.
%
% A suspension is waiting(Done, Data), in a list under its module's attribute of each variable,
% newest first. Done is bound when it is taken, which cancels it on the other variables.

:- module('$suspensions', ['$suspend'/3, '$take_suspensions'/2, '$release'/2]).

'$suspend'(Variables, Module, Data) :-
    attach(Variables, Module, waiting(_, Data)).

attach([], _, _).
attach([Variable|Variables], Module, Suspension) :-
    (   get_attr(Variable, Module, Earlier)
    ->  from_first_waiting(Earlier, Waiting)
    ;   Waiting = []
    ),
    put_attr(Variable, Module, [Suspension|Waiting]),
    attach(Variables, Module, Suspension).

from_first_waiting(Suspensions, Waiting) :-
    (   Suspensions = [waiting(Done, _)|Earlier],
        nonvar(Done)
    ->  from_first_waiting(Earlier, Waiting)
    ;   Waiting = Suspensions
    ).

% Takes those that still wait, and gives their data, oldest first.
'$take_suspensions'(Suspensions, Taken) :-
    take(Suspensions, [], Taken).

take([], Taken, Taken).
take([waiting(Done, Data)|Earlier], Later, Taken) :-
    (   var(Done)
    ->  Done = true,
        take(Earlier, [Data|Later], Taken)
    ;   take(Earlier, Later, Taken)
    ).

% Makes plain again those of the variables on which nothing waits any more.
'$release'([], _).
'$release'([Variable|Variables], Module) :-
    (   get_attr(Variable, Module, Suspensions),
        from_first_waiting(Suspensions, Waiting),
        Waiting == []
    ->  del_attr(Variable, Module)
    ;   true
    ),
    '$release'(Variables, Module).
