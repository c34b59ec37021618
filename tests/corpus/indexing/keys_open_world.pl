% The last clause whose keys match leaves no choice point, when it is called by name.
:- include('parts/keys').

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
