:- module(routes, [path/2, cheapest/2, cut_off/1, open_road/2]).
:- use_module(library(tabling)).
:- table path/2 as incremental, cheapest(_, lattice(cheaper/3)).
:- dynamic road/2 as incremental.

road(a, b).
path(X, Y) :- path(X, Z), road(Z, Y).
path(X, Y) :- road(X, Y).
cheapest(item, Price) :- member(Price, [4, 2, 3]).
cheaper(A, B, C) :- C is min(A, B).
cut_off(X) :- member(X, [a, b, c]), tnot(path(a, X)).
open_road(X, Y) :- assertz(road(X, Y)).
