:- module(control,
          [ spin/1, stubborn/0, grow/1, sum_to/2, guarded/1, log/1, age/2, say/1, price/2, item/2,
            allowed/1, total/2, count/1, length_of/2, nest/1
          ]).

:- dynamic log/1, age/2, price/2, item/2, allowed/1.

%! log(?Event:atom) is nondet.
%! age(?Name:atom, ?Years:integer) is nondet.
%! price(+Item:atom, -Price:integer) is det.
%! item(+Order:integer, -Item:atom) is nondet.
%! allowed(+Item:atom) is semidet.

:- assertz(log(started)).

%! spin(+N:integer) is det.
spin(N) :- N >= 0, M is (N + 1) /\ 255, spin(M).

%! stubborn is det.
stubborn :- setup_call_cleanup(true, retry, assertz(log(cleaned))).

retry :- catch(spin(0), _, true), retry.

%! grow(+List) is det.
grow(List) :- grow([x|List]), List \== [].

%! sum_to(+N:integer, -Sum:integer) is det.
sum_to(0, 0) :- !.
sum_to(N, Sum) :- M is N - 1, sum_to(M, Rest), Sum is Rest + N.

%! guarded(-N:integer) is nondet.
guarded(N) :- setup_call_cleanup(true, between(1, inf, N), assertz(log(cut))).

%! say(+Text:string) is det.
say(Text) :- format("~w~n", [Text]), format(user_output, "!", []).

%! total(+Order:integer, -Total:integer) is det.
total(Order, Total) :-
    aggregate_all(sum(Price), (item(Order, Item), allowed(Item), price(Item, Price)), Total).

%! count(-N:integer) is multi.
count(N) :- repeat, nb_getval(counter, Old), N is Old + 1, nb_setval(counter, N).

%! length_of(+Name:atom, -Length:integer) is det.
length_of(Name, Length) :- atom_length(Name, Length).

%! nest(+Depth:integer) is det.
nest(0) :- !.
nest(Depth) :- Inner is Depth - 1, setup_call_cleanup(true, true, nest(Inner)).

:- if(current_prolog_flag(threads, true)).
translated_with(threads).
:- else.
translated_with(one_thread).
:- endif.
