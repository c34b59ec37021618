% A directive sets the flag occurs_check for a program whose goals are all known.
:- set_prolog_flag(occurs_check, true).

same(X, X).
wrap(X, f(X)).

report(Name, Goal) :- ( Goal -> R = yes ; R = no ), format("~w: ~w~n", [Name, R]).

main :-
    report(head, same(X, f(X))), report(structure, wrap(Y, Y)), report(harmless, wrap(a, _)),
    ( Z = g(Z) -> writeln(cyclic) ; writeln(refused) ).
