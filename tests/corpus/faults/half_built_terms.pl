% Terms are built in place while built-ins run goals that collect garbage.
churn(N, Sum) :- numlist(1, 300, List), sum_list(List, Total), Sum is Total + N.
say(N) :- churn(N, Sum), write(Sum).

% A structure whose open place is not its last, through the directive `~@`.
chain([], end).
chain([N|Ns], link(Rest, Text)) :- format(atom(Text), '~@', [say(N)]), chain(Ns, Rest).

% Two outputs, and a nested query that is itself inside one.
split([], [], []).
split([N|Ns], [Text|Texts], [f(N, 0.5)|Terms]) :-
    with_output_to(codes(Text), ( chain([N, N], Chain), write(Chain) )),
    split(Ns, Texts, Terms).

depth(end, Depth, Depth).
depth(link(Rest, Text), Depth0, Depth) :- atom(Text), Depth1 is Depth0 + 1, depth(Rest, Depth1, Depth).

main :-
    numlist(1, 2000, Ns),
    chain(Ns, Chain), depth(Chain, 0, Depth), print(Depth), nl,
    split(Ns, Texts, Terms), last(Texts, Codes), last(Terms, Term), length(Texts, Count),
    format('~w ~s ~w~n', [Count, Codes, Term]).
