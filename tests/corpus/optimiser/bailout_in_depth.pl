% Checks deep recursion and collection inside guards, first-answer calls and lists built in place.
len([], 0).
len([_|T], N) :- len(T, M), N is M+1.
upto(N, N, [N]) :- !.
upto(I, N, [I|T]) :- J is I+1, upto(J, N, T).
junk(0) :- !.
junk(N) :- upto(1, 50, L), len(L, 50), M is N-1, junk(M).
guarded(L, X, R) :- X = bound(Y), len(L, N), junk(3000), Y = N, N < 10, !, R = short.
guarded(_, X, R) :- ( var(X) -> R = undone ; R = leaked(X) ).
nested(0, X) :- !, X = 0.
nested(N, X) :- X = f(Y), M is N-1, nested(M, Y), M mod 1000 =\= 999, !.
nested(N, N).
depth(f(X), A, D) :- !, B is A+1, depth(X, B, D).
depth(X, A, A-X).
element(X, [X|_]).
element(X, [_|T]) :- element(X, T).
first_big(L, K, X) :- element(X, L), X > K, !.
find([X|_], K, X) :- X > K.
find([_|T], K, X) :- find(T, K, Y), X = Y.
first_found(L, K, X) :- find(L, K, X), !.
split([], _, [], []).
split([X|Xs], P, [X|A], B) :- X mod P =:= 0, !, split(Xs, P, A, B).
split([X|Xs], P, A, [g(X,Y,Y)|B]) :- split(Xs, P, A, B).
powers([], []).
powers([X|Xs], [Y|Ys]) :- Y is X*X*X*X*X, powers(Xs, Ys).
sum([], S, S).
sum([X|Xs], A, S) :- B is A+X, sum(Xs, B, S).
negations(0) :- !.
negations(N) :- M is N-1, \+ \+ negations(M).
conditions(0, []) :- !.
conditions(N, R) :- M is N-1, ( conditions(M, T) -> R = [N|T] ; R = no ).
even(0, []).
even(N, [e|T]) :- N > 0, M is N-1, odd(M, T).
odd(N, [o|T]) :- N > 0, M is N-1, even(M, T).
throws(0, _) :- throw(bottom).
throws(N, [N|T]) :- M is N-1, throws(M, T).
fails(0, _) :- !, fail.
fails(N, [N|T]) :- M is N-1, fails(M, T).
try_fails(N, R) :- fails(N, R), !.
try_fails(_, none).
bind_all([], _).
bind_all([X|Xs], V) :- X = V, junk(1), bind_all(Xs, V).
undone(L) :- bind_all(L, a), fail.
undone([X|_]) :- var(X).
assign_lasting(0, _) :- !.
assign_lasting(N, B) :- upto(1, 20, L), nb_setarg(1, B, L), N < 0, !.
assign_lasting(N, B) :- upto(1, 30, _), M is N-1, assign_lasting(M, B).
assign(0, _) :- !.
assign(N, B) :- setarg(1, B, x(N)), junk(1), N mod 2 =:= 0, !, M is N-1, assign(M, B).
assign(N, B) :- M is N-1, assign(M, B).
captured([], []).
captured([X|Xs], [A|Ys]) :- with_output_to(atom(A), (junk(2), write(X))), captured(Xs, Ys).
formatted([], []).
formatted([X|Xs], [A|Ys]) :- format(atom(A), "~@", [(junk(20), write(X))]), formatted(Xs, Ys).

try(G) :- ( catch(G, E, (print(E), nl)) -> true ; writeln(failed) ).
case1 :- upto(1, 60000, L), guarded(L, _, R), writeln(R).
case2 :- nested(20000, X), depth(X, 0, D), writeln(D).
case3 :- upto(1, 60000, L), first_big(L, 59990, X), first_found(L, 59000, Y), writeln(X-Y).
case4 :- upto(1, 60000, L), split(L, 3, A, B), len(A, N), len(B, M), writeln(N-M).
case5 :- upto(1, 20000, L), powers(L, S), sum(S, 0, T), writeln(T).
case6 :- negations(40000), conditions(40000, R), len(R, N), writeln(N).
case7 :- even(80000, L), len(L, N), writeln(N), \+ even(80001, _).
case8 :- throws(60000, _).
case9 :- try_fails(80000, R), writeln(R).
case10 :- length(L, 4000), undone(L), writeln(ok).
case11 :- B = b(0), assign_lasting(4000, B), writeln(B).
case12 :- B = b(0), assign(2001, B), writeln(B).
case13 :- upto(1, 200, L), captured(L, A), formatted(L, B), A == B, last(B, X), writeln(X).
main :-
    forall(member(G, [case1, case2, case3, case4, case5, case6, case7, case8, case9, case10,
                      case11, case12, case13]),
           try(G)).
