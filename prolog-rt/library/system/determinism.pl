% Checking that goals are deterministic.

:- module('$determinism', [($)/1, '$call_det'/3]).

:- meta_predicate $(0), '$call_det'(0, +, +).

%!  $(:Goal) is det.
%   Calls Goal, and raises an error if it fails or leaves a choice point.
$(Goal) :-
    strip_module(Goal, _, Culprit),
    '$call_det'(Goal, Culprit, goal).

'$call_det'(Goal, Culprit, Declared) :-
    (   call_cleanup(Goal, Finished = true),
        (   Finished == true
        ->  true
        ;   throw(error(determinism_error(Culprit, det, nondet, Declared), _))
        )
    ->  true
    ;   throw(error(determinism_error(Culprit, det, fail, Declared), _))
    ).
