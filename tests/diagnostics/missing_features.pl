x :- true.
y :- a.b.
p(1).q(2).
