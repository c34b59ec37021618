% Checks taking terms apart, building them, copying them and numbering their variables.
t((functor(f(a,b), N, A)), N/A). t(functor([a], N, A), N/A). t(functor(1.5, N, A), N/A).
t(functor(T, f, 2), T). t(functor(T, '[|]', 2), T). t(functor(T, 1.5, 0), T).
t(functor(_, _, 1), yes). t(functor(_, a, _), yes). t(functor(_, a, -1), yes).
t(functor(_, a, a), yes). t((functor(_, f(x), 1)), yes). t(functor(_, f(x), _), yes). t(functor(_, 1, 1), yes).
t((functor(f(), _, _)), yes).
t(functor(a, N, A, K), [N,A,K]). t((functor(f(), N, A, K)), [N,A,K]).
t(functor(T, a, 0, compound), T). t(functor(T, a, 1, K), T-K). t(functor(_, a, 0, _), yes).
t(functor(_, a, 0, foo), yes).
t((arg(N, f(a,b), X)), N-X). t((arg(N, f(a,b,a), a)), N). t(arg(2, [a|b], X), X).
t((arg(0, f(a), _)), yes). t((arg(2, f(a), _)), yes). t((arg(-1, f(a), _)), yes).
t((arg(a, f(a), _)), yes). t(arg(1, a, _), yes). t(arg(1, _, _), yes).
t(f(a,_)=..L, L). t(1=..L, L). t(T=..[f,a], T). t(T=..['[|]',a,[]], T). t(T=..["s"], T).
t(_=.._, yes). t(_=..[], yes). t(_=..[_,a], yes). t(_=..[1,a], yes). t(_=..[f(a)], yes).
t(_=..[a|b], yes). t(f(a)=..a, yes). t(f()=.._, yes).
t(compound_name_arity(T, a, 0), T). t((compound_name_arity(f(x), N, A)), N/A).
t(compound_name_arity(a, _, _), yes). t(compound_name_arity(_, 1, 0), yes).
t(compound_name_arguments(T, a, []), T). t((compound_name_arguments(f(x), N, L)), N-L).
t(compound_name_arguments(_, a, b), yes). t(compound_name_arguments(_, _, []), yes).
t((copy_term(f(X,_,X), T)), X-T). t((copy_term([X], f(X,Y), V, T)), [X,Y,V,T]).
t((T = f(g(a),_), copy_term(T, C), arg(1, T, A), arg(1, C, B), same_term(A, B)), yes).
t((T = f(a), duplicate_term(T, C), setarg(1, C, b)), T-C).
t((put_attr(X, m, f(X)), copy_term(X, Y), get_attr(Y, m, f(Z)), Y == Z, X \== Y), yes).
t((put_attr(X, m, 1), copy_term_nat(X, Y), \+attvar(Y)), yes).
t((put_attr(X, m, Y), put_attr(Y, m, 1), term_attvars(f(X,_), L), L == [X,Y]), yes).
t((term_variables(f(X,g(Y,X)), L)), [X,Y|L]). t((term_variables(f(X), L, T)), [X,T|L]).
t((term_variables(f(_), a)), yes). t((term_singletons(f(X,Y,X), L)), [X,Y|L]).
t((nonground(f(a,X,_), V)), X-V). t(nonground(a, _), yes).
t((numbervars(f(X,Y,X), 3, E)), [X,Y,E]).
t((numbervars(f(X,Y,X), 0, E, [singletons(true)]), arg(1, Y, N)), N-E).
t((numbervars(f(X), 0, _, [functor_name(v)])), X). t((numbervars(f(_), a, _)), yes).
t((numbervars(f(_), 0, _, a)), yes).
t((put_attr(X, m, 1), numbervars(X, 0, E, [attvar(skip)])), E).
t((X = f(X,Y), copy_term(X, C), cyclic_term(C), term_variables(C, [V]), V \== Y), yes).
t((X = [a|X], ground(X), \+is_list(X), \+acyclic_term(X)), yes). t(term_size(a, S), S).

% Each line shows a goal, then all its answers or the error.
main :-
    t(Goal, Result),
    catch(findall(Result, Goal, Results), error(Formal, _), Results = error(Formal)),
    numbervars(Goal, 0, _), numbervars(Results, 0, _),
    writeq(Goal), write(': '), writeq(Results), nl,
    fail.
main.
