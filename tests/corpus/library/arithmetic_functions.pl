% Predicates that are declared as functions can be used in is/2 and in comparisons.
:- use_module(library(arithmetic)).
:- arithmetic_function(twice/1).
:- arithmetic_function(ten/0).
:- arithmetic_function(pi/0).

twice(X, Y) :- Y is 2 * X.
ten(10).
pi(3).

scaled(X, Y) :- Y is twice(X + ten) + 1, twice(X) < ten.

main :-
    forall(member(X, [1, 4, 5]), ( scaled(X, Y) -> print(X-Y), nl ; writeln(too_large(X)) )),
    P is pi, print(P), nl,
    arithmetic_expression_value(twice(4) + 1, V), print(V), nl,
    arithmetic_expression_value(pi, W), print(W), nl,
    Built = twice(1), catch(_ is Built, error(E, _), (print(E), nl)).
