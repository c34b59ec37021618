:- module(shapes, [area/2, side//1, twice/1, op(700, xfx, has), owner/1, local_text/1]).
:- op(200, xfy, by).
:- set_prolog_flag(double_quotes, codes).
:- meta_predicate twice(0).

area(W by H, A) :- A is W*H.
area(square(S), A) :- area(S by S, A).
side(N) --> [side, N].
twice(Goal) :- Goal, Goal.
owner(shapes has helper) :- helper.
local_text("ab").
helper.
