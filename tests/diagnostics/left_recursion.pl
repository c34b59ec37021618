parent(a, b).

ancestor(X, Y) :- parent(X, Y).
ancestor(X, Y) :- ancestor(X, Z), parent(Z, Y).

sum --> term.
sum --> sum, "+", term.
term --> "1".

married(a, b).
married(X, Y) :- spouse(Y, X).
spouse(X, Y) :- ( parent(X, Y) ; married(X, Y) ).

% None of these has a warning.
:- table path/2.
path(X, Y) :- path(X, Z), parent(Z, Y).
path(X, Y) :- parent(X, Y).

peano(0).
peano(s(N)) :- peano(N).

from(Low, Low).
from(Low, N) :- from(Low, M), N is M + 1.

ordered(X, Y) :- X @=< Y, !.
ordered(X, Y) :- ordered(Y, X).

deeper(Depth) :- parent(Depth, _).
deeper(Depth) :- deeper(s(Depth)).
