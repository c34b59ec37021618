% Goals that wait for a condition.

:- module(when, [when/2]).

:- meta_predicate when(+, 0).

%!  when(+Condition, :Goal) is nondet.
%   Calls Goal once Condition holds. Conditions are `nonvar(X)`, `ground(X)`, `?=(X, Y)`, and
%   their conjunctions and disjunctions.
when(Condition, Goal) :-
    (   \+ has_finite_shape(Condition)
    ->  throw(error(type_error(expression, Condition), _))
    ;   is_condition(Condition)
    ->  strip_module(Goal, Module, Plain),
        try(Condition, Module:Plain)
    ;   throw(error(domain_error(when_condition, Condition), _))
    ).

% The terms under a condition may be cyclic, but its conjunctions and disjunctions may not.
has_finite_shape(Condition) :-
    has_finite_shape(Condition, []).

has_finite_shape(Condition, Outer) :-
    (   nonvar(Condition),
        ( Condition = (First, Second) ; Condition = (First ; Second) )
    ->  \+ ( member(Other, Outer), same_term(Other, Condition) ),
        has_finite_shape(First, [Condition|Outer]),
        has_finite_shape(Second, [Condition|Outer])
    ;   true
    ).

is_condition(Condition) :-
    var(Condition),
    throw(error(instantiation_error, _)).
is_condition(nonvar(_)).
is_condition(ground(_)).
is_condition(?=(_, _)).
is_condition((First, Second)) :-
    is_condition(First),
    is_condition(Second).
is_condition((First ; Second)) :-
    is_condition(First),
    is_condition(Second).

try(Condition, Goal) :-
    (   unmet(Condition, Left, Variables, [])
    ->  '$suspend'(Variables, when, when(Left, Goal))
    ;   call(Goal)
    ).

% The condition does not hold yet. Left remains of it, and cannot hold until one of the
% variables is bound.
unmet(nonvar(Term), nonvar(Term), [Term|Rest], Rest) :-
    var(Term).
unmet(ground(Term), ground(Term), [Variable|Rest], Rest) :-
    term_variables(Term, [Variable|_]).
unmet(?=(X, Y), ?=(X, Y), Variables, Rest) :-
    unifiable(X, Y, Bindings),
    Bindings \== [],
    term_variables(Bindings, Variables, Rest).
unmet((First, Second), Left, Variables, Rest) :-
    (   unmet(First, FirstLeft, Variables, Rest)
    ->  Left = (FirstLeft, Second)
    ;   unmet(Second, Left, Variables, Rest)
    ).
unmet((First ; Second), (FirstLeft ; SecondLeft), Variables, Rest) :-
    unmet(First, FirstLeft, Variables, Later),
    unmet(Second, SecondLeft, Later, Rest).

attr_unify_hook(Suspensions, _) :-
    '$take_suspensions'(Suspensions, Waiting),
    try_all(Waiting).

try_all([]).
try_all([when(Condition, Goal)|Waiting]) :-
    (   Waiting == []
    ->  try(Condition, Goal)
    ;   try(Condition, Goal),
        try_all(Waiting)
    ).

attribute_goals(Variable, Goals, Rest) :-
    get_attr(Variable, when, Suspensions),
    '$take_suspensions'(Suspensions, Waiting),
    append(Waiting, Rest, Goals).
