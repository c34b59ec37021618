% Goals that interrupt a thread, and holding them back.

:- module('$signals',
          [ thread_signal/2, sig_atomic/1, sig_pending/1, sig_remove/2, sig_block/1, sig_unblock/1
          ]).

:- meta_predicate
    thread_signal(+, 0), sig_atomic(0), sig_pending(:), sig_remove(:, -), sig_block(:), sig_unblock(:).

% The patterns of sig_block/1, and the signals that have met one.
:- thread_local blocked/1, held/1.

%!  thread_signal(+Thread, :Goal) is det.
%   Interrupts Thread to run a copy of Goal. An exception goes to the code that was interrupted.
thread_signal(Thread, Goal) :-
    strip_module(Goal, _, Plain),
    must_be(callable, Plain),
    '$thread_signal'(Thread, '$signals':deliver(Goal)).

%!  sig_atomic(:Goal) is semidet.
%   Runs Goal once. Signals and time limits wait for its end.
sig_atomic(Goal) :-
    setup_call_cleanup(Goal, true, true).

deliver(Goal) :-
    (   \+ \+ blocked(Goal)
    ->  assertz(held(Goal))
    ;   call(Goal)
    ).

%!  sig_pending(-Goals) is det.
%   Goals are the signals that wait for this thread, oldest first.
sig_pending(Module:Goals) :-
    sig_atomic(( take_signals(Signals), '$return_signals'(Signals) )),
    convlist(shown(Module), Signals, Goals).

%!  sig_remove(:Pattern, -Goals) is det.
%   Drops the waiting signals that unify with Pattern. They are Goals.
sig_remove(Module:Pattern, Goals) :-
    sig_atomic(( take_signals(Signals),
                 partition(is_signal_for(Module:Pattern), Signals, Removed, Kept),
                 '$return_signals'(Kept)
               )),
    convlist(shown(Module), Removed, Goals).

%!  sig_block(:Pattern) is det.
%   Has the signals that unify with Pattern wait until they are unblocked.
sig_block(Pattern) :-
    assertz(blocked(Pattern)).

%!  sig_unblock(:Pattern) is det.
%   Undoes each sig_block/1 whose pattern is an instance of Pattern.
sig_unblock(Pattern) :-
    sig_atomic(( forall(( clause(blocked(Blocked), true, Clause), subsumes_term(Pattern, Blocked) ),
                        erase(Clause)),
                 take_signals(Signals),
                 '$return_signals'(Signals)
               )).

% A held signal that is returned is held again, if it is still blocked.
take_signals(Signals) :-
    findall('$signals':deliver(Goal), retract(held(Goal)), Signals, Waiting),
    '$take_signals'(Waiting).

is_signal_for(Pattern, _:deliver(Goal)) :-
    \+ Goal \= Pattern.

shown(Module, _:deliver(Own:Plain), Goal) :-
    ( Own == Module -> Goal = Plain ; Goal = Own:Plain ).
