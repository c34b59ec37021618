% Checks that what directives do to wrappers and to the kind of a predicate happens in order, also
% where one of them runs at start-up.
:- use_module(library(prolog_wrap)).

early(1).
late(1).
:- det(late/1).
never(1).
:- discontiguous size/2.
size([], N) => N = 0.

:- wrap_predicate(early(_), log, Next, (writeln(early), Next)).
:- dynamic sealed/1.
sealed(1).
:- assertz(sealed(2)), compile_predicates([sealed/1]).
:- mutex_create(door), trie_new(Trie), trie_insert(Trie, key, value), nb_setval(trie, Trie).

:- get_time(_), late(_), early(_), size([], _).
size([_|T], N) => size(T, M), N is M + 1.
:- wrap_predicate(late(_), log, Next, (writeln(late), Next)).
:- get_time(Now), ( Now < 0 -> wrap_predicate(never(_), log, _, fail) ; true ).

:- public early/1.
:- thread_local own/1.

main :-
    early(_), late(_), never(_),
    catch(late(2), error(Det, _), (print(Det), nl)),
    catch(size(a, _), error(Rule, _), (functor(Rule, Name, _), print(Name), nl)),
    findall(X, sealed(X), Xs), print(Xs), nl,
    forall(member(Head-Property, [sealed(_)-static, early(_)-(public), own(_)-(thread_local)]),
           ( predicate_property(Head, Property) -> writeln(Property) ; writeln(no) )),
    mutex_property(door, status(Status)), print(Status), nl,
    nb_getval(trie, Trie), trie_lookup(Trie, key, Value), print(Value), nl.
