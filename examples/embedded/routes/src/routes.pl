% Routes over a fixed map. Rust knows the traffic.

:- module(routes, [reachable/2, fastest/4]).

:- dynamic delay/3.
:- pred delay(From, To, Minutes) : atm * atm * var => atm * atm * int + (semidet, foreign)
   # "The time lost on a road at present. It fails if the road is closed.".

road(oslo, lillehammer, 130).
road(oslo, hamar, 90).
road(hamar, lillehammer, 50).
road(hamar, roros, 220).
road(lillehammer, trondheim, 280).
road(roros, trondheim, 140).

%!  reachable(+From:atom, -To:atom) is nondet.
%   The places to which open roads lead, in alphabetical order.
reachable(From, To) :-
    setof(Place, Stops^Minutes^route(From, Place, Stops, Minutes), Places),
    member(To, Places).

%!  fastest(+From:atom, +To:atom, -Stops:list(atom), -Minutes:integer) is semidet.
fastest(From, To, Stops, Minutes) :-
    aggregate_all(min(Time, Route), route(From, To, Route, Time), min(Minutes, Stops)).

route(From, To, [From|Stops], Minutes) :-
    road(From, Next, Driving),
    delay(From, Next, Delay),
    (   To = Next, Stops = [To], Rest = 0
    ;   route(Next, To, Stops, Rest)
    ),
    Minutes is Driving + Delay + Rest.
