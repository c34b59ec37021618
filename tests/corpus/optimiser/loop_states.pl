% Loops whose state keeps its shape, and what must stay the same when it is passed in pieces.

fall(0, State, State) :- !.
fall(N, at(X0, V0), State) :-
    N > 0, V is V0 - 0.5, X is X0 + V, M is N - 1,
    fall(M, at(X, V), State).

% The step has two clauses, and gives its result in the head or in a branch.
bounce(ball(X, V0), ball(X, V)) :- X < 0, V0 < 0, !, V is -V0.
bounce(ball(X0, V0), Ball) :- ( V0 > 3 -> Ball = ball(X0, 0) ; X is X0 + V0, V is V0 - 1, Ball = ball(X, V) ).

play(N, Balls0, Balls) :-
    (   N =:= 0
    ->  Balls = Balls0
    ;   maplist(bounce, Balls0, Balls1), M is N - 1, play(M, Balls1, Balls)
    ).

note(X, stats(Count0, Sum0, Seen), stats(Count, Sum, [X|Seen])) :- Count is Count0 + 1, Sum is Sum0 + X.

% The pieces outgrow a machine word, or overflow.
grow(0, Pair, Pair) :- !.
grow(N, A-B, Pair) :- C is A * B, M is N - 1, grow(M, B-C, Pair).

% Every round is an answer.
walk(_, Place, Place).
walk(N, p(X0, Y), Place) :- N > 0, X is X0 + 1, M is N - 1, walk(M, p(Y, X), Place).

% The shape changes on the way.
shrink(0, Term, Term) :- !.
shrink(N, f(g(A), B), Term) :- C is A + 1, M is N - 1, ( M > 1 -> shrink(M, f(g(C), B), Term) ; shrink(0, f(C, B), Term) ).

% A piece is a variable with a goal to wake.
mark(0, State, State) :- !.
mark(N, s(Flag, Count0), State) :-
    ( N =:= 2 -> Flag = set ; true ), Count is Count0 + 1, M is N - 1,
    mark(M, s(Flag, Count), State).

% Dividing by an overflowed product must not hide the overflow.
damp(0, State, State) :- !.
damp(N, d(X0), State) :- X is 1.0 / (X0 * X0), M is N - 1, damp(M, d(X), State).

% Only the callers know the shape, and they do not all agree.
drop(Steps, Start, End) :- ( Steps > 0 -> fall(Steps, Start, End) ; End = none ).
either(Steps, Start, End) :- ( Steps > 0 -> grow(Steps, Start, End) ; End = none ).

dropped([A, B]) :- drop(2, at(1.0, 0.0), A), drop(0, at(2, 3), B).
mixed(End) :- either(2, 2-3, End) ; either(1, single, End) ; either(0, single, End).

show(Goal, Term) :- catch(forall(Goal, (print(Term), nl)), error(Error, _), (print(Error), nl)).

fallen(State) :- fall(4, at(10.0, 1.0), State).
refused(X) :- fall(4, at(10.0, 1.0), at(X, 7.0)).
played(Balls) :- play(9, [ball(3, 0), ball(1, 2), ball(0, 5)], Balls).
noted(Stats) :- foldl(note, [1, 2.5, 3], stats(0, 0, []), Stats).
grown(N, A, Pair) :- grow(N, A-3, Pair).
walked(Place) :- walk(3, p(0, 10), Place).
shrunk(Term) :- shrink(4, f(g(0), b), Term).
marked(State) :- freeze(Flag, (write(woken), nl)), mark(3, s(Flag, 0), State).
damped(State) :- damp(2, d(1.0e200), State).
halved(State) :- damp(2, d(2.0), State).

main :-
    show(fallen(A), A), show(refused(B), B), show(played(C), C), show(noted(D), D),
    show(grown(10, 2, E), E), show(grown(20, 2.0, F), F), show(grown(1, a, G), G),
    show(walked(H), H), show(shrunk(I), I), show(marked(J), J), show(damped(K), K), show(halved(L), L),
    show(dropped(M), M), show(mixed(N), N).
