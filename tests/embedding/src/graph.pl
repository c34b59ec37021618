:- module(graph, [route/3, why/1, mean/2, weight/3]).

:- dynamic weight/3.
%! weight(?From:atom, ?To:atom, ?Weight:integer) is nondet.
weight(a, b, 4).

:- table route(_, _, min).
route(A, B, W-[]) :- weight(A, B, W).

%! why(-Path:list) is semidet.
why(P) :- route(a, b, _-P), is_list(P).

%! mean(+From:atom, -Mean:integer) is det.
mean(From, Mean) :-
    findall(W, weight(From, _, W), Ws),
    share(Ws, Mean),
    Mean >= 0.

share(Ws, Share) :- sum_list(Ws, Sum), length(Ws, Count), Share is Sum // Count.

:- begin_tests(shares).
test(even, Share == 2) :- share([1, 3], Share).
:- end_tests(shares).
