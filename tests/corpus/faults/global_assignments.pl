% A lasting assignment outlasts the undoing of every backtrackable one before it.
main :-
    forall(case_name(Name), run(Name)).

case_name(Name) :-
    member(Name, [ after, before, between, levels, first, compound, deleted, deleted_then_set,
                   linked, thrown, alternating, unbound, collected, nested, cleanup, condition,
                   woken, enumerated, many
                 ]).

run(Name) :-
    nb_delete(v),
    write(Name), write(:),
    \+ \+ case(Name),
    show, nl.

show :-
    (   nb_current(v, Value) -> format(" ~p", [Value]) ; write(' none') ).

case(after) :- nb_setval(v, 0), ( b_setval(v, 1), nb_setval(v, 2), fail ; show ).
case(before) :- nb_setval(v, 0), b_setval(v, 1), ( nb_setval(v, 2), fail ; show ).
case(between) :- nb_setval(v, 0), ( b_setval(v, 1), nb_setval(v, 2), b_setval(v, 3), show, fail ; show ).
case(levels) :-
    nb_setval(v, 0),
    ( b_setval(v, 1), ( b_setval(v, 2), nb_setval(v, 3), fail ; show ), b_setval(v, 4), fail ; show ).
case(first) :- ( b_setval(v, 1), fail ; show ), ( b_setval(v, 1), nb_setval(v, 2), fail ; show ).
case(compound) :-
    nb_setval(v, f(0)),
    ( numlist(1, 3, L), b_setval(v, L), nb_setval(v, f(L, 2.5)), fail ; numlist(4, 40, _), show ).
case(deleted) :- nb_setval(v, 0), ( b_setval(v, 1), nb_delete(v), fail ; show ).
case(deleted_then_set) :- nb_setval(v, 0), ( b_setval(v, 1), nb_delete(v), b_setval(v, 2), fail ; show ).
case(linked) :- nb_setval(v, 0), numlist(1, 2, L), ( b_setval(v, 1), nb_linkval(v, L), fail ; show ).
case(thrown) :- nb_setval(v, 0), catch(( b_setval(v, 1), nb_setval(v, 2), throw(x) ), x, show).
case(alternating) :-
    ( b_setval(v, 1), b_setval(v, 2), nb_setval(v, 3), b_setval(v, 4), nb_setval(v, 5), fail ; show ).
case(unbound) :- b_setval(v, X), nb_setval(v, 2), ( var(X) -> write(' unbound') ; write(' bound') ).
case(collected) :-
    nb_setval(v, f(0)),
    (   numlist(1, 3, L), b_setval(v, L), garbage_collect, nb_setval(v, g(L)), garbage_collect,
        b_setval(v, h(L)), garbage_collect, show, fail
    ;   garbage_collect, show
    ).
case(nested) :-
    nb_setval(v, 0),
    (   b_setval(v, 1),
        with_output_to(string(_), ( nb_setval(v, f(2)), b_setval(v, 3), garbage_collect )),
        show, garbage_collect, fail
    ;   show
    ).
case(cleanup) :-
    ( b_setval(v, 1), setup_call_cleanup(true, member(_, [a, b]), nb_setval(v, 2)) -> fail ; true )
    ;   show.
case(condition) :- nb_setval(v, 0), ( b_setval(v, 1), nb_setval(v, 2), nb_getval(v, 3) -> true ; show ).
case(woken) :- freeze(X, nb_setval(v, X)), ( b_setval(v, 1), X = woke, fail ; show ).
case(enumerated) :-
    ( b_setval(v, 1), nb_setval(v, 2), fail ; true ),
    findall(Value, ( nb_current(Name, Value), Name == v ), Values),
    format(" ~p", [Values]).
case(many) :-
    nb_setval(v, 0),
    (   between(1, 30000, _),
        nb_getval(v, Count), b_setval(v, wrong), Next is Count + 1, nb_setval(v, Next), fail
    ;   show
    ).
