% Balls and arithmetic errors, thrown from a few calls down.

sink(0, N) :- !, ( N mod 2 =:= 0 -> throw(even(N)) ; _ is N // (N - N) ).
sink(Depth, N) :- Next is Depth - 1, sink(Next, N), write(unreachable).

score(even(N), N).
score(error(evaluation_error(_), _), 1).

tries(0, Total, Total) :- !.
tries(N, Total0, Total) :-
    catch(sink(5, N), Ball, true),
    score(Ball, Score),
    Total1 is Total0 + Score,
    M is N - 1,
    tries(M, Total1, Total).

top :- tries(20000, 0, Total), Total == 100020000.

main :- tries(20000, 0, Total), write(Total), nl.
