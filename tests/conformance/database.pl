% Checks the database: errors, references, indexing, modules and reflection.
:- dynamic p/1, q/2, r/3, rule/1, v/2.
:- meta_predicate module_of(:, -).
v(one, 1).
v(unbound, _).

fixed(1).
fixed(X) :- X is 1+1.
module_of(Module:_, Module).
exact(Goal, Last) :- call_cleanup(Goal, Done = true), ( Done == true -> Last = last ; Last = more ).
fill(Items) :- retractall(p(_)), forall(member(X, Items), assertz(p(X))).
deep(0, end) :- !.
deep(N, f(T, N)) :- M is N-1, deep(M, T).

t(assert_unbound, _) :- v(unbound, C), assertz(C).
t(assert_unbound_head, _) :- v(unbound, H), assertz((H :- true)).
t(assert_number_head, _) :- v(one, H), assertz((H :- true)).
t(assert_bad_body, _) :- v(one, G), assertz((rule(x) :- (true, G))).
t(assert_bad_module, _) :- v(one, M), assertz(M:p(1)).
t(assert_construct, _) :- assertz((a, b)).
t(assert_cyclic, _) :- X = f(X), assertz(p(X)).
t(assert_bound_reference, _) :- assertz(p(1), bound).
t(assert_drops_attributes, yes) :- freeze(X, fail), fill([X]), p(1).
t(assert_deep_term, yes) :- deep(2000, T), fill([T]), p(T), p(U), U == T.
t(assert_many_variables, N) :- length(L, 1000), fill([L-L]), p(A-B), A == B, sort(A, S), length(S, N).
t(small_clause_after_large, X) :- numlist(1, 20000, Long), length(Vs, 40), fill([Long, Vs-Vs, last]),
    p(T), ( T = A-B -> A == B, X = pair ; T = [X|_] -> true ; X = T ).
t(many_arguments, X-Y) :- length(Vs, 99), Head =.. [wide, a|Vs], Other =.. [wide, b|Vs], last(Vs, 7),
    assertz(Other), assertz((Head :- Other)), functor(Call, wide, 100), Call, arg(1, Call, X), arg(100, Call, Y).
t(boxed_keys, X) :- fill([1.0, "s", 100000000000000000000, 2.0, "t"]),
    member(X, [2.0, "s", 100000000000000000000, 3.0, "u"]), p(X).
t(variable_goals_are_wrapped, X-B) :- assertz((rule(w(X)) :- X, \+ X, m:X, (X ; true))), clause(rule(w(X)), B).
t(body_keeps_its_module, B) :- assertz((other:fact :- fixed(1))), other:fact, clause(other:fact, B).
t(clause_erases_itself_in_line, X) :-
    assertz((rule(e(Y)) :- retractall(rule(e(_))), atom_length(abc, N), Y = f(N, "text"))), rule(e(X)).

