:- module(routes, [fib/2, distance/3, reachable/2, area/2]).
%! fib(+N:integer, -F:integer) is det.
%! reachable(+From:atom, -To:atom) is nondet.
:- pred distance(A, B, D) : atm * atm * var => atm * atm * int + semidet.
:- regtype shape/1.
shape(circle(R)) :- flt(R).
shape(rect(W, H)) :- flt(W), flt(H).
:- pred area(+shape, -flt) + det.

fib(N, F) :- N < 2, !, F = N.
fib(N, F) :- A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB.

road(oslo, bergen, 463).
road(oslo, hamar, 126).
road(hamar, roros, 270).

distance(A, B, D) :- road(A, B, D).

reachable(From, To) :- road(From, To, _).
reachable(From, To) :- road(From, Via, _), reachable(Via, To).

area(circle(R), Area) :- Area is pi * R * R.
area(rect(W, H), Area) :- Area is W * H.
