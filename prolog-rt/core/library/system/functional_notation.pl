% From clauses with `Dict.Function` to clauses that call '.'/3 just before each goal that has one.

:- module('$functional_notation', ['$clause_without_dots'/3, '$body_without_dots'/3]).

'$clause_without_dots'(Module, Clause, Plain) :-
    (   var(Clause)
    ->  Plain = Clause
    ;   clause_without_dots(Clause, Module, Plain)
    ).

clause_without_dots((:- Goal), Module, (:- Plain)) :-
    !,
    '$body_without_dots'(Module, Goal, Plain).
clause_without_dots((?- Goal), Module, (?- Plain)) :-
    !,
    '$body_without_dots'(Module, Goal, Plain).
clause_without_dots((Head :- Body), Module, (PlainHead :- PlainBody)) :-
    !,
    '$body_without_dots'(Module, Body, Own),
    head_without_dots(Head, PlainHead, Own, PlainBody).
clause_without_dots((Left => Body), Module, (PlainLeft => PlainBody)) :-
    !,
    '$body_without_dots'(Module, Body, Own),
    (   nonvar(Left),
        Left = (Head, Guard)
    ->  '$body_without_dots'(Module, Guard, PlainGuard),
        PlainLeft = (PlainHead, PlainGuard)
    ;   Head = Left,
        PlainLeft = PlainHead
    ),
    head_without_dots(Head, PlainHead, Own, PlainBody).
clause_without_dots(Fact, _, Plain) :-
    head_without_dots(Fact, Head, true, Body),
    (   Body == true
    ->  Plain = Head
    ;   Plain = (Head :- Body)
    ).

% The result of a function is evaluated after its body, and any other head before.
head_without_dots(Head, Plain, Body0, Body) :-
    (   subsumes_term((_:_ := _), Head),
        Head = (Module:Call := Result),
        is_dot(Call, _, _)
    ->  Plain = Module:Unqualified,
        head_without_dots((Call := Result), Unqualified, Body0, Body)
    ;   subsumes_term(_:(_ := _), Head)
    ->  Head = Module:Function,
        Plain = Module:Unqualified,
        head_without_dots(Function, Unqualified, Body0, Body)
    ;   nonvar(Head),
        Head = (Call := Result),
        is_dot(Call, Dict, Function)
    ->  must_be(compound, Function),
        compound_name_arguments(Function, Name, Own),
        phrase(plain_term(Result, Value), Calls),
        append(Own, [Dict, Value], Arguments),
        compound_name_arguments(Plain, Name, Arguments),
        joined([Body0|Calls], Body)
    ;   is_dot(Head, _, _)
    ->  syntax_error(missing_space_after_full_stop)
    ;   phrase(plain_term(Head, Plain), Calls, [Body0]),
        joined(Calls, Body)
    ).

joined(Goals, Body) :-
    exclude(==(true), Goals, Kept),
    (   Kept == []
    ->  Body = true
    ;   conjunction(Kept, Body)
    ).

conjunction([Goal|Goals], Body) :-
    (   Goals == []
    ->  Body = Goal
    ;   Body = (Goal, Rest),
        conjunction(Goals, Rest)
    ).

'$body_without_dots'(Module, Goal, Plain) :-
    (   \+ compound(Goal)
    ->  Plain = Goal
    ;   is_dot(Goal, _, _)
    ->  '$body_without_dots'(Module, call(Goal), Plain)
    ;   Goal = Variables^Inner
    ->  '$body_without_dots'(Module, Inner, PlainInner),
        term_variables(Goal, Own),
        term_variables(Own-PlainInner, All),
        append(Own, Results, All),
        ( Results == [] -> Plain = Variables^PlainInner ; Plain = Variables^Results^PlainInner )
    ;   '$goal_arguments'(Module, Goal, Called),
        compound_name_arguments(Goal, Name, Arguments),
        phrase(plain_arguments(Arguments, 1, Called, Name, PlainArguments), Goals, [Last]),
        compound_name_arguments(Last, Name, PlainArguments),
        conjunction(Goals, Plain)
    ).

plain_arguments([], _, _, _, []) --> [].
plain_arguments([Argument|Arguments], Number, Called, Name, [Plain|Plains]) -->
    (   { memberchk(Number-Module, Called),
          \+ ( Name == call, is_dot(Argument, _, _) )
        }
    ->  { '$body_without_dots'(Module, Argument, Plain) }
    ;   plain_term(Argument, Plain)
    ),
    { Next is Number + 1 },
    plain_arguments(Arguments, Next, Called, Name, Plains).

plain_term(Term, Plain) -->
    (   { \+ compound(Term) }
    ->  { Plain = Term }
    ;   { compound_name_arguments(Term, Name, Arguments) },
        plain_terms(Arguments, Plains),
        (   { is_dot(Term, _, _) }
        ->  { Plains = [Dict, Function] },
            ['.'(Dict, Function, Plain)]
        ;   { compound_name_arguments(Plain, Name, Plains) }
        )
    ).

plain_terms([], []) --> [].
plain_terms([Term|Terms], [Plain|Plains]) -->
    plain_term(Term, Plain),
    plain_terms(Terms, Plains).

is_dot(Term, Left, Right) :-
    compound(Term),
    compound_name_arguments(Term, '.', [Left, Right]).
