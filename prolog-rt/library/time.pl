% Limiting the time that a goal takes.
:- module(time, [call_with_time_limit/2]).

:- meta_predicate call_with_time_limit(+, 0).

%!  call_with_time_limit(+Seconds, :Goal) is semidet.
%   Runs Goal once, and throws `time_limit_exceeded` into it if it takes longer than Seconds.
call_with_time_limit(Seconds, Goal) :-
    '$new_alarm'(Alarm),
    call_cleanup(timed(Alarm, Seconds, Goal), '$stop_alarm'(Alarm)).

timed(Alarm, Seconds, Goal) :-
    '$alarm_after_seconds'(Alarm, Seconds),
    call(Goal),
    !.
