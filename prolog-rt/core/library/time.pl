% Limiting the time that a goal takes.
:- module(time, [call_with_time_limit/2]).

:- meta_predicate call_with_time_limit(+, 0).

%!  call_with_time_limit(+Seconds, :Goal) is semidet.
%   Runs Goal once, and throws `time_limit_exceeded` into it if it takes longer than Seconds.
call_with_time_limit(Seconds, Goal) :-
    '$call_limited'(Goal, seconds(Seconds), _),
    !.
