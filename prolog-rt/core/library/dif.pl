% Disequality as a constraint.

:- module(dif, [dif/2]).

%!  dif(?Left, ?Right) is semidet.
%   Left and Right are different terms, now and after any later binding.
dif(Left, Right) :-
    (   var(Left),
        atomic(Right)
    ->  '$suspend'([Left], dif, [Left]-[Right])
    ;   atomic(Left),
        var(Right)
    ->  '$suspend'([Right], dif, [Right]-[Left])
    ;   unifiable(Left, Right, Bindings)
    ->  Bindings \== [],
        sides(Bindings, [], Variables, [], Values, Watched),
        '$suspend'(Watched, dif, Variables-Values)
    ;   true
    ).

% Only the bindings that would make the terms equal need to be tried again.
sides([], Variables, Variables, Values, Values, []).
sides([Variable=Value|Bindings], Variables0, Variables, Values0, Values, Watched) :-
    (   var(Value)
    ->  Watched = [Value, Variable|Others]
    ;   Watched = [Variable|Others]
    ),
    sides(Bindings, [Variable|Variables0], Variables, [Value|Values0], Values, Others).

attr_unify_hook(Suspensions, _) :-
    '$take_suspensions'(Suspensions, Pairs),
    differ(Pairs).

differ([]).
differ([Left-Right|Pairs]) :-
    (   Left = [One],
        Right = [Other],
        ( atomic(One) -> \+ compound(Other) ; atomic(Other), var(One) )
    ->  % This is decided, or waits again on its only variable, so there is none to release.
        ( nonvar(One), nonvar(Other) -> One \== Other ; dif(One, Other) )
    ;   dif(Left, Right),
        '$release'(Left, dif),
        '$release'(Right, dif)
    ),
    differ(Pairs).

attribute_goals(Variable, Goals, Rest) :-
    get_attr(Variable, dif, Suspensions),
    '$take_suspensions'(Suspensions, Pairs),
    goals(Pairs, Goals, Rest).

goals([], Goals, Goals).
goals([Variables-Values|Pairs], Goals, Rest) :-
    (   \+ unifiable(Variables, Values, _)
    ->  Goals = Later
    ;   Variables = [Variable],
        Values = [Value]
    ->  (   var(Value),
            Value @< Variable
        ->  Goals = [dif(Value, Variable)|Later]
        ;   Goals = [dif(Variable, Value)|Later]
        )
    ;   Left =.. [f|Variables],
        Right =.. [f|Values],
        Goals = [dif(Left, Right)|Later]
    ),
    goals(Pairs, Later, Rest).
