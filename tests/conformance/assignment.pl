% Checks setarg/3, its non-backtrackable forms and global variables, across collections.
fresh(T) :- functor(T, f, 2), arg(1, T, a), arg(2, T, b).
litter(0) :- !.
litter(N) :- length(_, 50), M is N-1, litter(M).
count_up(0, _) :- !.
count_up(N, T) :- arg(1, T, s(A)), B is A+1.0, setarg(1, T, s(B)), M is N-1, count_up(M, T).

t(setarg_is_undone, T) :- fresh(T), ( setarg(1, T, x), garbage_collect ; true ).
t(setarg_of_list, L) :- length(L, 2), setarg(2, L, [y, z]).
t(setarg_out_of_range, x) :- fresh(T), ( setarg(0, T, x) ; setarg(3, T, x) ).
t(setarg_negative, x) :- fresh(T), setarg(-1, T, x).
t(setarg_bad_index, x) :- fresh(T), setarg(a, T, x).
t(setarg_unbound, x) :- setarg(1, _, x).
t(setarg_many_times, T) :- fresh(T), setarg(1, T, s(0)), ( count_up(50000, T) ; true ).
t(nb_setarg_survives, T) :- fresh(T), ( X = g(_, "s", 1.5), nb_setarg(1, T, X), garbage_collect, fail ; litter(5000) ).
t(nb_setarg_into_old_term, T) :- fresh(T), garbage_collect, forall(between(1, 3, I), (nb_setarg(2, T, n(I)), litter(5000))).
t(nb_setarg_copies, X-T) :- fresh(T), nb_setarg(1, T, g(X)), X = 1.
t(nb_linkarg_shares, T) :- fresh(T), Y = g(X), nb_linkarg(1, T, Y), X = 1.
t(binding_in_global_is_undone, V) :- ( nb_setval(k, f(_)), nb_getval(k, f(1)), garbage_collect, fail ; nb_getval(k, V) ).
t(b_setval_is_forgotten, V) :- ( b_setval(brief, 1), fail ; b_getval(brief, V) ).
t(b_setval_across_collection, V) :- b_setval(k, old(1.5)), ( b_setval(k, new(2.5)), garbage_collect ; true ), b_getval(k, V).
t(nb_current, L) :- nb_setval(one, mine(1)), nb_setval(two, mine(2)), setof(K-N, nb_current(K, mine(N)), L).
t(atoms_survive, A-B) :- atom_concat(held_, 1, A), atom_concat(held_, 2, G), nb_setval(k, f(G)),
    forall(between(1, 100, I), atom_concat(dropped_, I, _)), garbage_collect_atoms,
    forall(between(1, 100, I), atom_concat(later_, I, _)), nb_getval(k, f(B)).
t(statistics, K) :- member(K, [runtime, walltime, real_time]), statistics(K, [A, B]), integer(A), integer(B).
t(statistics_bad_key, V) :- statistics(foo, V).
t(name_not_atom, x) :- nb_setval(1, a).
t(name_unbound, x) :- b_getval(_, _).

main :-
    run([setarg_is_undone, setarg_of_list, setarg_out_of_range, setarg_negative, setarg_bad_index,
         setarg_unbound, setarg_many_times, nb_setarg_survives, nb_setarg_into_old_term,
         nb_setarg_copies, nb_linkarg_shares, binding_in_global_is_undone, b_setval_is_forgotten,
         b_setval_across_collection, nb_current, atoms_survive, statistics, statistics_bad_key,
         name_not_atom, name_unbound]).

% Each line shows the label, any side effects, then all answers or the error.
run([]).
run([Label|Labels]) :-
    write(Label), write(': '),
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    copy_term(Rs, Copy), numbervars(Copy, 0, _),
    writeq(Copy), nl,
    run(Labels).
