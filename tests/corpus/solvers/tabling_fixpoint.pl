% Tabled answers equal a naive fixpoint, on seeded random programs over seeded random facts.
%
% The programs are made while this file loads, so they are compiled like any others. Each has two
% strata of two relations, the upper of which may negate the lower, and a table of least costs.
% The facts change between rounds without any table being abolished.

:- dynamic (edge/2, mark/1) as incremental.
:- discontiguous rule/3, relation/4, cost/4.

programs(16).
rounds(6).
nodes([0, 1, 2, 3, 4]).

random(Bound, Value, Seed, Next) :-
    Next is (Seed * 1103515245 + 12345) mod 2147483648,
    Value is (Next >> 12) mod Bound.

pick(Items, Item) --> { length(Items, Count) }, random(Count, Index), { nth0(Index, Items, Item) }.

% A rule is Head-Literals. Its relations are p, q (the lower stratum), r and s.
random_rules([], []) --> [].
random_rules([Name|Names], [rel(Name, X, Y)-Body|Rules]) -->
    pick([[X-Y], [Y-X], [X-Z, Z-Y], [Z-Y, X-Z], [Z-X, Z-Y], [X-Z, Z-W, W-Y], [X-X, X-Y]], Pairs),
    { memberchk(Name, [p, q]) -> Sources = [edge, edge, p, q] ; Sources = [edge, p, q, r, r, s] },
    literals(Pairs, Sources, Body, Tests),
    (   { memberchk(Name, [p, q]) }
    ->  pick([[], [], [mark(Y)], [X \== Y]], Tests)
    ;   pick([[], [not(rel(p, Y, X))], [not(rel(q, X, Y))], [not(rel(q, Y, _))]], Tests)
    ),
    random_rules(Names, Rules).

literals([], _, Rest, Rest) --> [].
literals([A-B|Pairs], Sources, [Literal|Literals], Rest) -->
    pick(Sources, Source),
    { Source == edge -> Literal = edge(A, B) ; Literal = rel(Source, A, B) },
    literals(Pairs, Sources, Literals, Rest).

named(Name, Program, Arguments, Goal) :- atom_concat(Name, Program, Full), Goal =.. [Full|Arguments].

goal(Program, rel(Name, A, B), Goal) :- !, named(Name, Program, [A, B], Goal).
goal(Program, not(Literal), tnot(Goal)) :- !, goal(Program, Literal, Goal).
goal(_, Goal, Goal).

body([Literal], Program, Goal) :- !, goal(Program, Literal, Goal).
body([Literal|Literals], Program, (Goal, Goals)) :-
    goal(Program, Literal, Goal), body(Literals, Program, Goals).

program_term(Program, Term) :-
    Seed is Program * 7919,
    random_rules([p, p, q, q, q, r, r, r, s, s], Random, Seed, Next),
    Rules = [rel(p, U, V)-[edge(U, V), mark(U)]|Random],
    named(c, Program, [X, Y, C], Cost), named(c, Program, [X, Z, A], Left),
    named(c, Program, [Z, Y, B], Right), named(c, Program, [_, _, min], Modes),
    named(p, Program, [X, Y], Step), named(p, Program, [X, Z], First), named(p, Program, [Z, Y], Last),
    pick([(Left, Right), (Left, Last, B is (Z*Y) mod 7), (First, Right, A is (X*Z) mod 7)], Join, Next, _),
    (   member(Name, [p, q, r, s]), atom_concat(Name, Program, Full), Term = (:- table Full/2 as incremental)
    ;   Term = (:- table Modes as incremental)
    ;   member(Head-Literals, Rules), goal(Program, Head, Goal), body(Literals, Program, Body), Term = (Goal :- Body)
    ;   Term = (Cost :- Step, C is (X*Y) mod 7)
    ;   Term = (Cost :- Join, C is A+B)
    ;   member(Head-Literals, Rules), Term = rule(Program, Head, Literals)
    ;   member(Name, [p, q, r, s]), named(Name, Program, [X, Y], Goal), Term = (relation(Program, Name, X, Y) :- Goal)
    ;   Term = (cost(Program, X, Y, C) :- Cost)
    ).

term_expansion(random_programs, Terms) :-
    programs(Count),
    findall(Term, ( between(1, Count, Program), program_term(Program, Term) ), Terms).

random_programs.

% The naive fixpoint: apply every rule of a stratum to all that is known until nothing is new.
fixpoint(Program, Names, Known, All) :-
    findall(rel(Name, X, Y),
            ( member(Name, Names), rule(Program, rel(Name, X, Y), Body), holds(Body, Known) ),
            Found, Known),
    sort(Found, More),
    ( More == Known -> All = Known ; fixpoint(Program, Names, More, All) ).

holds([], _).
holds([Literal|Literals], Known) :- literal_holds(Literal, Known), holds(Literals, Known).

literal_holds(rel(Name, X, Y), Known) :- member(rel(Name, X, Y), Known).
literal_holds(not(Literal), Known) :- \+ member(Literal, Known).
literal_holds(edge(X, Y), _) :- edge(X, Y).
literal_holds(mark(X), _) :- mark(X).
literal_holds(X \== Y, _) :- X \== Y.

least_costs(Known, All) :-
    findall((X-Y)-C, ( member((X-Z)-A, Known), member((Z-Y)-B, Known), C is A+B ), Found, Known),
    sort(Found, Sorted), sort(1, @<, Sorted, More),
    ( More == Known -> All = Known ; least_costs(More, All) ).

same(Program, Template, Tabled, Naive) :-
    findall(Template, Tabled, Answers), msort(Answers, Sorted),
    findall(Template, Naive, Expected),
    ( Sorted == Expected -> true ; print(differ(Program, Tabled, Sorted, Expected)), nl ).

% Calls come in a random order and with random arguments, so that components differ.
queries(0, _, _, _) --> !.
queries(Count, Program, Model, Costs) -->
    { nodes(Nodes) },
    pick([p, q, r, s], Name), pick(Nodes, A), pick(Nodes, B), pick([A-B, A-_, _-B, _-_, Z-Z], X-Y),
    {   same(Program, X-Y, relation(Program, Name, X, Y), member(rel(Name, X, Y), Model)),
        same(Program, X-Y-C, cost(Program, X, Y, C), member((X-Y)-C, Costs)),
        Left is Count - 1
    },
    queries(Left, Program, Model, Costs).

changes(0) --> !.
changes(Count) -->
    { nodes(Nodes) },
    pick(Nodes, A), pick(Nodes, B), pick([edge(A, B), edge(B, A), mark(A)], Fact),
    { ( retract(Fact) -> true ; assertz(Fact) ), Left is Count - 1 },
    changes(Left).

check(_, 0, 0) --> !.
check(Program, Round, Facts) -->
    changes(3),
    {   fixpoint(Program, [p, q], [], Lower), fixpoint(Program, [r, s], Lower, Model),
        findall((X-Y)-C, ( member(rel(p, X, Y), Model), C is (X*Y) mod 7 ), Steps),
        least_costs(Steps, Costs), length(Model, Size), Left is Round - 1
    },
    queries(8, Program, Model, Costs),
    check(Program, Left, Others),
    { Facts is Others + Size }.

main :-
    programs(Count), rounds(Rounds),
    forall(between(1, Count, Program),
           (   retractall(edge(_, _)), retractall(mark(_)), changes(9, Program, Seed),
               check(Program, Rounds, Facts, Seed, _),
               format("program ~d: ~d facts~n", [Program, Facts])
           )).
