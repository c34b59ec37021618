% Consulted by clause_properties.pl while it runs.
:- module(late, []).

late(1).
late(X) :-
    X = 2.
user:shared(X) :- late(X).
