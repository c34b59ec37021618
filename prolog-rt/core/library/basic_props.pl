% Ciao's basic types, for the clauses of regular types to call. Each is a test.
%
% Nothing is exported, so that these common names do not autoload. The loader imports them into a
% file that has a `regtype` or `prop` assertion.

:- module(basic_props, []).

:- meta_predicate list(1, ?), pair(1, 1, ?).

term(_).
int(X) :- integer(X).
bigint(X) :- integer(X).
nnegint(X) :- integer(X), X >= 0.
flt(X) :- float(X).
num(X) :- number(X).
atm(X) :- atom(X).
boolean(X) :- ( X == true -> true ; X == false ).
struct(X) :- callable(X).
gnd(X) :- ground(X).
constant(X) :- atomic(X).
character_code(X) :- integer(X), X >= 0, X =< 0x10FFFF.

list(X) :- is_list(X).
list(Type, X) :- is_list(X), maplist(Type, X).

pair(KeyType, ValueType, X) :- nonvar(X), X = Key-Value, call(KeyType, Key), call(ValueType, Value).
