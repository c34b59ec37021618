% Checking that goals are deterministic, and choosing one of the `=>` rules that may change.

:- module('$determinism', [($)/1, '$call_rules'/1]).

:- meta_predicate $(0).

%!  $(:Goal) is det.
%   Calls Goal, and raises an error if it fails or leaves a choice point.
$(Goal) :-
    strip_module(Goal, _, Culprit),
    '$call_det'(Goal, Culprit, goal).

% The body of a stored rule is its tests, a cut and the rest.
'$call_rules'(Module:Head) :-
    '$candidate_rule'(Module:Head, Stored),
    passes_tests(Stored, Module, Body),
    !,
    call(Module:Body).
'$call_rules'(Module:Head) :-
    ( Module == user -> Culprit = Head ; Culprit = Module:Head ),
    functor(Head, Name, Arity),
    throw(error(existence_error(matching_rule, Culprit), context(Name/Arity, _))).

passes_tests((Test, Rest), Module, Body) :-
    (   Test == !
    ->  Body = Rest
    ;   call(Module:Test),
        passes_tests(Rest, Module, Body)
    ).
