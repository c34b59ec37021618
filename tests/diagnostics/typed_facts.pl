:- module(typed_facts, [function/3]).
:- regtype visibility/1.
visibility(V) :- member(V, [public, private]).
:- regtype tree/2.
tree(_, leaf).
tree(T, node(L, X, R)) :- tree(T, L), call(T, X), tree(T, R).

:- dynamic function/3.
%! function(?Name:atom, ?Arity:integer, ?Visibility:visibility) is nondet.
function(main, 0, public).
function(helper, one, private).

%! sample(?Name:atom, ?Tree:tree(integer)) is nondet.
sample(small, node(leaf, 1, leaf)).

exported(F) :- function(F, _, pubilc).
swapped(F) :- function(0, F, _).
add(F) :- assertz(function(F, "2", public)).
drop :- retractall(typed_facts:function(_, _, secret)).
odd(Name) :- sample(Name, node(_, _, node(_, x, _))).

fine(F, V) :- function(F, 1, V), retract(function(_, _, public)), sample(_, node(leaf, _, _)).
