% Clauses that differ in keys of every kind.
word("red", 1).
word("green", 2).
word("blue", 3).
word("a long name of a colour", 4).
word("black", 5).

second(1, 0.5).
second(2, 1.5).
second(3, 2.5).

fourth(1, x, y, 100000000000000000000).
fourth(2, x, y, 200000000000000000000).
fourth(3, x, y, 300000000000000000000).

inner(f(g("a")), 1).
inner(f(g("b")), 2).

deep(f(g(h(i(j(k(a)))))), 1).
deep(f(g(h(i(j(k(b)))))), 2).

mixed(f(a), 1).
mixed(f(b), 2).
mixed(g(a), 3).
mixed(g(b), 4).
mixed(c, 5).

fallback("a", 1).
fallback(_, 0).
fallback("b", 2).

inner_fallback(f(_), 0).
inner_fallback(f(a), 1).
inner_fallback(f(b), 2).

leading(X, Y) :- Y = 1, X = f("a").
leading(X, Y) :- Y = 2, X = f("b").

keyword(if) --> "if".
keyword(in) --> "in".

long(abcdex) --> "abcdex".
long(abcdey) --> "abcdey".

article(definite) --> ["the"].
article(indefinite) --> ["a"].

rule("a", X) => X = 1.
rule(2.5, X) => X = 2.
rule(f("c"), X) => X = 3.

:- det(checked/2).
checked(g(1.5), one).
checked(g(2.5), two).

show(Answer, Done) :- ( Done == true -> print(Answer-last) ; print(Answer-more) ), nl.
