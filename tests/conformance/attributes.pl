% Checks attributed variables and the goals that wait on them.
say(X) :- write(X), write(' ').
a.
b.
residue(T, C-Gs) :- copy_term(T, C, Gs).

t(chain_order, A) :- put_attr(X, a, 1), put_attr(X, b, 2), put_attr(X, a, 3), get_attrs(X, A).
t(delete_one, A) :- put_attr(X, a, 1), put_attr(X, b, 2), put_attr(X, c, 3), del_attr(X, b), get_attrs(X, A).
t(delete_all_then_bind, X) :- put_attr(X, a, 1), del_attrs(X), X = 1.
t(delete_is_undone, A) :- put_attr(X, a, 1), ( del_attr(X, a), garbage_collect, fail ; get_attr(X, a, A) ).
t(put_attrs, V) :- put_attrs(X, att(a, 1, att(b, 2, []))), get_attr(X, b, V).
t(put_on_value, x) :- put_attr(a, b, c).
t(put_bad_module, x) :- put_attr(_, 1, c).
t(get_from_plain, V) :- ( get_attr(_, a, V) ; get_attr(x, a, V) ; get_attrs(_, V) ).
t(default_residue, R) :- put_attr(X, a, f(_)), residue(X, R).
t(wake_order, x) :- freeze(X, say(x)), freeze(Y, say(y)), f(Y, X) = f(1, 2).
t(wake_after_aliasing, x) :- freeze(X, say(x)), freeze(Y, say(y)), X = Y, say(aliased), X = 1.
t(woken_goal_backtracks, Y) :- freeze(X, member(Y, [a, b])), X = 1.
t(freeze_residue, R) :- freeze(X, a), freeze(X, b), residue(X, R).
t(frozen, C) :- freeze(X, say(Y)), frozen(f(X), G), copy_term_nat(X-Y-G, C).
t(frozen_plain, G) :- ( frozen(_, G) ; frozen(a, G) ).
t(dif_residue, R) :- dif(f(X, Y, Z), f(1, 2, 3)), X = 1, residue(Y-Z, R).
t(dif_pair_residue, R) :- dif(X, Y), residue(X-Y, R).
t(dif_settled_residue, R) :- dif(f(X, Y), f(1, 2)), X = 0, residue(Y, R).
t(dif_through_aliases, x) :- dif(X, Y), X = A, Y = B, freeze(C, true), A = C, B = C.
t(dif_deep, Y) :- dif(X, f(1)), X = f(Y), member(Y, [1, 2]).
t(when_residue, R) :- when((nonvar(X) ; nonvar(Y)), a), residue(X-Y, R).
t(when_both, x) :- when((nonvar(X), ground(Y)), say(go)), Y = f(Z), X = 1, say(wait), Z = 2.
t(when_different, x) :- when(?=(f(X, _), f(1, 2)), say(go)), X = 2.
t(when_unbound, x) :- when(_, true).

main :-
    run([chain_order, delete_one, delete_all_then_bind, delete_is_undone, put_attrs, put_on_value,
         put_bad_module, get_from_plain, default_residue, wake_order, wake_after_aliasing,
         woken_goal_backtracks, freeze_residue, frozen, frozen_plain, dif_residue, dif_pair_residue,
         dif_settled_residue, dif_through_aliases, dif_deep, when_residue, when_both,
         when_different, when_unbound]).

% Each line shows the label, any side effects, then all answers or the error.
run([]).
run([Label|Labels]) :-
    write(Label), write(': '),
    catch(findall(R, t(Label, R), Rs), error(Formal, _), Rs = error(Formal)),
    copy_term(Rs, Copy), numbervars(Copy, 0, _),
    writeq(Copy), nl,
    run(Labels).
