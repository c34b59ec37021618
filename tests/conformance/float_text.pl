% The digits and the notation in which a float is written.

row(Name, Floats) :- format("~w: ~w~n", [Name, Floats]).

main :-
    row(halfway, [9.2121734619140625, -9.2121734619140625, 2.98023223876953125e-8,
                  562949953421312.25, 562949953421312.75]),
    row(halfway_but_odd, [5.9604644775390625e-8]),
    row(large_with_fraction, [1000000000000000.25, 1000000000000000.75, -4503599627370495.5]),
    row(large_and_whole, [999999999999999.0, 1.0e15, 1234567890123456.0, 1.0e22]),
    row(small, [0.1, 0.0001, 0.00012, 0.00009, -1.5e-7]),
    row(plain, [0.0, -0.0, 1.0, 120.0, 12.5]),
    row(ends, [5.0e-324, 2.2250738585072014e-308, 1.7976931348623157e308]).
