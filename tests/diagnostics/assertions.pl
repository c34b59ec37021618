:- module(assertions, [p/2]).

%% A comment that is no mode line says nothing: p(+, is
%! p(+integer, -integer) is det.
%! p(+X:integer, -Y:integer) is sometimes.

:- pred p/2 : int.
:- pred 3 : int.
:- pred p(A, B) : (int(A), var(C)).
:- pred p(A, B) : (int(A), var(A)).
:- pred p/2 : int * var => atm * int.
:- pred p/2 : flt * var + (det, fails).
:- pred p/2 : atm * var => atm * int + is_det.
:- pred p/2 : atm * var => atm * flt.
:- comp p/2 : atm * var + non_det.
:- pred p(-int, +itn) + (det, nondet).
:- pred q/1 : int.
:- regtype nothing/0.

:- regtype twice/1.
twice(f(X, X)).

p(X, X).
