% Checks `~Nf` and `~Nd` around the sizes that fit in a word.

main :-
    forall(member(Float, [0.0, 0.125, 0.375, 0.1, 0.999999, 1.005, -2.675, 1.0e-5, 1.0e-30, 1234.5678,
                          4503599627370495.25, 9007199254740992.0, 1.8446744073709552e19]),
           ( forall(member(Decimals, [1, 2, 3, 15, 19, 20]), format("~*f ", [Decimals, Float])), nl )),
    forall(member(Integer, [0, 7, -7, 100, -12345, 1152921504606846975, -1152921504606846976]),
           ( forall(member(Decimals, [0, 1, 2, 5, 18, 19, 20]), format("~*d ", [Decimals, Integer])), nl )),
    forall(member(Column, [3, 65, 66, 67]), format("~ta~*|~n", [Column])).
