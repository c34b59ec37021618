% A counter and a sliding window, kept with assert and retract.

:- dynamic counter/1, slot/2.

slide(I, N) :- I > N, !.
slide(I, N) :-
    retract(counter(Count)), !,
    Next is Count + 1,
    assertz(counter(Next)),
    assertz(slot(I, value(Next))),
    Old is I - 100,
    retractall(slot(Old, _)),
    J is I + 1,
    slide(J, N).

work(Value) :-
    retractall(counter(_)), retractall(slot(_, _)),
    assertz(counter(0)),
    slide(1, 20000),
    slot(19950, Value).

top :- work(value(19950)).

main :- work(Value), write(Value), nl.
