% Optimisations do not copy or share terms where an update in place can tell.
bump(State) :- arg(1, State, N0), N is N0 + 1, nb_setarg(1, State, N).

% A term in a clause is new each time that its goal runs.
fresh(Found) :- findall(N, each(N), Found).
each(N) :- member(_, [a, b]), State = n(0), bump(State), arg(1, State, N).
each(N) :- ( member(_, [a, b]), State = n(10), bump(State), arg(1, State, N) ; N = end ).
each(N) :- member(_, [a, b]), with_output_to(atom(N), ( State = n(20), bump(State), print(State) )).
each(N) :- member(_, [a, b]), format(atom(N), '~@', [bump_and_print(n(30), x)]).

% A term in a goal argument is built once.
once_built(Found) :- findall(N, ( member(_, [a, b]), State = n(0), bump(State), arg(1, State, N) ), Found).
in_bagof(Found) :- bagof(N, X^S^( member(X, [a, b]), S = n(0), bump(S), arg(1, S, N) ), Found).
% Its variables are still those of the goals beside it.
with_variables(Found) :- findall(Y, ( member(X, [1, 2]), echo(X + 1, Y) ), Found).
in_forall :- forall(member(_, [a, b]), ( State = n(0), bump(State), print(State) )).

% So is a term that a built-in or a closure hands on, and one of variables that have values.
through_builtin(Found) :- findall(N, ( member(_, [a, b]), arg(1, f(n(0)), S), bump(S), arg(1, S, N) ), Found).
through_closure :- forall(member(_, [a, b]), maplist(bump_and_print(n(0)), [x])).
through_format :- forall(member(_, [a, b]), format('~@', [bump_and_print(n(0), x)])).
from(N) :- forall(member(_, [a, b]), bump_and_print(n(N), x)).
bump_and_print(State, _) :- bump(State), print(State).

% A closure is one term.
twice(Closure, First-Second) :- call(Closure, First), setarg(1, Closure, changed), call(Closure, Second).
echo(X, X).

% A lambda's copy shares its ground parts.
in_lambda(Counts) :- maplist([_, N]>>(State = n(0), bump(State), arg(1, State, N)), [a, b], Counts).
in_parameter(A-B) :- maplist([_, n(0)]>>true, [1, 2], [A, B]), setarg(1, A, 1).

% Guards and branches are tested when they are reached.
sign(v(X), positive) :- X > 0.
sign(v(X), other) :- X =< 0.
signs(Found) :- V = v(1), findall(Sign, ( sign(V, Sign), nb_setarg(1, V, 0) ), Found).
side(T, Side) :- ( T = t(left), Side = left ; T = t(right), Side = right ).
sides(Found) :- T = t(left), findall(Side, ( side(T, Side), nb_setarg(1, T, right) ), Found).
toggle(Switch, _) :- nb_setarg(1, Switch, on), fail.
toggle(s(off), still_off).
toggle(s(on), now_on).
toggled(Found) :- findall(R, toggle(s(off), R), Found).
tested(T, Result) :- ( T = t(a), nb_setarg(1, T, b), fail -> Result = first ; T = t(b) -> Result = second ; Result = third ).

% A loop gives back the very term that it was given.
loop(0, State, State) :- !.
loop(N, at(X0, V), State) :- X is X0 + V, M is N - 1, loop(M, at(X, V), State).
same(Start) :- Start = at(0.0, 1.0), loop(0, Start, End), setarg(1, End, 5.0).

show(Goal) :- ( call(Goal) -> print(Goal) ; print(failed) ), nl.

main :-
    show(fresh(_)), show(once_built(_)), show(in_bagof(_)), show(in_forall),
    show(with_variables(_)), show(through_builtin(_)), show(through_closure), show(from(0)),
    show(through_format), show(in_parameter(_)),
    twice(echo(original), Both), print(Both), nl,
    show(in_lambda(_)), show(signs(_)), show(sides(_)), show(toggled(_)),
    tested(t(a), Result), print(Result), nl,
    show(same(_)).
