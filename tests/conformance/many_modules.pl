% Predicates of one name, in many modules and with many arities, stay apart.

module_name(N, Module) :- atom_concat(m, N, Module).

define(N) :-
    module_name(N, Module),
    assertz(Module:p(N)),
    functor(Head, p, N),
    assertz(wide:(Head :- write(N), write(' '))).

main :-
    forall(between(1, 12, N), define(N)),
    findall(X, (between(1, 12, N), module_name(N, Module), Module:p(X)), Xs),
    print(Xs), nl,
    forall(between(1, 12, N), (functor(Head, p, N), call(wide:Head))), nl,
    retract(m2:p(2)),
    findall(N, (between(1, 13, N), module_name(N, Module), catch(\+ Module:p(_), _, true)), Empty),
    print(Empty), nl.
