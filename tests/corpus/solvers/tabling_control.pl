% Tabling with exceptions, limits, cuts, negation, changing facts and every kind of term.
:- table path/2, guarded/1, fragile/1, outer/1, inner/1, endless/1, chosen/1, proved/0, echo/2.
:- table shapes/1, constrained/1, wins/1, forgetful/1, counted/1, depth/1, fresh/1, none/1.
:- table early(_, first), late(_, last), total(_, sum), lowest(_, po((<)/2)), span(min, max).
:- table joined(index, lattice(join)), dash(+, -), leading(min, _).
:- table (linked/2, busy/1) as incremental.
:- table path/2.
:- dynamic link/2 as incremental.
:- dynamic([closed/1], [incremental(true)]).
:- dynamic broken/0.

edge(1, 2). edge(2, 3). edge(3, 1).
path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).

guarded(0).
guarded(N) :- catch(( guarded(M), M < 3, throw(got(M)) ), got(K), N is K+1).

fragile(0).
fragile(N) :- fragile(M), M < 4, ( M == 2, broken -> throw(broken) ; N is M+1 ).

outer(0).
outer(N) :- catch(inner(N), stop, N = 10).
outer(N) :- outer(M), M < 2, N is M+1.
inner(N) :- outer(N).
inner(_) :- throw(stop).

endless(0).
endless(N) :- endless(M), N is M+1.

chosen(0).
chosen(N) :- chosen(M), M < 4, next(M, N).
next(M, N) :- path(1, _), !, N is M+1.

proved :- write('first ').
proved :- write('second ').

echo(X, X).
shapes(T) :- member(T, [1, 1.0, 1, "text", "text", 1r3, 0.0, -0.0, f(_, _), f(X, X), f(_, _), [a|_], g()]).
shapes(T) :- T is 1 << 80.
shapes(T) :- T is 2 ** 80.
constrained(X) :- freeze(X, true).

move(a, b). move(b, c). move(c, d). move(a, d).
wins(X) :- move(X, Y), tnot(wins(Y)).

forgetful(X) :- member(X, [1, 2]), abolish_all_tables.
counted(X) :- write('run '), member(X, [1, 2, 3]).
depth(0).
depth(N) :- N > 0, M is N-1, depth(M).
fresh(A) :- between(1, 3000, N), atom_concat(fresh_, N, A).
none(X) :- none(X).

value(a, 2). value(a, 1). value(a, 3). value(a, 1). value(b, 5).
early(K, V) :- value(K, V).
late(K, V) :- value(K, V).
total(K, V) :- value(K, V).
lowest(K, V) :- value(K, V).
span(V, V) :- value(_, V).
joined(K, V) :- value(K, V).
join(Old, New, Old+New).
dash(K, V) :- value(K, V).
leading(V, K) :- value(K, V).

linked(X, Y) :- link(X, Y), \+ closed(Y).
linked(X, Y) :- linked(X, Z), linked(Z, Y).
busy(N) :- write('count '), aggregate_all(count, linked(1, _), N).

sorted(X, G, S) :- findall(X, G, L), msort(L, S).

t(declared_twice, S) :- sorted(Y, path(1, Y), S).
t(catch_around_a_consumer, S) :- sorted(N, guarded(N), S).
t(whole_after_exception, E-S) :-
    assertz(broken), catch(fragile(_), E, true), retract(broken), sorted(N, fragile(N), S).
t(exception_inside_component, S) :- sorted(N, outer(N), S).
t(inference_limit, A-B) :-
    call_with_inference_limit(endless(_), 5000, A), call_with_inference_limit(endless(_), 5000, B).
t(cut_after_a_complete_table, S) :- sorted(N, chosen(N), S).
t(ground_call_needs_one_proof, yes) :- proved.
t(kinds_of_answer, N) :- aggregate_all(count, shapes(_), N).
t(kinds_of_call, T) :- member(X, [1.5, "s", 2r3, f(A, _, A), [1, 2|_]]), echo(X, T), T == X.
t(long_call, N) :- numlist(1, 100000, L), echo(L, M), length(M, N).
t(cyclic_call, K) :- X = f(X), catch(echo(X, _), error(type_error(K, _), _), true).
t(attributed_call, K) :- freeze(X, true), catch(echo(X, _), error(type_error(K, _), _), true).
t(attributed_answer, K) :- catch(constrained(_), error(type_error(K, _), _), true).
t(negation_on_acyclic_data, S) :- sorted(X, wins(X), S).
t(negation_of_open_goal, X) :- member(X, [1, 4]), tnot(path(X, _)).
t(negation_of_plain_goal, X) :- tnot(edge(1, X)).
t(no_answers, X) :- none(X).
t(abolished_while_open, S) :- sorted(X, forgetful(X), S).
t(abolished_while_read, S) :- sorted(X, ( counted(X), abolish_all_tables ), S).
t(abolished_by_goal, yes) :-
    once(counted(_)), abolish_table_subgoals(path(_, _)), once(counted(_)),
    abolish_table_subgoals(counted(2)), once(counted(_)).
t(deep_chain_of_tables, yes) :- depth(30000).
t(atoms_outlive_collection, N) :-
    once(fresh(_)), garbage_collect_atoms, forall(between(1, 3000, I), atom_concat(other_, I, _)),
    aggregate_all(count, ( fresh(A), sub_atom(A, 0, _, _, fresh_) ), N).
t(first_last_sum, [A, B, C, D]) :- early(a, A), late(a, B), total(a, C), dash(a, D).
t(partial_order, S) :- sorted(K-V, lowest(K, V), S).
t(two_aggregates, A-B) :- span(A, B).
t(lattice_by_name, V) :- joined(a, V).
t(aggregate_comes_first, S) :- sorted(K-V, leading(V, K), S).
t(bound_aggregate, yes) :- early(a, 2).
t(incremental, [A, B, C, D, E]) :-
    assertz(link(1, 2)), busy(A), busy(B), assertz(link(2, 3)), busy(C),
    assertz(closed(3)), busy(D), retractall(link(_, _)), busy(E).
t(property, yes) :- predicate_property(path(_, _), tabled), \+ predicate_property(edge(_, _), tabled).

main :-
    forall(member(Label, [declared_twice, catch_around_a_consumer, whole_after_exception,
        exception_inside_component, inference_limit, cut_after_a_complete_table,
        ground_call_needs_one_proof, kinds_of_answer, kinds_of_call, long_call, cyclic_call,
        attributed_call, attributed_answer, negation_on_acyclic_data, negation_of_open_goal,
        negation_of_plain_goal, no_answers, abolished_while_open, abolished_while_read,
        abolished_by_goal, deep_chain_of_tables, atoms_outlive_collection, first_last_sum,
        partial_order, two_aggregates, lattice_by_name,
        aggregate_comes_first, bound_aggregate, incremental, property]), show(Label)).

% A line shows the label, any side effects, then all answers or the error.
show(Label) :-
    write(Label), write(': '),
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    numbervars(Rs, 0, _), writeq(Rs), nl.
