x :- thread_create(true, _, []).
y(D) :- get_dict(a, D, _).
:- dynamic(z/0).
:- module_transparent(z/0).
:- table(w/1).
