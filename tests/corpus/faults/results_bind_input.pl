% A built-in that gives two results to one variable can bind its input, and backtracking undoes that.
named(Term, first) :- strip_module(one:Term, Same, Same).
named(Term, second) :- strip_module(two:Term, Same, Same).

woken(Term) :- strip_module(one:Term, Same, Same), write(after).

main :-
    findall(Term-Which, named(Term, Which), Found), print(Found), nl,
    freeze(Frozen, write('woken ')), woken(Frozen), nl.
