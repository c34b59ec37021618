% Checks call/N, the control constructs, clean-up handlers, continuations and limits.
:- use_module(library(time)).
:- dynamic v/2.
v(one, 1).
v(unbound, _).

n(1). n(2). n(3).
say(X) :- write(X), write(' ').
ten(A, B, C, D, E, F, G, H, I, [A, B, C, D, E, F, G, H, I]).
exact(Goal, Last) :- call_cleanup(Goal, Done = true), ( Done == true -> Last = last ; Last = more ).
why(Goal) :- setup_call_catcher_cleanup(true, Goal, Reason, say(Reason)).
down(0) :- !.
down(N) :- M is N-1, down(M).
peano(0).
peano(s(X)) :- peano(X).
spin :- spin.
conjunction(0, true) :- !.
conjunction(N, (Rest, n(1))) :- M is N-1, conjunction(M, Rest).

sign(X, S) :- ( X < 0 -> S = minus ; X =:= 0 -> S = zero ; S = plus ).
shape(X, S) :- ( X = f(Y, Y), atom(Y) -> S = twice(Y) ; X = f(Y, _) -> S = first(Y) ; S = other(X, Y) ), ignore(Y = free).
joined(X, Y-Z) :- ( X > 1 -> Y = big ; n(Y) ), Z is X*2.
half(X, Y) :- Y is X/2 + 0.
differ(X, Y) :- X =\= Y.
cyclic(X) :- Y = f(Y), X = Y.

yields(List) :- yield_each(List).
yield_each([]).
yield_each([X|Xs]) :- shift(yield(X)), yield_each(Xs).
collect(Goal, Items) :-
    reset(Goal, yield(X), Rest),
    ( Rest == 0 -> Items = [] ; Items = [X|More], collect(Rest, More) ).
resumed_cut(X) :- n(_), shift(pause), n(X), !.

t(call_many_arguments, L) :- call(ten(a, b), c, d, e, f, g, h, i, L).
t(call_of_call, X) :- call(call, call, n, X).
t(call_qualified, X) :- call(user:lists:append([a]), [b], X).
t(call_unbound, _) :- v(unbound, G), call(G, a).
t(call_number, _) :- v(one, G), call(G).
t(call_checks_first, _) :- v(one, G), call((say(ran), G)).
t(call_unbound_module, _) :- v(unbound, M), call(M:n(_)).
t(call_unknown, _) :- atom_concat(no, where, G), call(G, 1).
t(call_unknown_in_module, _) :- atom_concat(no, where, G), call(elsewhere:G).
t(call_deep_on_the_left, yes) :- conjunction(50000, G), call(G).
t(call_builds_if_then_else, X) :- call(;, (n(X) -> true), X = else).
t(qualified_cut, X) :- call((n(X), user:!)).
t(bar, X) :- G =.. ['|', X = 1, X = 2], call(G).
t(apply, L) :- apply(append([a]), [[b], L]).
t(once_ignore_not, X-Y) :- once(n(X)), ignore(n(Y)), ignore(fail), not(n(4)).
t(forall, A-B) :-
    ( forall(n(X), X > 0) -> A = all ; A = some ), ( forall(n(X), X > 1) -> B = all ; B = some ).
t(repeat, yes) :- flag(turns, _, 0), repeat, flag(turns, N, N+1), N >= 3, !.
t(findall_tail, L) :- findall(X, n(X), L, [end]).
t(findall_empty_tail, L) :- findall(X, (n(X), X > 3), L, [end]).
t(findall_nested, L) :- findall(X-Ys, (n(X), findall(Y, (n(Y), Y < X), Ys)), L).
t(findall_after_throw, L) :- findall(X, (n(X), catch(findall(_, throw(e), _), e, true)), L).
t(findall_copies, L) :- findall(f(X, X, 1.5, "s", Y), n(Y), L).
t(findall_keeps_attributes, Y) :- freeze(X, say(woken)), findall(X, true, [Y]), Y = 1.

t(branch_on_numbers, S) :- member(X, [-1, 0.0, 7, 100000000000000000000, 1-1]), sign(X, S).
t(branch_on_error, S) :- sign(a, S).
t(branch_undoes_bindings, X-S) :- member(X, [f(a, _), f(1, _), f(a, b), g]), shape(X, S).
t(branches_join, R) :- member(X, [1, 2]), joined(X, R).
t(division, Y) :- member(X, [4, 5, 5.0]), half(X, Y).
t(not_a_number_differs, yes) :- X is nan, differ(X, X).
t(unify_with_itself, yes) :- cyclic(X), cyclic_term(X).
t(soft_cut_is_exact, L) :- exact((true *-> true ; fail), L).
t(catch_is_exact, L) :- exact(catch(n(2), _, true), L).
t(last_clause_is_exact, X-L) :- exact(n(X), L).

t(cleanup_unbound, _) :- v(unbound, G), setup_call_cleanup(true, true, G).
t(cleanup_first_ball_wins, _) :- setup_call_cleanup(true, throw(first), throw(second)).
t(cleanup_throws_on_cut, _) :- call_cleanup(n(_), throw(late)), !.
t(cleanup_from_outside, _) :- why(n(_)), throw(outside).
t(cleanup_sees_bindings_on_cut, X) :- call_cleanup(n(X), say(X)), X > 1, !.
t(cleanup_in_negation, yes) :- \+ \+ why(n(_)).
t(cleanup_other_catcher, yes) :- setup_call_catcher_cleanup(true, true, fail, say(wrong)).

t(reset_without_shift, C) :- reset(n(_), _, C).
t(generator, L) :- collect(yields([a, b, c]), L).
t(shift_passes_other_reset, L) :- collect(reset(yields([a, b]), other, _), L).
t(continuation_twice, X) :- reset((shift(s), say(again), n(X)), s, C), \+ \+ call(C), call(C).
t(continuation_cut_is_local, Y-X) :- once(reset(resumed_cut(X), pause, C)), n(Y), call(C).
t(shift_without_reset, _) :- shift(nobody).

t(depth_reached, D) :- call_with_depth_limit(down(3), 10, D).
t(depth_exceeded, D) :- call_with_depth_limit(down(30), 10, D).
t(depth_of_answers, X-D) :- call_with_depth_limit(peano(X), 3, D).
t(depth_of_failure, D) :- call_with_depth_limit(n(4), 3, D).
t(depth_ends, yes) :- call_with_depth_limit(true, 1, _), down(10).
t(inferences_of_answers, X-R) :- call_with_inference_limit(n(X), 1000, R).
t(inferences_exceeded, R) :- call_with_inference_limit(spin, 20000, R).
t(inferences_inner, A-B) :-
    call_with_inference_limit(call_with_inference_limit(spin, 100, A), 10000, B).
t(inferences_end, R) :- call_with_inference_limit(true, 100, R), down(1000).
t(time_kept, X) :- call_with_time_limit(100, n(X)).
t(time_exceeded, _) :- call_with_time_limit(0.02, spin).
t(time_exceeded_in_repeat, _) :- call_with_time_limit(0.02, (repeat, fail)).
t(time_exceeded_asleep, _) :- call_with_time_limit(0.02, sleep(100)).

% Each line shows the label, any side effects, then all answers or the error.
main :- forall(clause(t(Label, _), _), show(Label)).

show(Label) :-
    write(Label), write(': '),
    catch(findall(Answer, t(Label, Answer), Result), Ball, caught(Ball, Result)),
    copy_term(Result, Copy, _), numbervars(Copy, 0, _),
    writeq(Copy), nl.

caught(error(Formal, _), error(Formal)) :- !.
caught(Ball, ball(Ball)).
