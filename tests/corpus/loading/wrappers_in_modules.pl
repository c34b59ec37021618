% Checks wrappers across modules, on the library, over reloading, and with cuts, errors and coroutines.
:- module(wrappers_in_modules, [main/0]).
:- use_module(library(prolog_wrap)).
:- use_module(library(dialect/sicstus/block)).
:- use_module(parts/wrapped_tools).

:- dynamic noted/1.
:- block double(-, ?).
:- det(double/2).

double(X, Y) :- Y is 2 * X.
private(1).
private(2).
risky(X) :- ( X > 0 -> true ; throw(negative) ).
final(X) :- last([a, b], X).

show(Term) :- \+ \+ ( numbervars(Term, 0, _), print(Term), nl ).
load(Text) :- open_string(Text, S), load_files(again, [stream(S)]), close(S).
tabled(Head) :- ( predicate_property(Head, tabled) -> show(tabled) ; show(plain) ).

main :-
    solutions(X, member(X, [a, b]), Xs), show(Xs),
    note(done), noted(Noted), show(Noted),
    catch(note(_), error(existence_error(Kind, _), _), show(Kind)),
    pick(private, Picked), show(Picked),
    double(A, B), show(waiting), A = 2, show(B),
    wrap_predicate(private(_), first, First, (First, !)), findall(P, private(P), Ps), show(Ps),
    wrap_predicate(risky(R), guard, Risky, freeze(R, catch(Risky, Ball, show(Ball)))), risky(S), show(later), S = -1,
    wrap_predicate(risky(_), once, Inner, (unwrap_predicate(risky/1, once), show(once), Inner)), risky(-1), risky(-1),
    final(_), wrap_predicate(lists:last(_, _), log, Last, (wrappers_in_modules:show(last), Last)), final(F), show(F),
    unwrap_predicate(lists:last/2, log), final(_),
    load(":- module_transparent grows/1. :- discontiguous grows/1. grows(1). :- grows(_). grows(2). :- grows(2)."),
    Grows =.. [grows, N], findall(N, Grows, Ns), show(Ns),
    dynamic(grows/1), retract(Grows), !, findall(K, call(grows, K), Ks), show(Ks),
    load(":- table again/1. again(1)."), tabled(again(_)),
    load("again(2). again(2)."), Again =.. [again, G], findall(G, Again, Gs), show(Gs).
