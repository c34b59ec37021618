% A cut to a level outside a tabled call stops at that call, so every table is completed.

:- table first/1, left/1, outer/1, inner/1, best(max).

everything :- '$cut'(1152921504606846975).

first(X) :- member(X, [1, 2, 3]), everything.
first(4).

left(X) :- left(Y), Y < 4, everything, X is Y + 1.
left(0).

outer(X) :- inner(X).
outer(a).
inner(f(X)) :- outer(X), atom(X), catch(everything, _, true).
inner(X) :- member(X, [b, c]), everything.

best(X) :- member(X, [1, 5, 3]).
best(X) :- best(Y), Y < 7, everything, X is Y + 1.

show(Name) :- setof(X, call(Name, X), Xs), writeln(Name-Xs).

main :- forall(( between(1, 2, _), member(Name, [first, left, outer, inner, best]) ), show(Name)).
