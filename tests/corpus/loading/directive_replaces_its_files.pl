% A directive that must run at start-up loads files in turn, and each takes the place of the last.
try(File) :- consult(File), forall(case(Case), format("trying ~w~n", [Case])).

:- try('parts/first_case'), unload_file('parts/first_case'), try('parts/second_case'), sleep(0).

main :- forall(case(Case), format("left ~w~n", [Case])).
