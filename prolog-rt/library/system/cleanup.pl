% Cleaning up after a goal that needs no setup.

:- module('$cleanup', [call_cleanup/3]).

:- meta_predicate call_cleanup(0, ?, 0).

%!  call_cleanup(:Goal, ?Catcher, :Handler) is nondet.
%   As setup_call_catcher_cleanup/4 without a setup.
call_cleanup(Goal, Catcher, Handler) :-
    setup_call_catcher_cleanup(true, Goal, Catcher, Handler).
