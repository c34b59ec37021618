% A key inside an argument counts as it was at the call, unless a clause has a variable in place of
% the term around it. Then it is looked at when its clause's turn comes.
closed(f(_), T, _) :- nb_setarg(1, T, b), fail.
closed(f(a), _, old).
closed(f(b), _, new).

by_caller(f(_), first).
by_caller(f(a), old).
by_caller(f(b), new).

open_inside(f(g(_)), T, _) :- nb_setarg(1, T, g(b)), fail.
open_inside(f(_), _, any).
open_inside(f(g(a)), _, old).
open_inside(f(g(b)), _, new).

open_later(f(a), T, _) :- nb_setarg(1, T, b), fail.
open_later(f(b), _, new).
open_later(_, _, any).

in_body(X, T, _) :- X = f(a), nb_setarg(1, T, b), fail.
in_body(X, _, R) :- X = f(b), R = new.

deeper(f(g(_)), first).
deeper(f(g(a)), old).
deeper(f(g(b)), new).

show(Name, Answers) :- print(Name-Answers), nl.

main :-
    T = f(a), findall(R, closed(T, T, R), Closed), show(closed, Closed),
    U = f(a), findall(R, ( by_caller(U, R), nb_setarg(1, U, b) ), ByCaller), show(by_caller, ByCaller),
    V = f(g(a)), findall(R, open_inside(V, V, R), Inside), show(open_inside, Inside),
    W = f(a), findall(R, open_later(W, W, R), Later), show(open_later, Later),
    X = f(a), findall(R, in_body(X, X, R), InBody), show(in_body, InBody),
    Y = f(g(a)), findall(R, ( deeper(Y, R), nb_setarg(1, Y, g(b)) ), Deeper), show(deeper, Deeper).
