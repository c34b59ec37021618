% Checks that wrappers combine, and that they can be set and removed while compiled code runs.
:- use_module(library(prolog_wrap)).

t(Name, Goal) :-
    catch(( Goal -> Result = yes ; Result = no ), error(Formal, _), Result = Formal),
    \+ \+ ( numbervars(Result, 0, _), format("~w: ~p~n", [Name, Result]) ).
show(Term) :- \+ \+ ( numbervars(Term, 0, _), print(Term), nl ).
sorted(X, Goal) :- findall(X, Goal, Xs), msort(Xs, Sorted), show(Sorted).

fib(0, 0).
fib(1, 1).
fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB.

count(0) :- !.
count(N) :- step(N), M is N - 1, count(M).
step(N) :- ( N =:= 3 -> wrap_predicate(step(X), log, Next, (show(step(X)), Next)) ; true ).

late(X) :- late(X).
late(1).
:- table late/1.

:- table twice/1.
:- det(twice/1).
twice(1).
twice(1).

:- dynamic (edge/2, reach/2) as incremental.
:- table reach/2 as incremental.
reach(X, Y) :- edge(X, Y).

:- det(colour/1).
colour(red).

size([], N) => N = 0.
size([_|T], N), is_list(T) => size(T, M), N is M + 1.
same(f(X, X), g(Y, [a|Y])) => true.
known(a), colour(red) => true.
marked(X) :- X > 0, $, colour(_).

:- module_transparent where/1, changing/1.
:- det(where/1).
:- dynamic changing/1.
where(M) :- context_module(M).
plain(M) :- context_module(M).
one(1).
one(2).

main :-
    t(tabled_later, ( table(fib/2), fib(80, F), show(F), tnot(fib(3, 0)) )),
    t(untabled, ( untable(fib/2), fib(10, G), show(G), \+ predicate_property(fib(_, _), tabled) )),
    t(wrapped_while_running, count(4)),
    t(outer_first, ( wrap_predicate(step(_), outer, W, (show(outer), W)), step(1) )),
    t(listed, forall(current_predicate_wrapper(step(A), N, Inner, Body), show(N-A-Inner-Body))),
    t(replaced, ( wrap_predicate(step(_), log, V, (show(new), V)), step(1) )),
    t(removed, ( unwrap_predicate(step/1, log), step(1) )),
    t(removed_again, unwrap_predicate(step/1, log)),
    t(all_removed, ( unwrap_predicate(step(_), _), step(1) )),
    t(undefined, ( wrap_predicate(absent, log, U, U), call(absent) )),
    t(not_general, wrap_predicate(step(1), log, _, true)),
    t(declared_after, sorted(L, late(L))),
    t(det_inside_table, twice(_)),
    t(det_later, ( det(one/1), one(_) )),
    t(dynamic_table, ( assertz(edge(a, b)), sorted(R, reach(a, R)),
                       assertz((reach(X, Z) :- reach(X, Y), edge(Y, Z))), assertz(edge(b, c)),
                       sorted(S, reach(a, S)) )),
    t(det_made_dynamic, ( dynamic(colour/1), sorted(C, clause(colour(C), true)),
                          assertz(colour(blue)), colour(_) )),
    t(rules_as_clauses, forall(clause(size(P, Q), B), show(size(P, Q)-B))),
    t(listed_rules, listing(known/1)),
    t(listed_table, listing(twice/1)),
    t(rule_heads, forall(rule(same(_, _), Rule), show(Rule))),
    t(rules_made_dynamic, ( dynamic(size/2), assertz((size(none, K) => K = 0)), size(none, 0),
                            predicate_property(size(_, _), number_of_clauses(3)), size(a, _) )),
    t(mark, ( clause(marked(_), Marked), show(Marked) )),
    t(det_and_transparent, ( @(where(M), far), show(M), where(Here), show(Here) )),
    t(transparent_dynamic, ( assertz((changing(D) :- context_module(D))), @(changing(far), far),
                             assertz(changing(extra)), sorted(E, @(changing(E), near)) )),
    t(transparent_later, ( module_transparent(plain/1), @(plain(J), far), show(J) )).
