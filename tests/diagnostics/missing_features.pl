x :- thread_create(true, _, []).
y(D) :- get_dict(a, D, _).
:- module_transparent(x/0).
