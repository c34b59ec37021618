% Recursion three million deep, which native functions cannot keep on the Rust stack.

triangle(0, 0) :- !.
triangle(N, Sum) :- M is N - 1, triangle(M, Rest), Sum is Rest + N.

top :- triangle(3000000, Sum), Sum == 4500001500000.

main :- triangle(3000000, Sum), write(Sum), nl.
