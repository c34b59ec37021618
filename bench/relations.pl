% What `#=` costs where it is plain arithmetic. Each figure is the milliseconds of the fastest of
% nine runs:  prolog2rs run bench/relations.pl

:- use_module(library(clpfd)).

branch_is(N, F) :-
    (   N < 2
    ->  F = N
    ;   A is N - 1, B is N - 2, branch_is(A, G), branch_is(B, H), F is G + H
    ).

branch_fd(N, F) :-
    (   N #< 2
    ->  F = N
    ;   A #= N - 1, B #= N - 2, branch_fd(A, G), branch_fd(B, H), F #= G + H
    ).

guard_is(N, N) :- N < 2.
guard_is(N, F) :- N >= 2, A is N - 1, B is N - 2, guard_is(A, G), guard_is(B, H), F is G + H.

guard_fd(N, N) :- N #< 2.
guard_fd(N, F) :- N #>= 2, A #= N - 1, B #= N - 2, guard_fd(A, G), guard_fd(B, H), F #= G + H.

loop_is(N, Sum, Sum) :- N =< 0.
loop_is(N, Sum0, Sum) :- N > 0, M is N - 1, Sum1 is Sum0 + N mod 7, loop_is(M, Sum1, Sum).

loop_fd(N, Sum, Sum) :- N #=< 0.
loop_fd(N, Sum0, Sum) :- N #> 0, M #= N - 1, Sum1 #= Sum0 + N mod 7, loop_fd(M, Sum1, Sum).

split_is([], _, [], []).
split_is([X|Xs], Pivot, [X|Low], High) :- X < Pivot, split_is(Xs, Pivot, Low, High).
split_is([X|Xs], Pivot, Low, [X|High]) :- X >= Pivot, split_is(Xs, Pivot, Low, High).

split_fd([], _, [], []).
split_fd([X|Xs], Pivot, [X|Low], High) :- X #< Pivot, split_fd(Xs, Pivot, Low, High).
split_fd([X|Xs], Pivot, Low, [X|High]) :- X #>= Pivot, split_fd(Xs, Pivot, Low, High).

work('Fibonacci of 32, by if-then-else', is) :- branch_is(32, F), F =:= 2178309.
work('Fibonacci of 32, by if-then-else', fd) :- branch_fd(32, F), F =:= 2178309.
work('Fibonacci of 32, by guarded clauses', is) :- guard_is(32, F), F =:= 2178309.
work('Fibonacci of 32, by guarded clauses', fd) :- guard_fd(32, F), F =:= 2178309.
work('A loop of 30 million steps', is) :- loop_is(30000000, 0, Sum), Sum =:= 89999997.
work('A loop of 30 million steps', fd) :- loop_fd(30000000, 0, Sum), Sum =:= 89999997.
work('Partitioning 1,000 integers 10,000 times', is) :-
    numlist(1, 1000, List),
    forall(between(1, 10000, _), (split_is(List, 500, _, High), High = [500|_])).
work('Partitioning 1,000 integers 10,000 times', fd) :-
    numlist(1, 1000, List),
    forall(between(1, 10000, _), (split_fd(List, 500, _, High), High = [500|_])).

seconds(Title, Way, Seconds) :-
    statistics(cputime, Start),
    once(work(Title, Way)),
    statistics(cputime, End),
    Seconds is End - Start.

fastest(Title, Way, Milliseconds) :-
    aggregate_all(min(Seconds), (between(1, 9, _), seconds(Title, Way, Seconds)), Least),
    Milliseconds is round(1000 * Least).

main :-
    forall(clause(work(Title, is), _),
           (   fastest(Title, is, Plain),
               fastest(Title, fd, Relational),
               format("| ~w | ~d | ~d |~n", [Title, Plain, Relational])
           )).
