:- module(values,
          [ power/3, big_power/3, as_natural/2, as_atom/2, as_list/2, as_tree/2, kinds/6, swap/2,
            join/3, mirror/2, to_peano/2, from_peano/2, shift/2, same_value/2, loose/2, never/1,
            type/1, new/1, (=>>)/2, size/1, size/2, camelCase/0, digits//1, word/2, is_shape/1,
            op(700, xfx, =>>)
          ]).

%% This is prose, and no mode line (
%! neither(+is, this

%! power(+Base:integer, +Exponent:integer, -Power:integer) is det.
%  Code in a comment is no doctest:
%
%      ?- power(2, 3, [X]).
power(Base, Exponent, Power) :- Power is Base ^ Exponent.

%! big_power(+Base:bigint, +Exponent:nonneg, -Power:bigint) is det.
big_power(Base, Exponent, Power) :- Power is Base ^ Exponent.

%! as_natural(+Term, -N:nonneg) is det.
%! as_atom(+Term, -Atom:atom) is det.
%! as_list(+Term, -List:list(integer)) is det.
%! as_tree(+Goal, -Tree:tree(integer)) is det.
as_natural(X, X).
as_atom(X, X).
as_list(X, X).
as_tree(Tree^Goal, Tree) :- call(Goal).

%! kinds(+A:atom, +S:string, +C:codes, +B:boolean, +Ch:char, -All) is det.
kinds(A, S, C, B, Ch, all(A, S, C, B, Ch)).

%! swap(+Pairs:list(pair(atom, float)), -Swapped:list(float-string)) is det.
swap(Pairs, Swapped) :- findall(V-S, (member(K-V, Pairs), atom_string(K, S)), Swapped).

%! join(+Front:list(atom), +Back:list(atom), -Whole:list(atom)) is det.
%! join(-Front:list(atom), -Back:list(atom), +Whole:list(atom)) is multi.
join(Front, Back, Whole) :- append(Front, Back, Whole).

:- regtype tree(T, Tree) # "A tree of @var{T}.".
tree(_, leaf).
tree(T, node(Left, Value, Right)) :- tree(T, Left), call(T, Value), tree(T, Right).

:- pred mirror(+tree(atm), -tree(atm)) + det.
mirror(leaf, leaf).
mirror(node(L, V, R), node(MR, V, ML)) :- mirror(L, ML), mirror(R, MR).

:- regtype peano/1.
peano(0).
peano(s(N)) :- peano(N).

:- pred to_peano(+int, -peano) + det.
to_peano(0, 0) :- !.
to_peano(N, s(P)) :- M is N - 1, to_peano(M, P).

:- pred from_peano(+peano, -int) + det.
from_peano(0, 0).
from_peano(s(P), N) :- from_peano(P, M), N is M + 1.

:- regtype point/1.
point(point(X, Type)) :- int(X), result(Type).

:- regtype result/1.
result(R) :- member(R, [ok, self, 'no way']).

:- pred shift(+point, -point) + det.
shift(point(X, T), point(Y, T)) :- Y is X + 1.

:- regtype value/1.
value([]).
value([H|T]) :- value(H), value(T).
value(X) :- int(X).
value(X) :- atm(X).

:- pred same_value(+value, -value) + det.
same_value(X, X).

:- pred is_shape(+term) + semidet.
is_shape(X) :- tree(int, X).

loose(f(X), g(X, _)).
loose(1, 2).

%! never(-X:integer) is det.
never(_) :- fail.

%! type(-Type:atom) is det.
%! new(+Self:integer) is semidet.
type(keyword).
new(1).

:- mode(=>>(+, -)).
X =>> X.

%! size(-Size:integer) is det.
%! size(+List:list, -Size:integer) is det.
size(0).
size(List, Size) :- length(List, Size).

%! camelCase is semidet.
camelCase.

%! digits(-Digits:codes)// is det.
digits([D|Ds]) --> [D], { code_type(D, digit) }, !, digits(Ds).
digits([]) --> [].

%! word(?English:atom, ?Number:integer) is nondet.
word(one, 1).
word(two, 2).
