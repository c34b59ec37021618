:- module(lint, [a/1, b/1, c/1, d/1]).
:- regtype finding/1.
finding(dead(F)) :- atm(F).
%! a(-F:findng) is det.
a(dead(x)).
%! b(-F:finding) is semdet.
b(dead(x)).
%! c(-F:finding) is nondet.
c(daed(x)).
:- pred d(-finding) + nondet.
d(dead(42)).

%! total(+Xs:list(intger), -Sum:integer) is det.
total(Xs, Sum) :- sum_list(Xs, Sum).
%! duoble(+X:integer, -Y:integer) is det.
double(X, Y) :- Y is 2 * X.
%! half(+X:integer, -Y:integer) is det.
half(X, Y) :- Y is X // 2.
wrong :- half(two, _).
wrong :- half(_, _).

% Comments may say what they like.
%! other(+Options:options, +Stream:stream_or_alias, -Names:atoms, -Node:node) is deprecated.
%! other(+Options:options, +Stream:stream_or_alias, -Names:strings, -Node:setting) is det.
other(_, _, [], node).
%! hook(+Event) is semidet.
fine :- other(_, _, _, _), half(4, none).
