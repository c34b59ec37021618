x :- thread_create(true, _, []).
y :- a.b.
p(1).q(2).
