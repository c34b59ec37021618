% Checks type tests, comparison, the kinds of unification, and sorting.
t(var(_), yes). t(nonvar(_), yes). t(atom(a), yes). t(atom([]), yes). t(atom("a"), yes).
t(atomic([]), yes). t(atomic("a"), yes). t(string("a"), yes). t(number(1.0), yes).
t(integer(100000000000000000000), yes). t(float(1), yes). t(compound([a]), yes).
t(compound(f()), yes). t(callable(f(x)), yes). t(callable([]), yes). t(callable(1), yes).
t(is_list([a]), yes). t(is_list([a|_]), yes). t(ground(f(a,[b])), yes). t(ground(f(_)), yes).
t(blob(a, T), T). t(blob([], T), T). t(blob(1, _), yes).
t(1==1.0, yes). t(0.0\== -0.0, yes). t(f("a",1.5)==f("a",1.5), yes). t(1.0@<1, yes).
t(g(a)@<f(a,a), yes). t(b@>a, yes). t(a@=<a, yes). t(f(a)@>=f(b), yes). t(compare(O, 1, 2), O).
t(compare(=, a, a), yes). t(compare(a, 1, 2), yes). t(compare(1, 1, 2), yes).
t(f(X,Y)=@=f(Y,X), yes). t(f(X,X)=@=f(X,_), yes). t(f(X,_)\=@=f(X,X), yes).
t((T = g(X), f(X,Y,T)=@=f(Y,X,T)), yes). t((put_attr(X, m, 1), X=@=_), yes).
t((put_attr(X, m, 1), put_attr(Y, m, 1), X=@=Y), yes).
t(a\=b, yes). t(f(X,X)\=f(a,b), yes). t(_\=a, yes). t((dif(X, a), X\=a), yes).
t((freeze(X, true), X\=a), yes). t(?=(_, _), yes). t((?=(f(_,a), f(_,b))), yes).
t(same_term(1.0, 1.0), yes).
t(unify_with_occurs_check(X, f(X)), yes). t((unify_with_occurs_check(f(X,Y), f(Y,g(X)))), yes).
t((unify_with_occurs_check(f(X,b), f(a,Y))), X-Y).
t((subsumes_term(f(_), f(a))), yes). t((subsumes_term(f(a), f(_))), yes).
t((subsumes_term(f(X,X), f(_,_))), yes). t(subsumes_term(X, f(X)), yes).
t((unifiable(f(X,Y), f(1,2), L)), [X,Y|L]). t(unifiable(a, b, _), yes).
t((X = f(X), Y = f(f(Y)), X==Y, X=@=Y, compare(=, X, Y)), yes). t((term_hash(f(_), H)), H).
t((term_hash(f(a,"s"), H), term_hash(f(a,"s"), H), integer(H)), yes).
t((term_hash(f(a,_), 1, 100, H), term_hash(f(b,_), 1, 100, H), H<100), yes).
t(msort([1,a,"s",f(x),_,2.0,[],'Z',[1],0.0,-0.0,0,a], L), L). t(sort([3,1,2,1], L), L).
t(sort([c,1.0,a,1,c], L), L). t(sort(a, _), yes). t(sort([a|_], _), yes). t(sort([b,a], a), yes).
t(keysort([b-1,a-2,b-0,a-1,c-1,a-3], L), L). t(keysort([2-a,1-b,2-0], L), L).
t(keysort([a], _), yes). t(keysort([_], _), yes).
t(sort(0, @>=, [1,3,2,3], L), L). t(sort(0, @>, [a,c,b,c], L), L).
t(sort(1, @>, [f(1,a),f(2,b),f(1,c)], L), L). t(sort(1, @>=, [f(x,a),f(y,b),f(x,c)], L), L).
t(sort([1,2], @<, [f(g(1,3)),f(g(2,2))], L), L).
t(sort(1, @<, [a], _), yes). t(sort(2, @<, [f(a)], _), yes). t(sort(-1, @<, [], _), yes).
t(sort(0, foo, [], _), yes). t(sort(_, @<, [], _), yes).
t(memberchk(b, [a,b,b]), yes). t((memberchk(f(X,b), [f(1,a),f(2,b),f(3,b)])), X).
t(memberchk(a, [b|T]), T). t(memberchk(a, []), yes). t(memberchk(a, [b|c]), yes).
t((dif(X, a), memberchk(X, [a,b])), X).

% Each line shows a goal, then all its answers or the error.
main :-
    t(Goal, Result),
    catch(findall(Result, Goal, Results), error(Formal, _), Results = error(Formal)),
    numbervars(Goal, 0, _), numbervars(Results, 0, _),
    writeq(Goal), write(': '), writeq(Results), nl,
    fail.
main.
