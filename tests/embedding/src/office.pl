% A program for shared engines, reloads, users' rules and proofs.
:- module(office,
          [ allowed/2, staff/1, blocked/1, account/2, total/1, limit/1, small/1, boss/2, above/2,
            headcount/1, rate/2, forever/1, within/1, audited/1, doubled/2
          ]).

:- use_module(office_graph).

:- dynamic staff/1, blocked/1, account/2, rate/2.
:- dynamic boss/2 as incremental.

%! staff(?Name:atom) is nondet.
%! blocked(?Name:atom) is nondet.
%! account(?Number:integer, ?Sum:integer) is nondet.
%! boss(?Name:atom, ?Boss:atom) is nondet.
%! rate(+Name:atom, -Rate:integer) is det.

%! allowed(+User:atom, +Size:integer) is semidet.
allowed(User, Size) :- \+ blocked(User), ( User = root ; staff(User), small(Size) ), !.

%! small(+Size:integer) is semidet.
small(Size) :- limit(Limit), Size < Limit.

:- if(current_prolog_flag(prolog2rs, true)).    % other systems skip this
:- prolog2rs(replaceable, [limit/1]).
:- endif.

%! limit(-Limit:integer) is semidet.
limit(10).

%! total(-Total:integer) is det.
total(Total) :- aggregate_all(sum(Sum), account(_, Sum), Total).

%! above(+Name:atom, -Boss:atom) is nondet.
:- table above/2 as incremental.
above(Name, Boss) :- above(Name, Middle), boss(Middle, Boss).
above(Name, Boss) :- boss(Name, Boss).

%! headcount(-Count:integer) is det.
:- table headcount/1.
headcount(Count) :- aggregate_all(count, staff(_), Count).

%! forever(-N:integer) is nondet.
forever(N) :- between(1, inf, N).

%! within(+N:integer) is semidet.
within(N) :- N > 0, M is N + 1, within(M).

:- meta_predicate audited(0).
audited(Goal) :- secret(_), call(Goal).

%! doubled(+Name:atom, -Twice:integer) is det.
doubled(Name, Twice) :- rate(Name, Rate), Twice is 2 * Rate.

secret(42).

:- nb_setval(motto, [safety, first]).
