% The sieve of Eratosthenes in the dynamic database: assert, retract and indexed look-up.

:- dynamic(candidate/1).

sieve(Limit, Primes) :-
    forall(between(2, Limit, N), assertz(candidate(N))),
    findall(Prime, ( between(2, Limit, Prime), candidate(Prime), strike(Prime, Limit) ), Primes),
    retractall(candidate(_)).

strike(Prime, Limit) :-
    Last is Limit // Prime,
    (   between(Prime, Last, Factor),
        Multiple is Prime * Factor,
        retract(candidate(Multiple)),
        fail
    ;   true
    ).

top :- sieve(10000, Primes), length(Primes, 1229).

main :-
    sieve(10000, Primes), length(Primes, Count), last(Primes, Largest),
    format("~d primes, the largest ~d~n", [Count, Largest]).
