% What a host redefines, limits or updates, although the program's own text does none of that.
:- module(changing, [priced/2, signed/2, spin/1, start/1, total/2]).

price(10).
item(pen).
item(ink).

%! priced(-Item:atom, -Price:integer) is nondet.
priced(Item, Price) :- item(Item), price(Price).

%! total(+Numbers:list(integer), -Total:integer) is det.
total(Numbers, Total) :- sum_list(Numbers, Total).

start(state(0, [a, b, c], limits(1, 2))).

signed(v(X), positive) :- X > 0.
signed(v(X), other) :- X =< 0.

spin(N) :- M is (N + 1) mod 7, spin(M).
