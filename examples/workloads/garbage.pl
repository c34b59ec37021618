% A loop that builds over 100 MB of lists and keeps none.

upto(I, N, []) :- I > N, !.
upto(I, N, [I|Rest]) :- J is I + 1, upto(J, N, Rest).

sum([], Sum, Sum).
sum([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, sum(Xs, Sum1, Sum).

churn(0, Sum, Sum) :- !.
churn(N, Sum0, Sum) :- upto(1, 100, List), sum(List, Sum0, Sum1), M is N - 1, churn(M, Sum1, Sum).

top :- churn(70000, 0, Sum), Sum == 353500000.

main :- churn(70000, 0, Sum), write(Sum), nl.
