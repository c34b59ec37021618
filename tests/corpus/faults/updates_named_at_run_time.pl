% An update reaches terms that compiled code made before the update's name existed.
start(state(0, [a, b, c], limits(1, 2))).

loop(0, State, State) :- !.
loop(N, at(X0, V), State) :- X is X0 + V, M is N - 1, loop(M, at(X, V), State).

side(T, Side) :- ( T = t(left), Side = left ; T = t(right), Side = right ).

update(Prefix, Term, Value) :- atom_concat(Prefix, arg, Name), call(Name, 1, Term, Value).

main :-
    start(One), start(Other), Start = at(0.0, 1.0), loop(0, Start, End),
    atom_concat(same_, term, Same),
    ( call(Same, One, Other) -> print(shared) ; print(apart) ), nl,
    update(set, One, 1), print(One-Other), nl,
    update(set, End, 5.0), print(Start), nl,
    T = t(left),
    findall(Side, ( side(T, Side), update(nb_set, T, right) ), Sides), print(Sides), nl.
