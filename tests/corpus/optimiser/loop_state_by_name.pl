% Every call in the text passes one shape, but a name that is made at run time passes another.

:- dynamic ready/1.
ready(yes).

turn(N, State, State) :- N =< 0, !.
turn(N, at(X, V), State) :- !, Y is X + V, M is N - 1, turn(M, at(Y, V), State).
turn(_, other, other).

% It is called in so many ways that it gets a version for any call.
start(State0, A, B, State) :- ready(_), turn(3, State0, State), !, ready(_), ignore(A = B).

starts :-
    start(at(1, 2), 1, 1, _), start(at(1, 2), a, _, _), start(at(1, 2), _, 1, _),
    start(at(1, 2), _, _, _), start(at(1, 2), f(_), _, _), start(at(1, 2), _, f(_), _),
    start(at(1, 2), f(_), f(_), State), print(State), nl.

main :- starts, atom_concat(st, art, Name), call(Name, other, _, _, State), print(State), nl.
