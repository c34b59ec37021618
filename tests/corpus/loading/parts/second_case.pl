case(second).
:- case(Case), format("loading ~w~n", [Case]).
