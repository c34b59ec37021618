% The solutions of random constraint systems equal those of generate and test.
:- use_module(library(clpfd)).

% A linear congruential generator, so that every system sees the same cases.
between_(Low, High, Value) :-
    nb_getval(seed, Seed),
    Next is (Seed * 1103515245 + 12345) mod 2147483648,
    nb_setval(seed, Next),
    Value is Low + (Next >> 8) mod (High - Low + 1).

one_of(Items, Item) :- length(Items, Count), between_(1, Count, Index), nth1(Index, Items, Item).
some(Low, High, Maker, Items) :- between_(Low, High, Count), length(Items, Count), maplist(Maker, Items).

% Scale spreads the values, to reach each way of storing a domain and the edge of a machine word.
integer_(Scale, Value) :- between_(-4, 5, Small), one_of([1, Scale], Factor), Value is Small * Factor.
operand(Scale, Vars, Operand) :-
    between_(0, 3, Choice),
    ( Choice =:= 0 -> integer_(Scale, Operand) ; one_of(Vars, Operand) ).

expression(Depth, Scale, Vars, Expression) :-
    one_of([leaf, leaf, +, +, -, *, *, //, div, mod, rem, min, max, abs, minus, ^, /\, xor], Name),
    Lower is Depth - 1,
    (   ( Depth =:= 0 ; Name == leaf ) -> operand(Scale, Vars, Expression)
    ;   expression(Lower, Scale, Vars, Left),
        (   Name == abs -> Expression = abs(Left)
        ;   Name == minus -> Expression = -Left
        ;   Name == (^) -> operand(1, Vars, Right), Expression = Left ^ max(-3, min(Right, 5))
        ;   expression(Lower, Scale, Vars, Right), Expression =.. [Name, Left, Right]
        )
    ).

formula(Depth, Scale, Vars, Formula) :-
    (   Depth =:= 0 -> one_of([#=, #=, #\=, #<, #=<, #>, #>=, in], Name)
    ;   one_of([#=, #<, #\/, #/\, #==>, #<==, #<==>, #\, not], Name)
    ),
    Lower is Depth - 1,
    (   Name == not -> formula(Lower, Scale, Vars, Inner), Formula = (#\ Inner)
    ;   Name == in -> one_of(Vars, Var), some(2, 2, integer_(Scale), [A, B]), integer_(Scale, C),
        Formula = (Var in A..B \/ C)
    ;   ( comparison(Name, _) -> between_(0, 2, Size), Maker = expression(Size, Scale, Vars)
        ; Maker = formula(Lower, Scale, Vars) ),
        some(2, 2, Maker, Parts), Formula =.. [Name|Parts]
    ).

constraint(relations, Scale, Vars, Formula) :- formula(0, Scale, Vars, Formula).
constraint(formulas, Scale, Vars, Formula) :- formula(2, Scale, Vars, Formula).
constraint(globals, Scale, Vars, Constraint) :-
    between_(1, 12, Choice), once(global(Choice, operand(Scale, Vars), Scale, Constraint)).

global(1, Operand, _, all_different(Items)) :- some(0, 4, Operand, Items).
global(2, Operand, _, all_distinct(Items)) :- some(2, 4, Operand, Items).
global(3, Operand, _, element(I, Items, V)) :- some(2, 6, Operand, [I, V|Items]).
global(4, Operand, Scale, tuples_in([Tuple], Rows)) :-
    some(2, 2, Operand, Tuple), some(5, 30, some(2, 2, integer_(Scale)), Rows).
global(5, Operand, Scale, scalar_product(Factors, Items, Name, Total)) :-
    some(3, 3, integer_(Scale), Factors), some(4, 4, Operand, [Total|Items]), one_of([#=, #\=, #<, #>=], Name).
global(6, Operand, _, global_cardinality(Items, [0-A, 1-B, 2-_, 3-_, -1-_])) :- some(3, 6, Operand, [A, B|Items]).
global(7, Operand, _, circuit(Items)) :- some(1, 4, Operand, Items).
global(8, Operand, _, cumulative(Tasks, [limit(3)])) :- some(2, 4, task(Operand), Tasks).
global(9, Operand, _, lex_chain(Lists)) :- some(2, 3, some(2, 2, Operand), Lists).
global(10, Operand, _, chain(Items, Name)) :- some(2, 3, Operand, Items), one_of([#=, #<, #>=], Name).
global(11, Operand, _, zcompare(Order, A, B)) :- some(2, 2, Operand, [A, B]), one_of([<, =, >], Order).
global(12, Operand, _, A = B) :- some(2, 2, Operand, [A, B]).

task(Operand, task(Start, Duration, _, Use, _)) :-
    some(2, 2, Operand, [Start, Open]), one_of([1, 2, 3, Open], Duration), one_of([1, 2, 2, Open], Use).

comparison(#=, =:=). comparison(#\=, =\=). comparison(#<, <).
comparison(#=<, =<). comparison(#>, >). comparison(#>=, >=).

% What each constraint means for integers, without the solver.
holds(Goal) :-
    Goal =.. [Name, Left, Right], comparison(Name, Test), !,
    value(Left, A), value(Right, B), call(Test, A, B).
holds(X in A..B \/ C) :- ( between(A, B, X) -> true ; X =:= C ).
holds(#\ P) :- \+ holds(P).
holds(P #/\ Q) :- holds(P), holds(Q).
holds(P #\/ Q) :- ( holds(P) -> true ; holds(Q) ).
holds(P #==> Q) :- holds(#\ P #\/ Q).
holds(P #<== Q) :- holds(Q #==> P).
holds(P #<==> Q) :- ( holds(P) -> holds(Q) ; \+ holds(Q) ).
holds(P #\ Q) :- \+ holds(P #<==> Q).
holds(A = A).
holds(all_different(Items)) :- is_set(Items).
holds(all_distinct(Items)) :- is_set(Items).
holds(element(I, Items, V)) :- I > 0, I < 9, nth1(I, Items, V).
holds(tuples_in([Tuple], Rows)) :- memberchk(Tuple, Rows).
holds(scalar_product([A, B, C], [X, Y, Z], Name, Total)) :- Goal =.. [Name, A*X + B*Y + C*Z, Total], holds(Goal).
holds(global_cardinality(Items, Pairs)) :-
    forall(member(Item, Items), memberchk(Item-_, Pairs)),
    forall(member(Key-Count, Pairs), aggregate_all(count, member(Key, Items), Count)).
holds(circuit(Items)) :- foldl(follow(Items), Items, Visited, 1, 1), is_set(Visited).
holds(cumulative(Tasks, [limit(Limit)])) :-
    forall(member(task(Time, Duration, _, Use, _), Tasks),
           ( Duration > 0, Use >= 0,
             aggregate_all(sum(U), ( member(task(S, D, _, U, _), Tasks), S =< Time, Time < S + D ), Load),
             Load =< Limit )).
holds(lex_chain(Lists)) :- msort(Lists, Lists).
holds(chain([A|Items], Name)) :- ( Items = [B|_] -> Goal =.. [Name, A, B], holds(Goal), holds(chain(Items, Name)) ; true ).
holds(zcompare(Order, A, B)) :- compare(Order, A, B).

% Dividing by zero has no value, and nor has a power that is a fraction.
value(Expression, Value) :-
    Expression =.. [Name|Parts], maplist(value, Parts, Operands), Top =.. [Name|Operands],
    \+ ( Top = Base ^ Exponent, Exponent < 0, abs(Base) =\= 1 ),
    catch(Value is Top, error(evaluation_error(_), _), fail).

follow(Items, _, Here, Here, Next) :- Here > 0, Here < 9, nth1(Here, Items, Next).

values(Scale, Values) :- some(3, 8, integer_(Scale), Drawn), sort(Drawn, Values).
join(Value, Domain, Domain \/ Value).
rank([X, Y, Z], Key-Z) :- Key is Y - X.
among(Var, [First|Values]) :- foldl(join, Values, First, Domain), Var in Domain.

% The solver's ways to the same set: domains first or last, and labelling or plain unification.
solve(0, Vars, Sets, Goals) :- maplist(call, Goals), maplist(member, Vars, Sets).
solve(1, Vars, Sets, Goals) :- maplist(among, Vars, Sets), maplist(call, Goals), maplist(member, Vars, Sets).
solve(2, Vars, Sets, Goals) :- maplist(call, Goals), maplist(among, Vars, Sets), label(Vars).
solve(3, Vars, Sets, Goals) :-
    maplist(one_of, [[leftmost, ff, ffc, min, max], [up, down], [step, enum, bisect]], Options),
    maplist(among, Vars, Sets), maplist(call, Goals), labeling(Options, Vars).
solve(4, Vars, Sets, Goals) :-
    maplist(among, Vars, Sets), maplist(call, Goals), copy_term(Vars, Copy), label(Copy), Vars = Copy.
solve(5, Vars, Sets, Goals) :-
    findall(Copy-Rest, ( maplist(among, Vars, Sets), maplist(call, Goals), copy_term(Vars, Copy, Rest) ), [Vars-Residue]),
    maplist(call, Residue), label(Vars).
solve(6, Vars, Sets, Goals) :-
    Vars = [X, Y, Z], maplist(among, Vars, Sets), maplist(call, Goals),
    findall(Vars, labeling([max(X - Y), min(Z)], Vars), Ranked),
    maplist(rank, Ranked, Keys), msort(Keys, Keys),
    member(Vars, Ranked).

agrees(Family, Scale, Solvable) :-
    Vars = [_, _, _],
    some(3, 3, values(Scale), Sets),
    some(1, 2, constraint(Family, Scale, Vars), Goals),
    ( Scale > 10 ^ 17 -> between_(0, 1, Way) ; between_(0, 6, Way) ),
    findall(Vars, ( maplist(member, Vars, Sets), maplist(holds, Goals) ), Expected),
    catch(findall(Vars, solve(Way, Vars, Sets, Goals), Found), Error, Found = [Error]),
    (   msort(Found, Expected) -> true
    ;   print(differs(Way, Vars, Sets, Goals, Expected, Found)), nl
    ),
    ( Expected == [] -> Solvable = 0 ; Solvable = 1 ).

check(Seed, Cases) :-
    nb_setval(seed, Seed),
    forall(( member(Family, [relations, formulas, globals]),
             member(Scale, [1, 37, 1000000007, 288230376151711743, 100000000000000000000]) ),
           ( findall(S, ( between(1, Cases, _), agrees(Family, Scale, S) ), Results),
             length(Results, Count), sum_list(Results, Solvable),
             format("~w at scale ~d: ~d systems, ~d with solutions~n", [Family, Scale, Count, Solvable]) )).

main :- check(1, 60).
