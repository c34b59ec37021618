:- module(placed, [double/2]).

%! double(+N:integer, -Double:integer) is det.
double(N, Double) :- Double is 2 * N.
