
% Reads a count and a flag, and does the program's work that often. Both come from standard input,
% so that no compiler can know them. The flag is `true` to print the answers.
bench_driver_main :-
    read(Count),
    read(Flag),
    (   bench_driver_round(Count),
        \+ bench_driver_work(Flag)
    ->  halt(3)
    ;   halt(0)
    ).

bench_driver_round(Count) :- Count > 0.
bench_driver_round(Count) :- Count > 1, Rest is Count - 1, bench_driver_round(Rest).

:- initialization(bench_driver_main).
