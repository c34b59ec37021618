% What bytecode does in line agrees with the built-ins, and a rule gives the same at each run.
:- dynamic probe/3, counted/1.

main :- functions, types, orders, sorting, first_runs.

outcome(Goal, Value, Outcome) :-
    catch(( Goal -> Outcome = Value ; Outcome = no ), error(Formal, _), Outcome = Formal).

functions :-
    Numbers = [0, 1, -1, 2, 7, -9, 62, 0.0, -0.0, 0.5, 2.0, -2.5, 1.0e10, a],
    forall(member(Name, [+, -, *, /, //, div, mod, rem, min, max, <<, >>, /\, \/, xor, gcd, ^, **, atan2]),
           ( Expression =.. [Name, X, Y], same_value(X, Y, Expression, Numbers),
             Halved =.. [Name, X, 2], same_value(X, Y, Halved, [1152921504606846975, 100000000000000000000|Numbers])
           )),
    forall(member(Name, [+, -, abs, sign, \, msb, float, sqrt, sin, atan, asin, exp, log, truncate, integer, ceiling]),
           ( Expression =.. [Name, X], same_value(X, _, Expression, [-1152921504606846976|Numbers]) )),
    writeln(functions).

same_value(X, Y, Expression, Numbers) :- same_outcome(X, Y, Z, Z is Expression, Numbers).

% Goal is given to the solver, and as the body of a clause it is run often enough to be compiled.
same_outcome(X, Y, Z, Goal, Samples) :-
    retractall(probe(_, _, _)),
    assertz((probe(X, Y, Z) :- Goal)),
    forall(( member(X, Samples), member(Y, Samples) ),
           (   outcome(probe(X, Y, Own), Own, Compiled),
               outcome(Goal, Z, Solved),
               Solved =@= Compiled
           ->  true
           ;   print(differs(Goal)), nl
           )).

terms([_, a, [], 1, 1.0, 100000000000000000000, Third, "s", f(x), f(y), [x]]) :- Third is 1 rdiv 3.

types :-
    terms(Terms),
    forall(member(Name, [var, nonvar, atom, number, integer, float, atomic, compound, callable]),
           ( Test =.. [Name, X], same_outcome(X, _, _, Test, Terms) )),
    writeln(types).

orders :-
    terms(Terms),
    forall(member(Name, [==, \==, @<, @=<, @>, @>=]),
           ( Test =.. [Name, X, Y], same_outcome(X, Y, _, Test, Terms) )),
    same_outcome(X, Y, Z, ( compare(Order, X, Y), Z = Order ), Terms),
    writeln(orders).

sorting :-
    forall(member(List, [ [abcdefghz, abcdefgh, '', abcdefgha, b, ab, abcdefgh],
                          [v(3), v(-1), v(3), v(1152921504606846975), v(-1152921504606846976), v(0)],
                          [b-2, a-3, b-1, a-3, c-0, a-1.5],
                          [f(g(b), 1), f(g(a), 2), f(g(b), 0), f(g([]), 1), f(g('A'), 1)],
                          [v(b), v(1), v("s"), v(f(x)), v(a), v(b)]
                        ]),
           ( sort(List, Set), sort(0, @>=, List, Descending), writeq(Set-Descending), nl )),
    keysort([v(b)-1, v(a)-2, v(b)-0, v(a)-1, v(c)-5, v(a)-0], Pairs),
    writeq(Pairs), nl.

% The term of a later goal is built anew each time that goal is reached.
first_runs :-
    assertz((counted(Seen) :- between(1, 2, _), Term = f(0), arg(1, Term, Seen), nb_setarg(1, Term, 1))),
    forall(between(1, 6, _), ( findall(Seen, counted(Seen), All), print(All) )),
    nl.
