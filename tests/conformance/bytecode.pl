% Clauses that the emulator runs in every mode, at the edges of its compiler and of its clause store.
:- dynamic t/2, rule/2, gone/1, wide/1, item/2, step/1.

one_of(X, Xs) :- member(X, Xs).
same(X, X).
swap(A, B, C, A-B-C).
churn :- forall(between(1, 600, I), ( assertz((gone(I) :- same(I, _), same(_, I))), gone(I), retract((gone(I) :- _)) )).
woken(Name, Var) :- freeze(Var, ( nb_getval(order, Names), nb_setval(order, [Name|Names]) )).
nest(0, Leaf, Leaf) :- !.
nest(N, Leaf, f(Inner, x)) :- M is N - 1, nest(M, Leaf, Inner).
chain([Last], _, _, Last) :- !.
chain([N|Ns], X, Y, ( X =:= N -> Y = N ; Rest )) :- chain(Ns, X, Y, Rest).
conjoin([Goal], Goal) :- !.
conjoin([Goal|Goals], (Goal, Rest)) :- conjoin(Goals, Rest).
det(Goal, Det) :- call_cleanup(Goal, Exited = true), ( Exited == true -> Det = det ; Det = nondet ), !.
hot(Goal, Results) :- findall(Det, ( between(1, 3000, _), det(Goal, Det) ), All), sort(All, Results).

rule(rotated, p(A, B, C, R)) :- swap(C, A, B, R).
rule(inside, p(A, B, C, R)) :- swap(f(B), g(A, C), A, R).
rule(guarded, p(f(X), Y, Z, R)) :- Y > 0, !, R = X-Z.
rule(guarded, p(_, _, _, other)).
rule(framed, p(f(X), Y, Z, R)) :- same(Z, W), X = Y, W @> Y, same(R, X-W).

t(registers, Rs) :- findall(R, ( one_of(Name, [rotated, inside]), rule(Name, p(1, 2, 3, R)) ), Rs).
t(woken_before_guard, Rs) :- findall(R, ( freeze(V, one_of(Y, [0, 1, 2])), rule(guarded, p(V, Y, z, R)), V = f(x) ), Rs).
t(woken_in_frame, Rs) :- findall(R, ( freeze(Y, one_of(_, [a, b])), rule(framed, p(f(1), Y, 2, R)) ), Rs).
t(woken_in_order, Names) :-
    nb_setval(order, []), woken(a, A), woken(b, B), woken(c, C), T = f(g(A, h(B)), C),
    T = f(g(1, h(2)), 3), nb_getval(order, Names).
t(woken_goal_shifts, R) :- freeze(V, shift(up)), reset(rule(framed, p(f(1), V, 2, R)), up, Rest), garbage_collect, call(Rest).
t(any_argument, Rs) :- T = f(a, b), findall(N-A, position(T, N, A), Rs).
t(overflow, [A, B, C, D]) :- same(X, 1152921504606846975), A is X + 1, B is -X - 2, C is X * X, D is A // 2 + 1.
t(mixed, [A, B, C, D]) :- same(X, 2), A is X * 1.5, B is 3 - X / 4, C is max(X, 2.5), D is -(X) mod 5.
t(unevaluated, Y) :- same(E, 1 + 2), E > 2, 4 > E, Y is E * E.
t(error_context, Error) :- catch(( same(X, a), _ is X + 1 ), error(Error, _), true).
t(operands_keep_registers, [O, P]) :- compare(O, 1, 2), same(O, _), compare(P, 2, 1), same(P, _), O \== P, same(P, _), same(O, _).
t(soft_cut, Rs) :- findall(R, softly([1, 2], R), Some), findall(R, softly([], R), None), Rs = Some-None.
t(cut_in_branch, Rs) :- findall(X-Y, branches(X, Y), Rs).
t(handler_at_cut, R) :- same(A, 1), call_cleanup(one_of(X, [1, 2]), ( churn, garbage_collect )), B = f(A, X), !, R = B.
t(erased_while_running, R) :-
    assertz((gone(self(R0)) :- retract((gone(self(_)) :- _)), churn, one_of(X, [1, 2]), churn, R0 = done(X))),
    findall(R1, gone(self(R1)), R).
t(erased_while_captured, R) :-
    assertz((gone(paused(R0)) :- shift(up), same(R0, resumed))), reset(gone(paused(R)), up, Rest),
    retract((gone(paused(_)) :- _)), churn, garbage_collect_atoms, churn, call(Rest).
t(many_variables, Sum) :-
    numlist(1, 1500, Ns), findall(same(_, N), member(N, Ns), Goals), maplist(arg(1), Goals, Vs),
    append(Goals, [sum_list(Vs, S)], All), conjoin(All, Body), assertz((wide(variables(S)) :- Body)), wide(variables(Sum)).
t(many_temporaries, Last) :-
    length(Vs, 1500), reverse(Vs, Ws), assertz((wide(temporaries(Vs, R)) :- same(Ws, R))),
    numlist(1, 1500, Ns), wide(temporaries(Ns, [Last|_])).
t(many_branches, Y) :- numlist(1, 900, Ns), append(Ns, [Y0 = none], All), chain(All, X, Y0, Body), assertz((wide(X-Y0) :- Body)), wide(777-Y).
t(deep_head, Leaf) :- nest(300, L, Term), assertz((wide(deep(Term, R)) :- same(L, R))), nest(300, leaf, Given), wide(deep(Given, Leaf)).
t(selection_hot_and_cold, Dets) :-
    forall(member(K, ["a", "b", 1.5, 2.5, 100000000000000000000, f(a), f(b)]), assertz(item(K, x))),
    maplist(hot, [item("a", _), item(1.5, _), item(100000000000000000000, _)], Dets).
t(selection_beside_attributes, Dets) :- freeze(_, true), hot(sign(_, `+1`, _), Dets).
t(guard_fails_after_waking, Names) :-
    nb_setval(order, []), forall(between(1, 300, _), \+ typed(_, f(x), atomic)),
    woken(a, A), \+ typed(A, f(x), atomic), nb_getval(order, Names).
t(switch_follows_changes, Counts) :-
    findall(N, ( between(1, 4, I), assertz(step(I)), forall(between(1, 400, _), step(I)), aggregate_all(count, step(_), N) ), Counts).

sign(plus) --> "+".
sign(minus) --> "-".

:- dynamic typed/3.
typed(first, X, _) :- atomic(X).
typed(_, g(_), _).

:- dynamic position/3, softly/2, branches/2.
position(T, N, A) :- U = g(T), arg(N, T, A), U = g(_).
softly(Xs, R) :- ( one_of(X, Xs) *-> R = some(X) ; R = none ).
branches(X, Y) :- one_of(X, [1, 2, 3]), ( X =:= 1, Y = a ; X =:= 2, !, Y = b ; Y = c ).

main :-
    forall(clause(t(Name, _), _), ( findall(Answer, t(Name, Answer), Answers), format("~w: ~q~n", [Name, Answers]) )).
