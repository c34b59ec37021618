:- use_module(library(plunit)).
:- [graph].

:- begin_tests(graph).
test(mean, Mean == 4) :- mean(a, Mean).
test(route, true(Cost == 4-[])) :- route(a, b, Cost).
:- end_tests(graph).
