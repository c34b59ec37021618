:- module(orders,
          [ allowed/1, staff/1, largest/2, pending/1, priced/2, value/2, negated/2, restocked/2,
            field/3, area/2, review/2, unfinished/1, churned/2, endless/1
          ]).

:- dynamic staff/1, pending/1, priced/2.

%! staff(?Name:atom) is nondet.
%! allowed(+Request:request) is semidet.
allowed(request(User, Size, Owner)) :- ( Owner = some(User) ; staff(User), Size < 10 ), !.

%! pending(?Request:request) is nondet.
%! priced(+Request:request, -Stock:stock) is det.

%! largest(+Requests:list(request), -Largest:request) is semidet.
largest(Requests, Largest) :- sort(2, @>=, Requests, [Largest|_]).

%! unfinished(-Request:request) is multi.
unfinished(request(ann, -1, none)).

%! value(+Expression:expression, -Value:integer) is det.
value(Expression, Value) :- Value is Expression.

%! negated(+Times:integer, -Expression:expression) is det.
negated(0, 1) :- !.
negated(Times, -(Expression)) :- Less is Times - 1, negated(Less, Expression).

%! endless(-Expression:expression) is det.
endless(Expression) :- Expression = -(Expression).

%! restocked(+Before:stock, -After:stock) is det.
restocked(Before, After) :- findall(Item-More, ( member(Item-Count, Before), More is Count + 1 ), After).

%! field(+Key:atom, +Object:json, -Value:json) is semidet.
field(Key, Object, Value) :- get_dict(Key, Object, Value).

%! churned(+Before:request, -After:request) is nondet.
churned(request(User, Size, Owner), request(User, More, Owner)) :-
    between(1, 3, Step),
    numlist(1, 100000, Garbage),
    length(Garbage, _),
    garbage_collect,
    More is Size + Step.

%! shape(?Shape) is semidet.
%  A figure in the plane.
%
%  @regtype
shape(dot).                             % It has no size.
% A round one.
shape(circle(Radius)) :-
    float(Radius).                      % In metres.
shape(group(Parts)) :- maplist(shape, Parts).

%! area(+Shape:shape, -Area:float) is det.
area(dot, 0.0).
area(circle(Radius), Area) :- Area is pi * Radius * Radius.
area(group(Parts), Area) :- maplist(area, Parts, Areas), foldl([X, Y, Z]>>(Z is X + Y), Areas, 0.0, Area).

% What becomes of a request.
:- regtype verdict/1.
verdict(granted).
verdict(refused(Request, Reason)) :- request(Request), atm(Reason).

:- regtype request/1.
request(request(User, Size, _)) :- atm(User), int(Size).

%! review(+Request:request, -Verdict:verdict) is det.
review(Request, Verdict) :- ( allowed(Request) -> Verdict = granted ; Verdict = refused(Request, unknown) ).
