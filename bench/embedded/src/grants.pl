:- module(grants, [may_read/2, grant/2, add/3]).

:- dynamic grant/2, blocked/1.

%! grant(?Document:integer, ?User:integer) is nondet.

%! may_read(+User:integer, +Document:integer) is semidet.
may_read(User, Document) :- \+ blocked(User), grant(Document, User), !.

%! add(+X:integer, +Y:integer, -Z:integer) is det.
add(X, Y, Z) :- Z is X + Y.
