% Checks the `!` mode, which makes a call wait for an argument. The mode is Tricia's, and
% SWI-Prolog lacks it: the answers are those of the same program written with `block`.
:- mode sum(!, !, -), plain(+, -).
sum(X, Y, Z) :- Z is X+Y.
plain(X, X).

:- mode doubled(!, ?) is det.
doubled([], []).
doubled([X|Xs], [Y|Ys]) :- sum(X, X, Y), doubled(Xs, Ys).

t(ready, Z) :- sum(1, 2, Z).
t(waits_for_each, Z) :- sum(X, Y, Z), X = 1, var(Z), Y = 2.
t(aliasing_does_not_wake, Z) :- sum(X, 1, Z), X = Y, var(Z), Y = 4.
t(wakes_again, Z) :- sum(X, 1, Z), member(X, [1, 2]).
t(failure_undoes_binding, X) :- sum(X, 1, 3), member(X, [1, 2, 3]).
t(stream, Ys) :- doubled(Xs, Ys), Xs = [1|Rest], Ys = [2|Later], var(Later), Rest = [5].
t(other_marks_do_not_wait, yes) :- plain(X, Y), X == Y.

main :-
    forall(clause(t(Name, _), _),
           ( findall(Answer, t(Name, Answer), Answers), format("~w: ~w~n", [Name, Answers]) )).
