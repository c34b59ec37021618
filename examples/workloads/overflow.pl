% Loops that start on small integers and soon leave them.

factorial(0, 1) :- !.
factorial(N, F) :- M is N - 1, factorial(M, G), F is N * G.

fibonacci(0, A, _, A) :- !.
fibonacci(N, A, B, F) :- C is A + B, M is N - 1, fibonacci(M, B, C, F).

work(Digest) :- factorial(1000, A), fibonacci(5000, 0, 1, B), Digest is (A + B) mod 1000000007.

top :- work(Digest), Digest > 0.

main :- work(Digest), write(Digest), nl.
