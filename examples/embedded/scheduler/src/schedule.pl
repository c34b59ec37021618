% Schedules jobs that share a crew, as a constraint problem.

:- module(schedule, [shortest/5]).

:- use_module(library(clpfd)).

%!  shortest(+Jobs:list(pair(integer,integer)), +Order:list(pair(integer,integer)), +Crew:integer, -Starts:list(integer), -End:integer) is semidet.
%   Each job is Hours-Workers. Each Earlier-Later in Order names two jobs by position, from 0.
shortest(Jobs, Order, Crew, Starts, End) :-
    pairs_keys(Jobs, Hours),
    sum_list(Hours, Horizon),
    End in 0..Horizon,
    maplist(task(End), Jobs, Starts, Tasks),
    maplist(in_order(Tasks), Order),
    cumulative(Tasks, [limit(Crew)]),
    append(Starts, [End], Times),
    once(labeling([min(End)], Times)).

task(End, Hours-Workers, Start, task(Start, Hours, Finish, Workers, _)) :-
    Start #>= 0,
    Finish #=< End.

in_order(Tasks, Earlier-Later) :-
    nth0(Earlier, Tasks, task(_, _, Finish, _, _)),
    nth0(Later, Tasks, task(Start, _, _, _, _)),
    Finish #=< Start.
