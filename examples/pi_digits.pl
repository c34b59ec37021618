% Digits of pi by Machin's formula, in fixed point: unbounded integers.

pi(Digits, Pi) :-
    One is 10 ^ (Digits + 10),
    arccot(5, One, A),
    arccot(239, One, B),
    Pi is 4 * (4 * A - B) // 10 ^ 10.

arccot(X, One, Sum) :-
    Power is One // X,
    Step is -(X * X),
    series(Power, Step, 1, 0, Sum).

series(0, _, _, Sum, Sum) :- !.
series(Power, Step, Divisor, Sum0, Sum) :-
    Sum1 is Sum0 + Power // Divisor,
    NextPower is Power // Step,
    NextDivisor is Divisor + 2,
    series(NextPower, Step, NextDivisor, Sum1, Sum).

top :- pi(2000, Pi), Pi // 10 ^ 1995 =:= 314159.

main :-
    pi(2000, Pi),
    First is Pi // 10 ^ 1950, write(First), nl,
    Last is Pi mod 10 ^ 20, write(Last), nl.
