% Checks retractall/1 of all the clauses of an indexed predicate.

:- dynamic pair/2, seen/1.

fill :- forall(between(1, 40, N), ( M is N mod 4, assertz(pair(N, M)) )), probe.

% These calls make indexes.
probe :- forall(between(1, 40, N), ( ignore(pair(N, _)), ignore(pair(_, N)) )).

count(Label) :- aggregate_all(count, pair(_, _), Count), writeln(Label-Count).

case(all) :- retractall(pair(_, _)).
case(repeated_variable) :- retractall(pair(X, X)).
case(during_a_call) :-
    findall(N, ( pair(N, 1), retractall(pair(_, _)), garbage_collect ), Found),
    writeln(Found).
case(during_a_retract) :-
    findall(N, ( retract(pair(N, 2)), retractall(pair(_, _)), assertz(pair(0, 2)) ), [First|_]),
    writeln(First).
case(references) :-
    clause(pair(7, _), true, Reference),
    retractall(pair(_, _)),
    ( catch(clause(_, _, Reference), _, fail) -> writeln(kept) ; writeln(erased) ).
case(undone) :- snapshot(( retractall(pair(_, _)), count(inside) )).
case(filled_again) :- retractall(pair(_, _)), fill, findall(N, pair(N, 3), Found), writeln(Found).
case(with_a_rule) :- assertz((pair(X, Y) :- seen(X-Y))), retractall(pair(_, _)).

main :-
    member(Name, [all, repeated_variable, during_a_call, during_a_retract, references, undone,
                  filled_again, with_a_rule]),
    retractall(pair(_, _)),
    fill,
    case(Name),
    count(Name),
    fail.
main.
