case(first).
:- case(Case), format("loading ~w~n", [Case]).
