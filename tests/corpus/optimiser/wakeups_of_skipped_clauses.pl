% A clause that selection could skip must still run if its head wakes a goal before it fails.

% Otherwise SWI-Prolog makes these unifications part of the head.
:- if(\+ current_prolog_flag(prolog2rs, true)).
:- set_prolog_flag(optimise_unify, false).
:- endif.

noisy(Variable, Name) :-
    freeze(Variable, (write(woken(Name, Variable)), nl)).

% The key of the second argument comes after the head has bound the first.
late(one, Key, Result) :- Key = a, Result = first.
late(two, Key, Result) :- Key = b, Result = second.

deep(f(g(one)), Key) :- Key = a.
deep(f(g(two)), Key) :- Key = b.

linked(X, X, Key) :- Key = a.
linked(_, _, Key) :- Key = b.

guarded(N, small) :- N < 10.
guarded(N, large) :- N >= 10.

% Here the keys are in the heads, so nothing is woken by a clause that is skipped.
merged([], Rest, Merged) :- Merged = Rest.
merged([X|Xs], Rest, Merged) :- Merged = [X|More], merged(Xs, Rest, More).

show(Goal) :-
    forall(Goal, (write(yes), nl)),
    write(done), nl.

main :-
    show((noisy(A, late), late(A, b, _))),
    show((noisy(B, deep), deep(f(g(B)), b))),
    show((noisy(C, middle), deep(f(C), b))),
    show((noisy(D, linked), linked(k(l(m(n(D)))), k(l(m(n(1)))), b))),
    show((noisy(E, guarded), guarded(3, E))),
    show((freeze(F, (write(woken(merged)), nl)), merged([1, 2], [3], F))),
    show((noisy(G, untouched), merged([G], [], _))).
