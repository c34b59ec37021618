:- module(world,
          [ age/2, tag/2, log/1, price/2, allowed/1, bounds/3, trip/3, stops/2, spin/1, grow/1,
            guarded/1, late/1, fixed/1
          ]).

:- dynamic age/2, tag/2, log/1, price/2, allowed/1, bounds/3, delay/3, stop/2, extra/1.

%! age(?Name:atom, ?Years:integer) is nondet.
%! log(?Event:atom) is nondet.
%! price(+Item:atom, -Price:integer) is det.
%! allowed(+Item:atom) is semidet.
%! bounds(+Items:list(integer), -Low:integer, -High:integer) is semidet.

:- pred delay(+atm, +atm, -int) + (semidet, foreign).
:- pred stop(+int, -atm) + (nondet, foreign).

:- assertz(log(directive)).
:- initialization(assertz(log(initialization))).
:- initialization(assertz(log(main)), main).

%! trip(+From:atom, +To:atom, -Minutes:integer) is semidet.
trip(From, To, Minutes) :- delay(From, To, Delay), Minutes is 60 + Delay.

%! stops(+Line:integer, -Stops:list(atom)) is det.
stops(Line, Stops) :- findall(Stop, stop(Line, Stop), Stops).

%! spin(+N:integer) is det.
spin(N) :- N >= 0, M is (N + 1) /\ 255, spin(M).

%! grow(+List) is det.
grow(List) :- grow([x|List]), List \== [].

%! guarded(-N:integer) is nondet.
guarded(N) :- setup_call_cleanup(true, between(1, inf, N), assertz(log(cut))).

%! late(-N:integer) is nondet.
late(N) :- extra(N).

%! fixed(-N:integer) is nondet.
fixed(1).

private(seen).
