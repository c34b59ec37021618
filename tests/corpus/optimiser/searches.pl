% Checks searches whose first answer alone is wanted: cuts inside them, shared variables, assignment and depth.
same(_, []).
same(X, [X|T]) :- same(X, T).
same(X, [skip|T]) :- same(X, T).
case1 :- ( same(f(_), [f(1), skip, f(2)]) -> writeln(yes) ; writeln(no) ).
twice(X, L) :- mem(X, L), mem(X, [f(2,b)]).
mem(X, [X|_]).
mem(X, [_|T]) :- mem(X, T).
case2 :- ( twice(f(_, K), [f(1,b)]) -> writeln(K) ; writeln(no) ).
case3 :- ( between(1, 200000, X), Y = f(X, [X]), Y = f(Z, _), Z >= 200000 -> writeln(X) ; true ).
case4 :- ( between(1152921504606846974, 1152921504606846977, X), writeln(X), fail ; true ).
case5 :- ( between(9223372036854775806, 9223372036854775809, X), writeln(X), fail ; true ).
case6(H) :- ( between(1, H, X), X > 2 -> writeln(X) ; writeln(none) ).
nat(0).
nat(N) :- nat(M), N is M+1.
case7 :- nat(N), N > 300, !, writeln(N).
from(N, N).
from(N, X) :- M is N+1, from(M, X), true.
case8 :- from(0, X), X > 3000, !, writeln(X).
cutter(X) :- ( mem(X, [1,2,3]), X > 1, ! ; X = 9 ).
cutter(7).
case9 :- ( cutter(X), writeln(X), fail ; true ).
late(X, Y) :- mem(X, [1,2]), ( X > 1, ! ; true ), mem(Y, [a,b]).
late(3, c).
case10 :- ( late(X, Y), writeln(X-Y), fail ; true ).
case11 :- C = c(0), ( mem(_, [a,b,c]), arg(1, C, N), M is N+1, nb_setarg(1, C, M), fail ; writeln(C) ).
cnt(L, N) :- C = c(0), ( mem(_, L), C = c(K), M is K+1, nb_setarg(1, C, M), fail ; C = c(N) ).
case12 :- cnt([a,b,c], N), writeln(N).
keep(L, R) :- C = c([]), ( mem(X, L), arg(1, C, A), nb_setarg(1, C, [g(X)|A]), _ = h(X, X, _), fail ; arg(1, C, R) ).
case13 :- keep([1,2,3], R), length(L, 50), L = [_|_], writeln(R).
case14 :- freeze(X, mem(Y, [1,2,3])), ( mem(X, [a,b]), Y > 2, X == b -> writeln(X-Y) ; writeln(no) ).
case15 :- ( between(1, 3, X), between(X, 3, Y), X + Y =:= 5 -> writeln(X-Y) ; true ), forall(between(1, 3, Z), Z > 0), \+ between(3, 1, _), between(1, 3, 2).
case16 :- catch(between(1, 3, a), error(E, _), writeln(E)), catch(between(_, 3, _), error(F, _), writeln(F)), catch(between(1, 2.0, _), error(G, _), writeln(G)).
path(X, X, [X]).
path(X, Y, [X|P]) :- X < 50000, ( Z is X+1 ; Z is X+2 ), path(Z, Y, P).
case17 :- path(0, 50000, P), !, length(P, N), writeln(N).
mode(X, R) :- var(X), !, mem(X, [1,2]), R = v.
mode(X, R) :- integer(X), !, R = i.
mode(_, _) :- mem(E, [x,y]), throw(E).
case18 :- catch(( mem(X, [1, _, a]), mode(X, R), writeln(R), fail ; true ), E, writeln(E)).

main :-
    case1, case2, case3, case4, case5, case6(inf), case6(2), case7, case8, case9,
    case10, case11, case12, case13, case14, case15, case16, case17, case18.
