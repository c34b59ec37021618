% The last clause whose keys match leaves no choice point, when it is called by name.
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

case(word("red", X), X).
case(word("a long name of a colour", X), X).
case(word(X, 1), X).
case(second(X, 0.5), X).
case(fourth(X, _, _, 100000000000000000000), X).
case(inner(f(g("a")), X), X).
case(deep(f(g(h(i(j(k(a)))))), X), X).
case(mixed(f(a), X), X).
case(mixed(g(a), X), X).
case(fallback("a", X), X).
case(fallback("z", X), X).
case(inner_fallback(f(a), X), X).
case(inner_fallback(f(z), X), X).
case(leading(f("a"), X), X).
case(keyword(X, `if`, _), X).
case(long(X, `abcdex`, _), X).
case(article(X, ["the"], _), X).
case(rule(2.5, X), X).
case(checked(g(1.5), X), X).

main :- forall(( case(Goal, X), call_cleanup(Goal, Done = true) ), show(X, Done)).
