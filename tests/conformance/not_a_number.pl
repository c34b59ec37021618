% Every spelling of not-a-number is one term, so that what is written reads back.

main :- forall(member(X, [1.25NaN, -1.5NaN]), ( X == 1.5NaN -> writeln(same) ; writeln(differs) )).
