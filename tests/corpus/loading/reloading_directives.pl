% Directives load a file twice, unload one, load texts and use temporary and import modules.
% The program starts with just what they have left.
:- use_module(library(modules)).
:- dynamic seen/1.
:- multifile hook/1.
hook(main).

load(Name, Text) :- open_string(Text, Stream), load_files(Name, [stream(Stream)]), close(Stream).

:- consult(parts/read_twice).
:- assertz(stock(asserted)).
:- consult(parts/read_twice).

:- consult(parts/unloaded).
:- passing(X), assertz(seen(X)).
:- unload_file(parts/unloaded).

:- load(text, "edition(1). first_only.").
:- load(text, "edition(2).").

:- in_temporary_module(M, load(M:rules, "inner(7)."), ( M:inner(X), assertz(seen(X)) )).

donor:gift(from_donor).
:- add_import_module(heir, donor, start).
heir:(open_gift(X) :- gift(X)).
:- set_module(apart:base(system)).

all(Name) :-
    Head =.. [Name, X],
    ( \+ \+ clause(Head, _) -> findall(X, Head, Found), msort(Found, Xs) ; Xs = none ),
    format("~w: ~w~n", [Name, Xs]).

main :-
    maplist(all, [twice, stock, hook, seen, passing, edition]),
    flag(readings, N, N), format("readings: ~w~n", [N]),
    ( clause(first_only, _) -> writeln(stale) ; writeln(replaced) ),
    in_temporary_module(M, true, ( clause(M:inner(_), _) -> writeln(leaked) ; writeln(empty) )),
    heir:open_gift(Gift), writeln(Gift),
    findall(I, import_module(apart, I), Is), writeln(Is).
