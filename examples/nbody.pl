% Five bodies under gravity, stepped with the leapfrog method. It has no assertions.

bodies([ body(100.0, 0.0, 0.0, 0.0, 0.0, -0.125, 0.0),
         body(1.0, 4.0, 0.0, 0.0, 0.0, 5.0, 0.25),
         body(0.5, 0.0, 9.0, 0.5, -3.3, 0.0, 0.0),
         body(0.25, -16.0, 0.0, -1.0, 0.0, -2.5, 0.1),
         body(0.01, 0.0, -25.0, 2.0, 1.9, 0.0, 0.0) ]).

simulate(0, _, Bodies, Bodies) :- !.
simulate(Steps, Dt, Bodies0, Bodies) :-
    step(Bodies0, Dt, Bodies1),
    Left is Steps - 1,
    simulate(Left, Dt, Bodies1, Bodies).

step([], _, []).
step([body(M, X, Y, Z, U0, V0, W0)|Others0], Dt, [body(M, X1, Y1, Z1, U, V, W)|Rest]) :-
    attract(Others0, Dt, M, X, Y, Z, U0, V0, W0, U, V, W, Others),
    X1 is X + Dt * U, Y1 is Y + Dt * V, Z1 is Z + Dt * W,
    step(Others, Dt, Rest).

attract([], _, _, _, _, _, U, V, W, U, V, W, []).
attract([body(N, A, B, C, P0, Q0, R0)|Others0], Dt, M, X, Y, Z, U0, V0, W0, U, V, W,
        [body(N, A, B, C, P, Q, R)|Others]) :-
    DX is A - X, DY is B - Y, DZ is C - Z,
    Square is DX * DX + DY * DY + DZ * DZ,
    Scale is Dt / (Square * sqrt(Square)),
    Pull is N * Scale, Push is M * Scale,
    U1 is U0 + Pull * DX, V1 is V0 + Pull * DY, W1 is W0 + Pull * DZ,
    P is P0 - Push * DX, Q is Q0 - Push * DY, R is R0 - Push * DZ,
    attract(Others0, Dt, M, X, Y, Z, U1, V1, W1, U, V, W, Others).

final_x(X) :- bodies(Start), simulate(2000, 0.01, Start, [_, body(_, X, _, _, _, _, _)|_]).

top :- final_x(X), abs(X) < 5.0.

main :- final_x(X), format("~9f~n", [X]).
