% The halves of setup_call_cleanup/3: cleaning up with no setup, and a setup alone.

:- module('$cleanup', [call_cleanup/3, sig_atomic/1]).

:- meta_predicate call_cleanup(0, ?, 0), sig_atomic(0).

%!  call_cleanup(:Goal, ?Catcher, :Handler) is nondet.
%   As setup_call_catcher_cleanup/4 without a setup.
call_cleanup(Goal, Catcher, Handler) :-
    setup_call_catcher_cleanup(true, Goal, Catcher, Handler).

%!  sig_atomic(:Goal) is semidet.
%   Runs Goal once. A limit on time or inferences that passes meanwhile waits for it to end.
sig_atomic(Goal) :-
    setup_call_cleanup(Goal, true, true).
