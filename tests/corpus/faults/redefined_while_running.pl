% A predicate is redefined while its callers are running, waiting or captured. Each case has
% predicates of its own, so that it starts from compiled code.

replace(Head, Clauses) :-
    functor(Head, Name, Arity),
    abolish(Name/Arity),
    forall(member(Clause, Clauses), assertz(Clause)).

% The rest of the running clause, and of each caller. The old clause ignores its argument.
hook(_).
inner(X, Y) :- abolish(hook/1), assertz(hook(set)), hook(X), double(2, Y).
outer(X-Y-Z) :- inner(X, Y), hook(Z).
double(X, Y) :- Y is 2 * X.

% A loop over numbers.
step(1).
count(N, N, Sum, Sum) :- !.
count(I, N, Sum0, Sum) :-
    ( I =:= 3 -> abolish(step/1), assertz(step(100)) ; true ),
    step(Step), Sum1 is Sum0 + Step, J is I + 1,
    count(J, N, Sum1, Sum).

% A list that is built in place.
label(old).
labels([], []).
labels([X|Xs], [X-Label|Rest]) :-
    ( X == b -> dynamic(label/1), retract(label(old)), assertz(label(new)) ; true ),
    label(Label), !,
    labels(Xs, Rest).

% A deep recursion that returns after the change.
weight(1).
total(0, 0) :- !, abolish(weight/1), assertz(weight(2)).
total(N, Total) :- M is N - 1, total(M, Below), weight(W), Total is Below + W.

% Choice points and the frames under them.
shade(dark).
item(1). item(2).
item(X) :- shade(X).
shaded(X-Shade) :- item(X), shade(Shade).
shades(Found) :-
    findall(Pair, ( shaded(Pair), ( Pair = 1-_ -> replace(shade(_), [shade(light)]) ; true ) ), Found).

% A call that has begun keeps the clauses that it began with.
digit(1). digit(2). digit(3).
digits(Found, After) :-
    findall(D, ( digit(D), dynamic(digit/1), assertz(digit(9)) ), Found),
    findall(D, digit(D), After).

% A search, in which the predicate with several answers changes.
pick(X) :- member(X, [1, 2]).
pairs(Found) :-
    findall(X-Y, ( member(X, [a, b]), pick(Y), ( X-Y == a-2 -> abolish(pick/1), assertz(pick(7)) ; true ) ), Found).

% A built-in that redefines and then fails or throws.
colour(red).
after_failure(_) :- with_output_to(string(_), ( replace(colour(_), [colour(green)]), fail )).
after_failure(C) :- colour(C).
size(small).
after_error(S) :- catch(with_output_to(string(_), ( replace(size(_), [size(big)]), throw(up) )), up, size(S)).

% A clean-up handler that a cut runs.
door(shut).
after_cut(D) :- call_cleanup(member(_, [1, 2]), replace(door(_), [door(open)])), !, door(D).
lamp(off).
after_late_cut(L) :- call_cleanup(member(X, [1, 2]), replace(lamp(_), [lamp(on)])), write(X), !, lamp(L).

% A woken goal.
tide(low).
after_waking(T) :- freeze(V, replace(tide(_), [tide(high)])), wake(V, T).
wake(now, T) :- tide(T).

% A captured continuation, which is called twice.
mood(calm).
asks(M) :- shift(ask), mood(M), true.
resumed(Before-After) :-
    reset(asks(M), ask, Rest),
    findall(M, Rest, [Before]),
    replace(mood(_), [mood(wild)]),
    findall(M, Rest, [After]).

% A table that is being filled.
:- table reach/1.
link(1, 2). link(2, 3).
reach(1).
reach(Y) :- reach(X), ( X == 2 -> dynamic(link/2), assertz(link(3, 4)) ; true ), link(X, Y).

% Built-ins, library predicates that are compiled in line, and those that take closures.
own(Results) :-
    findall(X, between(1, 2, X), Before),
    assertz(between(1, 2, other)), findall(X, between(1, 2, X), After),
    assertz(ignore(mine)), ignore(Ignored),
    assertz(succ(a, b)), succ(a, Next),
    assertz(include(_, _, none)), include([E]>>(E > 1), [1, 2], Included),
    Results = [Before, After, Ignored, Next, Included].

% A predicate that is gone.
gone(1).
missing(Error) :- abolish(gone/1), catch(gone(_), error(Error, _), true).

show(Goal) :- copy_term(Goal, Copy), ( call(Copy) -> print(Copy) ; print(failed(Goal)) ), nl.

main :-
    forall(member(Goal, [ outer(_), count(0, 5, 0, _), labels([a, b, c], _), total(50000, _), shades(_),
                          digits(_, _), pairs(_), after_failure(_), after_error(_), after_cut(_),
                          after_late_cut(_), after_waking(_), resumed(_) ]),
           show(Goal)),
    findall(X, reach(X), Reached), msort(Reached, Sorted), print(Sorted), nl,
    show(missing(_)),
    show(own(_)).
