% Running a goal and noting the clauses that give each answer.
%
% A proof is a list of step(Depth, Reason, Goal, Place), each before the steps that it rests on.
% Reason is rule, fact, call, negation or table, and Place is File:Line or none.

:- module('$proofs', ['$prove'/3]).

%!  '$prove'(+Module, +Goal, -Steps) is nondet.
%   Goal has an answer in Module, with this proof.
'$prove'(Module, Goal, Steps) :-
    '$level'(Cut),
    prove(Goal, Module, at(0, Cut, direct), Nested, []),
    flat(Nested, 0, Steps, []).

% The third argument has the depth, the level of a cut, and whether a table is being derived.
prove(Goal, _, _, _, _) :-
    var(Goal),
    !,
    throw(error(instantiation_error, _)).
prove(true, _, _, Steps, Steps) :-
    !.
prove(!, _, at(_, Cut, _), Steps, Steps) :-
    !,
    '$cut'(Cut).
prove((First, Second), Module, At, Steps, Rest) :-
    !,
    prove(First, Module, At, Steps, Later),
    prove(Second, Module, At, Later, Rest).
prove((Either ; Or), Module, At, Steps, Rest) :-
    !,
    branch(Either, Or, Module, At, Steps, Rest).
prove('|'(Either, Or), Module, At, Steps, Rest) :-
    !,
    branch(Either, Or, Module, At, Steps, Rest).
prove((If -> Then), Module, At, Steps, Rest) :-
    !,
    branch((If -> Then), fail, Module, At, Steps, Rest).
prove((If *-> Then), Module, At, Steps, Rest) :-
    !,
    branch((If *-> Then), fail, Module, At, Steps, Rest).
prove(Qualifier:Goal, Module, At, Steps, Rest) :-
    atom(Qualifier),
    !,
    strip_module(Module:Qualifier:Goal, Inner, Plain),
    prove(Plain, Inner, At, Steps, Rest).
prove(Goal, Module, At, Steps, Rest) :-
    '$proof_goal'(Module:Goal, Kind, Defined),
    prove_as(Kind, Defined, Module, Goal, At, Steps, Rest).

branch(Either, Or, Module, At, Steps, Rest) :-
    (   nonvar(Either),
        Either = (If -> Then)
    ->  (   opaque(If, Module, At, Steps, Later)
        ->  prove(Then, Module, At, Later, Rest)
        ;   prove(Or, Module, At, Steps, Rest)
        )
    ;   nonvar(Either),
        Either = (If *-> Then)
    ->  (   opaque(If, Module, At, Steps, Later)
        *-> prove(Then, Module, At, Later, Rest)
        ;   prove(Or, Module, At, Steps, Rest)
        )
    ;   (   prove(Either, Module, At, Steps, Rest)
        ;   prove(Or, Module, At, Steps, Rest)
        )
    ).

% A cut in this goal stays in it.
opaque(Goal, Module, at(Depth, _, Way), Steps, Rest) :-
    '$level'(Cut),
    prove(Goal, Module, at(Depth, Cut, Way), Steps, Rest).

prove_as(clauses, Defined, _, _, at(Depth, _, Way), Steps, Rest) :-
    by_clause(Defined, Depth, Way, Steps, Rest).
prove_as(table(Moded), Defined, _, Goal, at(Depth, _, Way), [below(Depth, Steps)|Rest], Rest) :-
    tabled(Way, Moded, Defined, Goal, Steps).
prove_as(system, _, Module, Goal, At, Steps, Rest) :-
    system_goal(Goal, Module, At, Steps, Rest).
prove_as(opaque, _, Module, Goal, at(Depth, _, _), [step(Depth, call, Goal, none)|Rest], Rest) :-
    call(Module:Goal).

system_goal(once(Goal), Module, At, Steps, Rest) :-
    !,
    branch((Goal -> true), fail, Module, At, Steps, Rest).
system_goal(ignore(Goal), Module, At, Steps, Rest) :-
    !,
    branch((Goal -> true), true, Module, At, Steps, Rest).
system_goal(catch(Goal, Ball, Recovery), Module, At, Steps, Rest) :-
    !,
    catch(opaque(Goal, Module, At, Steps, Rest), Ball, opaque(Recovery, Module, At, Steps, Rest)).
system_goal(Call, Module, At, Steps, Rest) :-
    compound(Call),
    compound_name_arguments(Call, call, [Closure|Extra]),
    strip_module(Module:Closure, Inner, Plain),
    callable(Plain),
    !,
    Plain =.. Own,
    appended(Own, Extra, Parts),
    Goal =.. Parts,
    opaque(Goal, Inner, At, Steps, Rest).
system_goal(Goal, Module, at(Depth, _, _), [step(Depth, Reason, Goal, none)|Rest], Rest) :-
    ( ( Goal = (\+ _) ; Goal = not(_) ; Goal = tnot(_) ) -> Reason = negation ; Reason = call ),
    call(Module:Goal).

appended([], List, List).
appended([Item|Items], List, [Item|Rest]) :-
    appended(Items, List, Rest).

by_clause(Module:Head, Depth, Way, [step(Depth, Reason, Head, Place)|Steps], Rest) :-
    '$level'(Cut),
    '$proof_clause'(Module:Head, Body, Place),
    (   Body == true
    ->  Reason = fact,
        Steps = Rest
    ;   calls_rust(Body)
    ->  Reason = call,
        Steps = Rest,
        call(Module:Body)
    ;   Reason = rule,
        Below is Depth + 1,
        prove(Body, Module, at(Below, Cut, Way), Steps, Rest)
    ).

calls_rust('$rust_call'(_, _)).
calls_rust(system:setup_call_cleanup(Open, _, _)) :-
    nonvar(Open),
    Open = '$rust_open'(_, _, _).

% The answers come from the goal's own table. A second table keeps the first derivation of each,
% which thus never rests on itself. An aggregate such as a sum may have none.
tabled(deriving, Moded, Defined, _, Steps) :-
    derived(Moded, Defined, Steps).
tabled(direct, Moded, Defined, Goal, Steps) :-
    copy_term_nat(Defined, Call),
    abolish_table_subgoals(derived(_, _, _)),
    findall(Call-Found, derived(Moded, Call, Found), Derivations),
    abolish_table_subgoals(derived(_, _, _)),
    call(Defined),
    copy_term_nat(Defined, Answer),
    (   derivation(Derivations, Answer, Defined-Steps)
    ->  true
    ;   Steps = [step(0, (table), Goal, none)]
    ).

derivation([Call-Steps|Others], Answer, Found) :-
    ( Call =@= Answer -> Found = Call-Steps ; derivation(Others, Answer, Found) ).

:- table derived(_, _, first).
derived(false, Defined, Steps) :-
    by_clause(Defined, 0, deriving, Steps, []).
derived(true, Defined, Steps) :-
    copy_term_nat(Defined, Call),
    by_clause(Defined, 0, deriving, Steps, []),
    \+ \+ ( call(Call), Call =@= Defined ).

flat([], _, Steps, Steps).
flat([Item|Items], Base, Steps, Rest) :-
    flat_item(Item, Base, Steps, Later),
    flat(Items, Base, Later, Rest).

flat_item(step(Own, Reason, Goal, Place), Base, [step(Depth, Reason, Goal, Place)|Rest], Rest) :-
    Depth is Base + Own.
flat_item(below(Own, Items), Base, Steps, Rest) :-
    Depth is Base + Own,
    flat(Items, Depth, Steps, Rest).
