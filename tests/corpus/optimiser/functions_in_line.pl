% Functions whose result has one type for most operands, and another for some.

ints(A, B, [Quotient, Scaled, Power, Cut, Common]) :-
    Quotient is A / B, Scaled is A / B * 1.5, Power is A ** B, Cut is A ** 40 mod 1000, Common is gcd(A, B).

floats(X, N, [Power, Root, Nearest, Angle]) :-
    Power is X ** N, Root is abs(X) ^ 0.5, Nearest is integer(X), Angle is atan2(X, 2).

bit(N, Bit) :- Bit is msb(N).

each_int(0) :- !.
each_int(N) :- A is N * 2, B is N - 3, show(ints(A, B, R), R), show(bit(B, Bit), Bit), M is N - 1, each_int(M).

each_float(X) :- X > 2.0, !.
each_float(X) :- N is truncate(X), show(floats(X, N, R), R), Y is X + 0.75, each_float(Y).

show(Goal, Term) :- catch((Goal, print(Term)), error(Error, _), (functor(Error, Name, _), print(Name))), nl.

half(A, Half) :- Half is A / 2.

typed(A, B) :- ints(A, B, R), print(R), nl.

main :-
    each_int(6), each_float(-2.5), typed(12, 4), typed(7, 2),
    X is 2.5 * 1, floats(X, 2, R), print(R), nl, floats(X, 0, S), print(S), nl,
    set_prolog_flag(iso, true), half(12, Half), print(Half), nl.
