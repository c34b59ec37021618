x :- thread_create(true, _, []).
y(D) :- get_dict(a, D, _).
