:- module(policy, [allowed/1, staff/1, headcount/1]).
:- dynamic staff/1, blocked/1.
%! staff(?Name:atom) is nondet.
%! allowed(+Request:request) is semidet.
allowed(request(User, Size, Owner)) :- \+ blocked(User), ( Owner = some(User) ; staff(User), Size < 10 ), !.

%! headcount(-Count:integer) is det.
:- table headcount/1.
headcount(Count) :- aggregate_all(count, staff(_), Count).
