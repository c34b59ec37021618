% A clause that looks ahead at the later ones goes by the arguments as they were at the call.
edge(a, b, c, 1, first).
edge(a, b, c, 2, second).
edge(a, b, c, f(g("x")), third).
edge(a, b, c, f(g("y")), fourth).
edge(a, b, c, 1, fifth).
edge(a, b, c, f(g(2.5)), sixth).

% The first clause binds what the later ones have keys for.
shared(X, X, f(one, a)).
shared(b, _, f(two, b)).
shared(c, _, f(three, c)).

% It changes its argument before it leaves the choice point.
changed(_, _, _, f(_), T, 1) :- setarg(1, T, z).
changed(_, _, _, f(a), _, 2).
changed(_, _, _, f(b), _, 3).

% The head wakes a goal before the key in the body fails.
late(_, _, _, go, K, 1) :- nonvar(K), K = f(g(h(a))).
late(_, _, _, go, K, 2) :- nonvar(K), K = f(g(h(b))).
late(_, _, _, go, K, 3) :- nonvar(K), K = f(g(h(c))).

keyword(if) --> "if".
keyword(in) --> "in".
keyword(int) --> "int".
keyword(into) --> "into".
keyword(integer) --> "integer".
keyword(interval) --> "interval".

show(Template, Goal) :- findall(Template, Goal, All), print(All), nl.

main :-
    forall(member(Key, [1, 2, 3, f(_), f(g(_)), f(g("y")), f(g(2.5)), f(g("z")), _]),
           show(Name, edge(_, _, _, Key, Name))),
    show(N, shared(a, _, f(N, _))),
    show(N, shared(_, a, f(N, _))),
    show(N, shared(X, _, f(N, X))),
    show(N, shared(_, _, f(N, c))),
    T = f(_), arg(1, T, b),
    show(N, changed(_, _, _, T, T, N)),
    forall(member(Text, [`integer`, `into`, `interval`, `inx`, [0'i, _, 0't]]),
           show(K, keyword(K, Text, _))),
    freeze(Go, (write(woken), nl)),
    show(N, late(_, _, _, Go, f(g(h(b))), N)).
