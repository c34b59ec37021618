% Checks the predicates on terms where ISO differs from SWI-Prolog.
t(atom([]), yes). t(callable([]), yes). t(functor([a], N, A), N-A). t(T=..['.',a,[]], T).
t((arg(_, f(a), _)), yes). t((arg(-1, f(a), _)), yes). t(functor(_, 1.5, 1), yes).
t((functor(_, f(a), 1)), yes). t(f(a)=..[f|b], yes).
t(2.0@<1, yes). t(sort([1,2.0,[],'Z',a], L), L). t(sort([b,a], a), yes). t(keysort([a-1], a), yes).
t(keysort([a-1], [b]), yes). t((term_variables(f(_), a)), yes). t(compare(a, 1, 2), yes).

% Each line shows a goal, then all its answers or the error.
main :-
    t(Goal, Result),
    catch(findall(Result, Goal, Results), error(Formal, _), Results = error(Formal)),
    numbervars(Goal, 0, _), numbervars(Results, 0, _),
    writeq(Goal), write(': '), writeq(Results), nl,
    fail.
main.
