% The rules of a shop: baskets that come and go, prices, and routes for delivery.

:- module(shop, [basket/3, total/2, share/3, distance/3, audit/1, hoard/1]).

:- dynamic basket/3.

%!  basket(?Session:atom, ?Item:atom, ?Count:integer) is nondet.

price(tea, 3).
price(jam, 5).

%!  total(+Session:atom, -Total:integer) is det.
total(Session, Total) :-
    aggregate_all(sum(Count * Price), (basket(Session, Item, Count), price(Item, Price)), Total).

%!  share(+Total:integer, +People:integer, -Share:integer) is det.
share(Total, People, Share) :- Share is Total // People.

road(depot, north, 4).
road(depot, south, 7).
road(north, south, 2).
road(south, depot, 7).

%!  distance(+From:atom, ?To:atom, -Distance:integer) is nondet.
distance(From, To, Distance) :- shortest(From, To, Distance).

:- table shortest(_, _, min).
shortest(From, To, Distance) :- road(From, To, Distance).
shortest(From, To, Distance) :-
    shortest(From, Via, First),
    road(Via, To, Last),
    Distance is First + Last.

%!  audit(+Order:integer) is semidet.
%   A faulty rule that never ends.
audit(Order) :- Next is Order + 1, audit(Next).

%!  hoard(+Items:list(integer)) is semidet.
%   A faulty rule that takes ever more memory.
hoard(Items) :- append(Items, Items, More), hoard(More).
