% Tables, their lattices and the facts that they follow belong to their modules.
:- use_module(modules/routes, [cheapest/2, cut_off/1, open_road/2]).
:- table path/2.

path(a, elsewhere).
cheaper(_, _, wrong).

show(X, Goal) :- findall(X, Goal, All), msort(All, Sorted), print(Sorted), nl.

main :-
    show(Y, path(a, Y)), show(Y, routes:path(a, Y)), show(X, cut_off(X)),
    open_road(b, c), show(Y, routes:path(a, Y)), show(X, cut_off(X)),
    show(Price, cheapest(item, Price)).
