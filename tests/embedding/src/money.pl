:- module(money, [same/2]).

:- regtype amount/1.
amount(amount(N)) :- bigint(N).

:- pred same(+amount, -amount) + det.
same(A, A).
