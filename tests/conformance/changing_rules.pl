% Checks `=>` rules that can change, wrappers without clauses, clause numbers, assertions and limits.
:- set_prolog_flag(stack_limit, 3_000_000_000).
:- dynamic size/2, item/1.
:- multifile colour/1, prolog:assertion_failed/2.
:- table untold/1.

size([], Size) => Size = 0.
size([_|Tail], Size), is_list(Tail) => size(Tail, Less), Size is Less + 1.
colour(red) => true.
item(a).
item(b).
prolog:assertion_failed(fail, user:(1 == 2)) :- writeln(excused).

t(rule, N) :- size([a, b], N).
t(rule_does_not_bind, X) :- size(X, _).
t(rule_guard, N) :- size([a|b], N).
t(rule_body_fails, yes) :- size([], 1).
t(rule_of_multifile, C) :- member(C, [red, blue]), colour(C).
t(rule_added, N) :- assertz((size(none, S) => member(S, [1, 2]))), size(none, N).
t(rule_added_first, N) :- asserta((size([], S) => S = zero)), size([], N).
t(rule_new, X) :- assertz((same(A, A) => true)), same(X, X), X = 1, same(_, _).
t(rule_among_clauses, yes) :- assertz((item(c) => true)).
t(rules_removed, N) :- retractall(size(_, _)), size([], N).
t(table_without_clauses, I) :- catch(untold(_), error(existence_error(procedure, I), _), true).
t(nth_clause, N-X) :- nth_clause(item(_), N, R), clause(item(X), true, R).
t(nth_clause_of_reference, N-Name) :- clause(item(b), true, R), nth_clause(H, N, R), functor(H, Name, _).
t(nth_clause_beyond, yes) :- nth_clause(item(_), 3, _).
t(current_key, K) :- recorda(key, 1), recorda(key, 2), current_key(K), K == key.
t(assertion_holds, X) :- assertion(X = 1), var(X), X = free.
t(assertion_fails, R) :- catch(assertion(1 > 2), error(assertion_error(R, _), _), true).
t(assertion_excused, yes) :- assertion(1 == 2).
t(call_time, X) :- call_time(member(X, [a, b]), Time), option(wall(Wall), Time), Wall >= 0.
t(stack_limit, Limit) :- current_prolog_flag(stack_limit, Limit).
t(single_char_at_end, Code) :- get_single_char(Code).

main :-
    forall(clause(t(Name, _), _),
           (   catch(findall(X, t(Name, X), Xs), error(Formal, _), functor(Formal, Xs, _)),
               writeq(Name = Xs), nl
           )).
