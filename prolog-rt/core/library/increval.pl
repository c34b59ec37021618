% Which incremental tables there are, and which of them a change has outdated.

:- module(increval,
          [ is_incremental_subgoal/1, incr_is_invalid/1, incr_invalid_subgoals/1, incr_invalidate_call/1,
            incr_invalidate_calls/1, incr_table_update/0
          ]).

:- meta_predicate
    is_incremental_subgoal(:), incr_is_invalid(:), incr_invalidate_call(:), incr_invalidate_calls(:).

%!  is_incremental_subgoal(:Call) is nondet.
%   Call unifies with that of an incremental table.
is_incremental_subgoal(Module:Call) :-
    incremental(Module:Call),
    ( '$table_calls'(Module:Call, Calls) ; '$outdated_table_calls'(Module:Call, Calls) ),
    member(Call, Calls).

incremental(Module:Head) :-
    ( var(Module) -> current_module(Module) ; true ),
    (   var(Head)
    ->  predicate_property(Module:Head, tabled),
        \+ predicate_property(Module:Head, imported_from(_))
    ;   true
    ),
    predicate_property(Module:Head, tabled(incremental)).

%!  incr_is_invalid(:Call) is semidet.
%   The table for a variant of Call will be evaluated again when it is next called.
incr_is_invalid(Module:Call) :-
    '$outdated_table_calls'(Module:Call, Calls),
    once(( member(Other, Calls), Other =@= Call )).

%!  incr_invalid_subgoals(-Calls) is det.
%   Calls are those of all such tables, sorted and each with its module.
incr_invalid_subgoals(Sorted) :-
    findall(Module:Call,
            ( incremental(Module:Call), '$outdated_table_calls'(Module:Call, Calls), member(Call, Calls) ),
            All),
    sort(All, Sorted).

%!  incr_invalidate_call(:Call) is det.
%!  incr_invalidate_calls(:Call) is det.
%   Has the tables for Call evaluated again, and those that rest on them: it forgets every incremental table.
incr_invalidate_call(Call) :-
    incr_invalidate_calls(Call).

incr_invalidate_calls(_:Call) :-
    must_be(callable, Call),
    forall(incremental(Module:Head), abolish_table_subgoals(Module:Head)).

%!  incr_table_update is det.
%   Evaluates the outdated tables now.
incr_table_update :-
    incr_invalid_subgoals(Calls),
    forall(( member(Call, Calls), call(Call) ), true).
