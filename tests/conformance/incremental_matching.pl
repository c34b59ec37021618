% A change drops only the incremental tables whose calls it matches, and every one of those.

:- dynamic (edge/2, colour/2) as incremental.
:- table (path/2, next/2, painted/1, both/2) as incremental.

path(X, Y) :- count(path(X)), edge(X, Y).
path(X, Y) :- edge(X, Z), path(Z, Y).

next(X, Y) :- count(next(X)), edge(X, Y).
painted(Thing) :- count(painted(Thing)), colour(Thing, red).
both(X, Y) :- count(both(X)), next(X, Y), painted(Y).

count(Call) :- nb_getval(calls, Calls), nb_setval(calls, [Call|Calls]).

% Makes a change, and shows the answers of some goals and the tables that were evaluated for them.
step(Change, Goals) :-
    call(Change),
    nb_setval(calls, []),
    findall(Goal, ( member(Goal, Goals), call(Goal) ), Found),
    msort(Found, Answers),
    nb_getval(calls, Calls),
    sort(Calls, Evaluated),
    format("~q~n    ~q~n    ~q~n", [Change, Answers, Evaluated]).

matching :-
    maplist(assertz, [edge(a, b), edge(c, d), colour(b, red), colour(box(1), red)]),
    Goals = [next(a, _), next(c, _), painted(box(1)), painted(box(2)), painted("s"), painted(1.5)],
    forall(member(Change, [ true, assertz(edge(a, e)), assertz(edge(x, y)), retract(edge(c, d)),
                            assertz(colour(box(2), blue)), assertz(colour(box(2), red)),
                            assertz(colour("s", red)), assertz(colour(2.5, red)),
                            assertz(colour(1.5, red))
                          ]),
           step(Change, Goals)),
    step(true, [both(a, _), both(c, _)]),
    step(assertz(edge(c, b)), [both(a, _), both(c, _)]),
    step(retract(colour(b, red)), [both(a, _)]).

% A variable in a head matches every call, and so does a change that is taken back.
wildcards :-
    \+ painted(box(3)),
    assertz(colour(box(_), red)),
    ( painted(box(3)) -> writeln(painted) ; writeln(missed) ),
    \+ painted(cup),
    snapshot(( assertz(colour(_, _)), painted(cup) )),
    ( painted(cup) -> writeln(kept) ; writeln(undone) ).

% The table has the only use of an atom, which must not be collected.
atoms :-
    \+ \+ ( atom_concat(un, seen, Name), \+ both(Name, _) ),
    garbage_collect,
    garbage_collect_atoms,
    forall(between(1, 50, N), atom_concat(other, N, _)),
    atom_concat(un, seen, Again),
    assertz(edge(Again, box(1))),
    ( both(Again, _) -> writeln(found) ; writeln(lost) ).

reached(Seen, All) :-
    findall(Y, ( member(X, Seen), edge(X, Y) ), New, Seen),
    sort(New, More),
    ( More == Seen -> All = Seen ; reached(More, All) ).

random_changes(0, _) :- !.
random_changes(Left, Seed0) :-
    Seed is (Seed0 * 1103515245 + 12345) mod (1 << 31),
    From is (Seed >> 8) mod 14, Y is (Seed >> 14) mod 14, Asked is (Seed >> 20) mod 14,
    ( retract(edge(From, _)) -> true ; assertz(edge(From, Y)) ),
    ( Seed mod 7 =:= 0 -> assertz(edge(Y, Asked)) ; true ),
    findall(To, path(Asked, To), Found),
    msort(Found, Tabled),
    findall(To, edge(Asked, To), Direct),
    sort(Direct, First),
    reached(First, Expected),
    ( Tabled == Expected -> true ; writeln(wrong(Left, Tabled, Expected)) ),
    nb_setval(calls, []),
    Next is Left - 1,
    random_changes(Next, Seed).

main :-
    matching,
    wildcards,
    atoms,
    random_changes(400, 1),
    writeln(done).