t(clause_of_static, X-B) :- clause(fixed(X), B).
t(clause_of_builtin, _) :- clause(atom_length(_, _), _).
t(clause_unbound, _) :- v(unbound, H), clause(H, _).
t(clause_of_unknown, B) :- clause(unknown(_), B).
t(clause_sees_erased, X) :- fill([1, 2]), clause(p(X), true), fill([]).
t(retract_static, _) :- retract(fixed(1)).
t(retract_unknown, _) :- retract(unknown(_)).
t(retract_sees_erased, X) :- fill([1, 2, 3]), retract(p(X)), fill([]).
t(retractall_static, _) :- retractall(fixed(_)).
t(retractall_declares, yes) :- G = fresh(_), retractall(G), \+ G.
t(retractall_binds_nothing, X) :- fill([1, 2]), retractall(p(X)).
t(abolish, _) :- G = gone(1), assertz(G), abolish(gone/1), call(G).
t(abolish_builtin, _) :- abolish(atom_length/2).
t(abolish_bad_arity, _) :- abolish(p/a).
t(abolish_negative, _) :- abolish(p/(-1)).
t(dynamic_list, yes) :- dynamic([d/0, (e/1, f//0)]), G = (d ; e(_) ; f(_, _)), \+ G.
t(dynamic_bad, _) :- dynamic(nonsense).

t(reference_of_clause, yes) :- fill([]), assertz(p(a), R), clause(p(a), true, S), R == S.
t(clause_of_reference, H-B) :- assertz((rule(r) :- fixed(1)), R), clause(H, B, R).
t(instance, T) :- assertz(p(i), R), instance(R, T).
t(erase_twice, yes) :- assertz(p(e), R), erase(R), erase(R).
t(erase_other_term, _) :- erase(nonsense).
t(record_by_functor, K-X) :- recordz(k(1), a), recorda(k(2), b), K = k(_), recorded(K, X).
t(record_erased, X) :- recordz(e, 1, R), recordz(e, 2), instance(R, 1), erase(R), recorded(e, X).
t(record_bad_key, _) :- recorda(1.5, a).
t(flag_values, A-B-C) :- flag(f, A, 1+2), flag(f, B, atom), flag(f, C, 0).

t(index_any_argument, A-B-C) :-
    forall(between(1, 300, I), (J is I mod 100, K is -I, assertz(r(I, J, k(K))))),
    ( A = 7 ; B = 7 ; C = k(-7) ), r(A, B, C).
t(index_is_exact, A-L) :- exact(r(A, 9, _), L).
t(index_follows_updates, A) :-
    retract(r(107, _, _)), asserta(r(first, 7, _)), assertz(r(any, _, _)), r(A, 7, _).
t(index_of_absent_key, A) :- r(A, absent, _).
t(index_under_iteration, A) :- r(A, 8, _), retractall(r(_, 8, _)), assertz(r(new, 8, _)).

t(module_sees_user, X) :- G = fixed(X), anywhere:G.
t(module_hides_user, X) :- assertz(own:fixed(mine)), G = fixed(X), own:G.
t(module_asserts_its_own, yes) :- G = assertz(local(1)), own:G, catch((H = local(_), H, fail), _, true).
t(module_retracts_its_own, X) :- fill([1]), G = (retractall(p(_)), \+ retract(p(_))), own:G, p(X).
t(meta_argument, A-B-C) :- module_of(x, A), G = module_of(x, B), own:G, module_of(a:b:x, C).
t(strip_module, M-T) :- member(X, [a, m:a, m:n:a, m:_]), strip_module(X, M, T).
t(current_module, M) :- member(M, [user, own, never]), current_module(M).
t(current_predicate, A) :- current_predicate(fixed/A).
t(current_predicate_in_module, M) :- current_predicate(M:local/1).
t(current_predicate_bad, _) :- current_predicate(1/_).
t(current_head, H) :- current_predicate(fixed, H).
t(properties, H-P) :- member(H, [fixed(_), p(_), atom_length(_, _), unknown(_)]),
    member(P, [defined, dynamic, static, built_in]), predicate_property(H, P).
t(number_of_clauses, N) :- fill([a, b]), predicate_property(p(_), number_of_clauses(N)).
t(meta_declaration, D) :- predicate_property(module_of(_, _), meta_predicate(D)).
t(unknown_fails, yes) :- G = not_defined,
    setup_call_cleanup(set_prolog_flag(unknown, fail), \+ G, set_prolog_flag(unknown, error)).

% Each line shows the label, any side effects, then all answers or the error.
main :- forall(clause(t(Label, _), _), show(Label)).

show(Label) :-
    write(Label), write(': '),
    catch(findall(Answer, t(Label, Answer), Result), Ball, caught(Ball, Result)),
    copy_term(Result, Copy, _), numbervars(Copy, 0, _),
    writeq(Copy), nl.

caught(error(Formal, _), error(Formal)) :- !.
caught(Ball, ball(Ball)).
