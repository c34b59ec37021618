% Checks the layout of portray_clause/1 and listing/1.
:- dynamic empty/1.

clause_of(f(X, _, X, 'A', "s", [1,2|_])).
clause_of((a :- true)).
clause_of(+).
clause_of((:- a, b)).
clause_of((h(X) :- a(X), (b -> c ; d, e), \+ f, \+ (g, h), (i *-> j), !, X is 1+2)).
clause_of((h :- ((a ; b), c ; d -> e ; f), {x, y})).
clause_of((h :- forall(a, (b, c)), findall(X, (a(X) ; b), _), data((a, b)))).
clause_of((h --> [a], "x", b)).
clause_of((h, guard => b)).
clause_of((h :- g(A, f(A, A), [A, A], A+A))) :- A = a_name_so_long_that_two_of_them_fill_a_line.

main :-
    forall(clause_of(Clause), portray_clause(Clause)),
    assertz((grown(X, Y) :- X > 1, other(Y, _))),
    assertz(grown(1, 'B')),
    listing(grown/2),
    listing(grown(0, _)),
    listing([empty]),
    catch(listing(missing/3), error(Formal, _), (print(Formal), nl)).
