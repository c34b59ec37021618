% tnot/1 through cycles. Random programs are held against the alternating fixpoint, computed naively.

:- dynamic step/3.
:- table holds/1, p/0, q/0, r/1, late/0, early/0, unfounded/0, loop/0, any/1, none/0.

holds(A) :- step(A, Positive, Negative), body(Positive, Negative).

% The literals alternate, so that answers and negations are delayed in either order.
body([], []).
body([P|Ps], Ns) :- holds(P), negatives_first(Ps, Ns).
body([], [N|Ns]) :- negatives_first([], [N|Ns]).
negatives_first(Ps, []) :- body(Ps, []).
negatives_first(Ps, [N|Ns]) :- tnot(holds(N)), body(Ps, Ns).

next(Seed, Next, Bound, Value) :- Next is (Seed * 1103515245 + 12345) mod 2147483648, Value is (Next >> 16) mod Bound.
atoms(0, [], Seed, Seed) :- !.
atoms(N, [A|As], S0, S) :- next(S0, S1, 7, A), M is N - 1, atoms(M, As, S1, S).
rules(0, _) :- !.
rules(N, S0) :-
    next(S0, S1, 7, Head), next(S1, S2, 3, P), next(S2, S3, 3, Q),
    atoms(P, Positive, S3, S4), atoms(Q, Negative, S4, S5),
    assertz(step(Head, Positive, Negative)),
    M is N - 1,
    rules(M, S5).

% What follows if only the atoms outside Assumed are false.
consequences(Assumed, Known, All) :-
    (   step(A, Positive, Negative), \+ memberchk(A, Known),
        subset(Positive, Known), intersection(Negative, Assumed, [])
    ->  consequences(Assumed, [A|Known], All)
    ;   sort(Known, All)
    ).
fixpoint(Known, True, Possible) :-
    consequences(Known, [], Upper), consequences(Upper, [], Lower),
    ( Lower == Known -> True = Lower, Possible = Upper ; fixpoint(Lower, True, Possible) ).

truth(Goal, Value) :-
    ( call_delays(Goal, Delays) -> ( Delays == true -> Value = true ; Value = undefined ) ; Value = false ).

checked(Seed, Value) :-
    retractall(step(_, _, _)),
    abolish_all_tables,
    Count is 6 + Seed mod 9,
    rules(Count, Seed),
    fixpoint([], True, Possible),
    between(0, 6, Step),
    A is (Seed + Step) mod 7,
    truth(holds(A), Found),
    ( memberchk(A, True) -> Wanted = true ; memberchk(A, Possible) -> Wanted = undefined ; Wanted = false ),
    ( Found == Wanted -> Value = Found ; Value = wrong(Seed, A, Found) ).

p :- tnot(q).
q :- tnot(p).
r(1) :- p, undefined.
r(2).
late :- tnot(early).
early :- tnot(late), fail.
unfounded :- tnot(late).
unfounded :- loop.
loop :- unfounded.
any(X) :- tnot(none), member(X, [1, 2]).
none :- tnot(any(_)).

say(Term) :- \+ \+ ( numbervars(Term, 0, _), print(Term), nl ).

main :-
    findall(Value, ( between(1, 60, Seed), checked(Seed, Value) ), Values),
    msort(Values, Sorted), clumped(Sorted, Counts), say(Counts),
    forall(member(Goal, [p, tnot(p), r(1), r(2), late, early, unfounded, any(2), none, not_exists(r(1)),
                         \+ p, ( p, fail ; true ), aggregate_all(count, r(_), 2)]),
           ( truth(Goal, Truth), say(Goal-Truth) )),
    answer_residual(p, Condition), say(Condition),
    call_delays(q, Delays), delays_residual_program(Delays, Program), msort(Program, Clauses), say(Clauses),
    call_residual_program(late, None), say(None),
    ( current_table(late, _) -> say(has_table) ; say(no_table) ).
