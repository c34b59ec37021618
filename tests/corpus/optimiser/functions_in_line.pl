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

% Half of these numbers do not fit in a machine word. They must not be drawn again.
low(0, Count, Count) :- !.
low(N, Count0, Count) :-
    X is random(1 << 64) >> 0, ( X < 1 << 63 -> Count1 is Count0 + 1 ; Count1 = Count0 ),
    M is N - 1, low(M, Count1, Count).

typed(A, B) :- ints(A, B, R), print(R), nl.

main :-
    each_int(6), each_float(-2.5), typed(12, 4), typed(7, 2),
    X is 2.5 * 1, floats(X, 2, R), print(R), nl, floats(X, 0, S), print(S), nl,
    set_random(seed(1)), low(2000, 0, Low), Tenths is round(Low / 200), print(Tenths), nl,
    set_prolog_flag(iso, true), half(12, Half), print(Half), nl.
