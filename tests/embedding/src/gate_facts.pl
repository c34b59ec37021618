:- module(gate_facts, [edge/2, size/2, seen/1, weight/2]).

:- dynamic edge/2, size/2, seen/1, weight/2.

%! edge(?From:atom, ?To:atom) is nondet.
%! weight(+Node:atom, -Weight:integer) is semidet.
:- pred size(+atm, -int) + (semidet, foreign).
