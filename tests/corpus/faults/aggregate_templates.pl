% aggregate_all/3 gives the same answers for each template, and keeps only what it must.
row(3, c). row(1, a). row(7.5, g). row(1, b). row(7.5, h). row(100000000000000000000, big). row(-2, z).

main :-
    show(R1, aggregate_all(max(X), row(X, _), R1)),
    show(R2, aggregate_all(min(X * 2), row(X, _), R2)),
    show(R3, aggregate_all(max(X, W), ( row(X, W), X < 10 ), R3)),
    show(R4, aggregate_all(min(X, w(W)), ( row(X, W), X > 0 ), R4)),
    show(R5, aggregate_all(max(X), fail, R5)),
    show(R6, aggregate_all(min(X, W), fail, R6)),
    show(R7, aggregate_all(r(count, sum(X), bag(W), set(X)), fail, R7)),
    show(R8, aggregate_all(r(count, max(X)), fail, R8)),
    show(R9, aggregate_all(r(count, sum(X), max(X), min(X, W), bag(W), set(X)), ( row(X, W), X < 10 ), R9)),
    show(R10, aggregate_all(max(X) - min(X), W^row(X, W), R10)),
    show(R11, aggregate_all(max(X), member(X, [1, a]), R11)),
    show(R12, aggregate_all(max(_), true, R12)),
    show(R13, aggregate_all(max(X), member(X, [1, 1.0]), R13)),
    show(R14, aggregate_all(min(X), member(X, [1, 1.0]), R14)),
    show(R15, aggregate_all(max(X), ( member(Y, [2, 3]), aggregate_all(min(Z), between(Y, 9, Z), X) ), R15)),
    show(yes, aggregate_all(max(X), member(X, [1, 2]), 1)),
    show(R16, aggregate_all(max(X), ( member(X, [1, 3, 2]), ( X > 2 -> ! ; true ) ), R16)),
    set_prolog_flag(stack_limit, 8000000),
    show(R17, aggregate_all(max(X, f(I)), rising(I, X), R17)),
    show(R18, large_row(R18)).

rising(I, X) :- between(1, 200000, I), X is I / 7.0.

large_row(Row) :-
    (   current_prolog_flag(prolog2rs, true)
    ->  true
    ;   % SWI-Prolog collects the solutions of a compound template first.
        set_prolog_flag(stack_limit, 100000000)
    ),
    aggregate_all(r(count, max(X), min(X, I)), rising(I, X), Row).

show(Result, Goal) :-
    \+ \+ catch(( Goal -> print(Result) ; write(no) ), error(Error, _), print(Error)),
    nl.
