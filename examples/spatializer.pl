% A tone circles a listener. For each sample, each ear hears it later and fainter the further away
% it is, through a filter for the head's shadow. The stream runs in constant memory, and the result
% is the energy at each ear. It has no assertions.

stream(Sample, Count, _, _, Left, Right, Left, Right) :-
    Sample >= Count, !.
stream(Sample, Count, Left0, Right0, LeftEnergy0, RightEnergy0, LeftEnergy, RightEnergy) :-
    Time is Sample / 44100.0,
    Angle is 1.5 * Time,
    X is 3.0 * cos(Angle),
    Y is 3.0 * sin(Angle),
    ear(-0.09, X, Y, Time, Left0, Left),
    ear(0.09, X, Y, Time, Right0, Right),
    LeftEnergy1 is LeftEnergy0 + Left * Left,
    RightEnergy1 is RightEnergy0 + Right * Right,
    Next is Sample + 1,
    stream(Next, Count, Left, Right, LeftEnergy1, RightEnergy1, LeftEnergy, RightEnergy).

ear(Side, X, Y, Time, Last, Heard) :-
    DX is X - Side,
    Distance is sqrt(DX * DX + Y * Y),
    Sound is sin(2764.6 * (Time - Distance / 343.0)) / Distance,
    (   DX * Side > 0.0
    ->  Openness = 0.9
    ;   Openness = 0.05
    ),
    Heard is Last + Openness * (Sound - Last).

energies(Left, Right) :- stream(0, 44100, 0.0, 0.0, 0.0, 0.0, Left, Right).

top :- energies(Left, Right), Left < Right.

main :- energies(Left, Right), format("~4f ~4f~n", [Left, Right]).
