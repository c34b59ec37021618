% The last clause whose keys match leaves no choice point, where every goal is known.
:- include('parts/keys').

case :- call_cleanup(word("red", X), Done = true), show(X, Done).
case :- call_cleanup(word("a long name of a colour", X), Done = true), show(X, Done).
case :- call_cleanup(word(X, 1), Done = true), show(X, Done).
case :- call_cleanup(second(X, 0.5), Done = true), show(X, Done).
case :- call_cleanup(fourth(X, _, _, 100000000000000000000), Done = true), show(X, Done).
case :- call_cleanup(inner(f(g("a")), X), Done = true), show(X, Done).
case :- call_cleanup(deep(f(g(h(i(j(k(a)))))), X), Done = true), show(X, Done).
case :- call_cleanup(mixed(f(a), X), Done = true), show(X, Done).
case :- call_cleanup(mixed(g(a), X), Done = true), show(X, Done).
case :- call_cleanup(fallback("a", X), Done = true), show(X, Done).
case :- call_cleanup(fallback("z", X), Done = true), show(X, Done).
case :- call_cleanup(inner_fallback(f(a), X), Done = true), show(X, Done).
case :- call_cleanup(inner_fallback(f(z), X), Done = true), show(X, Done).
case :- call_cleanup(leading(f("a"), X), Done = true), show(X, Done).
case :- call_cleanup(keyword(X, `if`, _), Done = true), show(X, Done).
case :- call_cleanup(long(X, `abcdex`, _), Done = true), show(X, Done).
case :- call_cleanup(article(X, ["the"], _), Done = true), show(X, Done).
case :- call_cleanup(rule(2.5, X), Done = true), show(X, Done).
case :- call_cleanup(checked(g(1.5), X), Done = true), show(X, Done).

main :- ( case, fail ; true ).
